"""The administrator's work on accounts: finding them, correcting them and giving them rights."""

from collections.abc import Sequence

from sqlalchemy import select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import change_email, clean_email, clean_name, find_user, user_for_email
from grader.courses.people.searching import squashed
from grader.store.tables.people import AccountEvent, User

_RIGHTS = {"is_admin": "be an administrator", "may_create_courses": "create courses"}
_MOST_EVENTS = 20


def search_people(session: Session, search: str) -> list[int]:
    """The ids of matching accounts: administrators, then course creators, then the rest, each by name."""
    words = [squashed(word) for word in search.split()]
    rows = session.execute(select(User.id, User.name, User.email, User.is_admin, User.may_create_courses))
    ranked = sorted(
        (not is_admin, not creates, squashed(f"{name} {email or ''}"), number)
        for number, name, email, is_admin, creates in rows
    )
    return [number for _, _, text, number in ranked if all(word in text for word in words)]


def people_with_ids(session: Session, ids: Sequence[int]) -> list[User]:
    return sorted(session.scalars(select(User).where(User.id.in_(ids))), key=lambda user: ids.index(user.id))


def recent_events(session: Session, user: User | None = None) -> list[AccountEvent]:
    query = select(AccountEvent).options(joinedload(AccountEvent.actor), joinedload(AccountEvent.user))
    if user:
        query = query.filter_by(user_id=user.id)
    return list(session.scalars(query.order_by(AccountEvent.id.desc()).limit(_MOST_EVENTS)))


def add_course_creator(session: Session, name: str, email: str, actor: User) -> User:
    if known := find_user(session, clean_email(email)):
        raise FieldError("email", f"{known.name} has this address. Find them in the list.")
    user = user_for_email(session, email, name)
    set_rights(session, user, actor, is_admin=False, may_create_courses=True)
    return user


def correct_account(session: Session, user: User, name: str, email: str, actor: User) -> None:
    before = user.name, user.email
    user.name = clean_name(name)
    if email.strip():
        change_email(session, user, email)
    if before != (user.name, user.email):
        session.add(AccountEvent(actor=actor, user=user, detail="Changed the name or address."))


def set_rights(session: Session, user: User, actor: User, **rights: bool) -> None:
    # Locks every administrator, so that two cannot demote each other.
    locking = update(User).filter_by(is_admin=True).values(is_admin=True).returning(User.id)
    administrators = set(session.scalars(locking, execution_options={"synchronize_session": False}))
    if administrators == {user.id} and not rights["is_admin"]:
        raise RefusalError(f"{user.name} is the only administrator. Make another one first.")
    for right, granted in rights.items():
        if getattr(user, right) != granted:
            setattr(user, right, granted)
            detail = f"{'Gave' if granted else 'Took away'} the right to {_RIGHTS[right]}."
            session.add(AccountEvent(actor=actor, user=user, detail=detail))
