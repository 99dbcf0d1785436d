"""A finite automaton in the drawing editor. A run shows every state that it can be in."""

from collections.abc import Iterator
from functools import cached_property

from grader.exercises.automata.evidence import RUNNING_BUDGET
from grader.exercises.sketches.sketch import Fault, Frame, Playback, Sketch, Strip, ends_of
from grader.exercises.wording import listed, spelled
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.formal.regular.determinism import competing_transitions
from grader.formal.regular.runs import reached_on, run
from grader.notation.grammars.forms import read_word
from grader.notation.machines.graph import Edge, MachineGraph
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.writing import write_label


class FiniteSketch(Sketch):
    @cached_property
    def machine(self) -> Automaton:
        return read_automaton(self.text, self.rules.alphabet).automaton

    def writings(self) -> Iterator[tuple[MachineGraph[str], list[str]]]:
        automaton = self.machine
        accepting = tuple(state for state in automaton.states if state in automaton.accepting)
        edges = tuple(map(_edge, automaton.transitions))
        yield MachineGraph(automaton.states, automaton.starts, accepting, edges), []

    def faults(self) -> Iterator[Fault]:
        automaton, rules = self.machine, self.rules
        if len(automaton.starts) > 1 and not rules.several_starts:
            yield Fault(f"There are {len(automaton.starts)} start states, but there must be one.")
        yield from self.foreign_symbols((_edge(move), move.label) for move in automaton.transitions)
        yield from self.choices((_edge(one), _edge(other)) for other, one in competing_transitions(automaton))
        for move in automaton.transitions:
            edge, where = _edge(move), f"from {move.source} to {move.target}"
            if not move.label and not rules.epsilon_moves:
                yield Fault(f"The ε-move {where} is not allowed in this task.", [ends_of(edge)])
            if len(move.label) > 1 and not rules.word_edges:
                message = f"The label {edge.label} {where} is a word. Put commas between single symbols."
                yield Fault(message, [ends_of(edge)])

    def run(self, text: str) -> Playback:
        word = read_word(text, sorted({*(self.rules.alphabet or ()), *self.machine.alphabet}))
        found = run(self.machine, word, Budget(RUNNING_BUDGET))
        if found.accepted:
            summary = f"It accepts {spelled(word)}."
        elif found.read < len(word):
            summary = f"It rejects {spelled(word)}: no transition goes on with {word[found.read]}."
        else:
            summary = f"It rejects {spelled(word)}: the word does not end in an accepting state."
        return Playback(found.accepted, summary, self._frames(word))

    def _frames(self, word: Word) -> Iterator[Frame]:
        states: dict[int, list[State]] = {}
        arrows: dict[int, dict[tuple[State, State], None]] = {}
        for state, read in reached_on(self.machine, word, Budget(RUNNING_BUDGET)):
            states.setdefault(read, []).append(state)
            for _, label, target in self.machine.leaving[state]:
                if word[read : read + len(label)] == label:
                    arrows.setdefault(read + len(label), {})[state, target] = None
        for read, active in sorted(states.items()):
            opening = f"Read {word[read - 1]}. Now in" if read else "Starts in"
            strips = [Strip.around("Input", word, read)]
            yield Frame(active, list(arrows.get(read, ())), strips, f"{opening} {listed(active)}.")


def _edge(move: Transition) -> Edge[str]:
    return Edge(move.source, write_label(move.label), move.target)
