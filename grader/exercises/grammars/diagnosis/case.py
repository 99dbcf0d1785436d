"""What every step of a diagnosis works from."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import TypeVar

from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.size import size_of
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar, ParseTree, Rule, Variable
from grader.formal.parsing.cyk import parse_tree
from grader.formal.repair.carried_rules import Helpers, Link, carried_rules
from grader.formal.repair.short_words import Example, ShortWords
from grader.formal.symbols import reachable
from grader.notation.grammars.reading import GrammarReading

Found = TypeVar("Found")

# Past these sizes, only the counterexamples are shown.
_MOST_SYMBOLS = 3_000
_LONGEST_COUNTEREXAMPLE = 24

_LEAST_LENGTH, _LENGTHS_BEYOND = 6, 3
_CARRYING_WORK = 20_000


class Case:
    """An incorrect answer under diagnosis. A possible cause is tested on all words up to `length`."""

    def __init__(
        self, reading: GrammarReading, check: FormCheck, comparison: Comparison, effort: float
    ) -> None:
        self.answer, self.standard = reading.grammar, check.standard
        self.check, self.comparison, self.effort = check, comparison, effort
        self.budget = Budget(0)
        self._lines = reading.lines
        self._differs_at = len(comparison.missing or comparison.extra or ())
        self.length = min(max(_LEAST_LENGTH, self._differs_at + _LENGTHS_BEYOND), self.standard.known_length)

    @property
    def is_tractable(self) -> bool:
        return (
            self.effort > 0
            and self.comparison.equal is not None
            and self.comparison.unspelled is None
            and self._differs_at <= min(_LONGEST_COUNTEREXAMPLE, self.standard.known_length)
            and max(size_of(self.answer), size_of(self.standard.reference)) <= _MOST_SYMBOLS
        )

    @property
    def examples(self) -> list[Example]:
        """Every word that the answer is known to get wrong."""
        sides = ((self.comparison.missing, True), (self.comparison.extra, False))
        return [Example(word, belongs) for word, belongs in sides if word is not None]

    @cached_property
    def words(self) -> ShortWords:
        standard = self.standard
        alphabet = (*standard.reference.terminals, *self.answer.terminals)
        return ShortWords(standard.reference, alphabet, standard.wants_empty_word, self.budget)

    @cached_property
    def carried(self) -> dict[Rule, tuple[Link, ...]]:
        """In a conversion, the rules that the textbook's method carries over. Empty if they are very many."""
        standard = self.standard
        with suppress(BudgetSpentError):
            if standard.is_shown:
                return carried_rules(
                    standard.reference, self.answer.start, standard.forms, Budget(_CARRYING_WORK)
                )
        return {}

    @cached_property
    def shared_variables(self) -> list[Variable]:
        """The reachable variables of both the answer and a shown reference, in the reference's order."""
        if not self.standard.is_shown:
            return []
        given = self.standard.reference
        used = reachable(self.answer) & reachable(given)
        return [variable for variable in given.variables if variable in used]

    def carried_in(self, grammar: Grammar) -> set[Rule]:
        """The grammar's rules that are carried over, once its helper variables are written out."""
        helpers = Helpers(grammar.rules, grammar.start, self.carried)
        due = {Rule(left, helpers.unfolded(right)) for left, right in self.carried}
        return {rule for rule in grammar.rules if Rule(rule.left, helpers.unfolded(rule.right)) in due}

    def change_in(self, variable: Variable, grammar: Grammar) -> Example | None:
        """A shortest word, not ε, that the variable derives in only one of `grammar` and the reference."""
        expected, own = Grammar(variable, self.standard.reference.rules), Grammar(variable, grammar.rules)
        return next((e for e in self.words.differences(expected, own, self.length) if e.word), None)

    def run_step(self, step: Callable[["Case"], Found], work: int, *, scaled: bool = True) -> Found | None:
        """Run a step with a limit on its work. None if it runs out."""
        self.budget.left = int(work * self.effort) if scaled else work
        try:
            return step(self)
        except BudgetSpentError:
            return None

    def try_step(self, step: Callable[["Case"], Found], work: int, *, scaled: bool = True) -> Found | None:
        """As `run_step`, for a step that has no say in the score. None also if it fails."""
        try:
            return self.run_step(step, work, scaled=scaled)
        except Exception:  # The grade is sound without this step, and must not be lost to it.
            import logging

            logging.getLogger(__name__).exception("a step of the diagnosis failed")
            return None

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """Let a block spend this much of the work that is left, and end it quietly if it spends more."""
        held_back = int(self.budget.left * (1 - fraction))
        self.budget.left -= held_back
        with suppress(BudgetSpentError):
            yield
        self.budget.left += held_back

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
