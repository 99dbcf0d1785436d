"""A reference grammar is prepared once per process, and no result shows whether it was.

Its words are kept in a store of their own, which grows one length at a time under one fixed budget, so what
each length costs depends on the grammar alone. Every comparison is charged that cost, computed or remembered.
"""

from threading import Lock

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.diagrams import Diagrams, Node
from grader.formal.comparing.language import Language
from grader.formal.comparing.word_table import WordTable
from grader.formal.grammar import Grammar

REFERENCE_WORK = 3_000_000

# Work bounds memory, so the cache is bounded in work too: at about 100 MB.
_CACHED_WORK = 4_000_000
_CACHED_REFERENCES = 64
_WORK_PER_SYMBOL = 100


class Reference(Language):
    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._lock = Lock()
        self._begin()

    @property
    def weight(self) -> int:
        return _WORK_PER_SYMBOL * self.symbols + REFERENCE_WORK - self._table.store.budget.left

    def words(self, length: int) -> tuple[Diagrams, Node, int]:
        """The store, the words of this length in it, and the work that this length takes."""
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
                    # A worker's time limit can strike here, and half a length would make the rest cheaper.
                    self._begin()
                    raise
            return self._table.store, self._table.words(length), self._costs[length]

    def _begin(self) -> None:
        self._table = WordTable(self.numbered, Diagrams(self.numbered.terminals, Budget(REFERENCE_WORK)))
        self._costs: list[int] = []


_cache: dict[Grammar, Reference] = {}
_cache_lock = Lock()


def prepared(grammar: Grammar) -> Reference:
    with _cache_lock:
        reference = _cache.pop(grammar, None) or Reference(grammar)
        while len(_cache) >= _CACHED_REFERENCES or sum(r.weight for r in _cache.values()) > _CACHED_WORK:
            del _cache[next(iter(_cache))]  # The least recently used.
        _cache[grammar] = reference
        return reference


def forget_references() -> None:
    with _cache_lock:
        _cache.clear()
