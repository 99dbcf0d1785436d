"""An instructor's changes to one enrolment: adding, correcting, removing and restoring it."""

from collections.abc import Mapping

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import (
    change_email,
    clean_email,
    clean_name,
    find_user,
    is_address_in_doubt,
    is_unproven,
    user_for_email,
)
from grader.courses.people.enrolments import ROLE_NAMES, enrol, find_any_enrolment
from grader.courses.people.recovery import accounts_managed_by
from grader.store.database import lock
from grader.store.tables.lti import LtiIdentity, LtiMember
from grader.store.tables.merges import OtherAccount, OtherId
from grader.store.tables.people import Course, Enrolment, Role, User

DETAILS = {"external_id": "Student number", "lms_id": "Canvas ID", "login": "Login", "section": "Section"}
LONGEST_DETAIL = 200


def add_enrolment(
    session: Session, course: Course, actor: User, email: str, name: str, role: Role, *, vouched: bool = False
) -> Enrolment:
    """Add a person by address. An account with an unproven address is added only if `vouched` for."""
    user = find_user(session, clean_email(email)) or user_for_email(session, email, name)
    earlier = find_any_enrolment(session, course.id, user)
    # Adding a student who joined with the code is one way to confirm their address.
    if earlier and not (earlier.active and earlier.role == role and is_address_in_doubt(earlier)):
        state = "is already in this course" if earlier.active else "was removed; you can restore them"
        raise FieldError("email", f"{user.name} {state}.")
    if is_unproven(user) and not vouched:
        raise FieldError(
            "vouched",
            f"An account with this address exists, in the name of {user.name}, "
            "but nothing shows that its holder owns the address. Ask them before you add it.",
        )
    if earlier:
        confirm_address(session, earlier, actor)
        return earlier
    enrolment = enrol(session, course, user, role, vouched=vouched)
    enrolment.active = True  # a placeholder may have been removed
    audit.record_on(session, actor, enrolment, "person.added", f"Added as {ROLE_NAMES[role]}.")
    return enrolment


def confirm_address(session: Session, enrolment: Enrolment, actor: User) -> None:
    """Record that staff know the address to be the student's, so that the API may name them by it."""
    _lock(session, enrolment)
    enrolment.address_source = "staff"
    audit.record_on(session, actor, enrolment, "person.confirmed", "Confirmed that the address is theirs.")


def forget_other_accounts(session: Session, enrolment: Enrolment, actor: User) -> None:
    """Take away the accounts and ids that merges gave the enrolment. The work stays."""
    _lock(session, enrolment)
    others = select(LtiIdentity.id).where(LtiIdentity.user_id != enrolment.user_id)
    members = delete(LtiMember).filter_by(enrolment_id=enrolment.id)
    session.execute(members.where(LtiMember.identity_id.in_(others)))  # their next launch enrols them anew
    for table in (OtherAccount, OtherId):
        session.execute(delete(table).filter_by(enrolment_id=enrolment.id))
    audit.record_on(session, actor, enrolment, "person.parted", "Took away the other accounts and ids.")


def change_role(session: Session, enrolment: Enrolment, role: Role, actor: User) -> None:
    _lock(session, enrolment)
    if role == enrolment.role:
        return
    require_another_instructor(session, enrolment)
    detail = f"Changed the role from {ROLE_NAMES[enrolment.role]} to {ROLE_NAMES[role]}."
    enrolment.role = role
    audit.record_on(session, actor, enrolment, "person.role", detail)


def remove_enrolment(session: Session, enrolment: Enrolment, actor: User) -> None:
    _lock(session, enrolment)
    if enrolment.active:
        require_another_instructor(session, enrolment)
        enrolment.active = False
        audit.record_on(session, actor, enrolment, "person.removed", "Removed from the course.")


def restore_enrolment(session: Session, enrolment: Enrolment, actor: User) -> None:
    _lock(session, enrolment)
    if not enrolment.active:
        enrolment.active = True
        audit.record_on(session, actor, enrolment, "person.restored", "Restored to the course.")


def correct_enrolment(session: Session, enrolment: Enrolment, typed: Mapping[str, str], actor: User) -> None:
    """Save the typed values. `typed` may hold "name", "email" and any key of DETAILS."""
    _lock(session, enrolment)
    changed = _correct_account(session, enrolment.user, typed, actor)
    if "E-mail" in changed:
        enrolment.address_source = "staff"
    for key, label in DETAILS.items():
        value = typed.get(key, "").strip() or None
        if key not in typed or value == getattr(enrolment, key):
            continue
        if len(value or "") > LONGEST_DETAIL:
            raise FieldError(key, f"This can have up to {LONGEST_DETAIL} characters.")
        same = select(Enrolment).filter_by(course_id=enrolment.course_id, **{key: value})
        if value and key != "section" and (other := session.scalar(same.limit(1))):
            raise FieldError(key, f"{other.user.name} already has this.")
        if value and key == "external_id":
            _require_no_other_id(session, enrolment, value)
        setattr(enrolment, key, value)
        changed.append(label)
    if changed:
        audit.record_on(session, actor, enrolment, "person.corrected", f"Changed: {', '.join(changed)}.")


def _require_no_other_id(session: Session, enrolment: Enrolment, value: str) -> None:
    other = session.scalar(select(OtherId).filter_by(course_id=enrolment.course_id, value=value))
    if other and other.enrolment is not enrolment:
        raise FieldError("external_id", f"{other.enrolment.user.name} has had this since a merge.")


def _correct_account(session: Session, user: User, typed: Mapping[str, str], actor: User) -> list[str]:
    name, email = (
        clean_name(typed.get("name", user.name)),
        typed.get("email", "").strip().lower() or user.email,
    )
    changed = [
        label for label, differs in (("Name", name != user.name), ("E-mail", email != user.email)) if differs
    ]
    if changed and not accounts_managed_by(session, actor, [user]):
        raise RefusalError("Only an administrator can change this person’s name or address.")
    user.name = name
    if email:
        change_email(session, user, email)
    return changed


def require_another_instructor(session: Session, leaving: Enrolment) -> None:
    """Refuse if this is the course's only instructor. Lock the course first, or two could leave at once."""
    if leaving.role != "instructor" or not leaving.active:
        return
    others = select(Enrolment.id).filter_by(course_id=leaving.course_id, role="instructor", active=True)
    if not session.scalar(others.where(Enrolment.id != leaving.id, ~Enrolment.is_visit).limit(1)):
        raise RefusalError(
            f"{leaving.user.name} is the only instructor of {leaving.course.title}. Add another one first."
        )


def _lock(session: Session, enrolment: Enrolment) -> None:
    lock(session, enrolment.course)
    session.refresh(enrolment)
