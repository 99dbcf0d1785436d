"""Tracing a finite automaton: one run of it, or the sets of states that all its runs are in."""

import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.exercises.automata.showing import braced, exhibits_of
from grader.exercises.exhibits import Exhibit
from grader.exercises.kinds.trace.machines import TracedMachine
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State
from grader.formal.regular.determinisation import Subsets
from grader.formal.regular.determinism import competing_transitions
from grader.formal.regular.runs import run
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_word
from grader.notation.machines.writing import write_transition
from grader.notation.traces.entries import Entry
from grader.notation.traces.finite import WrittenStates, read_automaton_run

_BUDGET = 5_000_000


class Situation(NamedTuple):
    states: frozenset[State]
    unread: Word


def is_dfa(automaton: Automaton) -> bool:
    reads_one = all(len(edge.label) == 1 for edge in automaton.transitions)
    return reads_one and len(automaton.starts) == 1 and not competing_transitions(automaton)


class _TracedAutomaton(TracedMachine[Situation]):
    noun = "automaton"

    def __init__(self, automaton: Automaton, word: Word, start: frozenset[State], has_choices: bool) -> None:
        super().__init__(word, Situation(start, word), has_choices)
        self.automaton = automaton

    def is_accepting(self, configuration: Situation) -> bool:
        return not configuration.unread and not configuration.states.isdisjoint(self.automaton.accepting)

    def exhibit(self) -> Exhibit:
        return exhibits_of(self.automaton)[0]

    def readings(self, answer: str) -> list[list[Entry[Situation]]]:
        written = read_automaton_run(answer, self.automaton, self.word)
        for entry in written:
            self._check(entry)
        # In a list of states alone, one that is left out would put all later ones on the wrong symbol.
        is_short = len(written) <= len(self.word) and any(entry.value.unread is None for entry in written)
        gaps = [len(written), *range(len(written) * is_short)]
        return [list(self._placed(written, gap)) for gap in gaps]

    def _placed(self, written: Sequence[Entry[WrittenStates]], gap: int) -> Iterator[Entry[Situation]]:
        for index, ((states, unread), line) in enumerate(written):
            yield Entry(
                Situation(states, self.word[index + (index >= gap) :] if unread is None else unread), line
            )

    def _check(self, entry: Entry[WrittenStates]) -> None:
        """Raise a NotationError if this is not the sort of configuration that is asked for."""


class TracedPath(_TracedAutomaton):
    how_to_write = "Write pairs of the state and the unread input, with ⊢ or a new line between them."
    example = "(p, xy) ⊢ (q, y) ⊢ (p, ε)"

    def __init__(self, automaton: Automaton, word: Word) -> None:
        if len(automaton.starts) > 1:
            raise ValueError('run: an automaton with several start states can only be traced with "sets".')
        super().__init__(automaton, word, frozenset(automaton.starts), not is_dfa(automaton))
        self._reads_one = all(len(edge.label) == 1 for edge in automaton.transitions)
        if self._reads_one:
            self.how_to_write += " A list of the states will do too."

    def steps(self, configuration: Situation) -> list[tuple[str, Situation]]:
        (state,), unread = configuration
        return [
            (write_transition(edge), Situation(frozenset([edge.target]), unread[len(edge.label) :]))
            for edge in self.automaton.leaving[state]
            if unread[: len(edge.label)] == edge.label
        ]

    def best_run(self) -> list[Situation]:
        found = [self.initial]
        for edge in run(self.automaton, self.word, Budget(_BUDGET)).path:
            found.append(Situation(frozenset([edge.target]), found[-1].unread[len(edge.label) :]))
        return found

    def write(self, configuration: Situation) -> str:
        return f"({min(configuration.states)}, {write_word(configuration.unread)})"

    def rules(self) -> list[str]:
        return ["A configuration is the state and the input that is still unread."]

    def _check(self, entry: Entry[WrittenStates]) -> None:
        if len(entry.value.states) != 1:
            raise NotationError(
                "Follow one run, which is in one state at a time. Stop where it is stuck.", entry.line
            )
        if entry.value.unread is None and not self._reads_one:
            raise NotationError("Write the unread input with each state, as in (q0, abb).", entry.line)


class TracedSets(_TracedAutomaton):
    how_to_write = "Write the sets in braces, with commas, ⊢ or new lines between them."
    example = "{p}, {p, q}, {q}, ∅"

    def __init__(self, automaton: Automaton, word: Word) -> None:
        if any(len(edge.label) > 1 for edge in automaton.transitions):
            raise ValueError(
                'run: an edge reads several symbols, so ask for one run, with "accepting" or "any".'
            )
        self._subsets = Subsets(automaton, Budget(sys.maxsize))  # The answer's length bounds the work.
        super().__init__(automaton, word, self._subsets.start, has_choices=False)

    def steps(self, configuration: Situation) -> list[tuple[str, Situation]]:
        states, unread = configuration
        if not unread:
            return []
        reached = self._subsets.step(states, unread[0])
        return [(f"read {unread[0]}", Situation(reached, unread[1:]))]

    def is_over(self, configuration: Situation) -> bool:
        return not configuration.unread or not configuration.states

    def best_run(self) -> list[Situation]:
        found = [self.initial]
        while not self.is_over(found[-1]):
            found += self.successors(found[-1])
        return found

    def write(self, configuration: Situation) -> str:
        states = (state for state in self.automaton.states if state in configuration.states)
        return f"({braced(states)}, {write_word(configuration.unread)})"

    def rules(self) -> list[str]:
        rules = [
            "Give the set of all states that the automaton can be in, at the start and after each symbol."
        ]
        if not all(edge.label for edge in self.automaton.transitions):
            rules.append("Each set includes the states that ε-moves lead to.")
        return rules
