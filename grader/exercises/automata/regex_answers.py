"""Answers that are regular expressions."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from grader.exercises import credit
from grader.exercises.assignment import Preview, Task
from grader.exercises.automata.answers import Answers
from grader.exercises.automata.evidence import regex_findings, regex_hints
from grader.exercises.automata.marking import AnswerAutomaton, difference_from, is_near, report_on
from grader.exercises.automata.regex_feedback import RegexFeedback
from grader.exercises.automata.scoring import Scoring
from grader.exercises.automata.working import Working
from grader.exercises.credit import Credit, SampleMark
from grader.exercises.exhibits import TextExhibit
from grader.exercises.reading_warnings import as_findings, as_sentences
from grader.exercises.report import Report
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.regular.automata import Automaton
from grader.formal.regular.automaton_comparison import Difference
from grader.formal.regular.regex import Regex, automaton_of_regex
from grader.formal.regular.repair.expression_edits import size_of, tokens_of
from grader.formal.regular.repair.expressions import MOST_NODES, ExpressionRepair, repair_expression
from grader.notation.expressions.reading import Plus, read_regex
from grader.notation.expressions.writing import write_regex

SEARCH_BUDGET = 900_000
SIZING_BUDGET = 150_000
# A one-slip answer that is a guess by accident, with its only star left out say, is still told its slip.
_SMALLEST_NO_GUESS = 6
_MEANINGS: dict[Plus, str] = {
    "union": "Union is |, or a + between two parts. Use only one of them.",
    "one-or-more": "In your answer, | is union and + always means one or more.",
}


@dataclass(frozen=True)
class RegexAnswers(Answers):
    plus: Plus

    @property
    def _union_sign(self) -> str:
        return "+" if self.plus == "union" else "|"

    def task(self, statement: str) -> Task:
        rules = [f"{_MEANINGS[self.plus]} Star binds tightest, then concatenation."]
        if any(terminal in "+|*()" for terminal in self.alphabet):
            rules.append("Put a symbol that is also an operator in quotation marks, as in '+'.")
        return Task(
            statement=statement,
            rules=rules,
            input="regex",
            hint="Write the expression on one line, with ε for the empty word, or upload a JFLAP file.",
            example="(x+yz)*x + ε".replace("+", self._union_sign),
            buttons=["ε", "∅", self._union_sign, "*", "(", ")"],
        )

    def mark(self, answer: str) -> Report:
        reading = read_regex(answer, self.alphabet, self.plus)
        written = AnswerAutomaton("expression", "match", automaton_of_regex(reading.regex))
        difference = difference_from(self.reference, written.automaton)
        findings = as_findings(self.with_foreign_symbols(reading.warnings, written.automaton))
        evidence = list(regex_findings(reading.regex, difference))
        if not written.is_incorrect(difference):
            return report_on(written, difference, findings + evidence)
        earned, repair = self._credit(reading.regex, written.automaton, difference)
        if repair:
            feedback = RegexFeedback(repair, "|" if "|" in answer else self._union_sign)
            if is_near(repair.weight, self._size(repair)):
                findings += feedback.causes() or regex_hints(reading.regex, difference)
            findings.append(feedback.corrections())
        return report_on(written, difference, findings + evidence, earned)

    def sample_marks(self) -> list[SampleMark]:
        guess = credit.for_guess("matches every word")
        return credit.samples_by_corrections(self._usual_size, self.strictness, guess)

    def preview(self, answer: str) -> Preview:
        reading = read_regex(answer, self.alphabet, self.plus)
        warnings = self.with_foreign_symbols(reading.warnings, automaton_of_regex(reading.regex))
        return Preview(
            summary="A regular expression.",
            warnings=as_sentences(warnings),
            exhibits=[TextExhibit(caption="Read as", text=write_regex(reading.regex, self._union_sign))],
        )

    def try_word(self, answer: str, text: str) -> Preview:
        word, found = self.run_on(
            automaton_of_regex(read_regex(answer, self.alphabet, self.plus).regex), text
        )
        verb = "matches" if found.accepted else "does not match"
        return Preview(summary=f"Your expression {verb} {spelled(word)}.")

    def solve(self, working: Working) -> str:
        return write_regex(working.to_regex(), self._union_sign)

    def _credit(
        self, answer: Regex, automaton: Automaton, difference: Difference
    ) -> tuple[Credit, ExpressionRepair | None]:
        scoring = Scoring(automaton, "matches", self.reference, self.alphabet, 100)
        if guess := scoring.as_guess(difference):
            slip = self._repair(answer, 1) if answer.size >= _SMALLEST_NO_GUESS else None
            if slip and scoring.is_word_list:
                guess = credit.for_word_list(credit.for_corrections(1, self._size(slip), self.strictness))
            return guess, slip
        repair = self._repair(answer, credit.most_corrections(min(answer.size, self._usual_size)))
        if repair is None:
            return scoring.without_repair(difference), None
        earned = credit.for_corrections(len(repair.steps), self._size(repair), self.strictness)
        if earned.percent < credit.MOST_WITHOUT_REPAIR:
            by_words = scoring.without_repair(difference)
            if by_words.percent > earned.percent:
                return by_words, None  # Its reason says that there is no repair.
        return earned, repair

    def _repair(self, answer: Regex, most: int) -> ExpressionRepair | None:
        if self.target is None:
            return None
        repair = repair_expression(answer, self.target, most, Budget(SEARCH_BUDGET), Budget(SIZING_BUDGET))
        return None if repair is None or credit.is_mostly_corrections(repair.weight, repair.size) else repair

    def _size(self, repair: ExpressionRepair) -> int:
        return credit.sizing(repair.size, self._usual_size)

    @cached_property
    def _usual_size(self) -> int:
        """The number of symbols and operators in a model answer."""
        model = self.given
        if not isinstance(model, Regex):
            with suppress(BudgetSpentError):
                model = Working(self.reference).to_regex()
        return (
            size_of(tokens_of(model)) if isinstance(model, Regex) and model.size <= MOST_NODES else MOST_NODES
        )
