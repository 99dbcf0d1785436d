"""What the kind needs from each thing that can be traced."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from grader.exercises.assignment import Preview, Task, WorkedStep
from grader.exercises.credit import Credit, SampleMark, Strictness, is_mostly_corrections
from grader.exercises.report import Report


class Tracing(ABC):
    """Its methods are those of `Assignment`. Building one may raise a ValueError for the author."""

    @abstractmethod
    def task(self) -> Task:
        """With the kind's own statement, and without the word."""

    @abstractmethod
    def mark(self, answer: str, strictness: Strictness) -> Report: ...

    @abstractmethod
    def preview(self, answer: str) -> Preview: ...

    @abstractmethod
    def solve(self) -> str: ...

    @abstractmethod
    def working(self) -> list[WorkedStep]: ...

    @abstractmethod
    def sample_marks(self, strictness: Strictness) -> list[SampleMark]: ...


def sample_marks(parts: int, for_slips: Callable[[int], Credit], guess: Credit) -> list[SampleMark]:
    """The sample marks of a trace with so many steps or forms."""
    slips = [
        SampleMark(name, for_slips(count))
        for count, name in enumerate(("One slip", "Two slips"), 1)
        if not is_mostly_corrections(count, parts)
    ]
    return [*slips, SampleMark("A guess", guess)]
