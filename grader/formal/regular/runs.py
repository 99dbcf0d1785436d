"""Running an automaton on one word, with its states and transitions as they were written."""

from dataclasses import dataclass
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State, Transition

Configuration: TypeAlias = tuple[State, int]


@dataclass(frozen=True)
class Run:
    """A shortest accepting path or, if there is none, a path that reads as much of the word as possible."""

    accepted: bool
    start: State
    path: tuple[Transition, ...]
    read: int
    """How many symbols the path reads."""
    ends: tuple[State, ...]
    """Every state that the automaton can be in after reading those symbols."""


def reached_on(automaton: Automaton, word: Word, budget: Budget) -> dict[Configuration, Transition | None]:
    """Find each (state, symbols read) breadth first, with the transition by which it is first reached."""
    came_by: dict[Configuration, Transition | None] = {(state, 0): None for state in automaton.starts}
    found = list(came_by)
    for state, read in found:
        budget.spend(1 + len(automaton.leaving[state]))
        for edge in automaton.leaving[state]:
            further = read + len(edge.label)
            if word[read:further] == edge.label and (edge.target, further) not in came_by:
                came_by[edge.target, further] = edge
                found.append((edge.target, further))
    return came_by


def run(automaton: Automaton, word: Word, budget: Budget) -> Run:
    """Run the automaton, which must have a start state."""
    came_by = reached_on(automaton, word, budget)
    furthest = max(read for _, read in came_by)
    ends = tuple(state for state, read in came_by if read == furthest)
    accepting = [state for state in ends if state in automaton.accepting and furthest == len(word)]
    state, read = (accepting or ends)[0], furthest
    backwards = []
    while last := came_by[state, read]:
        backwards.append(last)
        state, read = last.source, read - len(last.label)
    return Run(bool(accepting), state, tuple(reversed(backwards)), furthest, ends)
