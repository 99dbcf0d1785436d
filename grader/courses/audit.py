"""The audit trail."""

from sqlalchemy.orm import Session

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
