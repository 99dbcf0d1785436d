"""From an automaton to a regular expression by state elimination (Brzozowski and McCluskey)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.regular.automata import Automaton, State, fresh_states, trim
from grader.formal.regular.regex import EPSILON, NOTHING, Regex, symbol
from grader.formal.regular.regex_algebra import concatenation, star, union

Edges: TypeAlias = Mapping[tuple[State, State], Regex]


@dataclass(frozen=True)
class Elimination:
    start: State
    end: State
    initial: Edges
    steps: tuple[tuple[State, Edges], ...]
    """Each eliminated state, with the edges that remained afterwards."""
    regex: Regex


def eliminate_states(automaton: Automaton, budget: Budget) -> Elimination:
    """Find a regular expression for the automaton, with a record of each step.

    Raises BudgetSpentError, since the expression can be exponentially larger than the automaton.
    """
    automaton = trim(automaton)
    start, end = (
        next(fresh_states(automaton.states, name)) if name in automaton.states else name
        for name in ("start", "end")
    )
    initial = {(start, state): EPSILON for state in automaton.starts}
    for source, label, target in automaton.transitions:
        word = concatenation(*map(symbol, label))
        initial[source, target] = union(initial.get((source, target), NOTHING), word)
    initial |= {(state, end): EPSILON for state in automaton.states if state in automaton.accepting}

    edges: Edges = initial
    remaining, steps = list(automaton.states), []
    while remaining:
        budget.spend(len(edges))
        state = _cheapest(remaining, edges)
        remaining.remove(state)
        edges = _bypass(state, edges, budget)
        steps.append((state, edges))
    return Elimination(start, end, initial, tuple(steps), edges.get((start, end), NOTHING))


def _bypass(state: State, edges: Edges, budget: Budget) -> Edges:
    """Remove the state, and replace each path p -> state -> q by a direct edge."""
    loop = star(edges.get((state, state), NOTHING))
    entries = [(p, regex) for (p, q), regex in edges.items() if q == state != p]
    exits = [(q, regex) for (p, q), regex in edges.items() if p == state != q]
    kept = {ends: regex for ends, regex in edges.items() if state not in ends}
    for p, before in entries:
        for q, after in exits:
            kept[p, q] = union(kept.get((p, q), NOTHING), concatenation(before, loop, after))
            budget.spend(kept[p, q].size)
    return kept


def _cheapest(states: list[State], edges: Edges) -> State:
    """Choose the state whose removal copies the least text (the weight of Delgado and Morais)."""
    entries: dict[State, list[int]] = {state: [] for state in states}
    exits: dict[State, list[int]] = {state: [] for state in states}
    for (p, q), regex in edges.items():
        if p != q:
            exits.setdefault(p, []).append(regex.size)
            entries.setdefault(q, []).append(regex.size)

    def weight(state: State) -> int:
        ins, outs = entries[state], exits[state]
        loop = edges[state, state].size if (state, state) in edges else 0
        return sum(ins) * (len(outs) - 1) + sum(outs) * (len(ins) - 1) + loop * (len(ins) * len(outs) - 1)

    return min(states, key=weight)
