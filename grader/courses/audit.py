"""The audit trail."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.points import points_of
from grader.store.tables.people import User
from grader.store.tables.service import AuditEntry
from grader.store.tables.work import Grade


def record(
    session: Session,
    actor: User | None,
    action: str,
    detail: str,
    *,
    course_id: int,
    assignment_id: int | None = None,
    enrolment_id: int | None = None,
) -> None:
    """`detail` is a sentence that names nobody. With no actor, the change came from the command line."""
    session.add(
        AuditEntry(
            course_id=course_id,
            actor_id=actor and actor.id,
            assignment_id=assignment_id,
            enrolment_id=enrolment_id,
            action=action,
            detail=detail,
        )
    )


def record_on(session: Session, actor: User | None, grade: Grade, action: str, detail: str) -> None:
    record(
        session,
        actor,
        action,
        detail,
        course_id=grade.assignment.course_id,
        assignment_id=grade.assignment_id,
        enrolment_id=grade.enrolment_id,
    )


def percent(score: float) -> str:
    """For a detail, which must stay true when an assignment's points are changed."""
    return f"{points_of(score, 100)}%"


def trail(course_id: int, **narrowed: int | str | None) -> Select[AuditEntry]:
    """Newest first, and only where each given column of `narrowed` has that value."""
    return (
        select(AuditEntry)
        .filter_by(course_id=course_id, **{column: value for column, value in narrowed.items() if value})
        .options(*map(joinedload, (AuditEntry.actor, AuditEntry.assignment, AuditEntry.enrolment)))
        .order_by(AuditEntry.id.desc())
    )


def actions_in(session: Session, course_id: int) -> list[str]:
    return sorted(session.scalars(select(AuditEntry.action).filter_by(course_id=course_id).distinct()))
