"""Turning a grammar that is not self-embedding into a finite automaton.

A grammar is self-embedding if some A derives α A β with terminals on both sides. If none does, the language
is regular (Chomsky), since each group of mutually recursive variables recurses only on the left or only on
the right. That covers left-linear, right-linear and finite grammars, and any mixture of them.
"""

from grader.formal.budget import Budget
from grader.formal.numbered import NumberedGrammar
from grader.formal.regular.automata import Automaton, Transition

_EDGE_COST = 20


def is_self_embedding(grammar: NumberedGrammar) -> bool:
    return not _recursing_at(grammar, 0).isdisjoint(_recursing_at(grammar, 1))


def automaton_of(grammar: NumberedGrammar, budget: Budget) -> Automaton:
    """Build an automaton for a grammar that is not self-embedding. It can be exponentially larger.

    Start with one edge labelled by the start variable. Replace each edge labelled by a variable with a path
    for each of its rules, until only terminals are left.

    Right recursion comes back to the same variable and target, and left recursion to the same source and
    variable. New states are named after those pairs, so a recursion becomes a loop.
    """
    on_the_left = _recursing_at(grammar, 0)
    states: dict[tuple[str, int, int], int] = {}
    edges = [Transition("0", (), "1")] if grammar.has_empty_word else []
    pending = [] if grammar.start is None else [(0, grammar.start, 1)]

    def state(role: str, symbol: int, anchor: int) -> int:
        return states.setdefault((role, symbol, anchor), len(states) + 2)

    done = set()
    while pending:
        budget.spend(_EDGE_COST)
        if (edge := pending.pop()) in done:
            continue
        done.add(edge)
        source, symbol, target = edge
        if symbol < len(grammar.terminals):
            edges.append(Transition(str(source), (grammar.terminals[symbol],), str(target)))
        elif symbol in on_the_left and target != (after := state("after", symbol, source)):
            edges.append(Transition(str(after), (), str(target)))
            pending.append((source, symbol, after))
        elif symbol not in on_the_left and source != (before := state("before", symbol, target)):
            edges.append(Transition(str(source), (), str(before)))
            pending.append((before, symbol, target))
        else:
            for right in grammar.rules[symbol]:
                if len(right) == 1:
                    pending.append((source, right[0], target))
                    continue
                first, second = right
                between = (
                    state("after", first, source)
                    if symbol in on_the_left
                    else state("before", second, target)
                )
                pending += [(source, first, between), (between, second, target)]
    return Automaton.of(["0"], ["1"], edges)


def _recursing_at(grammar: NumberedGrammar, position: int) -> set[int]:
    """Return the variables of every recursive group that recurses at this position of a rule A -> B C.

    Position 0 is recursion on the left, and 1 on the right.
    """
    found: set[int] = set()
    for group in map(set, grammar.components):
        if any(
            len(right) == 2 and right[position] in group for left in group for right in grammar.rules[left]
        ):
            found |= group
    return found
