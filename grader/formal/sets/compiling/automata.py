"""The closure operations on regular languages. Each result is a minimal complete DFA."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, Transition, rename, reverse
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.minimisation import minimise

_State = TypeVar("_State", bound=Hashable)
_EDGE_COST = 12


class NotCompiledError(BudgetSpentError):
    """No construction here applies to the set."""


class DfaBuilder:
    def __init__(self, alphabet: Sequence[Terminal], budget: Budget) -> None:
        self.alphabet, self.budget = alphabet, budget
        self.everything = self.explore(0, lambda state, letter: 0, lambda state: True)

    def minimal(self, automaton: Automaton) -> Automaton:
        self.budget.spend(_EDGE_COST * (10 + len(automaton.transitions)))
        return minimise(determinise(automaton, self.budget, self.alphabet).dfa, self.budget).dfa

    def explore(
        self, start: _State, step: Callable[[_State, Terminal], _State], accepts: Callable[[_State], bool]
    ) -> Automaton:
        """Build the DFA whose states are the values that `step` can reach."""
        found, names, edges = [start], {start: "0"}, []
        for state in found:
            self.budget.spend(2 * _EDGE_COST * len(self.alphabet))
            for letter in self.alphabet:
                if (target := step(state, letter)) not in names:
                    names[target] = str(len(names))
                    found.append(target)
                edges.append(Transition(names[state], (letter,), names[target]))
        dfa = Automaton.of(["0"], (names[state] for state in found if accepts(state)), edges)
        return minimise(dfa, self.budget).dfa

    def of_words(self, words: Sequence[Word]) -> Automaton:
        return self.minimal(Automaton.of(["start"], ["end"], (Transition("start", w, "end") for w in words)))

    def product(self, one: Automaton, other: Automaton, keeps: Callable[[bool, bool], bool]) -> Automaton:
        first, second = moves_of(one), moves_of(other)
        return self.explore(
            (one.starts[0], other.starts[0]),
            lambda pair, letter: (first[pair[0], letter], second[pair[1], letter]),
            lambda pair: keeps(pair[0] in one.accepting, pair[1] in other.accepting),
        )

    def complement(self, dfa: Automaton) -> Automaton:
        return Automaton(dfa.states, dfa.starts, frozenset(dfa.states) - dfa.accepting, dfa.transitions)

    def reversal(self, dfa: Automaton) -> Automaton:
        return self.minimal(reverse(dfa))

    def concatenation(self, *parts: Automaton) -> Automaton:
        edges, ends = list[Transition](), ["start"]
        for number, part in enumerate(parts):
            copy = rename(part, {state: f"{number}.{state}" for state in part.states})
            edges += (*(Transition(end, (), copy.starts[0]) for end in ends), *copy.transitions)
            ends = sorted(copy.accepting)
        return self.minimal(Automaton.of(["start"], ends, edges))

    def star(self, dfa: Automaton, *, at_least_once: bool = False) -> Automaton:
        back = (Transition(state, (), "start") for state in sorted(dfa.accepting))
        edges = (Transition("start", (), dfa.starts[0]), *dfa.transitions, *back)
        return self.minimal(Automaton.of(["start"], dfa.accepting if at_least_once else ["start"], edges))


def moves_of(dfa: Automaton) -> dict[tuple[str, Terminal], str]:
    return {(source, label[0]): target for source, label, target in dfa.transitions}
