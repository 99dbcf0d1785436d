"""How long a word must be before everything in a grammar has had its effect.

A grammar can be right on all short words by counting: along a chain of variables, by doubling, or round loops
whose lengths have no common factor. Such a grammar has a far horizon, and short words say little about it.
"""

from collections.abc import Iterator
from math import gcd, lcm

from grader.formal.numbered import NumberedGrammar


def horizon(grammar: NumberedGrammar) -> int:
    latest_rule = max((length for length, _, _ in grammar.first_uses), default=0)
    return max(latest_rule, _longest_without_loops(grammar), lcm(*_periods(grammar)))


def _longest_without_loops(grammar: NumberedGrammar) -> int:
    """About the longest word in which no recursion is repeated. For a finite language, the longest."""
    shortest = grammar.shortest
    longest: dict[int, int] = {}
    for group in grammar.components:
        # Any member of the group can go to the rule that gains most over a shortest word.
        gains = [
            sum(longest.get(child, shortest[child]) for child in right) - shortest[symbol]
            for symbol in group
            for right in grammar.rules[symbol]
        ]
        gain = max(gains, default=0)
        longest |= {symbol: shortest[symbol] + gain for symbol in group}
    return max(longest.values(), default=0)


def _periods(grammar: NumberedGrammar) -> Iterator[int]:
    """For each recursive group, the greatest common divisor of the letters that its loops add."""
    for group in grammar.components:
        members, period = set(group), 0
        added, queue = {group[0]: 0}, [group[0]]
        for symbol in queue:
            for right in grammar.rules[symbol]:
                for child in filter(members.__contains__, right):
                    letters = added[symbol] + grammar.shortest_of(right) - grammar.shortest[child]
                    if child not in added:
                        added[child] = letters
                        queue.append(child)
                    period = gcd(period, letters - added[child])
        if period:
            yield period
