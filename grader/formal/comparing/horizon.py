"""A grammar's horizon: an estimate of how long words must be before all of its behaviour shows.

A wrong grammar can be right on all short words by counting: along a chain of variables, by doubling, or with
loops of coprime lengths. Such a grammar has a far horizon, and short words say little about it.
"""

from collections.abc import Iterator
from math import gcd, lcm

from grader.formal.numbered import NumberedGrammar


def horizon(grammar: NumberedGrammar) -> int:
    latest_rule = max((length for length, _, _ in grammar.first_uses), default=0)
    return max(latest_rule, _longest_without_loops(grammar), lcm(*_periods(grammar)))


def _longest_without_loops(grammar: NumberedGrammar) -> int:
    """Estimate the longest word derived without repeating a recursion. It is exact for a finite language."""
    shortest = grammar.shortest
    longest: dict[int, int] = {}
    for group in grammar.components:
        # Each member can reach every rule of its group, so credit it with the one that adds most letters.
        gains = [
            sum(longest.get(child, shortest[child]) for child in right) - shortest[symbol]
            for symbol in group
            for right in grammar.rules[symbol]
        ]
        gain = max(gains, default=0)
        longest |= {symbol: shortest[symbol] + gain for symbol in group}
    return max(longest.values(), default=0)


def _periods(grammar: NumberedGrammar) -> Iterator[int]:
    """Yield, for each recursive group, the greatest common divisor of the lengths that its loops add."""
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
