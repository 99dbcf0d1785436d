"""The base of every kind whose answer is one grammar, held to a reference and forms."""

from abc import abstractmethod
from contextlib import suppress
from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.exhibits import GrammarExhibit
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.preview import preview_grammar, try_on_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.keys import GrammarKeys
from grader.exercises.report import Report
from grader.exercises.wording import conventions
from grader.formal.forms import Form
from grader.formal.grammar import Grammar, Terminal
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import GrammarReading, read_grammar
from grader.notation.grammars.writing import write_grammar, write_symbol

HINT = "Write a rule a line, with -> and |. The first rule's left side is the start variable."
BUTTONS = ["→", "|", "ε"]


class GrammarAnswer(GrammarKeys):
    """A subclass defines `reference` and `statement`, and `given` if it shows any grammars.

    `model_answer` is imported inside the methods that use it, so that grading starts without it.
    """

    forms: list[Form] = Field([], description="The forms that the answer must have.")

    @cached_property
    @abstractmethod
    def reference(self) -> Grammar:
        """A grammar for the language that the answer must have."""

    @abstractmethod
    def statement(self) -> str:
        """The task in the kind's own words, for an assignment with no prompt."""

    @property
    def given(self) -> tuple[Grammar, ...]:
        """The grammars that the student is shown."""
        return ()

    @property
    def terminals(self) -> tuple[Terminal, ...]:
        return self.reference.terminals

    def read(self, answer: str) -> GrammarReading:
        known = [variable for grammar in self.given for variable in grammar.variables]
        return read_grammar(answer, self.terminals, known)

    @cached_property
    def standard(self) -> Standard:
        forms = self.with_start_form(self.forms)
        return Standard(
            self.reference, forms, self.empty_word_with(forms), self.length, self.given, self.strictness
        )

    def task(self) -> Task:
        forms = self.with_start_form(self.forms)
        rules = conventions(forms, self.empty_word_with(forms))
        if not self.given and self.terminals:
            rules.append(f"The terminals are: {' '.join(map(write_symbol, self.terminals))}")
        return Task(
            statement=self.prompt or self.statement(),
            rules=rules,
            exhibits=[GrammarExhibit.of(grammar) for grammar in self.given],
            input="grammar",
            hint=HINT,
            example="S -> x S y | T\nT -> z T | ε",
            buttons=BUTTONS,
        )

    def mark(self, answer: str) -> Report:
        return mark_grammar(self.read(answer), self.standard)

    def preview(self, answer: str) -> Preview:
        return preview_grammar(self.read(answer))

    def try_word(self, answer: str, word: str) -> Preview:
        return try_on_grammar(self.read(answer).grammar, word, self.terminals)

    def solve(self) -> str:
        from grader.exercises.grammars.model_answer import model_answer

        if self.solution:
            return self.solution.strip("\n")
        return write_grammar(model_answer(self.standard).grammar)

    def working(self) -> list[WorkedStep]:
        from grader.exercises.grammars.model_answer import conversion_steps

        if not self.solution:
            return conversion_steps(self.standard)
        steps = []
        if self.standard.is_shown:
            with suppress(AssignmentError):
                steps = conversion_steps(self.standard)
        try:
            exhibit = GrammarExhibit.of(self.standard.read(self.solution).grammar)
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error
        return [*steps, WorkedStep(title="The instructor's answer", exhibits=[exhibit])]

    def sample_marks(self) -> list[SampleMark]:
        from grader.exercises.grammars.credit import sample_marks

        return sample_marks(self.standard, self.standard.read(self.solve()).grammar)

    def concerns(self) -> list[Concern]:
        from grader.exercises.grammars.model_answer import reference_concerns

        return reference_concerns(self.standard) or solution_concerns(self, supplied=bool(self.solution))
