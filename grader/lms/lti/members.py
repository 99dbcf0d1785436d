"""Accounts and enrolments for the members of an LMS course, who are identified by platform and `sub`."""

from hashlib import sha256

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.grades.counting import pass_back
from grader.courses.grades.passback import withdraw_all
from grader.courses.people.enrolments import enrol
from grader.courses.people.named_students import find_named
from grader.lms.lti.messages import Person
from grader.store.database import get_or_create
from grader.store.tables.lti import LtiCell, LtiContext, LtiIdentity, LtiMember, LtiPlatform
from grader.store.tables.people import Enrolment, Role, User
from grader.store.tables.work import Grade

BY_RANK: tuple[Role, ...] = ("instructor", "assistant", "student")


def is_local(user: User) -> bool:
    """Whether the account is usable without an LMS: it has an address, or is an administrator's."""
    return user.email is not None or user.is_admin


def identity_for(session: Session, platform: LtiPlatform, person: Person) -> LtiIdentity:
    identity = session.scalar(select(LtiIdentity).filter_by(platform_id=platform.id, subject=person.user_id))
    if identity is None:
        user = _new_user(session, person)
        identity = get_or_create(
            session, LtiIdentity, {"user_id": user.id}, platform_id=platform.id, subject=person.user_id
        )
        if identity.user_id != user.id:  # another launch was quicker
            session.delete(user)
    elif identity.user.is_admin:  # promoted since; an LMS must never sign in an administrator
        identity.user = _new_user(session, person)
        for member in members_of(session, identity):
            session.delete(member)
    if person.full_name and not is_local(identity.user):
        identity.user.name = person.full_name
    identity.email = person.email.strip().lower()[:254] or identity.email
    identity.student_id = person.lis_person_sourcedid[:255] or identity.student_id
    return identity


def members_of(session: Session, identity: LtiIdentity) -> list[LtiMember]:
    return list(session.scalars(select(LtiMember).filter_by(identity_id=identity.id)))


def admit(session: Session, context: LtiContext, identity: LtiIdentity, role: Role) -> LtiMember:
    """Enrol a person whom the LMS lists. A change by staff here stands until the LMS role changes."""
    session.flush()
    member = session.scalar(select(LtiMember).filter_by(context_id=context.id, identity_id=identity.id))
    if member is None:
        enrolment = enrol(session, context.course, identity.user, role)
        values = {"enrolment_id": enrolment.id, "role": role}
        member = get_or_create(session, LtiMember, values, context_id=context.id, identity_id=identity.id)
        if not enrolment.active and _has_dropped(session, enrolment):
            enrolment.active = True  # they have moved from one of the course's sections to another
    elif member.role == role:
        return member
    else:
        member.enrolment.active = member.enrolment.active or member.role is None
        member.role = role
    _follow_lms(session, member.enrolment)
    _take_student_id(session, member.enrolment, identity)
    pass_back(session, Grade.enrolment_id == member.enrolment_id)
    return member


def drop(session: Session, member: LtiMember) -> None:
    """Record that the person has left the LMS course. Their work is kept."""
    member.role = None
    withdraw_all(session, LtiCell.member_id == member.id)
    _follow_lms(session, member.enrolment)


def _new_user(session: Session, person: Person) -> User:
    user = User(name=person.full_name or f"Anonymous {sha256(person.user_id.encode()).hexdigest()[:6]}")
    session.add(user)
    session.flush()
    return user


def _lms_roles(session: Session, enrolment: Enrolment) -> set[Role | None]:
    return set(session.scalars(select(LtiMember.role).filter_by(enrolment_id=enrolment.id)))


def _has_dropped(session: Session, enrolment: Enrolment) -> bool:
    return None in _lms_roles(session, enrolment)


def _follow_lms(session: Session, enrolment: Enrolment) -> None:
    """Give the enrolment its highest role in any connected LMS course, or deactivate it if it has none."""
    if is_local(enrolment.user) and enrolment.role == "instructor":  # an LMS cannot demote them
        return
    roles = _lms_roles(session, enrolment)
    if held := [role for role in BY_RANK if role in roles]:
        enrolment.role = held[0]
    else:
        enrolment.active = False


def _take_student_id(session: Session, enrolment: Enrolment, identity: LtiIdentity) -> None:
    """Use the institution's student id as the external id, unless that is set or someone else has it."""
    student_id = identity.student_id
    if student_id and enrolment.external_id is None:
        holder = find_named(session, enrolment.course, student_id)
        if holder is None or holder is enrolment:
            enrolment.external_id = student_id
