"""Whether a pushdown automaton ever has a choice of moves."""

from collections.abc import Iterator
from itertools import combinations

from grader.formal.pushdown.automata import Move, Pda


def competing_moves(pda: Pda) -> Iterator[tuple[Move, Move]]:
    """Yield each pair of moves that both apply in some configuration, reachable or not."""
    for moves in pda.leaving.values():
        for one, other in combinations(moves, 2):
            if _overlap(one.read, other.read) and _overlap(one.pop, other.pop):
                yield one, other


def _overlap(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return one[: len(other)] == other[: len(one)]
