"""Grading submissions again, against their assignment's newest version.

A proposed regrade has the workers compute new results without using them. Staff review the changes and apply
the regrade. The sweeper then switches to the new results, a few students at a time.
"""

import tomllib
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import delete, func, insert, literal, select, update
from sqlalchemy.orm import Session, contains_eager, undefer

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.counting import FACT_COLUMNS, SubmissionFacts, counted_attempt, refresh_grade
from grader.courses.grades.results import put_in_force
from grader.courses.grades.rows import lock_grade, lock_grades
from grader.courses.grades.terms import terms_of
from grader.courses.people.searching import folded
from grader.courses.people.students import IS_STUDENT
from grader.exercises.terms import Terms
from grader.outboxes.jobs import REGRADE_TURN
from grader.store.database import lock
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment
from grader.store.tables.base import UtcTime, now
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Grade, Job, Regrade, Result, Submission

_STUDENTS_PER_BATCH = 20
_NO_PART_IN_GRADING = {"title", "topic", "prompt", "solution", *Terms.model_fields}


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

    @property
    def gain(self) -> float:
        return (self.new_score or 0) - (self.grade.score or 0)


def outdated_versions(session: Session, assignment: CourseAssignment) -> set[int]:
    """The versions that may grade differently from the newest. Changes to terms or wording do not count."""
    versions = select(AssignmentVersion.number, AssignmentVersion.source)
    return {
        number
        for number, source in session.execute(versions.filter_by(assignment_id=assignment.id))
        if _grading_keys(source) != _grading_keys(assignment.source)
    }


@lru_cache(maxsize=256)
def _grading_keys(source: str) -> dict[str, object]:
    return {key: value for key, value in tomllib.loads(source).items() if key not in _NO_PART_IN_GRADING}


def count_outdated(session: Session, assignment: CourseAssignment) -> int:
    """How many students' submissions were graded against an outdated version."""
    counting = select(func.count(Submission.id)).join(Submission.enrolment).where(IS_STUDENT)
    outdated = Submission.version.in_(outdated_versions(session, assignment))
    return session.scalars(counting.where(Submission.assignment_id == assignment.id, outdated)).one()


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
        .where(Submission.assignment_id == regrade.assignment_id)
        .order_by(Submission.enrolment_id, Submission.id)
    )
    histories: dict[int, list[tuple[SubmissionFacts, SubmissionFacts]]] = defaultdict(list)
    for enrolment_id, verdict, score, *columns in rows:
        before = SubmissionFacts(*columns)
        after = before._replace(status="graded", verdict=verdict, score=score) if verdict else before
        histories[enrolment_id].append((before, after))
    grades = select(User.name, Grade).select_from(Grade).join(Grade.enrolment).join(Enrolment.user)
    grades = grades.where(Grade.assignment_id == regrade.assignment_id, IS_STUDENT)
    changes, class_terms = [], terms_of(regrade.assignment)
    for name, grade in session.execute(grades):
        history = histories[grade.enrolment_id]
        if differing := [(before, after) for before, after in history if before != after]:
            terms = terms_of(regrade.assignment, grade) if grade.extended_due else class_terms
            counted = counted_attempt(terms, [after for _, after in history])
            earned = counted.score if counted else None
            new_score = earned if grade.override_score is None else grade.score
            changes.append(Change(name, grade, new_score, differing))
    changes.sort(key=lambda change: folded(change.name))
    return sorted(changes, key=lambda change: (change.gain >= 0, -abs(change.gain)))


def apply_regrade(session: Session, regrade: Regrade, actor: User) -> None:
    assignment = regrade.assignment
    lock(session, assignment)
    if latest_regrade(session, assignment) is not regrade or regrade.state != "proposed":
        raise RefusalError("This regrade has already been applied or replaced.")
    if regrade.version in outdated_versions(session, assignment):
        raise RefusalError("The assignment has been edited since. Start the regrade again.")
    if progress_of(session, regrade).waiting:
        raise RefusalError("The new results are not all in yet.")
    regrade.state, regrade.author_id = "applying", actor.id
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
    put_in_force(session, grade, [(result, result.report) for result in results])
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
    return submission.status == "failed" or (submission.verdict == "undecided" and edited_since)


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
