"""Accounts and enrolments for the members of an LMS course, who are identified by platform and `sub`."""

from collections import defaultdict
from hashlib import sha256

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.grades.counting import pass_back
from grader.courses.grades.passback_cells import withdraw_all
from grader.courses.people.enrolments import enrol
from grader.courses.people.named_students import find_named
from grader.lms.lti.messages import Person
from grader.lms.lti.roles import highest, role_after_blurred_launch, role_after_roster
from grader.lms.lti.vendors import VENDORS
from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.lti import LtiCell, LtiContext, LtiIdentity, LtiMember, LtiPlatform
from grader.store.tables.people import Enrolment, Role, User
from grader.store.tables.work import Grade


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


def admit_launched(session: Session, context: LtiContext, person: Person, role: Role) -> LtiMember:
    """Enrol a person who has launched with this role, or bring their enrolment up to date."""
    identity = identity_for(session, context.platform, person)
    member = _find_member(session, context, identity)
    counted = role
    if member and VENDORS[context.platform.vendor].launches_blur_roles:
        counted = role_after_blurred_launch(member, role)
        if counted != role and role != member.launch_role:
            context.sync_due_at = now()  # the roster may have changed too
    member = _admit(session, context, identity, member, counted)
    member.launch_role, member.launched_at = role, now()
    return member


def admit_listed(session: Session, context: LtiContext, person: Person, role: Role) -> LtiMember:
    """Enrol a person whom the roster lists with this role, or bring their enrolment up to date."""
    identity = identity_for(session, context.platform, person)
    member = _find_member(session, context, identity)
    member = _admit(session, context, identity, member, role_after_roster(member, role) if member else role)
    member.roster_role = role
    return member


def drop(session: Session, *leavers: LtiMember) -> None:
    """Record that these people have left the LMS course. Their work is kept."""
    withdraw_all(session, LtiCell.member_id.in_([member.id for member in leavers]))
    sections = _sections(session, [member.enrolment_id for member in leavers])
    for member in leavers:
        _set_role(member, None, sections[member.enrolment_id])
        member.roster_role, member.is_missing = None, False


def listed_only_as_students(session: Session, context: LtiContext) -> list[User]:
    """Those who launched as instructors and are ones here, though the roster lists them as students."""
    query = select(User).join(Enrolment).filter_by(role="instructor", active=True).join(LtiMember)
    query = query.where(LtiMember.role == "instructor").filter_by(
        context_id=context.id, roster_role="student"
    )
    return list(session.scalars(query.order_by(User.name)))


def _find_member(session: Session, context: LtiContext, identity: LtiIdentity) -> LtiMember | None:
    return session.scalar(select(LtiMember).filter_by(context_id=context.id, identity_id=identity.id))


def _admit(
    session: Session, context: LtiContext, identity: LtiIdentity, member: LtiMember | None, role: Role
) -> LtiMember:
    if member is None:
        enrolment = enrol(session, context.course, identity.user, role)
        # Someone who has left one of the course's sections has moved to this one.
        has_left = not enrolment.active and any(
            one.role is None for one in _sections(session, [enrolment.id])[enrolment.id]
        )
        values = {"enrolment_id": enrolment.id}
        member = get_or_create(session, LtiMember, values, context_id=context.id, identity_id=identity.id)
    else:
        has_left = member.role is None
    member.is_missing = False
    if member.role != role:
        member.enrolment.active = member.enrolment.active or has_left
        _set_role(member, role, _sections(session, [member.enrolment_id])[member.enrolment_id])
        _take_student_id(session, member.enrolment, identity)
        pass_back(session, Grade.enrolment_id == member.enrolment_id)
    return member


def _new_user(session: Session, person: Person) -> User:
    user = User(name=person.full_name or f"Anonymous {sha256(person.user_id.encode()).hexdigest()[:6]}")
    session.add(user)
    session.flush()
    return user


def _sections(session: Session, enrolment_ids: list[int]) -> dict[int, list[LtiMember]]:
    """Each person's places in the connected LMS courses, by their enrolment's id."""
    sections = defaultdict(list)
    for member in session.scalars(select(LtiMember).where(LtiMember.enrolment_id.in_(enrolment_ids))):
        sections[member.enrolment_id].append(member)
    return sections


def _set_role(member: LtiMember, role: Role | None, sections: list[LtiMember]) -> None:
    """Give the enrolment its highest role in any connected LMS course, or deactivate it if it has none.

    A role that differed from the LMS's was set by staff here, and stands.
    """
    enrolment = member.enrolment
    if before := highest(one.role for one in sections):
        for one in sections:
            one.is_overruled = enrolment.role != before
    member.role = role
    if is_local(enrolment.user) and enrolment.role == "instructor":  # an LMS cannot demote them
        return
    after = highest(one.role for one in sections)
    if after is None:
        enrolment.active = False
    elif not any(one.is_overruled for one in sections):
        enrolment.role = after


def _take_student_id(session: Session, enrolment: Enrolment, identity: LtiIdentity) -> None:
    """Use the institution's student id as the external id, unless that is set or someone else has it."""
    student_id = identity.student_id
    if student_id and enrolment.external_id is None:
        holder = find_named(session, enrolment.course, student_id)
        if holder is None or holder is enrolment:
            enrolment.external_id = student_id
