"""The language that a repair must reach, as its minimal DFA.

The minimal DFA depends on the language alone, so no search can tell how the reference was written.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, trim
from grader.formal.regular.automaton_comparison import Difference, shortest_difference
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.minimisation import minimise

START = 0


@dataclass(frozen=True)
class Target:
    """Its states are numbers from START. We call them classes, as Myhill and Nerode do."""

    alphabet: tuple[Terminal, ...]
    moves: tuple[Mapping[Terminal, int], ...]
    accepting: frozenset[int]
    dead: int
    """The class from which no word is accepted. It is there even if only foreign symbols lead to it."""
    dfa: Automaton

    @classmethod
    def of(cls, reference: Automaton, alphabet: Iterable[Terminal], budget: Budget) -> Self:
        """Raises BudgetSpentError."""
        dfa = minimise(determinise(reference, budget, alphabet).dfa, budget).dfa
        number = {state: index for index, state in enumerate(dfa.states)}
        moves = [{edge.label[0]: number[edge.target] for edge in dfa.leaving[state]} for state in dfa.states]
        accepting = frozenset(number[state] for state in dfa.accepting)
        traps = (n for n, row in enumerate(moves) if n not in accepting and set(row.values()) <= {n})
        if (dead := next(traps, len(moves))) == len(moves):
            moves.append(dict.fromkeys(dfa.alphabet, dead))
        return cls(dfa.alphabet, tuple(moves), accepting, dead, dfa)

    @cached_property
    def trimmed(self) -> Automaton:
        return trim(self.dfa)

    def after(self, word: Word, origin: int = START) -> int:
        for terminal in word:
            origin = self.moves[origin].get(terminal, self.dead)
        return origin

    def has(self, word: Word) -> bool:
        return self.after(word) in self.accepting

    def difference(self, answer: Automaton, budget: Budget) -> Difference:
        """The exact comparison. Raises BudgetSpentError where that is undecided."""
        budget.spend(10 * len(answer.transitions) + 3 * len(self.trimmed.transitions))
        difference = shortest_difference(self.trimmed, answer, budget)
        if difference.equal is None:
            raise BudgetSpentError
        return difference
