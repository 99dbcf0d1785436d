"""What an instructor does about one member of a course, and the list of them all."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import (
    change_email,
    clean_email,
    clean_name,
    find_user,
    is_unproven,
    user_for_email,
)
from grader.courses.people.enrolments import COMES_FROM_LMS, ROLE_NAMES, enrol
from grader.courses.people.recovery import in_care_of
from grader.courses.people.roster.columns import squashed
from grader.store.database import lock
from grader.store.tables.people import Course, Enrolment, Role, User

DETAILS = {"external_id": "Student number", "lms_id": "Canvas ID", "login": "Login", "section": "Section"}
LONGEST_DETAIL = 200


class Member(NamedTuple):
    id: int
    name: str
    email: str | None
    role: Role
    active: bool
    external_id: str | None
    section: str | None
    self_joined: bool
    has_password: bool
    comes_from_lms: bool

    @property
    def needs_password(self) -> bool:
        return self.active and not (self.has_password or self.comes_from_lms)

    def matches(self, search: str) -> bool:
        text = squashed(f"{self.name} {self.email or ''} {self.external_id or ''} {self.section or ''}")
        return all(squashed(word) in text for word in search.split())


def members_of(session: Session, course: Course) -> list[Member]:
    query = select(
        Enrolment.id,
        User.name,
        User.email,
        Enrolment.role,
        Enrolment.active,
        Enrolment.external_id,
        Enrolment.section,
        Enrolment.self_joined,
        User.password_hash.is_not(None),
        COMES_FROM_LMS,
    )
    rows = session.execute(query.join(Enrolment.user).where(Enrolment.course_id == course.id))
    return sorted(map(Member._make, rows), key=lambda member: (squashed(member.name), member.id))


def has_students(session: Session, course: Course) -> bool:
    """Also those who have been removed."""
    return (
        session.scalar(select(Enrolment.id).filter_by(course_id=course.id, role="student").limit(1))
        is not None
    )


def add_member(
    session: Session, course: Course, actor: User, email: str, name: str, role: Role, *, vouched: bool = False
) -> Enrolment:
    """An account that may be in the wrong hands is added only once the actor has `vouched` for it."""
    user = find_user(session, clean_email(email)) or user_for_email(session, email, name)
    if earlier := session.scalar(select(Enrolment).filter_by(course_id=course.id, user_id=user.id)):
        state = "is already in this course" if earlier.active else "was removed; you can restore them"
        raise FieldError("email", f"{user.name} {state}.")
    if is_unproven(user) and not vouched:
        raise FieldError(
            "vouched",
            f"An account with this address exists, in the name of {user.name}, "
            "but nothing shows that its holder owns the address. Ask them before you add it.",
        )
    enrolment = enrol(session, course, user, role, vouched=vouched)
    enrolment.active = True  # a stand-in may have been removed
    _record(session, actor, enrolment, "added", f"Added as {ROLE_NAMES[role]}.")
    return enrolment


def change_role(session: Session, enrolment: Enrolment, role: Role, actor: User) -> None:
    _lock(session, enrolment)
    if role == enrolment.role:
        return
    require_another_instructor(session, enrolment)
    detail = f"Changed the role from {ROLE_NAMES[enrolment.role]} to {ROLE_NAMES[role]}."
    enrolment.role = role
    _record(session, actor, enrolment, "role", detail)


def remove_member(session: Session, enrolment: Enrolment, actor: User) -> None:
    _lock(session, enrolment)
    if enrolment.active:
        require_another_instructor(session, enrolment)
        enrolment.active = False
        _record(session, actor, enrolment, "removed", "Removed from the course.")


def restore_member(session: Session, enrolment: Enrolment, actor: User) -> None:
    _lock(session, enrolment)
    if not enrolment.active:
        enrolment.active = True
        _record(session, actor, enrolment, "restored", "Restored to the course.")


def correct_member(session: Session, enrolment: Enrolment, typed: Mapping[str, str], actor: User) -> None:
    """`typed` may have any of DETAILS, and the account's name and email."""
    _lock(session, enrolment)
    changed = _correct_account(session, enrolment.user, typed, actor)
    for key, label in DETAILS.items():
        value = typed.get(key, "").strip() or None
        if key not in typed or value == getattr(enrolment, key):
            continue
        if len(value or "") > LONGEST_DETAIL:
            raise FieldError(key, f"This can have up to {LONGEST_DETAIL} characters.")
        same = select(Enrolment).filter_by(course_id=enrolment.course_id, **{key: value})
        if value and key != "section" and (other := session.scalar(same.limit(1))):
            raise FieldError(key, f"{other.user.name} already has this.")
        setattr(enrolment, key, value)
        changed.append(label)
    if changed:
        _record(session, actor, enrolment, "corrected", f"Changed: {', '.join(changed)}.")


def _correct_account(session: Session, user: User, typed: Mapping[str, str], actor: User) -> list[str]:
    name, email = (
        clean_name(typed.get("name", user.name)),
        typed.get("email", "").strip().lower() or user.email,
    )
    changed = [
        label for label, differs in (("Name", name != user.name), ("E-mail", email != user.email)) if differs
    ]
    if changed and not in_care_of(session, actor, [user]):
        raise RefusalError("Only an administrator can change this person’s name or address.")
    user.name = name
    if email:
        change_email(session, user, email)
    return changed


def require_another_instructor(session: Session, leaving: Enrolment) -> None:
    """Lock the course first, or two instructors could remove each other."""
    if leaving.role != "instructor" or not leaving.active:
        return
    others = select(Enrolment.id).filter_by(course_id=leaving.course_id, role="instructor", active=True)
    if not session.scalar(others.where(Enrolment.id != leaving.id).limit(1)):
        raise RefusalError(
            f"{leaving.user.name} is the only instructor of {leaving.course.title}. Add another one first."
        )


def _lock(session: Session, enrolment: Enrolment) -> None:
    lock(session, enrolment.course)
    session.refresh(enrolment)


def _record(session: Session, actor: User, enrolment: Enrolment, action: str, detail: str) -> None:
    audit.record(
        session, actor, f"person.{action}", detail, course_id=enrolment.course_id, enrolment_id=enrolment.id
    )
