"""The gradebook: a row for each student and a column for each assignment. Pages and exports share it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from statistics import fmean, median
from typing import Any, Literal, NamedTuple

from sqlalchemy import Select, case, func, select
from sqlalchemy.orm import Session, aliased

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.counting import FACT_COLUMNS, ITS_GRADE, SubmissionFacts, may_change_grade
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.courses.people.students import Student, students_of
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course
from grader.store.tables.work import IS_UNSETTLED, Grade, Submission

State = Literal["solved", "working", "stuck", "queued", "review", "not-started"]

STUCK_AFTER = 3  # attempts without success


class Cell(NamedTuple):
    state: State = "not-started"
    score: float | None = None
    attempts: int = 0
    days_late: int = 0
    overridden: bool = False
    set_by_staff: bool = False  # overridden, or from a score that staff gave an answer

    @property
    def is_settled(self) -> bool:
        """False while an answer that could change the score waits for the worker or for staff."""
        return self.state not in ("queued", "review")

    @property
    def has_grade(self) -> bool:
        return self.score is not None and self.is_settled


NOT_STARTED = Cell()


@dataclass(frozen=True, eq=False)
class Column:
    assignment: CourseAssignment
    terms: StudentTerms
    cells: dict[int, Cell]  # by student, for those who have started

    @cached_property
    def points(self) -> float:
        return self.terms.points

    @cached_property
    def scores(self) -> list[float]:
        """The students' scores, leaving out pending ones."""
        return [cell.score for cell in self.cells.values() if cell.score is not None and cell.is_settled]

    @property
    def mean(self) -> float | None:
        return fmean(self.scores) if self.scores else None

    @property
    def median(self) -> float | None:
        return median(self.scores) if self.scores else None

    def cell(self, student_id: int) -> Cell:
        return self.cells.get(student_id, NOT_STARTED)


@dataclass(frozen=True)
class Gradebook:
    students: list[Student]
    columns: list[Column]

    @property
    def points(self) -> float:
        return sum(column.points for column in self.columns)

    @property
    def sections(self) -> list[str]:
        return sorted({student.section for student in self.students if student.section})

    @property
    def unsettled(self) -> int:
        return sum(not one.cell(student.id).is_settled for one in self.columns for student in self.students)

    @property
    def blanks(self) -> int:
        """How many cells an export leaves empty."""
        return sum(not one.cell(student.id).has_grade for one in self.columns for student in self.students)

    def row(self, student_id: int) -> list[Cell]:
        return [column.cell(student_id) for column in self.columns]

    def total(self, student_id: int) -> float:
        return sum((column.cell(student_id).score or 0) * column.points for column in self.columns)

    def states(self, column: Column) -> Counter[State]:
        counts = Counter(cell.state for cell in column.cells.values())
        counts["not-started"] = len(self.students) - len(column.cells)
        return counts

    def without(self, columns: Sequence[Column]) -> "Gradebook":
        return Gradebook(self.students, [one for one in self.columns if one not in columns])

    def without_blank_rows(self) -> "Gradebook":
        graded = [one for one in self.students if any(cell.has_grade for cell in self.row(one.id))]
        return Gradebook(graded, self.columns)

    def without_idle_drafts(self) -> "Gradebook":
        """The gradebook without the drafts that nobody has worked on."""
        return Gradebook(
            self.students, [one for one in self.columns if one.assignment.published or one.cells]
        )


def gradebook_of(session: Session, course: Course, *, leavers: bool = False) -> Gradebook:
    students, assignments = students_of(session, course.id, leavers=leavers), assignments_of(session, course)
    return gradebook_for(session, students, assignments).without_idle_drafts()


def gradebook_for(
    session: Session, students: list[Student], assignments: Sequence[CourseAssignment]
) -> Gradebook:
    columns = {assignment.id: Column(assignment, terms_of(assignment), {}) for assignment in assignments}
    listed = {student.id for student in students}
    query = _standings().where(Grade.assignment_id.in_(columns))
    if len(students) == 1:
        query = query.where(Grade.enrolment_id == students[0].id)
    # Read before the grades, so that a result that arrives in between is not missed by both.
    waiting = _waiting(session, columns, students)
    # Many students have identical cells, so each distinct one is built once.
    cell_for = cache(lambda assignment_id, *standing: _cell(columns[assignment_id].terms, *standing))
    for student_id, assignment_id, *standing in session.connection().execute(query):
        if student_id in listed and (
            cell := cell_for(assignment_id, waiting.get((student_id, assignment_id)), *standing)
        ):
            columns[assignment_id].cells[student_id] = cell
    return Gradebook(students, list(columns.values()))


def _waiting(
    session: Session, columns: dict[int, Column], students: list[Student]
) -> dict[tuple[int, int], State]:
    """What each grade waits for, by student and assignment, if an unscored answer could change it."""
    counted = aliased(Submission)
    unsettled = select(Submission.id).where(IS_UNSETTLED).correlate(None)
    query = (
        select(Grade, counted.received_at, *FACT_COLUMNS)
        .select_from(Submission)
        .join(Grade, ITS_GRADE)
        .outerjoin(counted, counted.id == Grade.counted_submission_id)
        .where(
            Submission.id.in_(unsettled),
            Submission.course_id.in_({one.assignment.course_id for one in columns.values()}),
        )
        .where(Submission.staff_score.is_(None), ~Submission.is_try_out)
        .execution_options(populate_existing=True)
    )
    if len(students) == 1:
        query = query.where(Grade.enrolment_id == students[0].id)
    waiting: dict[tuple[int, int], State] = {}
    for grade, counted_at, *facts in session.execute(query):
        unscored, place = SubmissionFacts(*facts), (grade.enrolment_id, grade.assignment_id)
        if grade.assignment_id in columns and waiting.get(place) != "queued":
            terms = terms_of(columns[grade.assignment_id].assignment, grade)
            if may_change_grade(
                terms, unscored, grade.score, counted_at and (counted_at, grade.counted_submission_id)
            ):
                waiting[place] = "queued" if unscored.status == "queued" else "review"
    return waiting


def _standings() -> Select[*tuple[Any, ...]]:
    # Unreadable answers cost no attempt, but whoever has sent nothing else has still started.
    sent = select(func.count()).where(ITS_GRADE, ~Submission.is_try_out).correlate(Grade).scalar_subquery()
    return select(
        Grade.enrolment_id,
        Grade.assignment_id,
        Grade.score,
        Grade.override_score,
        Grade.scored_by_staff,
        Grade.days_late,
        Grade.attempts_used,
        Grade.extra_attempts,
        case((Grade.attempts_used == 0, sent), else_=Grade.attempts_used),
    )


def _cell(
    terms: StudentTerms,
    waiting: State | None,
    score: float | None,
    override: float | None,
    scored_by_staff: bool,
    days_late: int,
    attempts: int,
    extra_attempts: int,
    tries: int,
) -> Cell | None:
    if override is not None:
        return Cell(
            "solved" if override == 1 else "working", score, attempts, overridden=True, set_by_staff=True
        )
    if not tries:
        return None
    state: State = "working"
    if waiting:
        state = waiting
    elif terms.is_full_credit(score, days_late):
        state = "solved"
    elif tries >= STUCK_AFTER or terms.with_extra_attempts(extra_attempts).attempts_left(attempts) == 0:
        state = "stuck"
    return Cell(state, score, attempts, days_late, set_by_staff=scored_by_staff)
