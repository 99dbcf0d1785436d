"""Syncing a course's enrolments with the LMS's roster (the Names and Roles service)."""

from collections.abc import Container, Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session, contains_eager

from grader.courses import audit
from grader.lms.lti import members
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.messages import Claims, Person
from grader.lms.lti.roles import BY_RANK
from grader.lms.lti.services import Services
from grader.lms.lti.vendors import VENDORS
from grader.lms.lti.vocabulary import ROSTER_SCOPE, ROSTER_TYPE
from grader.store.tables.base import now
from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember
from grader.store.tables.people import Enrolment, User

LAUNCH_GRACE = timedelta(hours=12)

# A share of the students. A roster lists active enrolments only, and a whole class's can expire in one night.
_MOST_LEAVING_UNASKED = 0.2


class _Page(Claims):
    members: list[Person]


class RosterChange(NamedTuple):
    listed: int
    joined: int
    left: int


def sync_roster(session: Session, context: LtiContext, url: str, services: Services) -> RosterChange:
    """Enrol those on the roster and drop the rest. Commits. Nothing changes unless every page was read."""
    began = now()
    pages = services.pages(url, ROSTER_SCOPE, ROSTER_TYPE, _Page, "the roster")
    listed = [person for page in pages for person in page.members if person.role]
    if VENDORS[context.platform.vendor].escapes_roster:
        listed = [person.unescaped() for person in listed]
    # Someone in several sections is listed once for each.
    people = {person.user_id: person for person in sorted(listed, key=_rank, reverse=True)}
    if not people:
        raise PlatformError("The LMS lists nobody in the course, so nobody was removed.")
    present = (
        select(LtiIdentity.subject, LtiMember)
        .join(LtiMember.identity)
        .where(LtiMember.context_id == context.id, LtiMember.role.is_not(None))
        .execution_options(populate_existing=True)
    )
    before = {subject for subject, _ in session.execute(present)}
    # Commit after each person, so that grade locks are held briefly and for one person at a time.
    for person in people.values():
        members.admit_listed(session, context, person, person.role or "student")
        session.commit()
    left = _drop_unlisted(session, dict(session.execute(present).all()), people.keys(), began)
    return RosterChange(len(people), len(people.keys() - before), left)


def _rank(person: Person) -> int:
    return BY_RANK.index(person.role)


def _drop_unlisted(
    session: Session, present: Mapping[str, LtiMember], listed: Container[str], began: datetime
) -> int:
    """Drop those whom the roster lacks, and return how many. Many students at once are marked missing."""
    unlisted = [member for subject, member in present.items() if subject not in listed]
    students, missing = (
        sum(one.role == "student" for one in group) for group in (present.values(), unlisted)
    )
    needs_confirming = missing > max(1, students * _MOST_LEAVING_UNASKED)
    dropped = 0
    for member in unlisted:
        # A recent launch outranks a roster: rosters lag, and leave out previews and administrators.
        if member.launched_at and member.launched_at >= began - LAUNCH_GRACE:
            continue
        if member.role == "student" and (needs_confirming or member.is_missing):
            member.is_missing = True
        else:
            members.drop(session, member)
            dropped += 1
        session.commit()
    return dropped


def missing_students(session: Session, context: LtiContext) -> list[LtiMember]:
    """The students whose leaving waits for an instructor to confirm it."""
    query = select(LtiMember).filter_by(context_id=context.id, is_missing=True)
    query = query.join(LtiMember.enrolment).filter_by(active=True).join(Enrolment.user).order_by(User.name)
    return list(session.scalars(query.options(contains_eager(LtiMember.enrolment, Enrolment.user))))


def confirm_leavers(session: Session, context: LtiContext, ids: Container[str], actor: User) -> int:
    """Drop the missing students with these member ids. Returns how many."""
    leavers = [member for member in missing_students(session, context) if str(member.id) in ids]
    members.drop(session, *leavers)
    detail = f"Removed the students whom “{context.title}” no longer lists: {len(leavers)}."
    audit.record_on(session, actor, context.course, "lms.leavers", detail)
    return len(leavers)
