"""Grading submissions again, against their assignment's newest version.

A proposed regrade has the workers compute new results without using them. Staff review the changes and apply
the regrade. The sweeper then switches to the new results, a few students at a time.
"""

from collections import defaultdict
from typing import NamedTuple

from sqlalchemy import delete, func, insert, literal, select, update
from sqlalchemy.orm import Session, contains_eager, undefer

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.adjustments import KEEP, mark
from grader.courses.grades.counting import (
    FACT_COLUMNS,
    SubmissionFacts,
    counted_attempt,
    note_revision,
    refresh_grade,
)
from grader.courses.grades.outdated import is_stale
from grader.courses.grades.results import put_in_force
from grader.courses.grades.rows import lock_grade, lock_grades
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.courses.people.searching import folded
from grader.courses.people.students import IS_STUDENT
from grader.exercises.report import Verdict
from grader.outboxes.jobs import REGRADE_TURN
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import UtcTime, now
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Grade, Job, Regrade, Result, Submission

_STUDENTS_PER_BATCH = 20


class RegradeProgress(NamedTuple):
    waiting: int
    computed: int
    applied: int
    failed: int


class Change(NamedTuple):
    """What a regrade would do for one student. An overridden grade keeps its score."""

    name: str
    grade: Grade
    new_score: float | None
    submissions: list[tuple[SubmissionFacts, SubmissionFacts]]  # before and after, for those that differ
    overturned: set[int]  # the submissions with a staff score whose verdict changes
    score_if_dropped: float | None  # without the staff scores of those

    @property
    def gain(self) -> float:
        return (self.new_score or 0) - (self.grade.score or 0)

    @property
    def gain_from_dropping(self) -> float:
        return (self.score_if_dropped or 0) - (self.new_score or 0)


def _overturns_staff_score(before: Submission | SubmissionFacts, verdict: Verdict | None) -> bool:
    """Whether staff scored the submission under another verdict, and the new one brings a score."""
    return (
        before.staff_score is not None and verdict in ("correct", "incorrect") and verdict != before.verdict
    )


def latest_regrade(session: Session, assignment: CourseAssignment) -> Regrade | None:
    query = select(Regrade).filter_by(assignment_id=assignment.id).order_by(Regrade.id.desc())
    return session.scalar(query.limit(1).execution_options(populate_existing=True))


def unfinished_regrades(session: Session, course_id: int) -> list[Regrade]:
    query = select(Regrade).join(Regrade.assignment).options(contains_eager(Regrade.assignment))
    unfinished = query.where(CourseAssignment.course_id == course_id, Regrade.state != "applied")
    return list(session.scalars(unfinished.order_by(Regrade.id)))


def propose_regrade(session: Session, assignment: CourseAssignment, author: User) -> Regrade:
    """Queue a job for every submission to the assignment, replacing any earlier proposal."""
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
    _lock_between_regrades(session, assignment)
    proposals = select(Regrade.id).filter_by(assignment_id=assignment.id, state="proposed")
    # Jobs first: a worker holds its job while it refers to the regrade, so the other order can deadlock.
    session.execute(delete(Job).where(Job.regrade_id.in_(proposals)))
    session.execute(delete(Regrade).where(Regrade.id.in_(proposals)))


def _lock_between_regrades(session: Session, assignment: CourseAssignment) -> None:
    lock(session, assignment)
    earlier = latest_regrade(session, assignment)
    if earlier and earlier.state == "applying":
        raise RefusalError("A regrade is being applied. Wait for it to finish.")


def progress_of(session: Session, regrade: Regrade) -> RegradeProgress:
    # Jobs are counted first, so that one that finishes meanwhile is not taken for a failure.
    waiting = session.scalars(select(func.count()).where(Job.regrade_id == regrade.id)).one()
    counts = select(func.count(), func.count().filter(Result.is_current))
    computed, applied = session.execute(counts.where(Result.regrade_id == regrade.id)).one()
    return RegradeProgress(waiting, computed, applied, max(0, regrade.size - waiting - computed))


def changes_in(session: Session, regrade: Regrade) -> list[Change]:
    """What the regrade would change for each student: losses first, then gains, each largest first."""
    rows = session.execute(
        select(Submission.enrolment_id, Result.verdict, Result.score, *FACT_COLUMNS)
        .outerjoin(Result, (Result.submission_id == Submission.id) & (Result.regrade_id == regrade.id))
        .where(Submission.assignment_id == regrade.assignment_id, ~Submission.is_try_out)
        .order_by(Submission.enrolment_id, Submission.id)
    )
    histories: dict[int, list[tuple[SubmissionFacts, SubmissionFacts]]] = defaultdict(list)
    for enrolment_id, verdict, score, *columns in rows:
        before = SubmissionFacts(*columns)
        after = before._replace(status="graded", verdict=verdict, score=score) if verdict else before
        histories[enrolment_id].append((before, after))
    grades = select(User.name, Grade).select_from(Grade).join(Grade.enrolment).join(Enrolment.user)
    grades = grades.where(Grade.assignment_id == regrade.assignment_id, IS_STUDENT)
    changes = []
    for name, grade in session.execute(grades):
        history = histories[grade.enrolment_id]
        if differing := [(before, after) for before, after in history if before != after]:
            overturned = {old.id for old, new in differing if _overturns_staff_score(old, new.verdict)}
            kept = [after for _, after in history]
            dropped = [one._replace(staff_score=None) if one.id in overturned else one for one in kept]
            terms = terms_of(regrade.assignment, grade)
            scores = _score_from(grade, terms, kept), _score_from(grade, terms, dropped)
            changes.append(Change(name, grade, scores[0], differing, overturned, scores[1]))
    changes.sort(key=lambda change: folded(change.name))
    return sorted(changes, key=lambda change: (change.gain >= 0, -abs(change.gain)))


