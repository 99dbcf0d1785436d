"""Comparing all the words of two grammars, one length after another."""

from contextlib import suppress

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.diagrams import Diagrams, Node
from grader.formal.comparing.references import Reference
from grader.formal.comparing.word_table import WordTable
from grader.formal.grammar import Word
from grader.formal.numbered import NumberedGrammar

_SECOND_WORD_WORK = 1_000_000


class BoundedComparison:
    """The languages agree on all words up to the length `agreed`. Each call goes on from there."""

    def __init__(self, reference: Reference, answer: NumberedGrammar, *, ignore_empty_word: bool) -> None:
        self.agreed = 0 if ignore_empty_word else -1
        self.store = Diagrams(reference.numbered.terminals + answer.terminals, Budget(0))
        self._reference = reference
        self._answer = WordTable(answer, self.store)
        self._granted = 0
        self._paid_for = -1

    @property
    def work(self) -> int:
        return self._granted - self.store.budget.left

    def allow(self, work: int) -> None:
        """Set the limit on all work since the beginning."""
        self.store.budget.left += work - self._granted
        self._granted = work

    def words(self, length: int) -> tuple[Node, Node]:
        """The reference's and the answer's. Raises BudgetSpentError."""
        given = self._answer.words(length)
        store, expected, cost = self._reference.words(length)
        if length > self._paid_for:
            self._paid_for = length
            self.store.budget.spend(cost)
        return self.store.copy(store, expected), given

    def advance(self, up_to: int, work: int) -> tuple[Word | None, Word | None] | None:
        """The first missing and extra word of length `agreed + 1`, if they differ within the limits."""
        self.allow(work)
        with suppress(BudgetSpentError):
            while self.agreed < up_to:
                expected, given = self.words(self.agreed + 1)
                if expected != given:
                    return self._first_words(expected, given)
                self.agreed += 1
        return None

    def _first_words(self, expected: Node, given: Node) -> tuple[Word | None, Word | None]:
        """One of the two is found at no cost, so a difference is never lost for lack of work."""
        first, second = self.store.first_difference(expected, given), None
        is_missing = self.store.contains(expected, first)
        inside, outside = (given, expected) if is_missing else (expected, given)
        with suppress(BudgetSpentError):
            second = self.store.first_word_outside(inside, outside, Budget(_SECOND_WORD_WORK))
        return (first, second) if is_missing else (second, first)
