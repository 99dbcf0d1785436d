"""The Cocke-Younger-Kasami algorithm for one word, on any grammar as it was written.

Following Lange and Leiß, the grammar is only binarised. Its ε-rules and unit rules stay, so that a parse tree
can be given in the original rules.

For each start position and symbol, the chart holds the end positions as a bit set. It is filled from the last
start to the first, and empty cells cost no time.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from grader.formal.bit_sets import members
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, ParseTree, Rule, SententialForm, Symbol, Terminal, Variable, Word
from grader.formal.symbols import nullable_rounds, witnesses
from grader.formal.transformations.binarise import binarise

# table[n - 1][i] holds the variables that derive the n terminals from position i, in the grammar's order.
CykTable: TypeAlias = list[list[tuple[Variable, ...]]]

# Bit j of chart[i][X] is set when X derives word[i:j], for j > i.
_Chart: TypeAlias = list[dict[Symbol, int]]
_Goal: TypeAlias = tuple[Symbol, int, int]
_Choice: TypeAlias = tuple[Rule, tuple[_Goal, ...]]

# A few ε-rules can make even the smallest tree of a short word exponentially large.
MAX_TREE_NODES = 50_000

_SMALL_GRAMMAR = 2_000


def derives(grammar: Grammar, word: Word, budget: Budget | None = None) -> bool:
    parser = _parser(grammar)
    return parser.holds(parser.chart(word, budget), (grammar.start, 0, len(word)))


def cyk_table(grammar: Grammar, word: Word, budget: Budget | None = None) -> CykTable:
    """Return the triangular table of the lecture, with only the grammar's own variables in it."""
    chart = _parser(grammar).chart(word, budget)
    present = [[variable for variable in grammar.variables if variable in ends] for ends in chart]
    return [
        [tuple(v for v in present[i] if chart[i][v] >> (i + n) & 1) for i in range(len(word) - n + 1)]
        for n in range(1, len(word) + 1)
    ]


def parse_tree(grammar: Grammar, word: Word, budget: Budget | None = None) -> ParseTree | None:
    """Return one parse tree of the word, or None if it has none.

    Raises BudgetSpentError for a tree of more than MAX_TREE_NODES, even when no budget is given.
    """
    parser = _parser(grammar)
    chart = parser.chart(word, budget)
    goal = (grammar.start, 0, len(word))
    return _assemble(grammar, parser.leftmost_rules(chart, goal)) if parser.holds(chart, goal) else None


def leftmost_derivation(tree: ParseTree) -> list[SententialForm]:
    return list(_derivation(tree, 1))


def rightmost_derivation(tree: ParseTree) -> list[SententialForm]:
    return list(_derivation(tree, -1))


