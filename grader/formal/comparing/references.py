"""A cache of prepared reference grammars. Results are the same with and without it.

Each reference keeps its words in its own store, which grows one length at a time under one fixed budget. So
the cost of a length depends only on the grammar. Every comparison is charged that cost, whether the words
were computed for it or came from the cache.
"""

from threading import Lock

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.prepared_grammar import PreparedGrammar
from grader.formal.grammar import Grammar
from grader.formal.word_sets.diagrams import Diagrams, Node
from grader.formal.word_sets.word_table import WordTable

REFERENCE_WORK = 3_000_000

# Memory grows with work, so the cache is limited by the work stored in it. This is about 100 MB.
_CACHED_WORK = 4_000_000
_CACHED_REFERENCES = 64
_WORK_PER_SYMBOL = 100


class Reference(PreparedGrammar):
    """A prepared grammar that also keeps its words of each length. Threads may share it."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._lock = Lock()
        self._reset()

    @property
    def weight(self) -> int:
        """An estimate of the memory that it holds, in units of work."""
        return _WORK_PER_SYMBOL * self.symbols + REFERENCE_WORK - self._table.store.budget.left

    def words(self, length: int) -> tuple[Diagrams, Node, int]:
        """Return the store, its set of the words of this length, and the work that this length costs."""
        with self._lock:
            budget = self._table.store.budget
            while len(self._costs) <= length:
                before = budget.left
                try:
                    budget.spend()
                    self._table.words(len(self._costs))
                    self._costs.append(before - budget.left)
                except BudgetSpentError:
                    raise
                except BaseException:
                    # Start again after an interruption, such as a worker's time limit. A half-filled
                    # length would cost less the next time, and so change results.
                    self._reset()
                    raise
            return self._table.store, self._table.words(length), self._costs[length]

    def _reset(self) -> None:
        self._table = WordTable(self.numbered, Diagrams(self.numbered.terminals, Budget(REFERENCE_WORK)))
        self._costs: list[int] = []


_cache: dict[Grammar, Reference] = {}
_cache_lock = Lock()


def prepared(grammar: Grammar) -> Reference:
    """Return the grammar's Reference, from the cache if it is there."""
    with _cache_lock:
        reference = _cache.pop(grammar, None) or Reference(grammar)
        while len(_cache) >= _CACHED_REFERENCES or sum(r.weight for r in _cache.values()) > _CACHED_WORK:
            del _cache[next(iter(_cache))]  # The least recently used.
        _cache[grammar] = reference
        return reference


def forget_references() -> None:
    with _cache_lock:
        _cache.clear()


def reach(reference: Reference, length: int, work: int) -> int:
    """Return the greatest length, at most `length`, up to which the reference's words fit in `work`."""
    budget = Budget(work)
    for n in range(length + 1):
        try:
            budget.spend(reference.words(n)[2])
        except BudgetSpentError:
            return n - 1
    return length
