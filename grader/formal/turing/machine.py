"""Turing machines, as frozen values. They may have several tapes, stay moves and choices."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self, TypeAlias

from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, State, fresh_states

BLANK = "□"

Direction: TypeAlias = Literal["L", "R", "S"]
SHIFTS: Mapping[Direction, int] = {"L": -1, "R": 1, "S": 0}

Scanned: TypeAlias = tuple[Terminal, ...]
"""One symbol for each tape."""


class Instruction(NamedTuple):
    """A transition: δ(source, read) holds (target, write, directions)."""

    source: State
    read: Scanned
    target: State
    write: Scanned
    directions: tuple[Direction, ...]


@dataclass(frozen=True)
class TuringMachine:
    """Its tapes have no ends. It halts on entering an accepting or rejecting state, or with no transition.

    States and transitions keep their given order, so that no result depends on hashing.
    """

    states: tuple[State, ...]
    start: State
    accepting: frozenset[State]
    rejecting: frozenset[State]
    transitions: tuple[Instruction, ...]
    tapes: int

    @classmethod
    def of(
        cls,
        start: State,
        accepting: Iterable[State],
        transitions: Iterable[Instruction],
        rejecting: Iterable[State] = (),
        states: Iterable[State] = (),
    ) -> Self:
        """Build a machine without duplicates. `states` come first, then all others that are mentioned."""
        accepting, rejecting = frozenset(accepting), frozenset(rejecting)
        transitions = tuple(dict.fromkeys(transitions))
        ends = (state for move in transitions for state in (move.source, move.target))
        every = tuple(dict.fromkeys((*states, start, *ends, *sorted(accepting | rejecting))))
        tapes = len(transitions[0].read) if transitions else 1
        return cls(every, start, accepting, rejecting - accepting, transitions, tapes)

    @cached_property
    def symbols(self) -> tuple[Terminal, ...]:
        """The symbols that it reads or writes, apart from the blank, in code-point order."""
        return tuple(sorted({s for move in self.transitions for s in move.read + move.write} - {BLANK}))

    @cached_property
    def applicable(self) -> Mapping[tuple[State, Scanned], tuple[Instruction, ...]]:
        """The function δ. Transitions out of a state that halts are left out."""
        grouped: dict[tuple[State, Scanned], list[Instruction]] = {}
        for move in self.transitions:
            if move.source not in self.accepting and move.source not in self.rejecting:
                grouped.setdefault((move.source, move.read), []).append(move)
        return {key: tuple(moves) for key, moves in grouped.items()}

    @cached_property
    def competing(self) -> list[tuple[Instruction, Instruction]]:
        """The pairs (later, earlier) of transitions that make it nondeterministic."""
        return [(later, first) for first, *others in self.applicable.values() for later in others]


def machine_of_dfa(dfa: Automaton) -> TuringMachine:
    """Build the machine that runs the DFA from left to right, and decides at the first blank."""
    accept = next(fresh_states(dfa.states))
    scans = [Instruction(source, label, target, label, ("R",)) for source, label, target in dfa.transitions]
    ends = [Instruction(q, (BLANK,), accept, (BLANK,), ("S",)) for q in dfa.states if q in dfa.accepting]
    return TuringMachine.of(dfa.starts[0], [accept], scans + ends)
