"""What a grammar is held to: a language, forms, and a convention for the empty word."""

import sys
from dataclasses import dataclass
from functools import cached_property

from grader.exercises.credit import Strictness
from grader.exercises.keys import EmptyWord
from grader.formal.comparing.agreement import Agreement, agreement
from grader.formal.comparing.comparison import Comparison, compare
from grader.formal.finiteness import is_finite
from grader.formal.forms import Fault, Form, Reason, faults
from grader.formal.grammar import Grammar, Terminal
from grader.formal.symbols import nullable
from grader.notation.grammars.reading import GrammarReading, read_grammar


@dataclass(frozen=True)
class Standard:
    reference: Grammar
    forms: tuple[Form, ...] = ()
    empty_word: EmptyWord = "keep"
    length: int = 16
    given: tuple[Grammar, ...] = ()
    """The grammars that the student is shown. The reference is hidden unless it is one of them."""
    strictness: Strictness = "standard"
    excused: frozenset[Reason] = frozenset()
    """Faults that have been charged for already, in an earlier stage."""
    called: str = "the given grammar"
    """What feedback calls a reference that is shown."""
    effort: float = 1
    """Scales the limits on the work of a comparison."""

    @property
    def is_shown(self) -> bool:
        return self.reference in self.given

    @property
    def terminals(self) -> tuple[Terminal, ...]:
        return self.reference.terminals

    @property
    def is_finite(self) -> bool:
        return is_finite(self.reference)

    @property
    def known_length(self) -> int:
        """The length up to which `reference` has the words of the language."""
        return sys.maxsize

    @cached_property
    def has_empty_word(self) -> bool:
        return self.reference.start in nullable(self.reference)

    @property
    def wants_empty_word(self) -> bool | None:
        """Whether an answer must derive ε; None if it may or may not."""
        return self.has_empty_word and {"keep": True, "either": None, "drop": False}[self.empty_word]

    def read(self, answer: str) -> GrammarReading:
        known = [variable for grammar in self.given for variable in grammar.variables]
        return read_grammar(answer, self.terminals, known)

    def faults(self, grammar: Grammar) -> dict[Fault, Form]:
        """Each fault once, with the first form that it offends against."""
        found: dict[Fault, Form] = {}
        for form in self.forms:
            for fault in faults(grammar, form):
                if fault.reason not in self.excused:
                    found.setdefault(fault, form)
        return found

    def compare(self, answer: Grammar) -> Comparison:
        if self.empty_word == "drop" and answer.start in nullable(answer):
            return Comparison(equal=False, proved=True, checked_length=0, extra=())
        return self._compare_words(answer)

    def agreement(self, answer: Grammar) -> Agreement:
        return agreement(self.reference, answer)

    def _compare_words(self, answer: Grammar) -> Comparison:
        if same_rules(self.reference, answer):
            return Comparison(equal=True, proved=True, checked_length=None)
        return compare(
            self.reference,
            answer,
            self.length,
            ignore_empty_word=self._may_lose_empty_word,
            effort=self.effort,
        )

    @property
    def _may_lose_empty_word(self) -> bool:
        return self.has_empty_word and self.empty_word != "keep"


def same_rules(one: Grammar, other: Grammar) -> bool:
    return one.start == other.start and set(one.rules) == set(other.rules)
