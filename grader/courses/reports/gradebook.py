"""The gradebook: a row for each student and a column for each assignment. Pages and exports share it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from sqlalchemy import Select, String, case, cast, func, literal_column, select
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.counting import ITS_GRADE
from grader.courses.grades.terms import terms_of
from grader.courses.grades.waiting import Wait, waiting_grades
from grader.courses.people.students import Student, students_of
from grader.courses.reports.columns import NOT_STARTED, AnyColumn, Cell, Column, HomeworkColumn, State
from grader.store.planning import skip_compiling
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course
from grader.store.tables.work import Grade, Submission

STUCK_AFTER = 3  # attempts without success


@dataclass(frozen=True)
class Gradebook:
    students: list[Student]
    columns: list[Column]
    by_homework: bool = False

    @cached_property
    def shown(self) -> list[AnyColumn]:
        """The columns of a page or a file. By homework, one stands for all the parts of each."""
        shown = list[AnyColumn]()
        sums = dict[Homework, HomeworkColumn]()
        for column in self.columns:
            if not (self.by_homework and column.homework):
                shown.append(column)
            elif column.homework in sums:
                sums[column.homework].parts.append(column)
            else:
                shown.append(sums.setdefault(column.homework, HomeworkColumn(column.homework, [column])))
        return shown

    @property
    def homeworks(self) -> list[Homework]:
        return list(dict.fromkeys(column.homework for column in self.columns if column.homework))

    @property
    def points(self) -> float:
        return sum(column.points for column in self.columns)

    @property
    def sections(self) -> list[str]:
        return sorted({student.section for student in self.students if student.section})

    @property
    def unsettled(self) -> int:
        return sum(len(self._listed & column.unsettled) for column in self.shown)

    @property
    def blanks(self) -> int:
        """How many cells an export leaves empty."""
        return sum(len(self._listed - column.graded) for column in self.shown)

    @cached_property
    def _listed(self) -> set[int]:
        return {student.id for student in self.students}

    def row(self, student_id: int) -> list[Cell]:
        return [column.cell(student_id) for column in self.shown]

    def total(self, student_id: int) -> float:
        return sum((one.cells.get(student_id, NOT_STARTED).score or 0) * one.points for one in self.columns)

    def states(self, column: Column) -> Counter[State]:
        counts = Counter([cell.state for cell in column.cells.values()])
        counts["not-started"] = len(self.students) - len(column.cells)
        return counts

    def without(self, columns: Sequence[AnyColumn]) -> Self:
        unwanted = {part for column in columns for part in column.parts}
        return replace(self, columns=[one for one in self.columns if one not in unwanted])

    def without_blank_rows(self) -> Self:
        graded = set[int]().union(*(column.graded for column in self.shown))
        return replace(self, students=[one for one in self.students if one.id in graded])

    def without_idle_drafts(self) -> Self:
        """The gradebook without the drafts that nobody has worked on. A homework stays or goes whole."""
        begun = {one.homework or one for one in self.columns if one.is_begun}
        kept = [one for one in self.columns if one.assignment.published or (one.homework or one) in begun]
        return replace(self, columns=kept)


def gradebook_of(
    session: Session, course: Course, *, by_homework: bool = False, leavers: bool = False
) -> Gradebook:
    students, assignments = students_of(session, course.id, leavers=leavers), assignments_of(session, course)
    return replace(
        gradebook_for(session, students, assignments), by_homework=by_homework
    ).without_idle_drafts()


def gradebook_for(
    session: Session, students: list[Student], assignments: Sequence[CourseAssignment]
) -> Gradebook:
    columns = {assignment.id: Column(assignment, terms_of(assignment), {}) for assignment in assignments}
    listed = {student.id for student in students}
    query = _standings().where(Grade.assignment_id.in_(columns))
    if len(students) == 1:
        query = query.where(Grade.enrolment_id == students[0].id)
    skip_compiling(session)
    waiting = defaultdict[int, dict[int, Wait]](dict)
    own = listed if len(students) == 1 else None
    for (student_id, assignment_id), wait in waiting_grades(session, assignments, own).items():
        waiting[assignment_id][student_id] = wait
    for ids, assignment_id, *standing in session.connection().execute(query):
        column, alike = columns[assignment_id], listed.intersection(map(int, ids.split(",")))
        if cell := _cell(column, None, *standing):
            column.cells.update(dict.fromkeys(alike, cell))
            for student_id in waiting[assignment_id].keys() & alike:
                column.cells[student_id] = (
                    _cell(column, waiting[assignment_id][student_id], *standing) or cell
                )
    return Gradebook(students, list(columns.values()))


def _standings() -> Select[*tuple[Any, ...]]:
    """Each distinct standing on an assignment, after the ids of all who have it. Most have a common one."""
    # Unreadable answers cost no attempt, but whoever has sent nothing else has still started.
    sent = select(func.count()).where(ITS_GRADE, ~Submission.is_try_out).correlate(Grade).scalar_subquery()
    standing = (
        Grade.assignment_id,
        Grade.score,
        Grade.override_score,
        Grade.scored_by_staff,
        Grade.awaits_marking,
        Grade.days_late,
        Grade.attempts_used,
        Grade.extra_attempts,
        case((Grade.attempts_used == 0, sent), else_=Grade.attempts_used).label("tries"),
    )
    ids = func.aggregate_strings(cast(Grade.enrolment_id, String), ",")
    return select(ids, *standing).group_by(*standing[:-1], literal_column("tries"))


def _cell(
    column: Column,
    waiting: Wait | None,
    score: float | None,
    override: float | None,
    scored_by_staff: bool,
    awaits_marking: bool,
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
    terms, is_written = column.terms, column.assignment.kind == "written"
    state: State = "working"
    if awaits_marking and waiting != "queued":
        state = "unmarked"
    elif waiting:
        state = waiting
    elif terms.is_full_credit(score, days_late):
        state = "solved"
    elif not is_written and (
        tries >= STUCK_AFTER or terms.with_extra_attempts(extra_attempts).attempts_left(attempts) == 0
    ):
        state = "stuck"
    return Cell(state, score, attempts, days_late, set_by_staff=scored_by_staff and not is_written)
