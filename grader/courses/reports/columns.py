"""The gradebook's columns: one for an assignment, or one that adds up a homework's."""

from dataclasses import dataclass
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
    def unsettled(self) -> set[int]:
        """The students whose score is pending."""
        return {student for student, cell in self.cells.items() if cell.state in _UNSETTLED}

    @cached_property
    def graded(self) -> set[int]:
        """The students who have a score that is not pending."""
        return {student for student, cell in self.cells.items() if cell.score is not None} - self.unsettled

    @cached_property
    def scores(self) -> list[float]:
        """The students' scores, leaving out pending ones."""
        return [
            one.score for one in self.cells.values() if one.score is not None and one.state not in _UNSETTLED
        ]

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

    @cached_property
    def unsettled(self) -> set[int]:
        return set[int]().union(*(part.unsettled for part in self.parts))

    @cached_property
    def graded(self) -> set[int]:
        return set[int]().union(*(part.graded for part in self.parts)) - self.unsettled

    def cell(self, student_id: int) -> Cell:
        total, cells = Total(self.points), []
        for part in self.parts:
            cells.append(cell := part.cells.get(student_id, NOT_STARTED))
            if cell.score is not None:
                total.earned += cell.score * part.points
                total.scored += 1
        states, _, attempts, days_late, _, set_by_staff = zip(*cells, strict=True)
        return Cell(
            _state_of_all(set(states)), total.score, sum(attempts), max(days_late), False, any(set_by_staff)
        )


AnyColumn = Column | HomeworkColumn


def _state_of_all(states: set[State]) -> State:
    if len(states) == 1:
        return states.pop()
    pressing: tuple[State, ...] = (*_UNSETTLED, "stuck")
    return next((state for state in pressing if state in states), "working")
