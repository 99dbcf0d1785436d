"""Pushdown automata and their configurations, as frozen values."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self, TypeAlias

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import State

StackSymbol: TypeAlias = str
Stack: TypeAlias = tuple[StackSymbol, ...]
"""The top comes first."""
Acceptance: TypeAlias = Literal["final-state", "empty-stack", "both"]
"""What must hold once the input is read. `both` is a final state and an empty stack at once."""


class Move(NamedTuple):
    """A transition. It may read, pop and push any number of symbols, or none."""

    source: State
    read: Word
    pop: Stack
    push: Stack
    target: State


class PdaConfiguration(NamedTuple):
    state: State
    unread: Word
    stack: Stack

    def after(self, move: Move) -> "PdaConfiguration | None":
        """The configuration that the move leads to, or None if it does not apply."""
        source, read, pop, push, target = move
        if source != self.state or self.unread[: len(read)] != read or self.stack[: len(pop)] != pop:
            return None
        return PdaConfiguration(target, self.unread[len(read) :], push + self.stack[len(pop) :])


@dataclass(frozen=True)
class Pda:
    """A pushdown automaton. States and moves keep their given order, so that no result depends on hashing.

    An empty stack does not stop it: a move that pops nothing still applies.
    """

    states: tuple[State, ...]
    start: State
    accepting: frozenset[State]
    moves: tuple[Move, ...]
    stack_start: Stack
    acceptance: Acceptance

    @classmethod
    def of(
        cls,
        start: State,
        accepting: Iterable[State],
        moves: Iterable[Move],
        stack_start: Stack = ("Z",),
        acceptance: Acceptance = "final-state",
        states: Iterable[State] = (),
    ) -> Self:
        """Build an automaton without duplicates. `states` come first, then all others that are mentioned."""
        accepting, moves = frozenset(accepting), tuple(dict.fromkeys(moves))
        ends = (state for move in moves for state in (move.source, move.target))
        every = tuple(dict.fromkeys((*states, start, *ends, *sorted(accepting))))
        return cls(every, start, accepting, moves, stack_start, acceptance)

    @cached_property
    def alphabet(self) -> tuple[Terminal, ...]:
        """The terminals that the moves read, in code-point order."""
        return tuple(sorted({terminal for move in self.moves for terminal in move.read}))

    @cached_property
    def stack_alphabet(self) -> tuple[StackSymbol, ...]:
        """The symbols that the stack starts with or that a move names, in code-point order."""
        return tuple(sorted({*self.stack_start, *(s for move in self.moves for s in move.pop + move.push)}))

    @cached_property
    def leaving(self) -> Mapping[State, tuple[Move, ...]]:
        grouped: dict[State, list[Move]] = {state: [] for state in self.states}
        for move in self.moves:
            grouped[move.source].append(move)
        return {state: tuple(moves) for state, moves in grouped.items()}

    def initial(self, word: Word) -> PdaConfiguration:
        return PdaConfiguration(self.start, word, self.stack_start)

    def steps(self, configuration: PdaConfiguration) -> Iterator[tuple[Move, PdaConfiguration]]:
        """Yield each move that applies, with the configuration that it leads to."""
        for move in self.leaving.get(configuration.state, ()):
            if (following := configuration.after(move)) is not None:
                yield move, following

    def may_end_in(self, state: State) -> bool:
        return self.acceptance == "empty-stack" or state in self.accepting

    def accepts_at(self, state: State, *, is_empty: bool) -> bool:
        """Whether it accepts if the input ends in this state, with a stack that is or is not empty."""
        return self.may_end_in(state) and (is_empty or self.acceptance == "final-state")

    def is_accepting(self, configuration: PdaConfiguration) -> bool:
        state, unread, stack = configuration
        return not unread and self.accepts_at(state, is_empty=not stack)
