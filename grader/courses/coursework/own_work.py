"""A student's view of their own work. It holds only what they are allowed to see."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from typing import Literal, NamedTuple

from sqlalchemy import select, true
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.submitting import obstacle, tries_out
from grader.courses.errors import RefusalError
from grader.courses.grades.counting import FACT_COLUMNS, SubmissionFacts, fill_in
from grader.courses.grades.rows import find_grade, grades_of
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.courses.grades.visibility import is_visible, may_see_solution, visible_score
from grader.courses.grades.waiting import Wait, waiting_grades
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, RevisionCause, Submission

# "release": the student has answered, and may not see the result yet.
Awaited = Wait | Literal["marking", "release"]


class Revision(NamedTuple):
    """A change to a student's grade or verdicts that they did not cause."""

    at: datetime
    earlier_score: float
    cause: RevisionCause


@dataclass(frozen=True)
class Standing:
    """Where one student stands on one assignment at one moment."""

    assignment: CourseAssignment
    terms: StudentTerms
    moment: datetime
    attempts_used: int
    obstacle: RefusalError | None
    solution_shown: bool
    score: float | None = None
    counted_submission_id: int | None = None
    days_late: int = 0
    overridden: bool = False
    set_by_staff: bool = False
    """The grade is overridden, or comes from a score that staff gave an answer."""
    revision: Revision | None = None
    staff_comment: str = ""
    waits_for: Awaited | None = None
    """What must happen before the score is final."""
    onward: CourseAssignment | None = None
    """The assignment to do next, once this one needs no more work."""

    @property
    def topic(self) -> str:
        return _topic_in(self.assignment.source)

    @property
    def awaits_work(self) -> bool:
        """Whether the student still has work to do here. A written answer, or a hidden result, is done."""
        held_back = self.attempts_used > 0 and self.score is None
        handed_in = self.attempts_used > 0 and self._is_written
        return not (self.obstacle or self.solved or self.overridden or held_back or handed_in)

    @property
    def _is_written(self) -> bool:
        return self.assignment.kind == "written"

    @property
    def state(self) -> str:
        if self.solved and not self.waits_for:
            return "solved"
        if self.waits_for and self.waits_for != "release":
            return "queued" if self.waits_for == "queued" else "unmarked"
        if self.score is not None:
            return "marked" if self._is_written else "graded" if self.obstacle else "attempted"
        if self.attempts_used:
            return "submitted"
        return "missed" if self.is_closed else "overdue" if self.is_overdue else "not-started"

    @property
    def attempts_left(self) -> int | None:
        return self.terms.attempts_left(self.attempts_used)

    @property
    def solved(self) -> bool:
        return self.terms.is_full_credit(self.score, self.days_late)

    @property
    def is_closed(self) -> bool:
        return self.terms.has_closed(self.moment)

    @property
    def is_overdue(self) -> bool:
        return not self.is_closed and self.terms.is_late(self.moment)


@lru_cache(maxsize=1024)
def _topic_in(source: str) -> str:
    return str(tomllib.loads(source).get("topic", ""))


def most_pressing(standings: Iterable[Standing]) -> Standing | None:
    """The assignment to do next: the one due first or, if none is due, the first that awaits work."""
    waiting = [standing for standing in standings if standing.awaits_work]
    dated = [(standing.terms.due, place) for place, standing in enumerate(waiting) if standing.terms.due]
    return waiting[min(dated)[1]] if dated else next(iter(waiting), None)


class HistoryEntry(NamedTuple):
    id: int
    number: int
    received_at: datetime
    state: str  # a verdict, or "queued", "failed", "written" or "received" (graded, but hidden)
    score: float | None


def _standing(
    assignment: CourseAssignment,
    enrolment: Enrolment,
    grade: Grade | None,
    wait: Wait | None,
    moment: datetime,
) -> Standing:
    terms = terms_of(assignment, grade)
    score = visible_score(grade, terms, moment)
    # While the score is hidden, so is which attempt counts: that would reveal the best one.
    shown = grade if score is not None else None
    overridden = shown if shown and shown.override_score is not None else None
    return Standing(
        assignment,
        terms,
        moment,
        attempts_used=grade.attempts_used if grade else 0,
        obstacle=obstacle(assignment, enrolment, grade, moment),
        solution_shown=may_see_solution(assignment, terms, moment),
        score=score,
        counted_submission_id=shown.counted_submission_id if shown and not overridden else None,
        days_late=shown.days_late if shown and not overridden else 0,
        overridden=overridden is not None,
        set_by_staff=bool(overridden or (shown and shown.scored_by_staff)),
        revision=_revision_of(grade) if grade and terms.feedback_at(moment) != "none" else None,
        staff_comment=overridden.override_comment if overridden else "",
        waits_for=_awaited(grade, wait, terms, moment) if grade else None,
    )


