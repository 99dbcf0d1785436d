"""What the readers of automata return, and the limit on its size."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.formal.regular.automata import Automaton, State, Transition
from grader.notation.errors import NotationError
from grader.notation.warnings import ReadingWarning

MAX_AUTOMATON_SIZE = 10_000


@dataclass(frozen=True)
class AutomatonReading:
    automaton: Automaton
    lines: Mapping[Transition, int] = field(default_factory=dict)
    """Empty for a JFLAP file, whose lines mean nothing to its author."""
    warnings: tuple[ReadingWarning, ...] = ()
    labels: Mapping[State, str] = field(default_factory=dict)
    """What JFLAP shows below a state, beside its name."""


class SizeLimit:
    """Counts transitions as they are made, since one short line can stand for very many."""

    def __init__(self) -> None:
        self._size = 0

    def admit(self, edge: Transition, line: int | None = None) -> Transition:
        self._size += max(1, len(edge.label))
        if self._size > MAX_AUTOMATON_SIZE:
            raise NotationError(
                f"The automaton's transitions read over {MAX_AUTOMATON_SIZE:,} symbols. Find a smaller one.",
                line,
            )
        return edge
