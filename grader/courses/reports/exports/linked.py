"""Which columns reach an LMS by passback. Importing one into Moodle would block all its later scores."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.reports.columns import AnyColumn, Column
from grader.courses.reports.gradebook import Gradebook
from grader.store.tables.lti import LtiColumn, LtiContext
from grader.store.tables.people import Course


def linked_columns(session: Session, course: Course, book: Gradebook) -> list[AnyColumn]:
    """A homework's link covers its parts, which would otherwise count twice in the LMS."""
    query = select(LtiColumn.assignment_id, LtiColumn.homework_id).join(LtiContext)
    links = session.execute(query.where(LtiContext.course_id == course.id)).all()
    assignments, homeworks = {link.assignment_id for link in links}, {link.homework_id for link in links}
    return [
        column
        for column in book.shown
        if (column.homework and column.homework.id in homeworks)
        or (isinstance(column, Column) and column.assignment.id in assignments)
    ]
