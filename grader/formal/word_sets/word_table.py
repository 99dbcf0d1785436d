"""CYK over all words at once: a cell holds every word of one length that one symbol derives."""

from grader.formal.numbered import NumberedGrammar
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, MAX_LENGTH, STEP, Diagrams, Node


class WordTable:
    """The table T, where T[A, n] is the set of the words of length n that A derives.

    T[A, n] is the union of T[B, i] · T[C, n − i] over the rules A -> B C, and of T[B, n] over the rules A ->
    B. Cells are filled on demand, and the work is charged to the store's budget.
    """

    def __init__(self, grammar: NumberedGrammar, store: Diagrams) -> None:
        self.store = store
        self._grammar = grammar
        self._cells: list[dict[int, Node]] = [{} for _ in grammar.rules]
        self._language = [EPSILON if grammar.has_empty_word else EMPTY]
        # A variable that always has k letters around it is needed only up to length n − k for words of
        # length n. Those with the largest k go first, so that every cell is filled before it is read.
        needed = (v for v in grammar.variables if grammar.context[v] + grammar.shortest[v] <= MAX_LENGTH)
        self._order = sorted(needed, key=lambda variable: -grammar.context[variable])

    def words(self, length: int) -> Node:
        """Return the set of the language's words of exactly this length."""
        if length > MAX_LENGTH:
            raise ValueError(f"words can be compared up to length {MAX_LENGTH}, not {length}")
        while len(self._language) <= length:
            self._language.append(self._fill(len(self._language)))
        return self._language[length]

    def _fill(self, length: int) -> Node:
        grammar = self._grammar
        if grammar.start is None:
            return EMPTY
        if length == 1:
            for symbol, terminal in enumerate(grammar.terminals):
                self._cells[symbol][1] = self.store.letter(terminal)
        self.store.budget.spend(len(self._order))
        context, shortest = grammar.context, grammar.shortest
        for variable in self._order:
            own = length - context[variable]
            if own >= shortest[variable] and (node := self._cell(variable, own)):
                self._cells[variable][own] = node
        return self._cells[grammar.start].get(length, EMPTY)

    def _cell(self, variable: int, length: int) -> Node:
        cells, union, concatenation = self._cells, self.store.union, self.store.concatenation
        node, work = EMPTY, STEP
        for right in self._grammar.rules[variable]:
            firsts, seconds = cells[right[0]], cells[right[-1]]
            work += 2
            if len(right) == 1:
                node = union(node, firsts.get(length, EMPTY))
            elif len(firsts) <= len(seconds):
                work += 3 * len(firsts)
                for used, first in firsts.items():
                    if second := seconds.get(length - used):
                        node = union(node, concatenation(first, second))
            else:
                work += 3 * len(seconds)
                for used, second in seconds.items():
                    if prefix := firsts.get(length - used):
                        node = union(node, concatenation(prefix, second))
        self.store.budget.spend(work)
        return node
