"""What tracing needs to know of a machine on one word."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, TypeVar

from grader.exercises.exhibits import Exhibit
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.notation.traces.entries import Entry

Configuration = TypeVar("Configuration", bound=Hashable)

MAX_STEPS = 200
TOO_LONG = (
    f"word: the run on it has over {MAX_STEPS} steps. Choose a shorter word, or ask for the first `steps`."
)


class TracedMachine(ABC, Generic[Configuration]):
    noun: str
    how_to_write: str
    example: str

    def __init__(self, word: Word, initial: Configuration, has_choices: bool) -> None:
        self.word, self.initial, self.has_choices = word, initial, has_choices

    @abstractmethod
    def steps(self, configuration: Configuration) -> list[tuple[str, Configuration]]:
        """List the configurations that can follow, each after the transition that leads there."""

    @abstractmethod
    def is_accepting(self, configuration: Configuration) -> bool: ...

    @abstractmethod
    def best_run(self) -> list[Configuration]:
        """An accepting run if there is one. It may stop after more than MAX_STEPS, or in a loop."""

    @abstractmethod
    def readings(self, answer: str) -> list[list[Entry[Configuration]]]:
        """The ways to read an answer, the plainest first. The student gets the best."""

    @abstractmethod
    def write(self, configuration: Configuration) -> str: ...

    @abstractmethod
    def exhibit(self) -> Exhibit: ...

    @abstractmethod
    def rules(self) -> list[str]: ...

    def successors(self, configuration: Configuration) -> list[Configuration]:
        return [following for _, following in self.steps(configuration)]

    def is_over(self, configuration: Configuration) -> bool:
        return self.is_accepting(configuration) or not self.steps(configuration)

    def shortest_path(
        self, starts: Iterable[Configuration], is_goal: Callable[[Configuration], bool], budget: Budget
    ) -> list[Configuration] | None:
        """Search breadth first. A unit of the budget is one configuration. Raises BudgetSpentError."""
        came_from: dict[Configuration, Configuration | None] = dict.fromkeys(starts)
        found = list(came_from)
        for configuration in found:
            if is_goal(configuration):
                path = [configuration]
                while (earlier := came_from[path[-1]]) is not None:
                    path.append(earlier)
                return path[::-1]
            successors: Sequence[Configuration] = self.successors(configuration)
            budget.spend(1 + len(successors))
            for following in successors:
                if following not in came_from:
                    came_from[following] = configuration
                    found.append(following)
        return None
