"""Plays the other side against a pumping argument.

A fault that is found is certain. A pass is not a proof, since only some p can be played. For small p every
split is tried. That is not enough where the language or the argument has larger numbers in it: aᵖbᵖ is in
{aⁿbⁿ | n ≤ 20} until p is 21, and no split of aᵖb⁸aᵖ reaches across the middle until p is 10. So the likely
splits are also tried for a p beyond all those numbers. An argument that cannot be played that far
does not pass.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.pumping.amounts import Amount, constants_of, unknowns_of, value_of
from grader.formal.pumping.arguments import (
    Argument,
    Lemma,
    exponents_of,
    fixed_length,
    is_fixed,
    length_at,
    repeats_at,
    word_at,
)
from grader.formal.pumping.scale import scale_of
from grader.formal.pumping.splits import Split, every_split, likely_splits
from grader.formal.sets.membership import Membership
from grader.formal.sets.syntax import SetLanguage

ROUNDS = 6  # the values of p for which every split must be tried

# Larger p are tried too, as long as the word is short and the work allows.
_SPARE_ROUNDS = (1, 2, 3, 4, 23, *range(5, 23))
_SPARE_WORDS = (*range(1, 17), 56, 249)
_LONGEST_PLAYED, _LONGEST_TESTED = 1_100, 5_000
_SPARE_BUDGET = 300_000

_SHORT_PARTS = {"regular": range(1, 33), "context-free": range(1, 4)}
_LONGEST_REMEMBERED = 2_000


class NoWord(NamedTuple):
    """An exponent is negative or a fraction."""

    p: int


class TooShort(NamedTuple):
    p: int
    length: int


class Outside(NamedTuple):
    """The word is not in the language."""

    p: int
    word: Word


class Survivor(NamedTuple):
    """A split that stays in the language for every count."""

    p: int
    split: Split


Fault: TypeAlias = NoWord | TooShort | Outside | Survivor


class Pass(NamedTuple):
    """Every split was tried for each p of `played`, and the likely ones for `probed`."""

    played: list[int]
    probed: int | None


def count_for(count: Amount, p: int, split: Split) -> int | None:
    return value_of(count, {"p": p, "word": len(split.word), "pumped": split.pumped_length})


class Game:
    """One language and lemma. A unit of its budgets is about a fifth of a microsecond, as for sets.

    It remembers the words that it has tested. Use a new one for each report, so that the work is the same.
    """

    def __init__(self, language: SetLanguage, lemma: Lemma) -> None:
        self.language, self.lemma, self.scale = language, lemma, scale_of(language)
        self._membership = Membership(language.alphabet, Budget(0))
        self._known: dict[Word, bool] = {}
        self._has_few_splits = lemma == "regular" or len(language.alphabet) == 1

    def play(self, argument: Argument, budget: Budget) -> Fault | Pass:
        """The argument's plainest fault, or how far it held. Raises BudgetSpentError."""
        if is_fixed(argument.word) and (length := length_at(argument.word, 0)) is not None:
            return TooShort(max(length + 1, argument.first_p), length)
        played = list(range(argument.first_p, argument.first_p + ROUNDS))
        for p in played:
            if fault := self.round(argument, p, budget):
                return self._word_fault_in(argument, played, budget) or fault
        last = played[-1]
        numbers = self._numbers(argument)
        far = max([self.scale.horizon(self.lemma) + fixed_length(argument.word), *numbers]) + 1
        further = {last + more for more in _SPARE_WORDS} | {n + more for n in numbers for more in (0, 1)}
        if fault := self._word_fault_in(argument, sorted(p for p in further if p > last), budget):
            return fault
        with suppress(BudgetSpentError), budget.part(_SPARE_BUDGET) as spare:
            for p in (last + more for more in _SPARE_ROUNDS if self._has_few_splits):
                if (length_at(argument.word, p) or 0) > _LONGEST_PLAYED:
                    break
                if fault := self.round(argument, p, spare):
                    return fault
                played.append(p)
        played.sort()
        if far <= played[-1]:
            return Pass(played, None)
        return self._probe(argument, far, numbers, budget) or Pass(played, far)

    def round(self, argument: Argument, p: int, budget: Budget) -> Fault | None:
        """Try every split for one p."""
        word = self.word_for(argument, p, budget)
        if isinstance(word, NoWord | TooShort | Outside):
            return word
        return self.survivor(every_split(word, p, self.lemma, budget), argument.counts, p, budget)

    def word_for(self, argument: Argument, p: int, budget: Budget) -> Word | NoWord | TooShort | Outside:
        """The argument's word for this p, or why it may not be played."""
        budget.spend(40 * len(list(exponents_of(argument.word))))
        if (length := length_at(argument.word, p)) is None:
            return NoWord(p)
        if length < p:
            return TooShort(p, length)
        word = word_at(argument.word, p)
        return word if self.contains(word, budget) else Outside(p, word)

    def survivor(
        self, splits: Iterable[Split], counts: Iterable[Amount], p: int, budget: Budget
    ) -> Survivor | None:
        surviving = (split for split in splits if self.way_out(split, counts, p, budget) is None)
        return next((Survivor(p, split) for split in surviving), None)

    def way_out(self, split: Split, counts: Iterable[Amount], p: int, budget: Budget) -> int | None:
        """The least of the counts that pumps this split out of the language."""
        values = set()
        for count in counts:
            budget.spend(10 if isinstance(count, int) else 200)
            values.add(count if isinstance(count, int) else count_for(count, p, split))
        usable = sorted(value for value in values if value is not None and value != 1)
        return next((value for value in usable if not self.contains(split.pumped(value), budget)), None)

    def contains(self, word: Word, budget: Budget) -> bool:
        budget.spend(10 + len(word) // 8)
        self._membership.evaluator.budget = budget
        if len(word) > _LONGEST_REMEMBERED:
            return self._membership.decide(self.language.expression, word)
        if (known := self._known.get(word)) is None:
            known = self._known[word] = self._membership.decide(self.language.expression, word)
        return known

    def _word_fault_in(self, argument: Argument, values: Iterable[int], budget: Budget) -> Fault | None:
        """Check the word alone, for those of these p at which that is cheap."""
        with suppress(BudgetSpentError), budget.part(_SPARE_BUDGET) as spare:
            for p in values:
                if (length_at(argument.word, p) or 0) <= _LONGEST_TESTED:
                    word = self.word_for(argument, p, spare)
                    if isinstance(word, NoWord | TooShort | Outside):
                        return word
        return None

    def _numbers(self, argument: Argument) -> set[int]:
        """The numbers in the language and the argument. A plain count behaves the same for every p."""
        amounts = [*exponents_of(argument.word), *filter(unknowns_of, argument.counts)]
        own = (number for amount in amounts for number in constants_of(amount))
        return {*self.scale.bounds, *self.scale.periods, *own}

    def _probe(self, argument: Argument, p: int, numbers: set[int], budget: Budget) -> Fault | None:
        word = self.word_for(argument, p, budget)
        if isinstance(word, NoWord | TooShort | Outside):
            return word
        period, repeats = self.scale.period, list(repeats_at(argument.word, p))
        lengths = {*_SHORT_PARTS[self.lemma], *numbers, period, 2 * period, p}
        lengths |= {length * times for _, _, length in repeats for times in (1, period)}
        lengths |= {(bound + 1) * times for bound in self.scale.bounds for times in (1, period)}
        places = [place for start, end, _ in repeats for place in (start, end)]
        splits = likely_splits(word, p, self.lemma, lengths - {0}, places, budget)
        return self.survivor(splits, argument.counts, p, budget)
