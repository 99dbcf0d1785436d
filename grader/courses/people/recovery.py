"""Links that set a password.

Whoever holds such a link can take over the account. So staff can make one only for a person whom they outrank
in every course that the person is or was in. This is checked again when the link is used.

A course whose API has only named the address does not count, or any token could block another course's links.
Its work does not come with the account: it is left to a placeholder.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import timedelta
from typing import get_args

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.people.accounts import change_email, set_password
from grader.courses.people.enrolments import COMES_FROM_LMS, HAS_OTHER_ACCOUNT, enrolments_of, roles_of
from grader.courses.people.links import SPENT, find_link, issue_link, use_link
from grader.courses.people.named_students import is_only_named, leave_to_placeholder
from grader.courses.people.places import places_of
from grader.store.tables.people import AccountEvent, Course, Enrolment, OneTimeLink, Role, User

PASSWORD = "password"
FIRST_LINK_LIFETIME = timedelta(days=14)
RESET_LINK_LIFETIME = timedelta(days=1)

_RANK = {role: rank for rank, role in enumerate(get_args(Role))}


def path_of_link(token: str) -> str:
    return f"/password/{token}"


def accounts_managed_by(session: Session, actor: User, people: Collection[User]) -> set[User]:
    """Those of `people` whose name and address the actor may correct."""
    return _outranked(session, actor, people, leaving_work=False)


def accounts_to_hand_over(session: Session, actor: User, people: Collection[User]) -> set[User]:
    """Those of `people` for whom the actor may make a password link. Call `leave_foreign_work` on its use."""
    return _outranked(session, actor, people, leaving_work=True)


def _outranked(session: Session, actor: User, people: Collection[User], *, leaving_work: bool) -> set[User]:
    if actor.is_admin:
        return set(people)
    own_roles = roles_of(session, actor)
    places = defaultdict(list)
    # Courses that someone has left count too: their work is still there.
    for user_id, place in session.execute(places_of([user.id for user in people])):
        if not (leaving_work and _is_left_behind(place, own_roles)):
            places[user_id].append((own_roles.get(place.course_id, "student"), place.role))
    return {
        user
        for user in people
        if not (user is actor or user.is_admin or user.may_create_courses)
        and places[user.id]
        and all(_is_above(own, theirs, user) for own, theirs in places[user.id])
    }


def _is_left_behind(place: Enrolment, actors_roles: Mapping[int, Role]) -> bool:
    is_foreign = actors_roles.get(place.course_id, "student") == "student"
    return is_foreign and is_only_named(place) and place.user.password_hash is None


def leave_foreign_work(session: Session, user: User, actor: User) -> None:
    """Before the actor hands over an account, part it from work that another course's API sent for it."""
    roles = roles_of(session, actor)
    for place in enrolments_of(session, user):
        if _is_left_behind(place, roles) and not actor.is_admin:
            leave_to_placeholder(session, place)


def _is_above(own: Role, theirs: Role, user: User) -> bool:
    """Whether the role `own` outranks `theirs`. An instructor also outranks staff with no password yet."""
    is_invited = user.email is not None and user.password_hash is None
    return _RANK[own] > _RANK[theirs] or (own == "instructor" and is_invited)


def lifetime_for(user: User) -> timedelta:
    return RESET_LINK_LIFETIME if user.password_hash else FIRST_LINK_LIFETIME


def link_for_enrolment(session: Session, enrolment: Enrolment, actor: User) -> str:
    if not accounts_to_hand_over(session, actor, [enrolment.user]):
        raise RefusalError(
            f"{enrolment.user.name} has a course or role that you do not manage, "
            "so only an administrator can make their link."
        )
    audit.record_on(session, actor, enrolment, "person.link", "Made a password link.")
    return issue_link(session, PASSWORD, lifetime_for(enrolment.user), enrolment.user, issuer=actor)


def link_for_anyone(session: Session, user: User, administrator: User | None) -> str:
    """Make a password link as an administrator, who is None on the command line. Returns its token."""
    session.add(AccountEvent(actor=administrator, user=user, detail="Made a password link."))
    return issue_link(session, PASSWORD, lifetime_for(user), user, issuer=administrator)


def without_password(session: Session, course: Course) -> list[Enrolment]:
    query = select(Enrolment).filter_by(course_id=course.id, active=True, is_visit=False).join(User)
    has_no_way_in = User.password_hash.is_(None) & ~COMES_FROM_LMS & ~HAS_OTHER_ACCOUNT
    return list(session.scalars(query.where(has_no_way_in).order_by(User.name)))


def first_links(session: Session, course: Course, actor: User) -> dict[Enrolment, str | None]:
    """A link token for each enrolled person with no password; None where the actor may not make one."""
    waiting = without_password(session, course)
    allowed = accounts_to_hand_over(session, actor, [enrolment.user for enrolment in waiting])
    audit.record_on(session, actor, course, "people.links", f"Made {len(allowed)} password links.")
    return {
        enrolment: issue_link(session, PASSWORD, FIRST_LINK_LIFETIME, enrolment.user, issuer=actor)
        if enrolment.user in allowed
        else None
        for enrolment in waiting
    }


def open_link(session: Session, token: str) -> tuple[OneTimeLink, User]:
    link = find_link(session, PASSWORD, token)
    if link is None or link.user is None:
        raise RefusalError(SPENT, "link-spent")
    if link.issuer and not accounts_to_hand_over(session, link.issuer, [link.user]):
        raise RefusalError(
            "Your courses or roles have changed since this link was made, so it no longer works. "
            "Ask an administrator for a new one.",
            "link-spent",
        )
    return link, link.user


def choose_password(session: Session, token: str, password: str, email: str = "") -> User:
    """Use a link to set the password. An account with no address must also give `email`, to sign in."""
    link, user = open_link(session, token)
    is_proof = link.issuer is None or link.issuer.is_admin
    use_link(session, PASSWORD, token)
    if link.issuer:
        leave_foreign_work(session, user, link.issuer)
    if user.email is None:
        change_email(session, user, email)
        session.execute(update(Enrolment).filter_by(user_id=user.id).values(address_source="student"))
        is_proof = False
    set_password(session, user, password)
    user.email_confirmed = is_proof
    return user
