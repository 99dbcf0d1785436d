"""Two different parse trees of a word that is known to have them."""

from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, ParseTree, Terminal, Word
from grader.formal.numbered import Rules
from grader.formal.parsing.cyk import MAX_TREE_NODES

_Item: TypeAlias = tuple[int, int, int]
"""A symbol, and the start and end of a part of the word that it derives."""
_Way: TypeAlias = tuple[_Item, ...]
_Forest: TypeAlias = dict[_Item, list[_Way]]
_Nodes: TypeAlias = tuple[ParseTree | Terminal, ...]


def two_trees(
    grammar: Grammar, rules: Rules, word: Word, derives: Callable[[int, Word], bool], budget: Budget
) -> tuple[ParseTree, ParseTree] | None:
    """Return two parse trees of an ambiguous word, or None if they are too large.

    The first is a smallest tree. The second differs from it as near the root as possible. `rules` are the
    grammar's `binary_rules`, and `derives` says whether one of their symbols derives a word.
    """
    root = (len(grammar.terminals), 0, len(word))
    try:
        forest = _forest(rules, root, word, derives, budget)
    except BudgetSpentError:
        return None
    smallest = _smallest(forest)
    path = _path_to_choice(forest, root)
    fork = path.pop()
    other = next(way for way in forest[fork] if way != smallest[fork][1])
    if smallest[root][0] + sum(smallest[part][0] for part in other) > MAX_TREE_NODES:
        return None

    built: dict[_Item, _Nodes] = {}
    for item, (_, way) in smallest.items():
        built[item] = _nodes(grammar, item, [built[part] for part in way])
    changed, nodes = fork, _nodes(grammar, fork, [built[part] for part in other])
    for item in reversed(path):
        parts = [built[part] for part in forest[item][0]]
        parts[forest[item][0].index(changed)] = nodes
        changed, nodes = item, _nodes(grammar, item, parts)
    first, second = built[root][0], nodes[0]
    assert isinstance(first, ParseTree)
    assert isinstance(second, ParseTree)
    return first, second


def _forest(
    rules: Rules, root: _Item, word: Word, derives: Callable[[int, Word], bool], budget: Budget
) -> _Forest:
    """Build the word's parse forest: every item in any of its trees, with all the ways to derive it."""
    forest: _Forest = {}
    pending = [root]
    while pending:
        if (item := pending.pop()) in forest:
            continue
        symbol, start, end = item
        ways: list[_Way] = []
        for right in rules[symbol]:
            if len(right) == 2:
                ways += [((right[0], start, cut), (right[1], cut, end)) for cut in range(start, end + 1)]
            elif right or start == end:
                ways.append(tuple((child, start, end) for child in right))
        budget.spend(30 + len(ways) * (10 + (end - start) // 4))
        ways = [way for way in ways if all(derives(child, word[i:j]) for child, i, j in way)]
        forest[item] = ways if rules[symbol] else [()]
        pending += [part for way in ways for part in way]
    return forest


def _smallest(forest: _Forest) -> dict[_Item, tuple[int, _Way]]:
    """Map each item to the size of its smallest tree and the way at that tree's root.

    Items are settled smallest first, as in Dijkstra's algorithm. So parts come before wholes, and cycles do
    no harm.
    """
    uses = defaultdict(list)
    pending: list[tuple[int, _Item, _Way]] = []
    for item, ways in forest.items():
        for way in ways:
            for part in way:
                uses[part].append((item, way))
            if not way:
                heappush(pending, (1, item, way))
    smallest: dict[_Item, tuple[int, _Way]] = {}
    while pending:
        size, item, way = heappop(pending)
        if item not in smallest:
            smallest[item] = size, way
            for whole, parts in uses[item]:
                if all(part in smallest for part in parts):
                    heappush(pending, (1 + sum(smallest[part][0] for part in parts), whole, parts))
    return smallest


def _path_to_choice(forest: _Forest, root: _Item) -> list[_Item]:
    """List the items from the root down to the nearest item that can be derived in two ways."""
    parents: dict[_Item, _Item | None] = {root: None}
    queue = [root]
    for item in queue:
        if len(forest[item]) > 1:
            break
        for part in forest[item][0]:
            if part not in parents:
                parents[part] = item
                queue.append(part)
    path = [item]
    while parent := parents[path[-1]]:
        path.append(parent)
    return path[::-1]


def _nodes(grammar: Grammar, item: _Item, parts: list[_Nodes]) -> _Nodes:
    """Return the item's tree node. For a variable that binarising added, return its children instead."""
    variable = item[0] - len(grammar.terminals)
    if variable < 0:
        return (grammar.terminals[item[0]],)
    children = sum(parts, ())
    return (
        (ParseTree(grammar.variables[variable], children),) if variable < len(grammar.variables) else children
    )
