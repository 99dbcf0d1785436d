"""The kind `choice`: tick the right options."""

from collections.abc import Iterable, Iterator
from typing import Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from grader.exercises.assignment import Assignment, Concern, Preview, Task, WorkedStep
from grader.exercises.credit import Credit, SampleMark, for_guess, for_sorting
from grader.exercises.exhibits import ProseExhibit, Value
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.report import FeedbackLevel, Finding, Report
from grader.exercises.wording import counted, listed
from grader.notation.answers.options import LETTERS, read_options
from grader.notation.errors import NotationError

# In all the options and explanations, so that a page can typeset them.
MOST_CHARACTERS = 9_000


class Option(Value):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True)

    text: str = Field(min_length=1)
    explanation: str = ""

    @model_validator(mode="before")
    @classmethod
    def _may_be_only_its_text(cls, value: object) -> object:
        return value if isinstance(value, dict) else {"text": value}


class ChoiceAssignment(Assignment):
    """Tick the right ones among some options."""

    options: list[Option] = Field(
        min_length=2,
        max_length=len(LETTERS),
        description="In Markdown with $math$. An explanation is shown only as feedback.",
        json_schema_extra={"format": "options"},
    )
    correct: list[str] = Field(
        min_length=1,
        description="The letters of the right options.",
        json_schema_extra={"format": "right-options"},
    )
    only_one: bool = Field(False, description="Tell students that exactly one option is right.")

    @field_validator("correct", mode="before")
    @classmethod
    def _letters_in_any_case(cls, value: object) -> object:
        letters = value.replace(",", " ").split() if isinstance(value, str) else value
        if isinstance(letters, list):
            return sorted({str(letter).strip(" ()").lower() for letter in letters})
        return value

    @model_validator(mode="after")
    def _can_be_answered(self) -> Self:
        if unknown := [letter for letter in self.correct if letter not in self._by_letter]:
            last = max(self._by_letter)
            raise ValueError(f"correct: {unknown[0]!r} is no option. Their letters go from a to {last}.")
        if len(self.correct) == len(self.options):
            raise ValueError("correct: every option is right, but ticking everything must earn nothing.")
        if self.only_one and len(self.correct) > 1:
            raise ValueError(f"only_one: {len(self.correct)} options are right, so this must be off.")
        if sum(len(option.text + option.explanation) for option in self.options) > MOST_CHARACTERS:
            raise ValueError(
                f"options: with their explanations, the limit is {MOST_CHARACTERS:,} characters."
            )
        for letter, text in zip(LETTERS, self._texts, strict=False):
            if (first := LETTERS[self._texts.index(text)]) != letter:
                raise ValueError(f"options: {_named([first, letter])} have the same text.")
        return self

    @property
    def _by_letter(self) -> dict[str, Option]:
        return dict(zip(LETTERS, self.options, strict=False))

    @property
    def _texts(self) -> list[str]:
        return [option.text for option in self.options]

    def task(self) -> Task:
        rules = [
            "Tick every option that is right. There may be one or several.",
            "A wrong tick costs as much as a missing one, and ticking everything earns nothing.",
        ]
        return Task(
            statement=self.prompt or ("Which of these is right?" if self.only_one else "Which are right?"),
            rules=["Exactly one option is right."] if self.only_one else rules[: 1 + self.partial_credit],
            exhibits=[ProseExhibit(text="\n\n".join(map(self._quoted, self._by_letter)))],
            input="one_option" if self.only_one else "options",
            labels=self._texts,
            hint="Give the option's letter." if self.only_one else "Give the letters, with commas between.",
        )

    def _read(self, answer: str) -> list[str]:
        chosen = read_options(answer, self._texts)
        if self.only_one and len(chosen) > 1:
            raise NotationError(f"This chooses {_named(chosen)}. Exactly one option is right, so choose one.")
        return chosen

    def preview(self, answer: str) -> Preview:
        return Preview(summary=f"Your answer is read as {_named(self._read(answer))}.")

    def mark(self, answer: str) -> Report:
        chosen = self._read(answer)
        if chosen == self.correct:
            explained = [letter for letter, option in self._by_letter.items() if option.explanation]
            findings = [self._verdict_on(letter, "counterexamples") for letter in explained]
            return Report(verdict="correct", score=1, summary="You chose rightly.", findings=findings)
        wrong = [letter for letter in chosen if letter not in self.correct]
        missed = [letter for letter in self.correct if letter not in chosen]
        summary = f"Option ({wrong[0]}) is not right." if wrong else "A right option is not ticked."
        credit = self._credit(len(wrong) + len(missed))
        return incorrect(summary, credit, list(self._findings(wrong, missed)))

    def _credit(self, errors: int) -> Credit:
        """Only an answer that is nearer than both ticking everything and ticking nothing earns a part."""
        by_guessing = min(len(self.correct), len(self.options) - len(self.correct))
        if errors >= by_guessing:  # Counts would tell whoever ticks everything how many are right.
            return for_guess("is no better than a guess")
        return for_sorting(errors, by_guessing, counted(errors, "wrong or missing tick"), self.strictness)

    def _findings(self, wrong: list[str], missed: list[str]) -> Iterator[Finding]:
        """One wrong tick is a counterexample, all of them locate the fault, and the missed ones repair it."""
        for letter in wrong:
            yield self._verdict_on(letter, "counterexamples" if letter == wrong[0] else "location")
        for letter in missed:
            yield self._verdict_on(letter, "repair")
        changes = {"Untick": wrong, "Tick": missed}
        yield repair_finding([f"{verb} {_named(letters)}." for verb, letters in changes.items() if letters])

    def _verdict_on(self, letter: str, level: FeedbackLevel) -> Finding:
        code = "right-option" if letter in self.correct else "wrong-option"
        return Finding(code=code, level=level, message=self._judged(letter), exhibits=self._explained(letter))

    def _judged(self, letter: str) -> str:
        return f"Option ({letter}) is {'right' if letter in self.correct else 'wrong'}."

    def _quoted(self, letter: str) -> str:
        return f"**({letter})** {self._by_letter[letter].text}"

    def _explained(self, letter: str) -> list[ProseExhibit]:
        return [ProseExhibit(text=f"{self._quoted(letter)}\n\n{self._by_letter[letter].explanation}".strip())]

    def solve(self) -> str:
        return ", ".join(self.correct)

    def working(self) -> list[WorkedStep]:
        return [
            WorkedStep(title=self._judged(letter).removesuffix("."), exhibits=self._explained(letter))
            for letter in self._by_letter
        ]

    def sample_marks(self) -> list[SampleMark]:
        slips = [] if self.only_one else [SampleMark("One slip", self._credit(1))]
        return [*slips, SampleMark("A guess", self._credit(len(self.options)))]

    def concerns(self) -> list[Concern]:
        if self.feedback == "none" or (self.attempts and self.attempts < len(self.options)):
            return []
        message = (
            "With many attempts, students can find the right options by trial. "
            "Limit attempts, here or in the homework, if this is to count."
        )
        return [Concern(severity="warning", message=message)]


def _named(letters: Iterable[str]) -> str:
    return listed([f"({letter})" for letter in letters])
