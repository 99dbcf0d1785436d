"""Syncing a course's enrolments with the LMS's roster (the Names and Roles service)."""

from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from grader.lms.lti import members
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.messages import Claims, Person
from grader.lms.lti.services import Services
from grader.lms.lti.vocabulary import ROSTER_SCOPE, ROSTER_TYPE
from grader.store.tables.base import now
from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember

LAUNCH_GRACE = timedelta(hours=12)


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
    # Someone in several sections is listed once for each.
    people = {person.user_id: person for person in sorted(listed, key=_rank, reverse=True)}
    if not people:
        raise PlatformError("The LMS lists nobody in the course, so nobody was removed.")
    present = (
        select(LtiMember, LtiIdentity.subject)
        .join(LtiIdentity)
        .where(LtiMember.context_id == context.id, LtiMember.role.is_not(None))
    )
    before = {subject for _, subject in session.execute(present)}
    # Commit after each person, so that grade locks are held briefly and for one person at a time.
    for person in people.values():
        identity = members.identity_for(session, context.platform, person)
        members.admit(session, context, identity, person.role or "student")
        session.commit()
    # A recent launch outranks a roster: rosters lag, and leave out previews and administrators.
    unseen = or_(LtiMember.launched_at.is_(None), LtiMember.launched_at < began - LAUNCH_GRACE)
    gone = [member for member, subject in session.execute(present.where(unseen)) if subject not in people]
    for member in gone:
        members.drop(session, member)
        session.commit()
    return RosterChange(len(people), len(people.keys() - before), len(gone))


def _rank(person: Person) -> int:
    return members.BY_RANK.index(person.role)