def _score_from(grade: Grade, terms: StudentTerms, submissions: list[SubmissionFacts]) -> float | None:
    if grade.override_score is not None:
        return grade.override_score
    counted = counted_attempt(terms, submissions)
    return counted.score if counted else None


def apply_regrade(
    session: Session, regrade: Regrade, actor: User, *, drop_staff_scores: bool = False
) -> None:
    """Have the sweeper put the new results in force. Staff scores can be dropped where a verdict changes."""
    assignment = regrade.assignment
    lock(session, assignment)
    if latest_regrade(session, assignment) is not regrade or regrade.state != "proposed":
        raise RefusalError("This regrade has already been applied or replaced.")
    if is_stale(session, regrade):
        raise RefusalError(
            "The assignment has been edited since, or grader upgraded. Start the regrade again."
        )
    if progress_of(session, regrade).waiting:
        raise RefusalError("The new results are not all in yet.")
    regrade.state, regrade.author_id = "applying", actor.id
    regrade.drops_staff_scores = drop_staff_scores
    detail = f"Applied a regrade against version {regrade.version}. Submissions: {regrade.size}."
    audit.record_on(session, actor, assignment, "regrade.applied", detail)


def apply_next_batch(session: Session) -> bool:
    """Apply a regrade to the next few students, and commit. False if no regrade is being applied."""
    regrade = session.scalar(select(Regrade).filter_by(state="applying").order_by(Regrade.id).limit(1))
    if regrade is None:
        return False
    lock(session, regrade)
    pending = select(Submission.enrolment_id).join(Result).where(Result.regrade_id == regrade.id)
    pending = pending.where(~Result.is_current).distinct().order_by(Submission.enrolment_id)
    students = (
        session.scalars(pending.limit(_STUDENTS_PER_BATCH)).all() if regrade.state == "applying" else []
    )
    actor = session.get(User, regrade.author_id) if regrade.author_id else None
    theirs = (Grade.assignment_id == regrade.assignment_id) & Grade.enrolment_id.in_(students)
    for grade in lock_grades(session, theirs):
        _apply_to_grade(session, regrade, grade, actor)
    if not students:
        regrade.state = "applied"
    session.commit()
    return True


def _apply_to_grade(session: Session, regrade: Regrade, grade: Grade, actor: User | None) -> None:
    results = session.scalars(
        select(Result)
        .join(Result.submission)
        .where(Result.regrade_id == regrade.id, Submission.enrolment_id == grade.enrolment_id)
        .options(contains_eager(Result.submission), undefer(Result.report_json))
        .execution_options(populate_existing=True)
    ).all()
    _retire_results(session, [result.submission_id for result in results])
    before = grade.score
    changed = [
        one for one in results if one.verdict != one.submission.verdict and not one.submission.is_try_out
    ]
    for result in changed:
        if regrade.drops_staff_scores and _overturns_staff_score(result.submission, result.verdict):
            mark(session, grade, result.submission, None, KEEP, actor)
    put_in_force(session, grade, [(result, result.report) for result in results])
    if changed:  # the student is told of a new verdict even if the grade stays
        note_revision(grade, terms_of(regrade.assignment, grade), before, "regrade")
    if grade.score != before:
        old, new = ("none" if score is None else audit.percent(score) for score in (before, grade.score))
        audit.record_on(
            session, actor, grade, "regrade.changed", f"A regrade took the grade from {old} to {new}."
        )


def _retire_results(session: Session, submission_ids: list[int]) -> None:
    session.execute(update(Result).where(Result.submission_id.in_(submission_ids)).values(is_current=False))


def can_grade_again(submission: Submission) -> bool:
    """Whether grading again could help: it failed, or was undecided and the assignment has changed."""
    edited_since = submission.version < submission.assignment.version
    is_undecided = submission.verdict == "undecided" and not submission.is_written
    return submission.status == "failed" or (is_undecided and edited_since)


def grade_again(session: Session, submission: Submission, actor: User) -> None:
    """Put a failed or undecided submission back in the queue. After the commit, wake a worker."""
    _lock_between_regrades(session, submission.assignment)
    grade = lock_grade(session, submission.assignment_id, submission.enrolment_id)
    session.refresh(submission)
    if not can_grade_again(submission):
        raise RefusalError("Grading this submission again would change nothing.")
    # Its first job may still be running against an older version, if a regrade finished before it.
    session.execute(delete(Job).filter_by(submission_id=submission.id, regrade_id=None))
    _retire_results(session, [submission.id])
    submission.status, submission.failure, submission.version = "queued", None, submission.assignment.version
    session.add(Job(submission=submission, version=submission.version, turn=now()))
    refresh_grade(session, grade)
    detail = f"Submission {submission.id} was sent to be graded again."
    audit.record_on(session, actor, grade, "submission.requeued", detail)
