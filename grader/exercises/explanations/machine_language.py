"""The language of a pushdown automaton or a Turing machine that a question shows."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from typing import Self

from grader.exercises.exhibits import Exhibit
from grader.exercises.explanations.variables import Explanation
from grader.exercises.shown_pda import conventions_of, pda_exhibit, run_exhibit
from grader.exercises.shown_turing import tape_table, turing_exhibit
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.comparison import tidy_grammar_of
from grader.formal.pushdown.runs import accepts, best_run
from grader.formal.turing.configurations import replay
from grader.formal.turing.machine import TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import TuringRun, simulate
from grader.notation.errors import NotationError
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.turing.reading import read_turing_machine
from grader.notation.warnings import ReadingWarning

_MOST_STEPS, _STEPS_SHOWN = 100_000, 40
_EXPLAINING_BUDGET = 300_000
_HOW_IT_RUNS = "It accepts on entering a final state. The tape has no ends, and □ is the blank."


@dataclass(frozen=True)
class MachineLanguage:
    """It offers what questions use of a GivenLanguage."""

    key: str
    value: Pda | TuringMachine
    alphabet: tuple[Terminal, ...]
    warnings: Sequence[ReadingWarning]

    @classmethod
    def read(cls, key: str, text: str, alphabet: Sequence[Terminal]) -> Self:
        """Raises ValueError, with a message for the author."""
        if key == "machine" and not alphabet:
            raise ValueError("alphabet: list the input symbols, since a Turing machine does not show them.")
        try:
            if key == "pda":
                pushdown = read_pda(text, alphabet or None)
                return cls(key, pushdown.pda, tuple(pushdown.pda.alphabet), pushdown.warnings)
            turing = read_turing_machine(text, alphabet)
            return cls(key, turing.machine, tuple(alphabet), turing.warnings)
        except NotationError as error:
            raise ValueError(f"{key}: {error}") from error

    @cached_property
    def grammar(self) -> Grammar | None:
        """None for a Turing machine, and for a pushdown automaton that is too large."""
        return tidy_grammar_of(self.value) if isinstance(self.value, Pda) else None

    def contains(self, word: Word, budget: Budget) -> bool:
        """Raises BudgetSpentError if that is not known, as for a run that neither halts nor repeats."""
        if isinstance(self.value, Pda):
            return accepts(self.value, word, budget)
        return self._run(self.value, word, budget).ending == "accepts"

    def by_length(self, budget: Budget) -> Iterator[Iterator[Word]]:
        for length in count():
            words = product(sorted(self.alphabet), repeat=length)
            yield (word for word in words if self.contains(word, budget))

    def exhibits(self, caption: str = "") -> list[Exhibit]:
        if isinstance(self.value, Pda):
            return [pda_exhibit(self.value, caption or conventions_of(self.value))]
        return [turing_exhibit(self.value, caption or _HOW_IT_RUNS)]

    def why(self, word: Word) -> Explanation:
        """The run that settles whether the word is accepted. Empty if it is too costly to show."""
        budget = Budget(_EXPLAINING_BUDGET)
        with suppress(BudgetSpentError):
            if isinstance(self.value, Pda):
                found = best_run(self.value, word, budget)
                caption = "An accepting run" if found.accepted else "A run that reads as much as any"
                return Explanation("", [run_exhibit(found, caption)])
            run = self._run(self.value, word, budget)
            steps = list(enumerate(replay(self.value, word, run.choices, _STEPS_SHOWN)[0]))
            table = tape_table(steps, "How the run begins" if len(steps) > _STEPS_SHOWN else "The run")
            return Explanation("It never halts." * (run.ending == "loops"), [table])
        return Explanation("")

    def _run(self, machine: TuringMachine, word: Word, budget: Budget) -> TuringRun:
        run = simulate(Program(machine, self.alphabet), word, _MOST_STEPS, budget)
        if run.ending == "unfinished":
            raise BudgetSpentError
        return run
