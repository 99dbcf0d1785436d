"""Reads, marks and solves pumping arguments for one language and lemma."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from grader.exercises import credit
from grader.exercises.assignment import AssignmentError, Preview, WorkedStep
from grader.exercises.credit import Credit, SampleMark, Strictness
from grader.exercises.exhibits import TextExhibit
from grader.exercises.pumping.faults import explain, explain_early_start
from grader.exercises.pumping.working import case_split
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.reading_warnings import as_findings, as_sentences
from grader.exercises.report import Finding, Report
from grader.exercises.wording import in_backticks
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.pumping.arguments import Argument, Lemma, is_fixed, length_at, word_at
from grader.formal.pumping.game import Fault, Game, Pass
from grader.formal.pumping.repairs import ArgumentRepair, later_start, repair_argument, size_of
from grader.formal.pumping.search import find_argument
from grader.formal.sets.syntax import SetLanguage
from grader.formal.sets.to_automaton import automaton_of_set
from grader.formal.sets.to_grammar import grammar_of_set
from grader.notation.pumping.reading import ArgumentReading, read_argument
from grader.notation.pumping.writing import write_argument, write_briefly, write_counts, write_pattern

PLAYING_BUDGET = 8_000_000
REPAIR_BUDGET = 5_000_000
SEARCH_BUDGET = 1_000_000
WORKING_BUDGET = 1_000_000

_LONGEST_PREVIEWED = 10_000
_FIXED_WORD = credit.for_guess("has a word that does not depend on p")
_EARLY_START = Credit(
    credit.MOST_FOR_INCORRECT,
    f"This answer only fails to say that p is large enough, which earns {credit.MOST_FOR_INCORRECT}%.",
)


@dataclass(frozen=True)
class ArgumentAnswers:
    language: SetLanguage
    lemma: Lemma
    strictness: Strictness = "standard"

    @cached_property
    def is_hopeless(self) -> bool:
        """Whether the language is known to satisfy the lemma, so that no argument can be right."""
        compiled = automaton_of_set if self.lemma == "regular" else grammar_of_set
        return compiled(self.language) is not None

    @cached_property
    def model(self) -> Argument | None:
        """An argument that holds, if one is found."""
        return None if self.is_hopeless else find_argument(self._new_game(), Budget(SEARCH_BUDGET))

    def read(self, answer: str) -> ArgumentReading:
        return read_argument(answer, self.language.alphabet, self.lemma)

    def write(self, argument: Argument) -> str:
        return write_argument(argument, self.lemma, self.language.alphabet)

    def preview(self, reading: ArgumentReading) -> Preview:
        argument, p = reading.argument, reading.argument.first_p
        summary = "A pumping argument."
        with suppress(BudgetSpentError):
            if (length := length_at(argument.word, p)) is not None and length <= _LONGEST_PREVIEWED:
                summary = f"For p = {p}, your word is {write_briefly(word_at(argument.word, p))}."
        exhibit = TextExhibit(caption="Read as", text=self.write(argument))
        return Preview(summary=summary, warnings=as_sentences(reading.warnings), exhibits=[exhibit])

    def mark(self, reading: ArgumentReading) -> Report:
        game, notes = self._new_game(), as_findings(reading.warnings)
        result: Fault | Pass | None = None
        with suppress(BudgetSpentError):
            result = game.play(reading.argument, Budget(PLAYING_BUDGET))
        if result is not None and not isinstance(result, Pass):
            return self._on_fault(game, reading, result)
        if self.is_hopeless:
            message = f"The language is {self.lemma}, so every long word of it has a split that survives."
            finding = Finding(
                code="language-can-be-pumped", level="location", title="No argument", message=message
            )
            summary = "Your argument fails once p is large enough."
            return incorrect(summary, credit.for_guess("argues for something false"), [finding, *notes])
        if result is None:
            summary = (
                "Your argument could not be played to the end: its words are too long or costly to test. "
                "Your instructor will look at it."
            )
            return Report(verdict="undecided", score=0, summary=summary, findings=notes)
        return Report(verdict="correct", score=1, summary=_how_far(result), findings=notes)

    def working(self, argument: Argument) -> list[WorkedStep]:
        try:
            return case_split(self._new_game(), argument, Budget(WORKING_BUDGET))
        except BudgetSpentError as error:
            raise AssignmentError("The model answer has too many splits to write out.") from error

    def sample_marks(self, model: Argument) -> list[SampleMark]:
        return credit.samples_by_corrections(_size(model), self.strictness, _FIXED_WORD)

    def _on_fault(self, game: Game, reading: ArgumentReading, fault: Fault) -> Report:
        argument, budget = reading.argument, Budget(REPAIR_BUDGET)
        may_be_mended = not (is_fixed(argument.word) or self.is_hopeless)
        if may_be_mended and (mended := later_start(game, argument, budget)):
            earned, (summary, findings) = _EARLY_START, explain_early_start(reading, fault, mended.first_p)
        else:
            repair = repair_argument(game, argument, budget) if may_be_mended else None
            earned, (summary, findings) = (
                self._credit(argument, repair),
                explain(game, reading, fault, repair),
            )
            mended = repair.argument if repair else None
        if mended:
            findings.append(self._corrections(reading, mended))
        return incorrect(summary, earned, [*findings, *as_findings(reading.warnings)])

    def _credit(self, argument: Argument, repair: ArgumentRepair | None) -> Credit:
        if is_fixed(argument.word):
            return _FIXED_WORD
        if repair is None or credit.is_mostly_corrections(repair.corrections, _size(argument)):
            return credit.for_guess("is more than a slip away from an argument that holds")
        return credit.for_corrections(repair.corrections, _size(argument), self.strictness)

    def _corrections(self, reading: ArgumentReading, right: Argument) -> Finding:
        own, changes = reading.argument, []
        if right.first_p != own.first_p:
            changes.append((f"Add the line `assume p >= {right.first_p}`.", reading.word_line))
        if right.word != own.word:
            word = in_backticks(write_pattern(right.word, self.language.alphabet))
            changes.append((f"Take the word {word}.", reading.word_line))
        if right.counts != own.counts:
            changes.append((f"Pump by `{write_counts(right.counts, self.lemma)}`.", reading.count_line))
        return repair_finding([text for text, _ in changes], [line for _, line in changes])

    def _new_game(self) -> Game:
        return Game(self.language, self.lemma)


def _size(argument: Argument) -> int:
    """What prices a correction: the word's blocks, and the counts."""
    return credit.sizing(size_of(argument.word) + 1, 0)


def _how_far(passed: Pass) -> str:
    first = passed.played[0]
    last = max(p for place, p in enumerate(passed.played) if p == first + place)
    beyond = [p for p in (*passed.played, passed.probed) if p and p > last]
    also = f", and the likeliest splits for p = {beyond[-1]:,}" if beyond else ""
    return (
        f"Your argument holds against every split for each p from {first} to {last}{also}. "
        "It is checked for those p, and not proved for all."
    )
