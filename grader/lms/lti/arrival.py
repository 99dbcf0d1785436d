"""Finding the person and the target of a verified launch, within the connected course only."""

from typing import NamedTuple

from sqlalchemy.orm import Session

from grader.lms.lti import columns, contexts, members, missing_columns
from grader.lms.lti.errors import LaunchError
from grader.lms.lti.messages import Launch
from grader.lms.lti.targets import Target, find_target, key_in
from grader.store.tables.base import now
from grader.store.tables.lti import LtiContext, LtiMember


class Arrival(NamedTuple):
    """`member` is None for a guest. `target` is None if the link names nothing that the course has."""

    member: LtiMember | None
    target: Target | None

    @property
    def is_instructor(self) -> bool:
        return self.member is not None and self.member.enrolment.role == "instructor"


def arrive(session: Session, context: LtiContext, launch: Launch) -> Arrival:
    contexts.note_launch(context, launch)
    member, person = None, launch.person
    if person and person.role:
        member = members.admit_launched(session, context, person, person.role)
        if not member.enrolment.active:
            advice = (
                "You have been removed from this course here. If that is a mistake, tell your instructor."
            )
            raise LaunchError(f"Someone who was removed from {context.course.slug} tried to launch.", advice)
    arrival = Arrival(member, None)
    if launch.is_deep_linking:
        return arrival
    return arrival._replace(target=_target_of(session, context, launch, arrival.is_instructor))


def _target_of(session: Session, context: LtiContext, launch: Launch, by_instructor: bool) -> Target | None:
    """What the link opens. Only an instructor's launch can rebind an existing column."""
    url, key = launch.grades.lineitem, key_in(launch)
    column = columns.find_column(session, context, url) if url else None
    named = find_target(session, context.course, key) if key else None
    if column and not (named and by_instructor):
        return column.target
    if url and named:
        columns.bind_column(session, context, url, named)
        if column is None and context.columns_url:
            context.sync_due_at = now()  # to read what the column is worth
    elif named:
        missing_columns.note_link(session, context, launch, named)
    return named
