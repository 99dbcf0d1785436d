"""Finding the person and assignment of a verified launch, within the connected course only."""

from typing import NamedTuple

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import find_assignment
from grader.lms.lti import columns, contexts, members
from grader.lms.lti.errors import LaunchError
from grader.lms.lti.messages import Launch
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.lti import LtiContext, LtiMember


class Arrival(NamedTuple):
    """`member` is None for a guest. `assignment` is None if the link names none that the course has."""

    member: LtiMember | None
    assignment: CourseAssignment | None

    @property
    def is_instructor(self) -> bool:
        return self.member is not None and self.member.enrolment.role == "instructor"


def arrive(session: Session, context: LtiContext, launch: Launch) -> Arrival:
    contexts.note_launch(context, launch)
    member, person = None, launch.person
    if person and person.role:
        member = members.admit(
            session, context, members.identity_for(session, context.platform, person), person.role
        )
        member.launched_at = now()
        if not member.enrolment.active:
            advice = (
                "You have been removed from this course here. If that is a mistake, tell your instructor."
            )
            raise LaunchError(f"Someone who was removed from {context.course.slug} tried to launch.", advice)
    arrival = Arrival(member, None)
    if launch.is_deep_linking:
        return arrival
    return arrival._replace(assignment=_assignment_for(session, context, launch, arrival.is_instructor))


def _assignment_for(
    session: Session, context: LtiContext, launch: Launch, by_instructor: bool
) -> CourseAssignment | None:
    """The assignment that the link opens. Only an instructor's launch can rebind an existing column."""
    url, slug = launch.grades.lineitem, launch.assignment_slug
    column = columns.find_column(session, context, url) if url else None
    named = find_assignment(session, context.course, slug) if slug else None
    if column and not (named and by_instructor):
        return column.assignment
    if url and named:
        columns.bind_column(session, context, url, named)
    return named
