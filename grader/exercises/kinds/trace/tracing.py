"""What the kind needs from each thing that can be traced."""

from abc import ABC, abstractmethod

from grader.exercises.assignment import Preview, Task, WorkedStep
from grader.exercises.credit import Strictness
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
