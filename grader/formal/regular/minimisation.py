"""Smaller automata for the same language."""

from collections import Counter
from dataclasses import dataclass
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.regular.automata import Automaton, State, Transition, reachable_states, rename, renumber

Partition: TypeAlias = tuple[tuple[State, ...], ...]


@dataclass(frozen=True)
class Minimisation:
    dfa: Automaton
    rounds: tuple[Partition, ...]
    """Round n groups the states that no word of up to n symbols tells apart. Last round's group i is qi."""


def minimise(dfa: Automaton, budget: Budget) -> Minimisation:
    """Minimise by Moore's partition refinement. The DFA must be complete, with every state reachable."""
    targets = {state: [edge.target for edge in sorted(dfa.leaving[state])] for state in dfa.states}
    rounds = [_groups({state: (state in dfa.accepting,) for state in dfa.states})]
    while True:
        budget.spend(len(dfa.transitions))
        number = {state: index for index, group in enumerate(rounds[-1]) for state in group}
        finer = _groups({state: tuple(number[s] for s in (state, *targets[state])) for state in dfa.states})
        if len(finer) == len(rounds[-1]):
            return Minimisation(
                rename(dfa, {state: f"q{number[state]}" for state in dfa.states}), tuple(rounds)
            )
        rounds.append(finer)


def _groups(signatures: dict[State, tuple[int, ...]]) -> Partition:
    groups: dict[tuple[int, ...], list[State]] = {}
    for state, signature in signatures.items():
        groups.setdefault(signature, []).append(state)
    return tuple(tuple(group) for group in groups.values())


def contract_empty_moves(automaton: Automaton) -> Automaton:
    """Merge the two ends of each ε-move that is its source's only exit or its target's only entry."""
    while True:
        edges = [edge for edge in automaton.transitions if edge.label or edge.source != edge.target]
        exits = Counter([*(edge.source for edge in edges), *automaton.accepting])
        entries = Counter([*(edge.target for edge in edges), *automaton.starts])
        merged: dict[State, State] = {}
        for source, label, target in edges:
            untouched = source not in merged and target not in merged
            if not label and untouched and (exits[source] == 1 or entries[target] == 1):
                merged[source] = merged[target] = source
        if not merged:
            return _in_reading_order(automaton, edges)
        automaton = rename(automaton, {state: merged.get(state, state) for state in automaton.states})


def _in_reading_order(automaton: Automaton, edges: list[Transition]) -> Automaton:
    return renumber(Automaton.of(automaton.starts, automaton.accepting, edges, reachable_states(automaton)))
