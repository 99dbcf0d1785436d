"""Sets of words of one length, as nodes of a shared acyclic automaton: a decision diagram.

A node has one child for each letter: the set of what may follow that letter. No two nodes have the same
children, so equal sets are the same node, and a set of 2^40 words can take a few dozen nodes.
"""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal, Word

Node: TypeAlias = int

EMPTY: Node = 0
"""The set with no words, of any length."""
EPSILON: Node = 1
"""The set that holds only the empty word."""

MAX_LENGTH = 200
"""Operations recurse once for each letter of a word, so callers build no set of longer words."""

STEP = 8
"""The work of building one node over a small alphabet. A unit is about a fifth of a microsecond."""


class Diagrams:
    """A store of sets of words. Union, intersection and difference need sets of the same word length.

    Results are memoised. Every new node is charged to `budget`, which so limits both time and memory. After
    the budget runs out the store is still valid, and can go on with a new one.
    """

    def __init__(self, alphabet: Iterable[Terminal], budget: Budget) -> None:
        self.alphabet = tuple(sorted(set(alphabet)))
        self.budget = budget
        self._position = {terminal: position for position, terminal in enumerate(self.alphabet)}
        self._step = STEP + 2 * len(self.alphabet) // 3
        leaf = (EMPTY,) * len(self.alphabet)
        self._children: list[tuple[Node, ...]] = [leaf, leaf]
        self._nodes: dict[tuple[Node, ...], Node] = {leaf: EMPTY}
        self._unions: dict[int, Node] = {}
        self._products: dict[int, Node] = {}
        self._differences: dict[int, Node] = {}
        self._intersections: dict[int, Node] = {}
        self._counts: dict[Node, int] = {EMPTY: 0, EPSILON: 1}
        self._copies: dict[Diagrams, dict[Node, Node]] = {}

    def letter(self, terminal: Terminal) -> Node:
        children = [EMPTY] * len(self.alphabet)
        children[self._position[terminal]] = EPSILON
        return self._node(tuple(children))

    def union(self, one: Node, other: Node) -> Node:
        if one == other or not one or not other:
            return one or other
        key = one << 30 | other if one < other else other << 30 | one
        node = self._unions.get(key)
        if node is None:
            children = []
            for a, b in zip(self._children[one], self._children[other]):  # noqa: B905 (`strict` is slow)
                children.append(self.union(a, b) if a and b and a != b else a or b)
            node = self._unions[key] = self._node(tuple(children))
        return node

    def concatenation(self, first: Node, second: Node) -> Node:
        if first <= EPSILON or second <= EPSILON:
            return first * second
        key = first << 30 | second
        node = self._products.get(key)
        if node is None:
            children = []
            for child in self._children[first]:
                children.append(self.concatenation(child, second) if child > EPSILON else child and second)
            node = self._products[key] = self._node(tuple(children))
        return node

    def difference(self, one: Node, other: Node) -> Node:
        if one == other:
            return EMPTY
        if not one or not other:
            return one
        key = one << 30 | other
        node = self._differences.get(key)
        if node is None:
            children = tuple(map(self.difference, self._children[one], self._children[other]))
            node = self._differences[key] = self._node(children)
        return node

    def intersection(self, one: Node, other: Node) -> Node:
        if one == other or not one or not other:
            return one and other
        key = one << 30 | other if one < other else other << 30 | one
        node = self._intersections.get(key)
        if node is None:
            children = []
            for a, b in zip(self._children[one], self._children[other]):  # noqa: B905
                children.append(a and b and self.intersection(a, b))
            node = self._intersections[key] = self._node(tuple(children))
        return node

    def copy(self, source: "Diagrams", node: Node) -> Node:
        """Copy a set from another store, whose alphabet must be a subset of this one's."""
        copies = self._copies.setdefault(source, {EMPTY: EMPTY, EPSILON: EPSILON})
        positions = [self._position[terminal] for terminal in source.alphabet]
        return copies[node] if node in copies else self._copy(source, node, positions, copies)

    def edges(self, node: Node) -> list[tuple[Terminal, Node]]:
        """List the letters that a word of the set can start with, each with the set of what follows it."""
        return [edge for edge in zip(self.alphabet, self._children[node], strict=True) if edge[1]]

    def count(self, node: Node) -> int:
        if node not in self._counts:
            self._counts[node] = sum(map(self.count, self._children[node]))
        return self._counts[node]

    def contains(self, node: Node, word: Word) -> bool:
        for terminal in word:
            if not node or terminal not in self._position:
                return False
            node = self._children[node][self._position[terminal]]
        return node == EPSILON

    def words(self, node: Node) -> Iterator[Word]:
        """Yield the words of the set in code-point order."""
        pending: list[tuple[Word, Node]] = [((), node)]
        while pending:
            prefix, rest = pending.pop()
            if rest == EPSILON:
                yield prefix
            edges = zip(reversed(self.alphabet), reversed(self._children[rest]), strict=True)
            pending += [((*prefix, terminal), child) for terminal, child in edges if child]

    def word_at(self, node: Node, rank: int) -> Word:
        """Return the word that `words` yields after `rank` others."""
        if rank >= self.count(node):
            raise IndexError(rank)
        word = []
        while node != EPSILON:
            for terminal, child in zip(self.alphabet, self._children[node], strict=True):
                if rank < self.count(child):
                    word.append(terminal)
                    node = child
                    break
                rank -= self.count(child)
        return tuple(word)

    def first_word(self, node: Node) -> Word | None:
        return next(self.words(node), None)

    def first_difference(self, one: Node, other: Node) -> Word:
        """Return the first word that is in exactly one of two unequal sets. It spends no budget."""
        word = []
        while max(one, other) > EPSILON:
            edges = zip(self.alphabet, self._children[one], self._children[other], strict=True)
            terminal, one, other = next(edge for edge in edges if edge[1] != edge[2])
            word.append(terminal)
        return tuple(word)

    def first_word_outside(self, node: Node, other: Node, budget: Budget | None = None) -> Word | None:
        """Return the first word of `node` that is not in `other`, without building their difference.

        The work is charged to `budget`, or by default to the store's.
        """
        budget = budget or self.budget
        included: set[tuple[Node, Node]] = set()
        pending: list[tuple[Word, Node, Node]] = [((), node, other)]
        while pending:
            prefix, rest, excluded = pending.pop()
            if not rest or rest == excluded or (rest, excluded) in included:
                continue
            if rest == EPSILON:
                return prefix
            # The search is depth first, so a pair that comes up again has already yielded no word.
            included.add((rest, excluded))
            budget.spend(2 * self._step)
            edges = zip(self.alphabet, self._children[rest], self._children[excluded], strict=True)
            pending += reversed([((*prefix, terminal), a, b) for terminal, a, b in edges if a and a != b])
        return None

    def _copy(self, source: "Diagrams", node: Node, positions: list[int], copies: dict[Node, Node]) -> Node:
        children = [EMPTY] * len(self.alphabet)
        for position, child in zip(positions, source._children[node]):  # noqa: B905
            if child:
                children[position] = copies.get(child) or self._copy(source, child, positions, copies)
        copy = copies[node] = self._node(tuple(children))
        return copy

    def _node(self, children: tuple[Node, ...]) -> Node:
        self.budget.spend(self._step)
        fresh = len(self._children)
        node = self._nodes.setdefault(children, fresh)
        if node == fresh:
            self._children.append(children)
        return node
