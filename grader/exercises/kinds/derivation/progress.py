"""How near a faulty derivation comes to its word. Steps past the work limit earn nothing."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, SententialForm
from grader.formal.parsing.distance import Distances
from grader.formal.parsing.rewriting import Order, next_forms, steps_between

_MEASURING_WORK = 3_000_000


class DerivationProgress:
    def __init__(self, grammar: Grammar, distances: Distances) -> None:
        self._grammar = grammar
        budget = Budget(_MEASURING_WORK)
        self._steps_left = cache(lambda form: distances.steps_from(form, budget))

    def share(self, forms: Sequence[SententialForm]) -> float:
        """The share of a shortest derivation that the valid steps cover, before a wrong step or after it.

        Each distance from the word counts once, so that going round in circles earns nothing.
        """
        needed = self._steps_left((self._grammar.start,)) or 1
        done = set()
        with suppress(BudgetSpentError):
            for before, after in pairwise(forms):
                if steps_between(self._grammar, before, after):
                    left = self._steps_left(after)
                    if left is not None and left < needed and self._steps_left(before) == left + 1:
                        done.add(left)
        return len(done) / needed

    def dead_end(self, valid: Sequence[SententialForm]) -> int | None:
        """The first step after which the word is out of reach."""
        with suppress(BudgetSpentError):
            return next((step for step, form in enumerate(valid) if self._steps_left(form) is None), None)
        return None

    def best_next(self, form: SententialForm, order: Order) -> SententialForm | None:
        with suppress(BudgetSpentError):
            options = next_forms(self._grammar, form, "leftmost" if order == "any" else order)
            ways = {option: steps for option in options if (steps := self._steps_left(option)) is not None}
            return min(ways, key=ways.__getitem__, default=None)
        return None
