"""What finite automata, pushdown automata and Turing machines share: states and labelled edges."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from grader.formal.regular.automata import State
from grader.notation.errors import NotationError

Label = TypeVar("Label")


class Edge(NamedTuple, Generic[Label]):
    source: State
    label: Label
    target: State
    line: int | None = None
    """None in a JFLAP file, whose lines mean nothing to its author."""

    def error(self, cause: str) -> NotationError:
        return NotationError(f"On the transition from {self.source} to {self.target}: {cause}", self.line)


@dataclass(frozen=True)
class MachineGraph(Generic[Label]):
    """There is at least one start state, and `states` has every state that is mentioned."""

    states: tuple[State, ...]
    starts: tuple[State, ...]
    accepting: tuple[State, ...]
    edges: tuple[Edge[Label], ...]
    positions: Mapping[State, tuple[float, float]] = field(default_factory=dict, compare=False)
    """Where a drawing puts its states, in pixels from the left and the top. Some or all may be missing."""

    @property
    def start(self) -> State:
        """The start state of a machine that may have only one."""
        if len(self.starts) > 1:
            first, second, *_ = self.starts
            raise NotationError(f"Both {first} and {second} are start states. This machine has only one.")
        return self.starts[0]
