"""What every step of a diagnosis works from."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TypeVar

from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.size import size_of
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar, ParseTree, Rule, Variable
from grader.formal.parsing.cyk import parse_tree
from grader.formal.parsing.sentential_forms import FormParser
from grader.formal.repair.short_words import Example, ShortWords
from grader.formal.symbols import reachable
from grader.notation.grammars.reading import GrammarReading

Found = TypeVar("Found")

# Past these sizes, only the counterexamples are shown.
_MOST_SYMBOLS = 3_000
_LONGEST_COUNTEREXAMPLE = 24

_LEAST_LENGTH, _LENGTHS_BEYOND = 6, 3


class Case:
    """An incorrect answer under diagnosis.

    `missing` and `extra` are counterexamples other than ε. A possible cause or repair is tested on all words
    up to `length`.
    """

    def __init__(
        self, reading: GrammarReading, check: FormCheck, comparison: Comparison, effort: float
    ) -> None:
        self.answer, self.standard = reading.grammar, check.standard
        self.check, self.comparison, self.effort = check, comparison, effort
        self.budget = Budget(0)
        self.missing, self.extra = comparison.missing or None, comparison.extra or None
        self._lines = reading.lines
        self._differs_at = len(self.missing or self.extra or ())
        self.length = max(_LEAST_LENGTH, self._differs_at + _LENGTHS_BEYOND)

    @property
    def is_tractable(self) -> bool:
        return (
            self.effort > 0
            and self.comparison.equal is not None
            and self.comparison.unspelled is None
            and self._differs_at <= _LONGEST_COUNTEREXAMPLE
            and max(size_of(self.answer), size_of(self.standard.reference)) <= _MOST_SYMBOLS
        )

    @property
    def examples(self) -> list[Example]:
        """Every word that the answer is known to get wrong."""
        sides = {True: (self.comparison.missing, self.missing), False: (self.comparison.extra, self.extra)}
        found = (Example(word, belongs) for belongs in sides for word in sides[belongs] if word is not None)
        return sorted(dict.fromkeys(found), key=lambda example: len(example.word))

    @cached_property
    def words(self) -> ShortWords:
        standard = self.standard
        conventions = {"keep": True, "either": None, "drop": False}
        empty_word = standard.has_empty_word and conventions[standard.empty_word]
        alphabet = (*standard.reference.terminals, *self.answer.terminals)
        return ShortWords(standard.reference, alphabet, empty_word, self.budget)

    @cached_property
    def own_forms(self) -> FormParser:
        return FormParser(self.answer, self.budget)

    @cached_property
    def shared_variables(self) -> list[Variable]:
        """The reachable variables of both the answer and a shown reference, in the reference's order."""
        if not self.standard.is_shown:
            return []
        given = self.standard.reference
        used = reachable(self.answer) & reachable(given)
        return [variable for variable in given.variables if variable in used]

    def change_in(self, variable: Variable, grammar: Grammar) -> Example | None:
        """A shortest word, not ε, that the variable derives in only one of `grammar` and the reference."""
        expected, own = Grammar(variable, self.standard.reference.rules), Grammar(variable, grammar.rules)
        return next((e for e in self.words.differences(expected, own, self.length) if e.word), None)

    def try_step(self, step: Callable[["Case"], Found], work: int, *, scaled: bool = True) -> Found | None:
        """Run a step with a limit on its work. None if it runs out or fails."""
        self.budget.left = int(work * self.effort) if scaled else work
        try:
            return step(self)
        except BudgetSpentError:
            return None
        except Exception:  # The grade is sound without this step, and must not be lost to it.
            import logging

            logging.getLogger(__name__).exception("a step of the diagnosis failed")
            return None

    def look_further(self) -> None:
        """Look for a missing and an extra word, since the comparison often stops with only one of them."""
        if self.comparison.equal:
            return
        for word, belongs in self.words.mistakes(self.answer, self.length):
            if word and belongs:
                self.missing = self.missing or word
            elif word:
                self.extra = self.extra or word
            if self.missing and self.extra:
                return

    def extra_tree(self) -> ParseTree | None:
        extra = next((word for word, belongs in self.examples if not belongs), None)
        return None if extra is None else parse_tree(self.answer, extra, self.budget)

    def is_improved_by(self, grammar: Grammar) -> bool:
        """Whether `grammar` gets right some short word that the answer does not, and spoils none."""
        no_worse = self.words.is_no_worse
        return no_worse(grammar, self.answer, self.length) and not no_worse(self.answer, grammar, self.length)

    def has_rules(self, variable: Variable) -> bool:
        return bool(self.answer.rules_of.get(variable))

    def lines_of(self, rules: Iterable[Rule]) -> list[int]:
        return sorted({self._lines[rule] for rule in rules if rule in self._lines})

    def lines_about(self, variable: Variable) -> list[int]:
        """The lines of the variable's rules, or if it has none, of the rules that use it."""
        uses = (rule for rule in self.answer.rules if variable in rule.right)
        return self.lines_of(self.answer.rules_of.get(variable) or uses)
