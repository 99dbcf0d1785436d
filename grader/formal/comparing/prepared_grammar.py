"""A grammar prepared for comparison."""

from functools import cached_property

from grader.formal.budget import Budget
from grader.formal.comparing.condensing import condense
from grader.formal.comparing.horizon import horizon
from grader.formal.comparing.lengths import Lengths
from grader.formal.grammar import Grammar
from grader.formal.numbered import NumberedGrammar, number
from grader.formal.transformations.closure import mirror

_CONDENSING_WORK = 600_000

# In symbols. For a larger grammar, preparing a proof would cost more than the proof's whole budget.
_LARGEST_PROVED = 12_000


class PreparedGrammar:
    """A grammar with the forms and measures that the comparison needs, most of them computed on first use.

    Raises BudgetSpentError if the grammar is too large to work on at all.
    """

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

    # The simulation tries three versions of the grammar. A version is None when it would be too large.

    @cached_property
    def written(self) -> NumberedGrammar:
        """The grammar without left-factoring. Its extra helpers give a proof more claims to use."""
        return number(self.grammar, factor=False) if self.symbols <= _LARGEST_PROVED else self.numbered

    @cached_property
    def condensed(self) -> NumberedGrammar | None:
        """The grammar with its substitutions undone."""
        return number(self._condensed, factor=False) if self._condensed else None

    @cached_property
    def mirrored(self) -> NumberedGrammar | None:
        """The condensed grammar, reversed and left-factored.

        This merges the rules that end alike and gives their beginnings a variable. It often restores a
        variable that the student substituted and then removed as useless.
        """
        return number(mirror(self._condensed)) if self._condensed else None

    @cached_property
    def _condensed(self) -> Grammar | None:
        grammar = condense(self.grammar, Budget(_CONDENSING_WORK))
        return grammar if _symbols(grammar) <= _LARGEST_PROVED else None


def _symbols(grammar: Grammar) -> int:
    return sum(1 + len(rule.right) for rule in grammar.rules)
