"""A grammar, with what the comparison has worked out about it so far."""

from functools import cached_property

from grader.formal.budget import Budget
from grader.formal.comparing.condensing import condense
from grader.formal.comparing.horizon import horizon
from grader.formal.comparing.lengths import Lengths
from grader.formal.grammar import Grammar
from grader.formal.numbered import NumberedGrammar, number
from grader.formal.transformations.closure import mirror

_CONDENSING_WORK = 600_000

# In symbols. Past this, merely to prepare for a proof would take more work than the proof may.
_LARGEST_PROVED = 12_000


class Language:
    """Raises BudgetSpentError for a grammar that is too large to work on at all."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.numbered = number(grammar)
        self.symbols = _symbols(grammar)

    @cached_property
    def lengths(self) -> Lengths:
        return Lengths(self.numbered)

    @cached_property
    def horizon(self) -> int:
        return horizon(self.numbered)

    # Three versions of the grammar for proofs to try. None stands for one that would be too large.

    @cached_property
    def written(self) -> NumberedGrammar:
        """With a variable for each tail of each rule, which gives a proof more to hold on to."""
        return number(self.grammar, factor=False) if self.symbols <= _LARGEST_PROVED else self.numbered

    @cached_property
    def condensed(self) -> NumberedGrammar | None:
        return number(self._condensed, factor=False) if self._condensed else None

    @cached_property
    def mirrored(self) -> NumberedGrammar | None:
        """For the words read backwards. Rules that end alike are merged, and so regain a variable for their
        beginnings where one was substituted and then removed as useless."""
        return number(mirror(self._condensed)) if self._condensed else None

    @cached_property
    def _condensed(self) -> Grammar | None:
        grammar = condense(self.grammar, Budget(_CONDENSING_WORK))
        return grammar if _symbols(grammar) <= _LARGEST_PROVED else None


def _symbols(grammar: Grammar) -> int:
    return sum(1 + len(rule.right) for rule in grammar.rules)
