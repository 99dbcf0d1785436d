"""Comparing all the words of two grammars, one length after another."""

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.diagrams import Diagrams, Node
from grader.formal.grammar import Word
from grader.formal.numbered import NumberedGrammar
from grader.formal.references import Reference
from grader.formal.word_table import WordTable


class BoundedComparison:
    """The languages agree on all words up to the length `agreed`. Each call goes on from there."""

    def __init__(self, reference: Reference, answer: NumberedGrammar, *, ignore_empty_word: bool) -> None:
        self.agreed = 0 if ignore_empty_word else -1
        self.store = Diagrams(reference.numbered.terminals + answer.terminals, Budget(0))
        self._reference = reference
        self._answer = WordTable(answer, self.store)
        self._granted = 0
        self._paid_for = -1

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
        try:
            while self.agreed < up_to:
                expected, given = self.words(self.agreed + 1)
                if expected != given:
                    outside = self.store.first_word_outside
                    return outside(expected, given), outside(given, expected)
                self.agreed += 1
        except BudgetSpentError:
            pass
        return None
