"""Comparing all the words of two grammars, one length after another."""

from contextlib import suppress

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.references import Reference
from grader.formal.grammar import Word
from grader.formal.numbered import NumberedGrammar
from grader.formal.word_sets.diagrams import Diagrams, Node
from grader.formal.word_sets.word_table import WordTable

_SECOND_WORD_WORK = 1_000_000


class BoundedComparison:
    """Compares a reference and an answer length by length, and can be resumed with more work.

    So far the two agree on all words up to the length `agreed`.
    """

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
        """Set the limit on the total work, including what has been spent already."""
        self.store.budget.left += work - self._granted
        self._granted = work

    def words(self, length: int) -> tuple[Node, Node]:
        """Return the reference's and the answer's words of this length. Raises BudgetSpentError."""
        answer = self._answer.words(length)
        store, reference, cost = self._reference.words(length)
        if length > self._paid_for:
            self._paid_for = length
            self.store.budget.spend(cost)
        return self.store.copy(store, reference), answer

    def advance(self, up_to: int, work: int) -> tuple[Word | None, Word | None] | None:
        """Compare further, up to the length `up_to` or a total of `work`. Return None if nothing differs.

        Otherwise return the first missing word and the first extra word of length `agreed + 1`. One of the
        two may be None.
        """
        self.allow(work)
        with suppress(BudgetSpentError):
            while self.agreed < up_to:
                reference, answer = self.words(self.agreed + 1)
                if reference != answer:
                    return self._first_words(reference, answer)
                self.agreed += 1
        return None

    def _first_words(self, reference: Node, answer: Node) -> tuple[Word | None, Word | None]:
        """Return the first missing and the first extra word of two unequal sets.

        The earlier of the two is found for free, so a difference is reported even when no work is left.
        """
        first, second = self.store.first_difference(reference, answer), None
        is_missing = self.store.contains(reference, first)
        inside, outside = (answer, reference) if is_missing else (reference, answer)
        with suppress(BudgetSpentError):
            second = self.store.first_word_outside(inside, outside, Budget(_SECOND_WORD_WORK))
        return (first, second) if is_missing else (second, first)
