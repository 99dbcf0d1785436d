"""Answers that are regular grammars."""

from dataclasses import dataclass
from functools import cached_property

from grader.exercises.assignment import Preview, Task
from grader.exercises.automata.answers import Answers
from grader.exercises.automata.working import Working
from grader.exercises.credit import SampleMark
from grader.exercises.grammars.answer import BUTTONS, HINT
from grader.exercises.grammars.credit import sample_marks
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.preview import preview_grammar, try_on_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.report import Report
from grader.exercises.wording import conventions
from grader.formal.forms import Form
from grader.formal.grammar import Grammar
from grader.formal.regular.linear import grammar_of_automaton
from grader.formal.regular.minimisation import contract_empty_moves
from grader.notation.grammars.reading import GrammarReading, read_grammar
from grader.notation.grammars.writing import write_grammar

_EITHER_WAY = (
    "Every right side is terminals with at most one variable. That variable is at the right end in all rules "
    "(right-linear) or at the left end in all rules (left-linear): the two cannot be mixed."
)


@dataclass(frozen=True)
class GrammarAnswers(Answers):
    forms: tuple[Form, ...]
    """The answer must have one of these."""

    def task(self, statement: str) -> Task:
        return Task(
            statement=statement,
            rules=conventions(self.forms, "keep") if len(self.forms) == 1 else [_EITHER_WAY],
            input="grammar",
            hint=HINT,
            example="S -> S x y | T\nT -> T z | ε"
            if self._is_left_linear
            else "S -> x y S | T\nT -> z T | ε",
            buttons=BUTTONS,
        )

    def mark(self, answer: str) -> Report:
        reading = self._read(answer)
        nearest = min(self._standards, key=lambda standard: len(standard.faults(reading.grammar)))
        report = mark_grammar(reading, nearest)
        if report.verdict == "correct" and report.language and not report.language.proved:
            # Regular languages can be decided, so agreeing on short words is not enough here.
            summary = (
                f"{report.summary} It could not be compared on all words, as that takes too many states."
            )
            language = report.language.model_copy(update={"equal": None})
            return Report(
                verdict="undecided",
                score=0,
                summary=summary,
                form=report.form,
                language=language,
                findings=report.findings,
            )
        if len(self.forms) > 1 and report.form and not report.form.ok:
            other = next(form for form in self.forms if form not in nearest.forms)
            return report.model_copy(update={"summary": f"{report.summary} A {other} grammar would do too."})
        return report

    def preview(self, answer: str) -> Preview:
        return preview_grammar(self._read(answer))

    def try_word(self, answer: str, text: str) -> Preview:
        return try_on_grammar(self._read(answer).grammar, text, self.alphabet)

    def solve(self, working: Working) -> str:
        return write_grammar(working.to_grammar(left_linear=self._is_left_linear))

    def sample_marks(self) -> list[SampleMark]:
        return sample_marks(self._standards[0], self._standards[0].reference)

    @property
    def _is_left_linear(self) -> bool:
        return "right-linear" not in self.forms

    @cached_property
    def _standards(self) -> list[Standard]:
        if isinstance(self.given, Grammar):
            reference, shown = self.given, [] if self.hidden else [self.given]
        else:
            reference, shown = grammar_of_automaton(contract_empty_moves(self.reference))[0], []
        given = tuple(shown)
        return [Standard(reference, (form,), given=given, strictness=self.strictness) for form in self.forms]

    def _read(self, answer: str) -> GrammarReading:
        known = [variable for grammar in self._standards[0].given for variable in grammar.variables]
        return read_grammar(answer, self.alphabet, known)