class _Parser:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = binarise(grammar)
        self.nullables = witnesses(nullable_rounds(self.grammar))
        # unit_parents[X] holds each A with a rule A -> X, or A -> X N or A -> N X for a nullable N.
        self.unit_parents: dict[Symbol, list[Variable]] = defaultdict(list)
        # pairs[B][C] holds each A with a rule A -> B C.
        self.pairs: dict[Symbol, dict[Symbol, list[Variable]]] = defaultdict(dict)
        for left, right in self.grammar.rules:
            if len(right) == 2:
                self.pairs[right[0]].setdefault(right[1], []).append(left)
            for position, symbol in enumerate(right):
                if len(right) == 1 or right[1 - position] in self.nullables:
                    self.unit_parents[symbol].append(left)

    def chart(self, word: Word, budget: Budget | None) -> _Chart:
        chart: _Chart = [{} for _ in range(len(word) + 1)]
        for start in reversed(range(len(word))):
            known = chart[start]
            pending: dict[Symbol, int] = {word[start]: 1 << (start + 1)}
            while pending:
                symbol, ends = pending.popitem()
                known[symbol] = known.get(symbol, 0) | ends
                for variable, reached in self._consequences(chart, symbol, ends, budget):
                    if new := reached & ~known.get(variable, 0):
                        pending[variable] = pending.get(variable, 0) | new
        return chart

    def _consequences(
        self, chart: _Chart, symbol: Symbol, ends: int, budget: Budget | None
    ) -> list[tuple[Variable, int]]:
        """List the variables and ends that follow from `symbol` deriving the word up to `ends`."""
        found = [(parent, ends) for parent in self.unit_parents.get(symbol, ())]
        pairs = self.pairs.get(symbol, {})
        middles = [chart[middle] for middle in members(ends)] if pairs else []
        for second, lefts in pairs.items():
            reached = 0
            for following in middles:
                reached |= following.get(second, 0)
            if reached:
                found += [(left, reached) for left in lefts]
        if budget:
            budget.spend(1 + len(found) + len(pairs) * len(middles))
        return found

    def holds(self, chart: _Chart, goal: _Goal) -> bool:
        symbol, start, end = goal
        return symbol in self.nullables if start == end else bool(chart[start].get(symbol, 0) >> end & 1)

    def leftmost_rules(self, chart: _Chart, goal: _Goal) -> list[Rule]:
        """List the rules of a leftmost derivation of a goal that holds."""
        rules: list[Rule] = []
        chosen: dict[_Goal, _Choice] = {}
        pending = [goal]
        while pending:
            goal = symbol, start, end = pending.pop()
            if isinstance(symbol, str):
                continue
            if start == end:
                rule = self.nullables[symbol]
                parts = tuple((part, start, end) for part in rule.right)
            else:
                if goal not in chosen:
                    chosen.update(self._rules_to_split(chart, goal))
                rule, parts = chosen[goal]
            rules.append(rule)
            pending.extend(reversed(parts))
            if len(rules) > MAX_TREE_NODES:
                raise BudgetSpentError
        return rules

    def _rules_to_split(self, chart: _Chart, goal: _Goal) -> dict[_Goal, _Choice]:
        """Choose the shortest chain of rules from the goal to a terminal or to two shorter parts.

        The search is breadth first, so it cannot get stuck in a cycle of unit rules.
        """
        came_from: dict[_Goal, tuple[_Goal, _Choice] | None] = {goal: None}
        queue = [goal]
        for current in queue:
            for choice in self._choices(chart, current):
                same = next((p for p in choice[1] if p[1:] == goal[1:] and isinstance(p[0], Variable)), None)
                if same is None:
                    way = {current: choice}
                    while step := came_from[current]:
                        current, way[current] = step
                    return way
                if same not in came_from:
                    came_from[same] = current, choice
                    queue.append(same)
        raise AssertionError("the chart holds a goal that no rule explains")

    def _choices(self, chart: _Chart, goal: _Goal) -> Iterator[_Choice]:
        variable, start, end = goal
        assert isinstance(variable, Variable)
        for rule in self.grammar.rules_of[variable]:
            if len(rule.right) == 1 and self.holds(chart, (rule.right[0], start, end)):
                yield rule, ((rule.right[0], start, end),)
            elif len(rule.right) == 2:
                first, second = rule.right
                middles = chart[start].get(first, 0) & ((2 << end) - 1) | (first in self.nullables) << start
                for middle in members(middles):
                    if self.holds(chart, (second, middle, end)):
                        yield rule, ((first, start, middle), (second, middle, end))


_small_parser = lru_cache(maxsize=16)(_Parser)
_large_parser = lru_cache(maxsize=2)(_Parser)


def _parser(grammar: Grammar) -> _Parser:
    """Return a cached parser. Few large ones are kept, since each can take tens of megabytes."""
    is_small = sum(len(rule.right) for rule in grammar.rules) <= _SMALL_GRAMMAR
    return _small_parser(grammar) if is_small else _large_parser(grammar)


def _assemble(grammar: Grammar, leftmost_rules: list[Rule]) -> ParseTree:
    """Build the parse tree of a leftmost derivation, leaving out the variables that binarising added."""
    built: list[tuple[ParseTree | Terminal, ...]] = []
    for left, right in reversed(leftmost_rules):
        children = tuple(child for s in right for child in ((s,) if isinstance(s, str) else built.pop()))
        built.append((ParseTree(left, children),) if left in grammar.rules_of else children)
    (tree,) = built.pop()
    assert isinstance(tree, ParseTree)
    return tree


def _derivation(tree: ParseTree, direction: int) -> Iterator[SententialForm]:
    """Yield the forms of the tree's derivation: leftmost for direction 1, rightmost for -1."""
    finished: list[Symbol] = []
    pending: list[ParseTree | Terminal] = [tree]
    yield (tree.variable,)
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            finished.append(node)
        else:
            pending.extend(node.children[::-direction])
            rest = (part if isinstance(part, str) else part.variable for part in reversed(pending))
            yield (*finished, *rest)[::direction]
