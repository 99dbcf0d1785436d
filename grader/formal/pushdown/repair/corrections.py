"""The corrections that lead from one pushdown automaton to another with the same states."""

from dataclasses import replace
from operator import eq
from typing import Literal, NamedTuple

from grader.formal.pushdown.automata import Move, Pda
from grader.formal.regular.automata import State

# Of a move's five parts, this many must stay for it to count as changed, and not removed with another added.
_PARTS_KEPT = 3


class MoveCorrection(NamedTuple):
    """`old` is None where a move is added, and `new` where one is removed."""

    old: Move | None
    new: Move | None

    def applied_to(self, pda: Pda) -> Pda:
        moves = [self.new if move == self.old else move for move in pda.moves]
        kept = dict.fromkeys(filter(None, (*moves, self.new)))
        return replace(pda, moves=tuple(kept))


class StateCorrection(NamedTuple):
    """Switches whether a state is final, or makes it the start."""

    what: Literal["final", "start"]
    state: State

    def applied_to(self, pda: Pda) -> Pda:
        if self.what == "start":
            return replace(pda, start=self.state)
        return replace(pda, accepting=pda.accepting ^ {self.state})


PdaCorrection = MoveCorrection | StateCorrection


def corrections_between(before: Pda, after: Pda) -> list[PdaCorrection]:
    found: list[PdaCorrection] = (
        [StateCorrection("start", after.start)] if after.start != before.start else []
    )
    switched = before.accepting ^ after.accepting
    found += [StateCorrection("final", state) for state in before.states if state in switched]
    old, new = set(before.moves), set(after.moves)
    added = [move for move in after.moves if move not in old]
    for move in before.moves:
        if move not in new:
            likeness = [sum(map(eq, move, other)) for other in added]
            is_changed = max(likeness, default=0) >= _PARTS_KEPT
            found.append(
                MoveCorrection(move, added.pop(likeness.index(max(likeness))) if is_changed else None)
            )
    return [*found, *(MoveCorrection(None, move) for move in added)]
