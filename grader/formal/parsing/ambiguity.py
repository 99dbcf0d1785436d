"""The shortest word with two parse trees, by CYK over all words at once.

Each cell holds two sets: the words with a tree, and those with at least two. A word has two when two rules or
splits both give it, or when one of its parts has two. ε-rules and unit rules stay, since they make trees too.
"""

from dataclasses import dataclass

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.components import groups
from grader.formal.grammar import Grammar, ParseTree, Word
from grader.formal.numbered import Right, binary_rules, shortest_lengths
from grader.formal.parsing.two_trees import two_trees
from grader.formal.transformations.useless import remove_useless
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, MAX_LENGTH, STEP, Diagrams, Node

_REQUIRED_WORK = 2_000_000
_DEEP_LENGTH = 40
_DEEP_WORK = 500_000
_TREE_WORK = 1_000_000
_PREPARING_WORK_PER_RULE = 50


@dataclass(frozen=True)
class Ambiguity:
    """The result of a search for a word with two parse trees.

    `word` is the first of the shortest such words, or None if there is none up to `checked_length`. `trees`
    are two of its trees, or None if they are too large to show.
    """

    word: Word | None
    trees: tuple[ParseTree, ParseTree] | None
    checked_length: int


def find_ambiguity(grammar: Grammar, length: int) -> Ambiguity:
    """Search for the shortest word with two parse trees.

    The search goes past `length` while that is cheap, and stops before it if the work runs out.
    """
    grammar = remove_useless(grammar)
    budget = Budget(_REQUIRED_WORK)
    try:
        table = _Table(grammar, Diagrams(grammar.terminals, budget))
    except BudgetSpentError:
        return Ambiguity(None, None, -1)
    last = min(max(length, _DEEP_LENGTH), MAX_LENGTH)
    for n in range(last + 1):
        if n == length + 1:
            budget.left -= _REQUIRED_WORK - _DEEP_WORK
        try:
            word = table.store.first_word(table.fill(n))
        except BudgetSpentError:
            return Ambiguity(None, None, n - 1)
        if word is not None:
            return Ambiguity(
                word, two_trees(grammar, table.rules, word, table.derives, Budget(_TREE_WORK)), n
            )
    return Ambiguity(None, None, last)


class _Table:
    """For each symbol and length, the words with at least one tree (`_once`) and at least two (`_twice`)."""

    def __init__(self, grammar: Grammar, store: Diagrams) -> None:
        self.store = store
        self.rules = binary_rules(grammar)
        store.budget.spend(_PREPARING_WORK_PER_RULE * sum(map(len, self.rules)))
        self._start = letters = len(grammar.terminals)
        self._once: list[dict[int, Node]] = [{} for _ in self.rules]
        self._twice: list[dict[int, Node]] = [{} for _ in self.rules]
        for symbol, terminal in enumerate(grammar.terminals):
            self._once[symbol][1] = store.letter(terminal)
        nullable = {symbol for symbol, n in shortest_lengths(self.rules, letters).items() if n == 0}
        # A cell depends on cells of the same length through unit rules and pairs with a nullable symbol.
        needs = {
            left: [s for r in rights for at, s in enumerate(r) if len(r) == 1 or r[1 - at] in nullable]
            for left, rights in enumerate(self.rules)
        }
        self._groups = [
            (group[::-1], len(group) > 1 or group[0] in needs[group[0]])
            for group in groups(needs)
            if group[0] >= letters
        ]

    def fill(self, length: int) -> Node:
        """Fill the cells of the next length, and return its words with two trees."""
        for group, cyclic in self._groups:
            while sum(self._update(variable, length) for variable in group) and cyclic:
                pass
        return self._twice[self._start].get(length, EMPTY)

    def derives(self, symbol: int, word: Word) -> bool:
        return self.store.contains(self._once[symbol].get(len(word), EMPTY), word)

    def _update(self, variable: int, length: int) -> bool:
        store = self.store
        store.budget.spend(STEP)
        once = twice = EMPTY
        for right in self.rules[variable]:
            for words, doubled in self._ways(right, length):
                twice = store.union(twice, store.union(doubled, store.intersection(once, words)))
                once = store.union(once, words)
        before = self._once[variable].get(length, EMPTY), self._twice[variable].get(length, EMPTY)
        if once:
            self._once[variable][length], self._twice[variable][length] = once, twice
        return (once, twice) != before

    def _ways(self, right: Right, length: int) -> list[tuple[Node, Node]]:
        """For each split of the length, return the rule's words and those in which a part has two trees."""
        store = self.store
        store.budget.spend(STEP)
        if not right:
            return [] if length else [(EPSILON, EMPTY)]
        once, twice = self._once[right[0]], self._twice[right[0]]
        if len(right) == 1:
            return [(once.get(length, EMPTY), twice.get(length, EMPTY))]
        ways = []
        for used, first in once.items():
            if second := self._once[right[1]].get(length - used):
                doubled = store.union(
                    store.concatenation(twice.get(used, EMPTY), second),
                    store.concatenation(first, self._twice[right[1]].get(length - used, EMPTY)),
                )
                ways.append((store.concatenation(first, second), doubled))
        store.budget.spend(len(once) + STEP * len(ways))
        return ways
