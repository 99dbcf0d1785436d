"""A machine as the drawing editor sees it, and the frames of a run."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self, TypeAlias

from grader.exercises.automata.showing import braced
from grader.exercises.machine_rules import MachineRules
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import State
from grader.notation.machines.graph import Edge, MachineGraph
from grader.notation.saving.jflap import Machine

Ends: TypeAlias = tuple[State, State]

_CELLS_EACH_SIDE = 12


class Fault(NamedTuple):
    message: str
    arrows: Sequence[Ends] = ()


class Strip(NamedTuple):
    """A stretch of the input, a stack or a tape. `at` is the index of the next, top or scanned cell."""

    title: str
    cells: list[str]
    at: int

    @classmethod
    def around(cls, title: str, cells: Sequence[str], at: int) -> Self:
        first, last = max(0, at - _CELLS_EACH_SIDE), at + _CELLS_EACH_SIDE + 1
        before, after = ["…"] * (first > 0), ["…"] * (last < len(cells))
        return cls(title, [*before, *cells[first:last], *after], at - first + len(before))


class Frame(NamedTuple):
    """One moment of a run: the active states, and the arrows just taken."""

    states: list[State]
    arrows: list[Ends]
    strips: list[Strip]
    told: str


class Playback(NamedTuple):
    """`frames` is lazy, and may not end. `accepted` is None if there is no such verdict."""

    accepted: bool | None
    summary: str
    frames: Iterator[Frame]


@dataclass(frozen=True)
class Sketch(ABC):
    """The text is read at first use, which raises NotationError."""

    text: str
    rules: MachineRules

    @property
    @abstractmethod
    def machine(self) -> Machine: ...

    @abstractmethod
    def writings(self) -> Iterator[tuple[MachineGraph[str], list[str]]]:
        """Ways to write the machine, plainest first: its graph, and its further header lines."""

    @abstractmethod
    def faults(self) -> Iterator[Fault]:
        """Where the machine breaks the rules."""

    @abstractmethod
    def run(self, text: str) -> Playback:
        """Run the word that is typed as `text`. Raises NotationError or BudgetSpentError."""

    @property
    def rejecting(self) -> list[State]:
        return []

    def foreign_symbols(self, read: Iterable[tuple[Edge[str], Sequence[Terminal]]]) -> Iterator[Fault]:
        """`read` has each edge with the input that it reads."""
        if (alphabet := self.rules.alphabet) is None:
            return
        known, arrows = set(alphabet), dict[Terminal, list[Ends]]()
        for edge, word in read:
            for symbol in word:
                if symbol not in known:
                    arrows.setdefault(symbol, []).append(ends_of(edge))
        for symbol, ends in arrows.items():
            yield Fault(f"{symbol} is not in the alphabet {braced(alphabet)}.", ends)

    def choices(self, competing: Iterable[tuple[Edge[str], Edge[str]]]) -> Iterator[Fault]:
        for one, other in competing if self.rules.deterministic else ():
            message = (
                f"{one.source} has a choice between “{one.label}” to {one.target} and “{other.label}” to "
                f"{other.target}, but the machine must be deterministic."
            )
            yield Fault(message, [ends_of(one), ends_of(other)])


def ends_of(edge: Edge[str]) -> Ends:
    return edge.source, edge.target


def after_move(edge: Edge[str] | None, state: State, strips: list[Strip], detail: str) -> Frame:
    """A frame of a run that follows one path. `edge` is None at the start."""
    told = f"Took “{edge.label}” to {state}." if edge else f"Starts in {state}."
    return Frame([state], [ends_of(edge)] if edge else [], strips, f"{told} {detail}")
