"""Grammars in the compact form that the fast algorithms use.

Symbols are numbers, and a right side has at most two. This is the binary normal form of Lange and Leiß, "To
CNF or not to CNF?". Unlike CNF it keeps unit rules, so it is never more than a constant factor larger than
the grammar as written.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.components import groups
from grader.formal.grammar import Grammar, Terminal

Right: TypeAlias = tuple[int, ...]
Rules: TypeAlias = Sequence[Sequence[Right]]
"""The right sides of each symbol. The terminals come first, and have none."""

MOST_PAIRS = 30_000
"""A grammar is refused if cutting its long rules would make more pairs than this."""

_END = -1


@dataclass(frozen=True, eq=False)
class NumberedGrammar:
    """A grammar in binary normal form, with no useless symbols and no ε-rules.

    The symbols 0, 1, ... are the `terminals`. A unit rule always leads to a lower number. `start` derives the
    language without ε, and is None if there is no other word. `shortest[X]` is the length of X's shortest
    word, and X's first rule derives such a word. `helpers` are the variables that were added to split long
    rules.
    """

    terminals: tuple[Terminal, ...]
    rules: Rules
    start: int | None
    has_empty_word: bool
    shortest: Sequence[int]
    helpers: frozenset[int]

    @property
    def variables(self) -> range:
        return range(len(self.terminals), len(self.rules))

    @cached_property
    def size(self) -> int:
        return len(self.rules) + sum(map(len, self.rules))

    @cached_property
    def context(self) -> dict[int, int]:
        """For each symbol X, the least length of uv over all derivations S ⇒* u X v."""
        fewest: dict[int, int] = {}
        pending = [] if self.start is None else [(0, self.start)]
        while pending:
            letters, symbol = heappop(pending)
            if symbol in fewest:
                continue
            fewest[symbol] = letters
            for right in self.rules[symbol]:
                whole = letters + self.shortest_of(right)
                for child in right:
                    if child not in fewest:
                        heappush(pending, (whole - self.shortest[child], child))
        return fewest

    @cached_property
    def first_uses(self) -> list[tuple[int, int, Right]]:
        """Each rule as (length, left, right), with the length of the shortest word that uses it."""
        return [
            (self.context[left] + self.shortest_of(right), left, right)
            for left in self.variables
            for right in self.rules[left]
        ]

    @cached_property
    def components(self) -> list[list[int]]:
        """The groups of mutually recursive symbols. A group comes after the groups that its rules use."""
        return groups(
            {left: [s for right in rights for s in right] for left, rights in enumerate(self.rules)}
        )

    def shortest_of(self, form: Iterable[int]) -> int:
        return sum(map(self.shortest.__getitem__, form))


def number(grammar: Grammar, *, factor: bool = True) -> NumberedGrammar:
    """Convert a grammar to a NumberedGrammar. Raises BudgetSpentError past MOST_PAIRS.

    With `factor`, rules that begin alike are left-factored, which saves work on large grammars.
    """
    letters = len(grammar.terminals)
    rules = binary_rules(grammar, factor=factor)
    nullable = {symbol for symbol, length in shortest_lengths(rules, letters).items() if length == 0}
    if nullable:
        rules = [_without_epsilon(rights, nullable) for rights in rules]
    shortest = shortest_lengths(rules, letters)
    if letters not in shortest:
        return NumberedGrammar((), (), None, letters in nullable, (), frozenset())
    if len(shortest) < len(rules):
        rules = [[r for r in rights if r[0] in shortest and r[-1] in shortest] for rights in rules]

    # Variables on a cycle of unit rules derive the same words, so each cycle becomes one variable.
    useful = _reachable(rules, letters)
    cycles = groups({left: [right[0] for right in rules[left] if len(right) == 1] for left in useful})
    renumbered = {symbol: new for new, group in enumerate(cycles) for symbol in group}
    lengths = [shortest[group[0]] for group in cycles]
    merged = []
    for new, group in enumerate(cycles):
        rights = {tuple([renumbered[s] for s in right]) for symbol in group for right in rules[symbol]}
        ranked = sorted((sum([lengths[s] for s in right]), right) for right in rights - {(new,)})
        merged.append([right for _, right in ranked])
    first_helper = letters + len(grammar.variables)
    return NumberedGrammar(
        terminals=tuple(grammar.terminals[symbol] for symbol in useful if symbol < letters),
        rules=merged,
        start=renumbered[letters],
        has_empty_word=letters in nullable,
        shortest=lengths,
        helpers=frozenset(new for new, group in enumerate(cycles) if min(group) >= first_helper),
    )


def binary_rules(grammar: Grammar, *, factor: bool = True) -> list[list[Right]]:
    """Number the symbols and split long rules into pairs. Each word keeps its number of parse trees.

    The terminals are numbered first, then the variables, then the new helpers.
    """
    numbers = {symbol: n for n, symbol in enumerate((*grammar.terminals, *grammar.variables))}
    rules: list[list[Right]] = [[] for _ in numbers]
    helpers: dict[tuple[Right, ...], int] = {}
    budget = Budget(MOST_PAIRS)
    for variable, written in grammar.rules_of.items():
        rights = [tuple([numbers[symbol] for symbol in rule.right]) for rule in written]
        own = rules[numbers[variable]]
        if not factor:
            for right in rights:
                own += _cut([right], helpers, len(numbers), budget) if len(right) > 2 else [right]
        else:
            own += [right for right in rights if len(right) <= 2]
            own += _cut([right for right in rights if len(right) > 2], helpers, len(numbers), budget)
    return rules + [list(rights) for rights in helpers]


def shortest_lengths(rules: Rules, letters: int) -> dict[int, int]:
    """Map each generating symbol to the length of its shortest word, by Knuth's form of Dijkstra's algorithm.

    `letters` is the number of terminals.
    """
    uses: list[list[tuple[int, Right]]] = [[] for _ in rules]
    pending = [(1, letter) for letter in range(letters)]
    for left, rights in enumerate(rules):
        for right in rights:
            for symbol in right:
                uses[symbol].append((left, right))
            if not right:
                heappush(pending, (0, left))
    shortest: dict[int, int] = {}
    while pending:
        length, symbol = heappop(pending)
        if symbol in shortest:
            continue
        shortest[symbol] = length
        for left, right in uses[symbol]:
            if left not in shortest and right[0] in shortest and right[-1] in shortest:
                whole = length if len(right) == 1 else shortest[right[0]] + shortest[right[1]]
                heappush(pending, (whole, left))
    return shortest


def _cut(
    rights: Iterable[Right], helpers: dict[tuple[Right, ...], int], first_helper: int, budget: Budget
) -> list[Right]:
    """Split the long right sides of one variable into pairs, and return its new right sides.

    The right sides go into a trie. Each inner node becomes a variable in `helpers`, and equal nodes share
    one.
    """
    trie: list[dict[int, int]] = [{}]
    for right in rights:
        node, before = trie[0], len(trie)
        for symbol in right:
            if symbol not in node:
                node[symbol] = len(trie)
                trie.append({})
            node = trie[node[symbol]]
        node[_END] = _END
        budget.spend(len(trie) - before)
    names: dict[int, int] = {}
    for index in reversed(range(len(trie))):
        edges = [edge for edge in sorted(trie[index].items()) if edge[0] != _END]
        tails: list[Right] = [(symbol,) for symbol, child in edges if _END in trie[child]]
        tails += [(symbol, names[child]) for symbol, child in edges if child in names]
        if len(tails) == 1 and len(tails[0]) == 1:
            names[index] = tails[0][0]
        elif tails and index:
            names[index] = helpers.setdefault(tuple(tails), first_helper + len(helpers))
    return tails


def _without_epsilon(rights: Sequence[Right], nullable: set[int]) -> list[Right]:
    kept = [right for right in rights if right]
    kept += [right[1:] for right in rights if len(right) == 2 and right[0] in nullable]
    kept += [right[:1] for right in rights if len(right) == 2 and right[1] in nullable]
    return kept


def _reachable(rules: Rules, start: int) -> list[int]:
    """List the symbols that `start` reaches, in ascending order, so that the terminals come first."""
    found, pending = {start}, [start]
    while pending:
        new = {symbol for right in rules[pending.pop()] for symbol in right} - found
        found |= new
        pending += new
    return sorted(found)
