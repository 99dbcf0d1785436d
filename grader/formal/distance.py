"""How many steps a form is from a target.

Knuth's generalisation of Dijkstra's algorithm (1977), run over dotted rules.
"""

from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush
from math import inf

from grader.formal.grammar import Grammar, SententialForm, Symbol
from grader.formal.rewriting import next_forms


class Distances:
    """The target is usually a word, but may hold variables."""

    def __init__(self, grammar: Grammar, target: SententialForm) -> None:
        self._length = len(target)
        # For a symbol and a position: where a substring that it derives can end, and in how few steps.
        self._ends: defaultdict[tuple[Symbol, int], dict[int, int]] = defaultdict(dict)
        for position, symbol in enumerate(target):
            self._ends[symbol, position][position + 1] = 0
        self._fill(grammar)

    def steps_from(self, form: SententialForm) -> int | None:
        """The length of a shortest derivation of the target from this form; None if there is none."""
        reached = {0: 0}
        for symbol in form:
            further: dict[int, int] = {}
            for position, steps in reached.items():
                for end, more in self._ends.get((symbol, position), {}).items():
                    if steps + more < further.get(end, inf):
                        further[end] = steps + more
            reached = further
        return reached.get(self._length)

    def _fill(self, grammar: Grammar) -> None:
        # An item (steps, rule, dot, start, end): the rule's first `dot` symbols derive target[start:end].
        queue = [(1, rule, 0, i, i) for rule in range(len(grammar.rules)) for i in range(self._length + 1)]
        settled = set()
        waiting: defaultdict[tuple[Symbol, int], list[tuple[int, int, int, int]]] = defaultdict(list)
        while queue:
            steps, rule, dot, start, end = heappop(queue)
            if (rule, dot, start, end) in settled:
                continue
            settled.add((rule, dot, start, end))
            left, right = grammar.rules[rule]
            if dot < len(right):
                waiting[right[dot], end].append((steps, rule, dot + 1, start))
                for further, more in self._ends[right[dot], end].items():
                    heappush(queue, (steps + more, rule, dot + 1, start, further))
            elif end not in self._ends[left, start]:
                self._ends[left, start][end] = steps
                for earlier, outer, outer_dot, outer_start in waiting[left, start]:
                    heappush(queue, (earlier + steps, outer, outer_dot, outer_start, end))


def has_two_trees(grammar: Grammar, derivation: Sequence[SententialForm]) -> bool:
    """Whether the word of this leftmost derivation has another: at some step, a second rule leads to it."""
    distances = Distances(grammar, derivation[-1])
    return any(
        sum(distances.steps_from(after) is not None for after in next_forms(grammar, form, "leftmost")) > 1
        for form in derivation
    )
