"""The subset construction (Rabin and Scott). It can make 2^n states, so it runs under a budget."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, State, Transition, spell_out

Subset: TypeAlias = frozenset[State]

# The fixed work of one step. Each state that the step visits costs one unit more.
STEP_COST = 8


class Subsets:
    """The DFA of the subset construction, with its states built on demand."""

    def __init__(self, automaton: Automaton, budget: Budget) -> None:
        self.nfa = spell_out(automaton)
        self._budget = budget
        self._epsilon_moves: dict[State, list[State]] = {}
        self._reading: dict[Terminal, dict[State, list[State]]] = {}
        for source, label, target in self.nfa.transitions:
            moves = self._reading.setdefault(label[0], {}) if label else self._epsilon_moves
            moves.setdefault(source, []).append(target)
        self._steps: dict[tuple[Subset, Terminal], Subset] = {}
        self._known: dict[Subset, Subset] = {}
        self.start = self.closure(self.nfa.starts)

    def accepts(self, subset: Subset) -> bool:
        return not self.nfa.accepting.isdisjoint(subset)

    def step(self, subset: Subset, terminal: Terminal) -> Subset:
        self._budget.spend(STEP_COST)
        if (subset, terminal) not in self._steps:
            self._budget.spend(len(subset))
            moves = self._reading.get(terminal, {})
            targets = [target for state in subset if state in moves for target in moves[state]]
            self._steps[subset, terminal] = self.closure(targets)
        return self._steps[subset, terminal]

    def closure(self, states: Iterable[State]) -> Subset:
        """Return the ε-closure of the states."""
        pending, found = list(states), set[State]()
        for state in pending:
            if state not in found:
                found.add(state)
                pending.extend(self._epsilon_moves.get(state, ()))
        self._budget.spend(len(pending))
        # Equal subsets become one object, which saves memory and makes comparing them free.
        subset = frozenset(found)
        return self._known.setdefault(subset, subset)


@dataclass(frozen=True)
class Determinisation:
    nfa: Automaton
    dfa: Automaton
    subsets: Mapping[State, Subset]
    """The states of `nfa` that each state of `dfa` stands for."""


def determinise(automaton: Automaton, budget: Budget, alphabet: Iterable[Terminal] = ()) -> Determinisation:
    """Build a complete DFA over the automaton's alphabet and `alphabet`. Raises BudgetSpentError."""
    subsets = Subsets(automaton, budget)
    terminals = sorted({*alphabet, *automaton.alphabet})
    found, names = [subsets.start], {subsets.start: "d0"}
    edges = []
    for subset in found:
        for terminal in terminals:
            target = subsets.step(subset, terminal)
            if target not in names:
                names[target] = f"d{len(names)}"
                found.append(target)
            edges.append(Transition(names[subset], (terminal,), names[target]))
    dfa = Automaton.of(["d0"], (names[subset] for subset in found if subsets.accepts(subset)), edges)
    return Determinisation(subsets.nfa, dfa, {name: subset for subset, name in names.items()})
