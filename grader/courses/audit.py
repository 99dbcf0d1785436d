"""The audit trail: who changed what in a course."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.points import points_of
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course, Enrolment, User
from grader.store.tables.service import AuditEntry
from grader.store.tables.work import Grade


def record(session: Session, actor: User | None, action: str, detail: str, **ids: int) -> None:
    """Add an entry. `ids` are `course_id` and, if they apply, `assignment_id` and `enrolment_id`.

    `detail` is a sentence that names nobody. `actor` is None for the command line.
    """
    session.add(AuditEntry(actor_id=actor and actor.id, action=action, detail=detail, **ids))


def record_on(
    session: Session,
    actor: User | None,
    row: Course | CourseAssignment | Enrolment | Grade,
    action: str,
    detail: str,
) -> None:
    """Add an entry about a row, linked to its course, assignment and enrolment where it has them."""
    match row:
        case Course():
            ids = {"course_id": row.id}
        case CourseAssignment():
            ids = {"course_id": row.course_id, "assignment_id": row.id}
        case Enrolment():
            ids = {"course_id": row.course_id, "enrolment_id": row.id}
        case Grade():
            ids = {"course_id": row.assignment.course_id, "assignment_id": row.assignment_id}
            ids["enrolment_id"] = row.enrolment_id
    record(session, actor, action, detail, **ids)


def percent(score: float) -> str:
    """A score as a percentage, which stays true if the assignment's points change later."""
    return f"{points_of(score, 100)}%"


def trail(course_id: int, **narrowed: int | str | None) -> Select[AuditEntry]:
    """A query for the course's entries, newest first. `narrowed` filters by column; blanks are ignored."""
    return (
        select(AuditEntry)
        .filter_by(course_id=course_id, **{column: value for column, value in narrowed.items() if value})
        .options(*map(joinedload, (AuditEntry.actor, AuditEntry.assignment, AuditEntry.enrolment)))
        .order_by(AuditEntry.id.desc())
    )


def actions_in(session: Session, course_id: int) -> list[str]:
    return sorted(session.scalars(select(AuditEntry.action).filter_by(course_id=course_id).distinct()))
