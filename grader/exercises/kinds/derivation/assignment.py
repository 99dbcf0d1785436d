"""The kind `derivation`: derive a word step by step."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import Literal, Self

from pydantic import Field, model_validator

from grader.exercises.assignment import AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.credit import MOST_FOR_GUESS, Credit, SampleMark, for_errors, for_guess, held_to
from grader.exercises.exhibits import WordExhibit
from grader.exercises.explanations.derivations import (
    derivation_exhibit,
    derivation_of,
    derivation_steps,
    short_tree,
)
from grader.exercises.kinds.derivation.trees import brackets_for, has_tree, write_tree
from grader.exercises.personal import Difficulty, Generate, Keys, Personal
from grader.exercises.questions import derivation_checks
from grader.exercises.questions.derivation_checks import Misstep, in_quotes
from grader.exercises.questions.derivation_progress import DerivationProgress, Errors, Forms, corrections
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.questions.question import GUESS, ONE_SLIP, TWO_SLIPS, Question
from grader.exercises.report import Finding, Report
from grader.exercises.shown_grammar import word_key
from grader.exercises.wording import counted
from grader.formal.budget import BudgetSpentError
from grader.formal.grammar import ParseTree, SententialForm, Word
from grader.formal.parsing.cyk import derives
from grader.formal.parsing.distance import Distances
from grader.formal.parsing.rewriting import Order
from grader.formal.random_grammars import random_word
from grader.notation.answers.derivations import (
    WrittenForm,
    read_derivations,
    symbols_of,
    write_derivation,
)
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_grammar, write_word

MAX_WORD_LENGTH = 60
_WORD_LENGTHS: dict[Difficulty, range] = {"easy": range(7, 10), "medium": range(9, 13), "hard": range(12, 17)}


class DerivationAssignment(Personal, Question):
    """Derive a word from a grammar one step at a time, or give its parse tree."""

    generated_keys = ("grammar", "word")

    word: str | None = Field(None, description="The word to derive.")
    answer: Literal["derivation", "tree"] = Field(
        "derivation", description="What the student must give. A parse tree is typed in brackets."
    )
    order: Order = Field("any", description="Which variable each step must replace.")

    @model_validator(mode="after")
    def _can_be_derived(self) -> Self:
        if not self.is_personal and not derives(self.shown, self.target):
            raise ValueError(f"word: the grammar does not derive {write_word(self.target)}.")
        if self.answer == "tree" and self.order != "any":
            raise ValueError("order: a parse tree has none.")
        if self.answer == "tree" and not self.is_personal and not brackets_for(self.shown):
            raise ValueError(
                "answer: a tree is written in [ ] or ( ), and the grammar has both as terminals."
            )
        return self

    @cached_property
    def target(self) -> Word:
        return word_key(self.word, self.shown.terminals, MAX_WORD_LENGTH)

    @cached_property
    def distances(self) -> Distances | None:
        try:
            return Distances(self.shown, self.target)
        except BudgetSpentError:
            return None

    def task(self) -> Task:
        exhibits = [self.shown_exhibit(), WordExhibit(caption="The word", word=list(self.target))]
        if self.answer == "tree":
            return Task(
                statement=self.prompt or "Give a parse tree of the word below.",
                rules=["Feedback counts the tree's variables as the steps of its leftmost derivation."],
                exhibits=exhibits,
                input="lines",
                hint="Put each variable in brackets, followed by what is below it.",
                example=self._example_tree,
                buttons=["ε"],
            )
        sort = "a derivation" if self.order == "any" else f"a {self.order} derivation"
        return Task(
            statement=self.prompt or f"Give {sort} of the word below.",
            rules=[derivation_checks.order_rule(self.order)],
            exhibits=exhibits,
            input="derivation",
            hint="Write the forms with => between them, on one line or a step a line.",
            example="X => pY => pqY => pq",
            buttons=derivation_checks.BUTTONS,
        )

    @property
    def _example_tree(self) -> str:
        return "[X p [Y q [Y ε]]]".translate(str.maketrans("[]", brackets_for(self.shown) or "[]"))

    def _read(self, answer: str) -> list[WrittenForm]:
        if self.answer == "tree" and not has_tree(answer, self.shown):
            raise NotationError(
                f"This task asks for a parse tree. Write it like {self._example_tree}, "
                f"with {self.shown.start.name} at its root."
            )
        first, *others = read_derivations(answer, self.shown, self.order)
        if others:
            raise NotationError("A second derivation seems to begin here. Give just one.", others[0][0].line)
        return first

    def preview(self, answer: str) -> Preview:
        forms = symbols_of(self._read(answer))
        exhibits, warnings = derivation_checks.drawn_tree(self.shown, forms, self.order)
        summary = f"{counted(len(forms) - 1, 'step')}, ending in {in_quotes(forms[-1])}."
        return Preview(summary=summary, warnings=warnings, exhibits=exhibits)

    def mark(self, answer: str) -> Report:
        written = self._read(answer)
        forms = symbols_of(written)
        invalid = derivation_checks.first_invalid(self.shown, forms, self.order)
        valid = forms[: invalid.step] if invalid else forms
        disorder = derivation_checks.first_out_of_order(self.shown, valid, self.order)
        missteps = [misstep for misstep in (disorder, invalid or self._wrong_ending(forms)) if misstep]
        if not missteps:
            summary = f"Your {self.answer} of {write_word(self.target)} is correct."
            return Report(verdict="correct", score=1, summary=summary)
        findings = [derivation_checks.misstep_finding(misstep, written) for misstep in missteps]
        errors = None
        if self.distances is not None:
            progress = DerivationProgress(self.shown, self.distances, self.order)
            errors = progress.errors(forms)
            if (step := progress.dead_end(valid)) is not None:
                message = f"Step {step} follows a rule, but after it the word can no longer be derived."
                lines = [written[step].line]
                findings.append(
                    Finding(code="dead-end", level="counterexamples", message=message, lines=lines)
                )
            if mended := progress.mended(forms):
                findings += self._repair(written, mended)
        return incorrect(missteps[0].message, self._credit(errors), findings)

    def _credit(self, errors: Errors | None) -> Credit:
        if errors is None:
            return for_guess("is wrong in a way that is too costly to measure")
        if not errors.valid:
            return for_guess("has no step that applies one rule")
        facts = f"The word takes {counted(errors.needed, 'step')}, and your derivation has {errors.described}"
        credit = for_errors(errors.total, errors.needed, facts, self.strictness)
        if errors.is_mostly_missing:
            return held_to(credit, MOST_FOR_GUESS, "a derivation that is mostly wrong or missing")
        return credit

    def _wrong_ending(self, forms: Sequence[SententialForm]) -> Misstep | None:
        if forms[-1] == self.target:
            return None
        message = f"Your derivation ends in {in_quotes(forms[-1])}, not in {in_quotes(self.target)}."
        return derivation_checks.unfinished(forms) or Misstep(len(forms), "wrong-word", message)

    def _repair(self, written: Sequence[WrittenForm], mended: Forms) -> Iterator[Finding]:
        forms = symbols_of(written)
        pairs = enumerate(zip(forms, mended, strict=False))
        parting = next((index for index, (old, new) in pairs if old != new), min(len(forms), len(mended)))
        lines = [written[min(parting, len(written) - 1)].line]
        if (step := max(1, parting)) < len(mended):
            message = f"From {in_quotes(mended[step - 1])}, go on to {in_quotes(mended[step])}."
            yield Finding(code="next-step", level="repair", message=message, lines=lines)
        sentences = [f"{clause[0].upper()}{clause[1:]}." for clause in corrections(forms, mended)]
        repair = repair_finding(sentences, lines, [derivation_exhibit(mended)])
        yield repair.model_copy(update={"replaces": ["next-step"]})

    def _model(self) -> ParseTree:
        tree = short_tree(self.shown, self.target)
        if tree is None:
            raise AssignmentError("The derivation of the word is too long to write out.")
        return tree

    def solve(self) -> str:
        if self.answer == "tree":
            return write_tree(self._model(), brackets_for(self.shown))
        return write_derivation(derivation_of(self._model(), self.order))

    def sample_marks(self) -> list[SampleMark]:
        """A tree earns what its derivation would."""
        if self.answer == "tree":
            return self.model_copy(update={"answer": "derivation"}).sample_marks()
        return super().sample_marks()

    def sample_answers(self) -> dict[str, str]:
        forms = derivation_of(self._model(), self.order)
        samples = {
            ONE_SLIP: [*forms[:-2], forms[-1]],
            TWO_SLIPS: [forms[0], *forms[2:-2], forms[-1]],
            GUESS: [forms[0], forms[-1]],
        }
        return {name: write_derivation(sample) for name, sample in samples.items()}

    def working(self) -> list[WorkedStep]:
        return derivation_steps(self.shown, self.target, self.order)

    def own_concerns(self) -> list[Concern]:
        if self.distances is not None:
            return super().own_concerns()
        message = "The word has too many derivations to measure progress, so a faulty one earns no credit."
        return [*super().own_concerns(), Concern(severity="warning", message=message)]

    def draw_candidate(self, generate: Generate, random: Random, seed: int, number: int) -> Keys | None:
        grammar = self.draw_grammar(generate, random, seed, number)
        word = random_word(random, grammar, _WORD_LENGTHS[generate.difficulty])
        return {"grammar": write_grammar(grammar), "word": write_word(word)} if word else None

    def answer_size(self, answer: str) -> int:
        return answer.count("[" if self.answer == "tree" else "=>")
