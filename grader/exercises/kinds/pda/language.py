"""The language that an automaton must accept, and the questions that marking asks about it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from grader.exercises.given_language import GivenLanguage
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.agreement import Agreement
from grader.formal.comparing.comparison import MOST_WORK, Comparison
from grader.formal.finiteness import is_finite
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.pushdown.comparison import compare_in_any_shape
from grader.formal.pushdown.repair.sample import sample_around
from grader.formal.sets.comparison import agreement_of
from grader.formal.sets.syntax import SetLanguage

_LENGTH_BY_GRAMMAR, _LENGTH_BY_SET = 16, 8
_MEMBERS, _MEMBERS_OF_A_LENGTH, _LISTED_OF_A_LENGTH, _LONGEST_MEMBER = 30, 8, 128, 20
_SAMPLING_WORK = 1_000_000


@dataclass(frozen=True)
class WantedLanguage:
    """`length` is how far words must be compared where there is no proof. None stands for the default."""

    given: GivenLanguage
    length: int | None

    @property
    def alphabet(self) -> tuple[Terminal, ...]:
        return self.given.alphabet

    @property
    def grammar(self) -> Grammar | None:
        return self.given.grammar

    def compare(self, answer: Grammar, effort: float) -> Comparison:
        if self.grammar:
            return compare_in_any_shape(self.grammar, answer, self.length or _LENGTH_BY_GRAMMAR, effort)
        found = self.given.compare(answer, self.length or _LENGTH_BY_SET)
        return replace(found, work=found.work or MOST_WORK // 3)

    def agreement(self, answer: Grammar) -> Agreement:
        value = self.given.value
        assert isinstance(value, SetLanguage | Grammar)
        return agreement_of(value, answer)

    @cached_property
    def is_infinite(self) -> bool:
        """A set with no grammar is taken to be infinite."""
        return not (self.grammar and is_finite(self.grammar))

    @cached_property
    def sample(self) -> dict[Word, bool]:
        """Short words inside and outside the language. It is empty if they are too costly to find."""
        budget, members = Budget(_SAMPLING_WORK), self._members()
        with suppress(BudgetSpentError):
            return sample_around(members, self.alphabet, lambda word: self.given.contains(word, budget))
        return {}

    def _members(self) -> list[Word]:
        """A few of each length, spread over the words of that length."""
        members: list[Word] = []
        with suppress(BudgetSpentError):
            for words in islice(self.given.by_length(Budget(_SAMPLING_WORK)), _LONGEST_MEMBER + 1):
                listed = list(islice(words, _LISTED_OF_A_LENGTH))
                count = min(len(listed), _MEMBERS_OF_A_LENGTH)
                members += [listed[n * (len(listed) - 1) // max(1, count - 1)] for n in range(count)]
                if len(members) >= _MEMBERS:
                    break
        return members
