"""Exhaustive-search parsing, as in Linz: try all leftmost derivations, one step further in each phase."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Literal, TypeAlias

from grader.formal.grammar import Grammar, SententialForm, Word
from grader.formal.parsing.rewriting import next_forms

Mismatch: TypeAlias = Literal["another word", "wrong beginning", "too many terminals", "too long"]


@dataclass(frozen=True)
class ExhaustiveSearch:
    grammar: Grammar
    word: Word
    prunes: bool

    @cached_property
    def never_shrinks(self) -> bool:
        return all(rule.right for rule in self.grammar.rules)

    def successors(self, forms: Iterable[SententialForm]) -> list[SententialForm]:
        """List what one leftmost step makes of the forms, without repeats."""
        return list(
            dict.fromkeys(new for form in forms for new in next_forms(self.grammar, form, "leftmost"))
        )

    def mismatch(self, form: SententialForm) -> Mismatch | None:
        """Say why the form is dropped, or return None if it is kept."""
        if not self.prunes or form == self.word:
            return None
        beginning = tuple(takewhile(lambda symbol: isinstance(symbol, str), form))
        if len(beginning) == len(form):
            return "another word"
        if beginning != self.word[: len(beginning)]:
            return "wrong beginning"
        if sum(isinstance(symbol, str) for symbol in form) > len(self.word):
            return "too many terminals"
        return "too long" if self.never_shrinks and len(form) > len(self.word) else None

    def kept(self, forms: Iterable[SententialForm]) -> list[SententialForm]:
        return [form for form in forms if self.mismatch(form) is None]

    def next_phase(self, forms: Iterable[SententialForm]) -> list[SententialForm]:
        return self.kept(self.successors(forms))
