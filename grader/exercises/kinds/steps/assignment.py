"""The kind `steps`: convert a grammar in stages."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from grader.exercises.assignment import AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import idle_concerns, reading_concerns, solution_concerns
from grader.exercises.credit import SampleMark, for_stages
from grader.exercises.exhibits import GrammarExhibit
from grader.exercises.explanations.conversions import without_idle_steps, worked_steps
from grader.exercises.grammars.answer import BUTTONS
from grader.exercises.grammars.model_answer import model_answer, reference_concerns
from grader.exercises.grammars.preview import preview_grammar, try_on_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.keys import EmptyWord, GrammarKeys
from grader.exercises.kinds.steps.marking import following, mark_stages
from grader.exercises.personal import Personal, features_for
from grader.exercises.report import Report
from grader.exercises.wording import conventions, listed, qualities
from grader.formal.conversion import Conversion
from grader.formal.forms import EPSILON_FREE_FORMS, Form
from grader.formal.grammar import Grammar
from grader.formal.random_grammars import Feature
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import GrammarReading, read_grammar
from grader.notation.grammars.writing import write_grammar
from grader.notation.staged_text import SEPARATOR, join_stages, split_stages

# Lower than the limit for a single grammar, since every stage is read, checked and compared.
MAX_CHARACTERS = 16_000

_DEFAULT_STAGES: list[list[Form]] = [
    ["no-epsilon"],
    ["no-epsilon", "no-unit"],
    ["no-epsilon", "no-unit", "no-useless"],
    ["cnf"],
]


class StepsAssignment(GrammarKeys, Personal):
    """Convert a given grammar in stages, each marked against the student's own stage before it."""

    stages: list[Annotated[list[Form], Field(min_length=1)]] = Field(
        _DEFAULT_STAGES,
        min_length=2,
        max_length=8,
        description="For each stage, all the forms that its grammar must have. "
        "By default ε-rules go, then unit rules, then useless symbols, and last comes Chomsky normal form.",
    )

    @model_validator(mode="after")
    def _searches_for_ambiguity_once(self) -> Self:
        if sum("unambiguous" in forms for forms in self.stages) > 1:
            raise ValueError("stages: only one stage may ask for unambiguous, which is costly to check.")
        return self

    @cached_property
    def reference(self) -> Grammar:
        return self.shown

    @cached_property
    def standards(self) -> list[Standard]:
        """What each stage is held to.

        `start_on_right` applies to the last stage. ε must be dropped from the first stage that forbids
        ε-rules.
        """
        stages = [*map(tuple, self.stages[:-1]), self.with_start_form(self.stages[-1])]
        epsilon_free = (n for n, forms in enumerate(stages) if not EPSILON_FREE_FORMS.isdisjoint(forms))
        due = next(epsilon_free, len(stages) - 1)
        early: EmptyWord = "either" if self._convention == "drop" else self._convention
        return [
            Standard(
                self.reference,
                forms,
                early if n < due else self._convention,
                self.length,
                (self.reference,),
                self.strictness,
            )
            for n, forms in enumerate(stages)
        ]

    @property
    def _convention(self) -> EmptyWord:
        return self.empty_word_with([form for forms in self.stages for form in forms])

    def task(self) -> Task:
        forms = dict.fromkeys(form for stage in self.standards for form in stage.forms)
        sentences = conventions(forms, self._convention)
        definitions = dict(zip(forms, sentences, strict=False))
        rules = []
        for number, stage in enumerate(self.standards, 1):
            if new := [definitions.pop(form) for form in stage.forms if form in definitions]:
                rules.append(f"Stage {number}: {' '.join(new)}")
        return Task(
            statement=self.prompt or "Convert the grammar in stages, and give the whole grammar after each.",
            rules=[
                *rules,
                *sentences[len(forms) :],
                "Each stage is marked against your own stage before it, so a slip costs only once.",
            ],
            exhibits=[GrammarExhibit.of(self.reference)],
            input="stages",
            labels=[f"A grammar that {qualities(stage.forms)}" for stage in self.standards],
            hint="Write the whole grammar for each stage; one left blank is unchanged. "
            f"In a file, put a line of {SEPARATOR} between the stages.",
            example=join_stages(["S -> x S | T\nT -> y", "S -> x S | y"]),
            buttons=BUTTONS,
        )

    def mark(self, answer: str) -> Report:
        return mark_stages(self._read(answer), self.standards, partial_credit=self.partial_credit)

    def preview(self, answer: str) -> Preview:
        readings, texts = self._read(answer), split_stages(answer, len(self.stages))
        stages = [
            preview_grammar(reading, f"Stage {number}")
            for number, (reading, text) in enumerate(zip(readings, texts, strict=True), 1)
            if text.strip()
        ]
        blank = [str(number) for number, text in enumerate(texts, 1) if not text.strip()]
        last = f"Last stage written: {stages[-1].summary}" if stages else ""
        unchanged = f"Left blank, and so unchanged: {listed(blank)}." if blank else ""
        return Preview(
            summary=f"{last} {unchanged}".strip(),
            warnings=[warning for stage in stages for warning in stage.warnings],
            exhibits=[exhibit for stage in stages for exhibit in stage.exhibits],
        )

    def try_word(self, answer: str, word: str) -> Preview:
        """Try a word on the last stage that has been written."""
        return try_on_grammar(self._read(answer)[-1].grammar, word, self.reference.terminals)

    def solve(self) -> str:
        if self.solution:
            return self.solution.strip("\n")
        return join_stages([write_grammar(conversion.grammar) for conversion in self._conversions()])

    def working(self) -> list[WorkedStep]:
        steps = [WorkedStep(title="The grammar to start from", exhibits=[GrammarExhibit.of(self.reference)])]
        for number, (grammar, trace) in enumerate(self._model_stages(), 1):
            steps += worked_steps(without_idle_steps(trace))
            steps.append(
                WorkedStep(title=f"The result of stage {number}", exhibits=[GrammarExhibit.of(grammar)])
            )
        return steps

    def sample_marks(self) -> list[SampleMark]:
        """Slips are taken to fall in the last stage."""
        from grader.exercises.grammars.credit import sample_marks

        *slips, guess = sample_marks(self.standards[-1], self._model_stages()[-1].grammar)
        right = dict.fromkeys(range(1, len(self.stages)), 100)
        staged = [(name, for_stages({**right, len(self.stages): credit.percent})) for name, credit in slips]
        return [*(SampleMark(f"{name} in the last stage", credit) for name, credit in staged), guess]

    def concerns(self) -> list[Concern]:
        if self.is_personal:
            return self.sample_concerns()
        return reading_concerns(self.grammar) + (
            reference_concerns(self.standards[-1])
            or solution_concerns(self, supplied=bool(self.solution))
            or idle_concerns(self, join_stages([write_grammar(self.reference)] * len(self.stages)))
        )

    def needed_features(self) -> list[Feature]:
        return features_for(self.with_start_form([form for forms in self.stages for form in forms]))

    def _read(self, answer: str) -> list[GrammarReading]:
        if len(answer) > MAX_CHARACTERS:
            raise NotationError(
                f"The stages are too long: the limit is {MAX_CHARACTERS:,} characters in all."
            )
        readings = []
        previous = GrammarReading(self.reference, {}, ())
        for text in split_stages(answer, len(self.stages)):
            if text.strip():
                known = (*self.reference.variables, *previous.grammar.variables)
                previous = read_grammar(text, self.reference.terminals, known)
            else:
                previous = GrammarReading(previous.grammar, previous.lines, ())
            readings.append(previous)
        return readings

    def _conversions(self) -> Iterator[Conversion]:
        grammar, before = self.reference, None
        for stage in self.standards:
            conversion = model_answer(following(grammar, stage, before))
            yield conversion
            grammar, before = conversion.grammar, stage

    def _model_stages(self) -> list[Conversion]:
        if not self.solution:
            return list(self._conversions())
        try:
            return [Conversion(reading.grammar, []) for reading in self._read(self.solution)]
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error
