"""What a pushdown automaton is held to: a language, a way to start and to accept, and perhaps determinism."""

from contextlib import suppress
from dataclasses import dataclass, replace

from grader.exercises.automata.showing import braced
from grader.exercises.credit import Strictness
from grader.exercises.kinds.pda.language import WantedLanguage
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import MOST_WORK, Comparison
from grader.formal.grammar import Grammar
from grader.formal.pushdown.automata import Acceptance, Pda, Stack
from grader.formal.pushdown.comparison import confirm, tidy_grammar_of
from grader.formal.pushdown.repair.sample import Trial
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES, PdaReading, read_pda
from grader.notation.machines.pushdown.writing import write_symbols
from grader.notation.warnings import ReadingWarning

_SAMPLING_WORK = 200_000
# What building a grammar and preparing it count as, in the units of a comparison.
_LEAST_CHECK_WORK = 500_000
_ENDINGS: dict[Acceptance, str] = {
    "final-state": "in a final state",
    "empty-stack": "with an empty stack",
    "both": "in a final state and with an empty stack, both at once",
}


@dataclass(frozen=True)
class PdaStandard:
    language: WantedLanguage
    stack_start: Stack
    acceptance: Acceptance | None
    """None if the student says which."""
    deterministic: bool
    strictness: Strictness
    given: Pda | Grammar | None
    """What the student is shown, unless that is a set."""

    def rules(self) -> list[str]:
        start = f"with {write_symbols(self.stack_start)}" if self.stack_start else "empty"
        accepting = (
            f"It accepts by {ACCEPTANCE_NAMES[self.acceptance]}: "
            f"some run must read the whole word and end {_ENDINGS[self.acceptance]}."
            if self.acceptance
            else "Say how it accepts, with the line “accept by: final state”, “empty stack” or “both”."
        )
        rules = [
            f"The alphabet is {braced(self.language.alphabet)}.",
            f"The stack starts {start}. A move may read, pop and push several symbols, or none. "
            "The leftmost symbol is the top of the stack.",
            accepting,
        ]
        if self.deterministic:
            rules.append("It must be deterministic: no two moves apply at once, and that includes ε-moves.")
        return rules

    def read(self, answer: str) -> PdaReading:
        alphabet = self.language.alphabet
        reading = read_pda(answer, alphabet, self.stack_start, self.acceptance, must_say_acceptance=True)
        if foreign := [terminal for terminal in reading.pda.alphabet if terminal not in alphabet]:
            message = f"The symbols {braced(foreign[:10])} are not in the alphabet {braced(alphabet)}."
            warning = ReadingWarning("foreign-terminal", message, None)
            return replace(reading, warnings=(*reading.warnings, warning))
        return reading

    def compare(self, pda: Pda, grammar: Grammar | None, effort: float = 1) -> Comparison:
        """Compare through the automaton's grammar. Without one, only a word of the sample can decide."""
        found = self.language.compare(grammar, effort) if grammar else Comparison(None, False, None)
        if found.equal is None:
            found = self.refuted_by_sample(pda, Budget(int(_SAMPLING_WORK * effort))) or found
        confirm(pda, found)
        return found

    def refuted_by_sample(self, pda: Pda, budget: Budget) -> Comparison | None:
        with suppress(BudgetSpentError):
            for word, shortfall in Trial(pda, budget).mistakes(self.language.sample.items()):
                missing, extra = (word, None) if shortfall else (None, word)
                return Comparison(False, True, None, missing, extra, shortest=False)
        return None


class Checker:
    """Compares corrected automata as answers are compared, with the work that the answer has left."""

    def __init__(self, standard: PdaStandard, spent: int) -> None:
        self._standard, self._left = standard, MOST_WORK - spent
        self.results: dict[Pda, Comparison] = {}

    def __call__(self, pda: Pda) -> Comparison:
        if pda not in self.results:
            if self._left < _LEAST_CHECK_WORK:
                return Comparison(None, False, None)
            effort = self._left / MOST_WORK / 2
            grammar = tidy_grammar_of(pda, effort)
            self.results[pda] = found = self._standard.compare(pda, grammar, effort)
            self._left -= found.work + (_LEAST_CHECK_WORK if grammar else MOST_WORK // 4)
        return self.results[pda]
