"""Grading an assignment's submissions again, against its newest version.

Proposing a regrade has the workers compute new results, which change nothing. Staff see what would
change and apply it; the sweeper then puts the results in force, a few students at a time.
"""

from collections import defaultdict
from typing import NamedTuple

from sqlalchemy import delete, func, insert, literal, select, update
from sqlalchemy.orm import Session, contains_eager, undefer

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades import ATTEMPT_COLUMNS, Attempt, counted_attempt, lock_grade, refresh_grade
from grader.courses.grading import adopt_result
from grader.courses.jobs import REGRADE_TURN
from grader.courses.terms import terms_of
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import UtcTime
from grader.store.tables.people import User
from grader.store.tables.work import Grade, Job, Regrade, Result, Submission

_STUDENTS_PER_BATCH = 20


class Progress(NamedTuple):
    waiting: int
    computed: int
    applied: int
    failed: int


class Change(NamedTuple):
    """What a regrade would do for one student. An overridden grade keeps its score."""

    grade: Grade
    new_score: float | None
    attempts: list[tuple[Attempt, Attempt]]  # before and after, for those that differ


def latest_regrade(session: Session, assignment: CourseAssignment) -> Regrade | None:
    query = select(Regrade).filter_by(assignment_id=assignment.id).order_by(Regrade.id.desc())
    return session.scalar(query.limit(1).execution_options(populate_existing=True))


def propose_regrade(session: Session, assignment: CourseAssignment, author: User) -> Regrade:
    """Replaces an earlier proposal."""
    discard_proposal(session, assignment)
    regrade = Regrade(assignment=assignment, version=assignment.version, author_id=author.id)
    session.add(regrade)
    session.flush()
    jobs = select(
        Submission.id, literal(regrade.id), literal(regrade.version), literal(REGRADE_TURN, UtcTime)
    ).where(Submission.assignment_id == assignment.id)
    session.execute(insert(Job).from_select(["submission_id", "regrade_id", "version", "turn"], jobs))
    regrade.size = session.scalars(select(func.count()).where(Job.regrade_id == regrade.id)).one()
    return regrade


def discard_proposal(session: Session, assignment: CourseAssignment) -> None:
    lock(session, assignment)
    earlier = latest_regrade(session, assignment)
    if earlier and earlier.state == "applying":
        raise RefusalError("A regrade is being applied. Wait for it to finish.")
    session.execute(delete(Regrade).filter_by(assignment_id=assignment.id, state="proposed"))


def progress_of(session: Session, regrade: Regrade) -> Progress:
    waiting = session.scalars(select(func.count()).where(Job.regrade_id == regrade.id)).one()
    counts = select(func.count(), func.count().filter(Result.is_current))
    computed, applied = session.execute(counts.where(Result.regrade_id == regrade.id)).one()
    return Progress(waiting, computed, applied, max(0, regrade.size - waiting - computed))


def changes_in(session: Session, regrade: Regrade) -> list[Change]:
    rows = session.execute(
        select(Submission.enrolment_id, Result.verdict, Result.score, *ATTEMPT_COLUMNS)
        .outerjoin(Result, (Result.submission_id == Submission.id) & (Result.regrade_id == regrade.id))
        .where(Submission.assignment_id == regrade.assignment_id)
        .order_by(Submission.id)
    )
    histories: dict[int, list[tuple[Attempt, Attempt]]] = defaultdict(list)
    for enrolment_id, verdict, score, *columns in rows:
        before = Attempt(*columns)
        after = before._replace(status="graded", verdict=verdict, score=score) if verdict else before
        histories[enrolment_id].append((before, after))
    changes = []
    for grade in session.scalars(select(Grade).filter_by(assignment_id=regrade.assignment_id)):
        history = histories[grade.enrolment_id]
        if differing := [(before, after) for before, after in history if before != after]:
            counted = counted_attempt(terms_of(regrade.assignment, grade), [after for _, after in history])
            earned = counted.score if counted else None
            changes.append(Change(grade, earned if grade.override_score is None else grade.score, differing))
    return changes


def apply_regrade(session: Session, regrade: Regrade, actor: User) -> None:
    assignment = regrade.assignment
    lock(session, assignment)
    if latest_regrade(session, assignment) is not regrade or regrade.state != "proposed":
        raise RefusalError("This regrade has already been applied or replaced.")
    if regrade.version != assignment.version:
        raise RefusalError("The assignment has been edited since. Start the regrade again.")
    if progress_of(session, regrade).waiting:
        raise RefusalError("The new results are not all in yet.")
    regrade.state = "applying"
    detail = f"Regraded {regrade.size} submissions against version {regrade.version}."
    audit.record(
        session, actor, "regrade.applied", detail, course_id=assignment.course_id, assignment_id=assignment.id
    )


def apply_next_batch(session: Session) -> bool:
    """Commits. False when no regrade is being applied."""
    regrade = session.scalar(select(Regrade).filter_by(state="applying").order_by(Regrade.id).limit(1))
    if regrade is None:
        return False
    lock(session, regrade)
    pending = select(Submission.enrolment_id).join(Result).where(Result.regrade_id == regrade.id)
    pending = pending.where(~Result.is_current).distinct().order_by(Submission.enrolment_id)
    students = (
        session.scalars(pending.limit(_STUDENTS_PER_BATCH)).all() if regrade.state == "applying" else []
    )
    for enrolment_id in students:
        _apply_for_student(session, regrade, enrolment_id)
    if not students:
        regrade.state = "applied"
    session.commit()
    return True


def _apply_for_student(session: Session, regrade: Regrade, enrolment_id: int) -> None:
    grade = lock_grade(session, regrade.assignment_id, enrolment_id)
    results = session.scalars(
        select(Result)
        .join(Result.submission)
        .where(Result.regrade_id == regrade.id, Submission.enrolment_id == enrolment_id)
        .options(contains_eager(Result.submission), undefer(Result.report_json))
        .execution_options(populate_existing=True)
    ).all()
    regraded = [result.submission_id for result in results]
    session.execute(update(Result).where(Result.submission_id.in_(regraded)).values(is_current=False))
    for result in results:
        adopt_result(result.submission, result, result.report)
    refresh_grade(session, grade)
