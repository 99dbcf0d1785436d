"""The numbers in a set, which say how large p must be before the game can be trusted."""

from math import lcm
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.pumping.arguments import Lemma
from grader.formal.sets import syntax as s
from grader.formal.sets.evaluation import Evaluator

_BEYOND_PLAY = 10**9
_FOLDING_WORK = 100_000


class Scale(NamedTuple):
    """`bounds` are such as the 20 of n ≤ 20. `periods` are moduli, factors and lengths of repeated words."""

    bounds: tuple[int, ...]
    periods: tuple[int, ...]

    @property
    def period(self) -> int:
        return lcm(*self.periods)

    def horizon(self, lemma: Lemma) -> int:
        """A length with room in each pumped part for all the bounds and a whole period."""
        return (sum(self.bounds) + self.period) * (1 if lemma == "regular" else 2)


def scale_of(language: s.SetLanguage) -> Scale:
    bounds: list[int] = []
    periods: list[int] = []
    pending: list[tuple[s.Syntax, bool]] = [(language.expression, False)]
    while pending:
        node, repeats = pending.pop()
        found = periods if repeats else bounds
        if isinstance(node, s.Constant | s.Arithmetic | s.Factorial) and not node.variables:
            found.append(_folded(node))
        elif isinstance(node, s.Letters | s.Finite):
            lengths = {len(node.word)} if isinstance(node, s.Letters) else set(map(len, node.words))
            found += [length for length in (lengths if repeats else [max(lengths, default=0)]) if length > 1]
        elif isinstance(node, s.Arithmetic) and node.operator == "^" and not node.left.variables:
            pending.append((node.right, False))  # The 3 of 3ⁿ bounds nothing.
        else:
            if isinstance(node, s.HasProperty) and node.name != "prime":
                periods.append(2)
            elif isinstance(node, s.Repeat) and (size := _letters_in(node.base)) > 1:
                periods.append(size)
            pending += [(child, _is_repeated(child, node, repeats)) for child in node.children]
    return Scale(tuple(sorted(filter(None, bounds))), tuple(sorted(set(periods) - {0})))


def _is_repeated(child: s.Syntax, parent: s.Syntax, parent_repeats: bool) -> bool:
    if isinstance(parent, s.Arithmetic):
        return parent.operator in ("*", "/", "mod")
    return (
        parent_repeats
        or isinstance(parent, s.Star)
        or (isinstance(parent, s.Repeat) and child is parent.base)
    )


def _letters_in(pattern: s.Pattern) -> int:
    """The length of what is fixed in a pattern: 3 for a^2 b c^n."""
    return sum(
        len(piece.word) if isinstance(piece, s.Letters) else _letters_in(piece.base) * _folded(piece.exponent)
        for piece in pattern.pieces
        if isinstance(piece, s.Letters) or (isinstance(piece, s.Repeat) and not piece.exponent.variables)
    )


def _folded(number: s.Number) -> int:
    try:
        low, high = Evaluator((), Budget(_FOLDING_WORK)).bounds(number, {})
    except BudgetSpentError:
        return _BEYOND_PLAY
    return int(min(max(-low, high), _BEYOND_PLAY))
