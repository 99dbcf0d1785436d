"""Linking LMS courses and people to existing ones here. A matching address alone is never enough."""

import re
from collections import defaultdict
from collections.abc import Collection
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from grader.courses.errors import RefusalError
from grader.courses.lifecycle.merging import merge_students
from grader.courses.people.accounts import is_address_in_doubt
from grader.courses.people.enrolments import enrol, find_any_enrolment, find_enrolment
from grader.courses.people.links import issue_link, use_link
from grader.lms.lti.members import members_of
from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember
from grader.store.tables.people import Course, Enrolment, User

CODE_LIFETIME = timedelta(minutes=30)

_CODE = re.compile(r"([0-9]{1,9})\.(own|any)\.(\S+)")
_BAD_CODE = "That code is wrong, has expired or has been used. Make a new one."


class Match(NamedTuple):
    """A student from the LMS, and someone who was in the course before and may be the same person."""

    member: LtiMember
    earlier: Enrolment

    @property
    def key(self) -> str:
        return f"{self.member.id}-{self.earlier.id}"

    @property
    def is_in_doubt(self) -> bool:
        """Whether the earlier student only typed their address, which may be a classmate's."""
        return is_address_in_doubt(self.earlier)


def issue_code(session: Session, course: Course, instructor: User, *, own: bool) -> str:
    """Make a code that connects an LMS course to this one. With `own`, it links the two accounts too."""
    prefix = f"{course.id}.{'own' if own and not instructor.is_admin else 'any'}"
    return f"{prefix}.{issue_link(session, f'lms {prefix}', CODE_LIFETIME, instructor)}"


def redeem_code(session: Session, code: str, identity: LtiIdentity) -> Course:
    if not (parts := _CODE.fullmatch(code.strip())):
        raise RefusalError(_BAD_CODE)
    try:
        instructor = use_link(session, f"lms {parts[1]}.{parts[2]}", parts[3])
    except RefusalError:
        raise RefusalError(_BAD_CODE) from None
    course = session.get(Course, int(parts[1]))
    if not (course and instructor):
        raise RefusalError(_BAD_CODE)
    if not instructor.is_admin:
        enrolment = find_enrolment(session, course, instructor)
        if enrolment is None or enrolment.role != "instructor":
            raise RefusalError("Whoever made that code no longer runs the course.")
        if parts[2] == "own":
            _use_account(session, identity, instructor)
    return course


def _use_account(session: Session, identity: LtiIdentity, user: User) -> None:
    """Make the LMS identity sign in as `user`, and move its enrolments to that account."""
    for member in members_of(session, identity):
        enrolment = member.enrolment
        theirs = find_any_enrolment(session, enrolment.course_id, user)
        if theirs is None and (visit := _visit_of(session, enrolment.course_id, user)):
            theirs = enrol(session, visit.course, user, enrolment.role)
        if theirs is None:
            enrolment.user = user
        elif theirs is not enrolment:
            member.enrolment, enrolment.active = theirs, False
    identity.user = user


def _visit_of(session: Session, course_id: int, user: User) -> Enrolment | None:
    return session.scalar(select(Enrolment).filter_by(course_id=course_id, user_id=user.id, is_visit=True))


def likely_matches(session: Session, course: Course) -> list[Match]:
    """Pairs that share an e-mail address or student id, for an instructor to confirm."""
    students = select(Enrolment).filter_by(course_id=course.id, role="student", active=True)
    members = select(LtiMember).join(LtiContext).filter_by(course_id=course.id)
    from_lms = session.scalars(members.options(joinedload(LtiMember.identity))).all()
    by_id = {enrolment.id: enrolment for enrolment in session.scalars(students)}
    claimants = defaultdict(list)
    for member in from_lms:
        if member.role == "student" and member.enrolment_id in by_id:
            for known in _identifiers(member.identity.email, member.identity.student_id):
                claimants[known].append(member)
    taken = {member.enrolment_id for member in from_lms}
    matches = {
        (earlier.id, member.enrolment_id): Match(member, earlier)
        for earlier in by_id.values()
        if earlier.id not in taken
        for known in _identifiers(earlier.user.email, earlier.external_id)
        for member in claimants[known]
    }
    return sorted(matches.values(), key=lambda match: match.earlier.user.name)


def _identifiers(email: str | None, student_id: str | None) -> set[str]:
    return {known.lower() for known in (email, student_id) if known}


def confirm_matches(session: Session, course: Course, keys: Collection[str], actor: User) -> int:
    chosen = [match for match in likely_matches(session, course) if match.key in keys]
    places = [place for match in chosen for place in (match.member.enrolment_id, match.earlier.id)]
    if len(set(places)) < len(places):
        raise RefusalError("One student is in two of those pairs. Choose one pair for each.")
    for match in chosen:
        merge_students(session, match.earlier, match.member.enrolment, actor)
    return len(chosen)
