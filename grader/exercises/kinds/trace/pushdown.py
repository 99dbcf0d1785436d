"""Tracing a pushdown automaton."""

from grader.exercises.exhibits import Exhibit
from grader.exercises.kinds.trace.machines import TracedMachine
from grader.exercises.shown_pda import conventions_of, pda_exhibit
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.pushdown.automata import Pda, PdaConfiguration
from grader.formal.pushdown.runs import best_run
from grader.notation.machines.pushdown.writing import write_move
from grader.notation.traces.entries import Entry
from grader.notation.traces.pushdown import read_pda_run, write_pda_configuration

_BUDGET = 300_000


class TracedPda(TracedMachine[PdaConfiguration]):
    noun = "automaton"
    how_to_write = (
        "Write triples of the state, the unread input and the stack, with ⊢ or a new line between them."
    )
    example = "(p, xy, Z) ⊢ (p, y, XZ) ⊢ (q, ε, Z)"

    def __init__(self, pda: Pda, word: Word) -> None:
        super().__init__(word, pda.initial(word), has_choices=True)
        self._pda = pda

    def steps(self, configuration: PdaConfiguration) -> list[tuple[str, PdaConfiguration]]:
        return [(write_move(move), following) for move, following in self._pda.steps(configuration)]

    def successors(self, configuration: PdaConfiguration) -> list[PdaConfiguration]:
        return [following for _, following in self._pda.steps(configuration)]

    def is_accepting(self, configuration: PdaConfiguration) -> bool:
        return self._pda.is_accepting(configuration)

    def best_run(self) -> list[PdaConfiguration]:
        return list(best_run(self._pda, self.word, Budget(_BUDGET)).configurations)

    def readings(self, answer: str) -> list[list[Entry[PdaConfiguration]]]:
        return [read_pda_run(answer, self._pda, self.word)]

    def write(self, configuration: PdaConfiguration) -> str:
        return write_pda_configuration(configuration)

    def exhibit(self) -> Exhibit:
        return pda_exhibit(self._pda)

    def rules(self) -> list[str]:
        return [
            "A label a, X → YZ reads a, pops X and pushes YZ. A stack is written with its top on the left.",
            conventions_of(self._pda),
        ]
