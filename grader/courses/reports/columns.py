"""The gradebook's columns: one for an assignment, or one that adds up a homework's."""

from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean, median
from typing import Literal, NamedTuple

from grader.courses.grades.terms import StudentTerms
from grader.courses.grades.totals import Total
from grader.store.tables.assignments import CourseAssignment, Homework

State = Literal["solved", "working", "stuck", "queued", "review", "unmarked", "not-started"]

_UNSETTLED: tuple[State, ...] = ("review", "unmarked", "queued")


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
        return self.state not in _UNSETTLED

    @property
    def has_grade(self) -> bool:
        return self.score is not None and self.is_settled


NOT_STARTED = Cell()


@dataclass(frozen=True, eq=False)
class Column:
    assignment: CourseAssignment
    terms: StudentTerms
    cells: dict[int, Cell]  # by student, for those who have started

    @property
    def title(self) -> str:
        return self.assignment.title

    @property
    def name(self) -> str:
        """Tells it from another column with the same title."""
        return self.assignment.slug

    @property
    def sort_key(self) -> str:
        return f"a:{self.assignment.slug}"

    @property
    def parts(self) -> list["Column"]:
        return [self]

    @cached_property
    def points(self) -> float:
        return self.terms.points

    @cached_property
    def homework(self) -> Homework | None:
        """The homework whose total it counts in."""
        homework = self.assignment.homework
        return homework if homework and (self.assignment.published or not homework.published) else None

    @property
    def is_begun(self) -> bool:
        return bool(self.cells)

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


@dataclass(frozen=True, eq=False)
class HomeworkColumn:
    homework: Homework
    parts: list[Column]
    _sums: dict[int, Cell] = field(default_factory=dict)  # a page needs only some students'

    @property
    def title(self) -> str:
        return self.homework.title

    @property
    def name(self) -> str:
        return f"homework {self.homework.slug}"

    @property
    def sort_key(self) -> str:
        return f"h:{self.homework.slug}"

    @cached_property
    def points(self) -> float:
        return round(sum(part.points for part in self.parts), 6)

    @property
    def is_begun(self) -> bool:
        return any(part.is_begun for part in self.parts)

    def cell(self, student_id: int) -> Cell:
        if student_id not in self._sums:
            self._sums[student_id] = self._sum(student_id)
        return self._sums[student_id]

    def _sum(self, student_id: int) -> Cell:
        total, cells = Total(self.points), []
        for part in self.parts:
            cells.append(cell := part.cells.get(student_id, NOT_STARTED))
            if cell.score is not None:
                total.earned += cell.score * part.points
                total.scored += 1
        states, _, attempts, days_late, overridden, _ = zip(*cells, strict=True)
        # Every written part is scored by staff, so only an override is worth a mark here.
        return Cell(
            _state_of_all(set(states)), total.score, sum(attempts), max(days_late), False, any(overridden)
        )


AnyColumn = Column | HomeworkColumn


def _state_of_all(states: set[State]) -> State:
    if len(states) == 1:
        return states.pop()
    pressing: tuple[State, ...] = (*_UNSETTLED, "stuck")
    return next((state for state in pressing if state in states), "working")