def _awaited(grade: Grade, wait: Wait | None, terms: StudentTerms, moment: datetime) -> Awaited | None:
    # Whether an answer could still change the grade depends on the score, so that is hidden with it.
    if terms.feedback_at(moment) == "none":
        return "release" if grade.attempts_used or grade.awaits_review else None
    return "marking" if grade.awaits_marking and wait != "queued" else wait


def _revision_of(grade: Grade) -> Revision | None:
    if grade.revised_at and grade.revision_cause and grade.revised_from is not None:
        return Revision(grade.revised_at, grade.revised_from, grade.revision_cause)
    return None


def _trial_grades(
    session: Session, enrolment: Enrolment, assignments: Iterable[CourseAssignment]
) -> dict[int, Grade]:
    """The grades that staff's answers would earn a student, for the student view. They are never stored."""
    sent = defaultdict(list)
    query = select(Submission.assignment_id, *FACT_COLUMNS).filter_by(enrolment_id=enrolment.id)
    for assignment_id, *columns in session.execute(query):
        sent[assignment_id].append(SubmissionFacts(*columns))
    grades = {}
    for assignment in assignments:
        grades[assignment.id] = Grade(extra_attempts=0)
        fill_in(grades[assignment.id], terms_of(assignment), sent[assignment.id])
    return grades


def standing_on(
    session: Session, assignment: CourseAssignment, enrolment: Enrolment, moment: datetime
) -> Standing:
    [standing] = standings_on(session, [assignment], enrolment, moment)
    if standing.awaits_work:
        return standing
    others = standings_of(session, enrolment, moment)
    others.sort(key=lambda other: other.assignment.position < assignment.position)  # Those after it first.
    same_sheet = [
        one for one in others if assignment.homework and one.assignment.homework is assignment.homework
    ]
    pressing = most_pressing(same_sheet) or most_pressing(others)
    return replace(standing, onward=pressing.assignment if pressing else None)


def standings_of(session: Session, enrolment: Enrolment, moment: datetime) -> list[Standing]:
    """The student's standing on each visible assignment, in the course's order."""
    visible = [one for one in assignments_of(session, enrolment.course) if is_visible(one, moment)]
    return standings_on(session, visible, enrolment, moment)


def standings_on(
    session: Session, assignments: Sequence[CourseAssignment], enrolment: Enrolment, moment: datetime
) -> list[Standing]:
    if tries_out(enrolment):
        waiting, grades = {}, _trial_grades(session, enrolment, assignments)
    else:
        waiting, grades = (
            waiting_grades(session, assignments, [enrolment.id]),
            grades_of(session, enrolment.id),
        )
    return [
        _standing(one, enrolment, grades.get(one.id), waiting.get((enrolment.id, one.id)), moment)
        for one in assignments
    ]


def history_of(
    session: Session, assignment: CourseAssignment, enrolment: Enrolment, moment: datetime
) -> list[HistoryEntry]:
    """The student's submissions to the assignment, oldest first. Only staff see their try-outs."""
    terms = terms_of(assignment, find_grade(session, assignment.id, enrolment.id))
    rows = session.execute(
        select(Submission.id, Submission.received_at, Submission.status, Submission.verdict)
        .add_columns(Submission.score, Submission.staff_score, Submission.is_written)
        .filter_by(assignment_id=assignment.id, enrolment_id=enrolment.id)
        .where(true() if tries_out(enrolment) else ~Submission.is_try_out)
        .order_by(Submission.received_at, Submission.id)
    )
    held_back = terms.feedback_at(moment) == "none"
    entries = []
    for number, row in enumerate(rows, start=1):
        state = row.status if row.status != "graded" else "written" if row.is_written else row.verdict
        score = row.score if state in ("correct", "incorrect") else None
        score = score if row.staff_score is None else row.staff_score
        if held_back:
            state, score = state if state in ("unreadable", "queued", "failed") else "received", None
        entries.append(HistoryEntry(row.id, number, row.received_at, state, score))
    return entries
