"""Which columns reach an LMS by passback. Importing one into Moodle would block all its later scores."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.reports.columns import AnyColumn, Column
from grader.courses.reports.gradebook import Gradebook
from grader.store.tables.lti import LtiColumn, LtiContext
from grader.store.tables.people import Course


def linked_columns(session: Session, course: Course, book: Gradebook) -> list[AnyColumn]:
    links = select(LtiColumn.assignment_id).join(LtiContext).where(LtiContext.course_id == course.id)
    assignments = set(session.scalars(links))
    return [
        column for column in book.shown if isinstance(column, Column) and column.assignment.id in assignments
    ]
