"""The length of a shortest derivation from a sentential form to a target.

This is Knuth's generalisation of Dijkstra's algorithm (1977), run over dotted rules.
"""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import product
from math import inf

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, SententialForm, Symbol
from grader.formal.parsing.rewriting import next_forms

# An item (rule, dot, start, end): the rule's first `dot` symbols derive target[start:end].
_Item = tuple[int, int, int, int]

MAX_WORK = 1_500_000


class Distances:
    """The fewest derivation steps from any form to one target. Raises BudgetSpentError past MAX_WORK.

    The target is usually a word, but may hold variables.
    """

    def __init__(self, grammar: Grammar, target: SententialForm) -> None:
        self._length = len(target)
        # For a symbol and a position: where a substring that it derives can end, and in how few steps.
        self._ends: defaultdict[tuple[Symbol, int], dict[int, int]] = defaultdict(dict)
        for position, symbol in enumerate(target):
            self._ends[symbol, position][position + 1] = 0
        self._fill(grammar, Budget(MAX_WORK))

    def steps_from(self, form: SententialForm, budget: Budget | None = None) -> int | None:
        """The length of a shortest derivation of the target from this form; None if there is none."""
        reached = {0: 0}
        for symbol in form:
            further: dict[int, int] = {}
            for position, steps in reached.items():
                ends = self._ends.get((symbol, position), {})
                if budget:
                    budget.spend(2 + len(ends))
                for end, more in ends.items():
                    if steps + more < further.get(end, inf):
                        further[end] = steps + more
            reached = further
        return reached.get(self._length)

    def _fill(self, grammar: Grammar, budget: Budget) -> None:
        fewest: dict[_Item, int] = {}
        queue: list[tuple[int, _Item]] = []
        waiting: defaultdict[tuple[Symbol, int], list[tuple[int, int, int, int]]] = defaultdict(list)

        def reach(item: _Item, steps: int) -> None:
            if steps < fewest.get(item, inf):
                budget.spend(10)
                fewest[item] = steps
                heappush(queue, (steps, item))

        for rule, position in product(range(len(grammar.rules)), range(self._length + 1)):
            reach((rule, 0, position, position), 1)
        while queue:
            steps, item = heappop(queue)
            if steps > fewest[item]:
                continue
            rule, dot, start, end = item
            left, right = grammar.rules[rule]
            if dot < len(right):
                waiting[right[dot], end].append((steps, rule, dot + 1, start))
                budget.spend(len(self._ends[right[dot], end]))
                for further, more in self._ends[right[dot], end].items():
                    reach((rule, dot + 1, start, further), steps + more)
            elif end not in self._ends[left, start]:
                self._ends[left, start][end] = steps
                budget.spend(len(waiting[left, start]))
                for earlier, outer, outer_dot, outer_start in waiting[left, start]:
                    reach((outer, outer_dot, outer_start, end), earlier + steps)


def has_two_trees(grammar: Grammar, derivation: Sequence[SententialForm]) -> bool:
    """Whether the word of this leftmost derivation has a second one.

    It has if, at some step, two different rules both lead on to the word.
    """
    distances, budget = Distances(grammar, derivation[-1]), Budget(MAX_WORK)
    options = (next_forms(grammar, form, "leftmost") for form in derivation)
    return any(sum(distances.steps_from(after, budget) is not None for after in step) > 1 for step in options)
