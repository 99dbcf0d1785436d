"""A pushdown automaton in the drawing editor. A run shows one path: it accepts, or gets furthest."""

from collections.abc import Iterator
from functools import cached_property

from grader.exercises.pda_runs import affordable_run, tell_ending
from grader.exercises.sketches.sketch import Fault, Frame, Playback, Sketch, Strip, after_move
from grader.exercises.wording import spelled
from grader.formal.budget import BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.determinism import competing_moves
from grader.formal.pushdown.runs import PdaRun
from grader.notation.grammars.forms import read_word
from grader.notation.machines.graph import MachineGraph
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES, read_pda
from grader.notation.machines.pushdown.writing import edge_of, pda_graph, quoted_symbols, write_symbols


class PushdownSketch(Sketch):
    @cached_property
    def machine(self) -> Pda:
        rules = self.rules
        stack_start = None if rules.stack_start is None else tuple(rules.stack_start)
        return read_pda(self.text, rules.alphabet, stack_start, rules.acceptance).pda

    def writings(self) -> Iterator[tuple[MachineGraph[str], list[str]]]:
        pda, rules = self.machine, self.rules
        accept = [f"accept by: {ACCEPTANCE_NAMES[pda.acceptance]}"] * (rules.acceptance is None)
        for write in (write_symbols, quoted_symbols):
            yield pda_graph(pda, write), accept
            stack = write(pda.stack_start) if pda.stack_start else "none"
            yield pda_graph(pda, write), [f"stack: {stack}", *accept]

    def faults(self) -> Iterator[Fault]:
        yield from self.foreign_symbols((edge_of(move), move.read) for move in self.machine.moves)
        yield from self.choices(
            (edge_of(one), edge_of(other)) for one, other in competing_moves(self.machine)
        )

    def run(self, text: str) -> Playback:
        pda = self.machine
        word = read_word(text, sorted({*(self.rules.alphabet or ()), *pda.alphabet}))
        if (found := affordable_run(pda, word)) is None:
            raise BudgetSpentError
        summary = (
            f"It {'accepts' if found.accepted else 'rejects'} {spelled(word)}. {tell_ending(pda, found)}"
        )
        return Playback(found.accepted, summary.replace("`", ""), _frames(found, word))


def _frames(run: PdaRun, word: Word) -> Iterator[Frame]:
    for move, (state, unread, stack) in zip((None, *run.moves), run.configurations, strict=True):
        shown = Strip.around("Stack", stack, 0)
        detail = f"The stack is {' '.join(shown.cells) or 'empty'}."
        strips = [Strip.around("Input", word, len(word) - len(unread)), shown]
        yield after_move(edge_of(move) if move else None, state, strips, detail)
