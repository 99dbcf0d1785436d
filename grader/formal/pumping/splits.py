"""The splits of a word that each pumping lemma allows.

    regular       w = x y z      with |xy| ≤ p and |y| ≥ 1
    context-free  w = u v x y z  with |vxy| ≤ p and |vy| ≥ 1

Many splits pump to the same words: in aaab it does not matter which a is y. Only the first of those is given.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import groupby, islice, pairwise
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.pumping.arguments import LONGEST_WORD, Lemma

_Cuts: TypeAlias = tuple[int, ...]

_MOST_RUNS = 8


class Split(NamedTuple):
    """A word with two cuts, or four. Every second part is pumped."""

    word: Word
    cuts: _Cuts

    @property
    def parts(self) -> list[Word]:
        return [self.word[start:end] for start, end in pairwise((0, *self.cuts, len(self.word)))]

    @property
    def pumped_length(self) -> int:
        return sum(self.cuts[1::2]) - sum(self.cuts[::2])

    def pumped(self, count: int) -> Word:
        """Raises BudgetSpentError if the word is too long to write out."""
        if len(self.word) + (count - 1) * self.pumped_length > LONGEST_WORD:
            raise BudgetSpentError
        word, cuts = self
        pumped = word[: cuts[0]] + word[cuts[0] : cuts[1]] * count
        if len(cuts) == 4:
            pumped += word[cuts[1] : cuts[2]] + word[cuts[2] : cuts[3]] * count
        return pumped + word[cuts[-1] :]


def every_split(word: Word, p: int, lemma: Lemma, budget: Budget) -> Iterator[Split]:
    if lemma == "regular":
        ends = range(1, min(p, len(word)) + 1)
        return _distinct(word, ((start, end) for end in ends for start in range(end)), budget)
    return _distinct(word, _context_free_cuts(word, p), budget)


def likely_splits(
    word: Word, p: int, lemma: Lemma, lengths: Collection[int], places: Iterable[int], budget: Budget
) -> Iterator[Split]:
    """Some splits, for a p too large for all: parts of these lengths, near these places or the first runs."""
    borders = {0, *places, *(end for _, end in islice(_runs(word), _MOST_RUNS))}
    budget.spend(10 * len(borders) * len(lengths))
    stretches = sorted(
        {
            (start, start + length)
            for border in borders
            for length in lengths
            for start in (border - length - 1, border - length, border - 1, border, border + 1)
            if 0 <= start <= len(word) - length and length <= p
        }
    )
    if lemma == "regular":
        return _distinct(word, (stretch for stretch in stretches if stretch[1] <= p), budget)
    budget.spend(len(stretches) ** 2 // 2 + len(word) // 8)
    singles = [(a, b, b, b) for a, b in stretches]
    pairs = [(a, b, c, d) for a, b in stretches for c, d in stretches if b <= c and d - a <= p]
    return _distinct(word, singles + pairs, budget)


def _context_free_cuts(word: Word, p: int) -> Iterator[_Cuts]:
    """A split with an empty v pumps like one with an empty y, so v is never empty here."""
    for start, end in _runs(word):
        # Deep inside a run, a split pumps like the one at the run's start.
        for a in (start, *range(max(start + 1, end - p + 1), end)):
            limit = min(a + p, len(word))
            for b in range(a + 1, limit + 1):
                yield a, b, b, b
                # Two parts in one run pump like a single part of their joint length.
                yield from ((a, b, c, d) for c in range(b, limit) for d in range(max(c, end) + 1, limit + 1))


def _runs(word: Word) -> Iterator[tuple[int, int]]:
    """Where each run of one symbol starts and ends."""
    start = 0
    for _, run in groupby(word):
        yield start, (start := start + len(list(run)))


def _distinct(word: Word, all_cuts: Iterable[_Cuts], budget: Budget) -> Iterator[Split]:
    known: dict[tuple[int, int], int] = {}

    @cache
    def leftmost(start: int, end: int) -> tuple[int, int]:
        """Slide a part left while the symbol that enters equals the one that leaves. It pumps the same."""
        length, first, steps = end - start, start, 0
        while length and first and word[first - 1] == word[first + length - 1]:
            first, steps = known.get((first - 1, length), first - 1), steps + 1
        budget.spend(5 + steps)
        known[start, length] = first
        return (first, length) if length else (0, 0)

    seen = set()
    for cuts in all_cuts:
        budget.spend(4)
        key = leftmost(cuts[0], cuts[1]), leftmost(cuts[-2], cuts[-1])
        if key not in seen:
            seen.add(key)
            yield Split(word, cuts)
