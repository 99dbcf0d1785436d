"""A grammar, with what the comparison has worked out about it so far."""

from contextlib import suppress
from functools import cached_property

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.gnf import to_gnf
from grader.formal.grammar import Grammar
from grader.formal.left_recursion import remove_left_recursion
from grader.formal.lengths import Lengths
from grader.formal.numbered import NumberedGrammar, number

_LARGEST_CONVERTED = 300
_CONVERSION_SYMBOLS = 30_000


class Language:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.numbered = number(grammar)

    @cached_property
    def unfactored(self) -> NumberedGrammar:
        """With a variable for each tail of each rule, which gives a proof more to hold on to."""
        return number(self.grammar, factor=False)

    @cached_property
    def conversions(self) -> list[NumberedGrammar]:
        """The textbook's conversions of a small grammar, which an answer may resemble more."""
        converted = []
        if self.numbered.size <= _LARGEST_CONVERTED:
            for convert in (remove_left_recursion, to_gnf):
                with suppress(BudgetSpentError):
                    converted.append(convert(self.grammar, budget=Budget(_CONVERSION_SYMBOLS)))
        return [number(grammar, factor=False) for grammar in converted if grammar != self.grammar]

    @cached_property
    def lengths(self) -> Lengths:
        return Lengths(self.numbered)
