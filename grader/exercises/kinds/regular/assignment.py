"""The kind `regular`: regular grammars, regular expressions and finite automata."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.automata.answers import Answers
from grader.exercises.automata.automaton_answers import AutomatonAnswers
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.given import Given, read_given
from grader.exercises.automata.regex_answers import RegexAnswers
from grader.exercises.automata.showing import braced, exhibits_of
from grader.exercises.automata.working import Working
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.keys import GrammarText
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.report import Report
from grader.formal.budget import BudgetSpentError
from grader.formal.forms import Form
from grader.formal.regular.automata import trim
from grader.notation.errors import NotationError

_ASKED = {
    "grammar": "a regular grammar",
    "regex": "a regular expression",
    "nfa": "a nondeterministic finite automaton (NFA)",
    "dfa": "a deterministic finite automaton (DFA)",
    "transition-graph": "a transition graph",
}
_ONLY_FOR = {"forms": "grammar", "complete": "dfa", "minimal": "dfa", "word_edges": "nfa"}


def _one_symbol(text: str) -> str:
    if text.split() != [text]:
        raise ValueError(f"{text!r} is not a symbol. A symbol is not empty and has no spaces.")
    return text


class RegularAssignment(Assignment):
    """Convert between regular grammars, regular expressions and finite automata."""

    grammar: GrammarText | None = Field(
        None,
        description="The language as a right-linear or left-linear grammar. "
        "Give the language in just one way: as a grammar, a regular expression or an automaton.",
        json_schema_extra={"format": "multiline"},
    )
    regex: str | None = Field(None, description="The language as a regular expression, such as (a+b)*abb.")
    automaton: str | None = Field(
        None,
        description="The language as an automaton: start: q0, final: q1 and q0 -a-> q1, each on a line.",
        json_schema_extra={"format": "multiline"},
    )
    answer: Literal["grammar", "regex", "nfa", "dfa", "transition-graph"] = Field(
        description="What the student must give."
    )
    hidden: bool = Field(False, description="Whether students see only the prompt, not the given object.")
    alphabet: list[Annotated[str, AfterValidator(_one_symbol)]] = Field(
        [], description="The symbols of the alphabet. By default those of the given object."
    )
    forms: list[Literal["right-linear", "left-linear"]] = Field(
        [], max_length=1, description="For a grammar: the form that it must have. By default either will do."
    )
    complete: bool = Field(False, description="For a DFA: whether each state needs all its transitions.")
    minimal: bool = Field(False, description="For a DFA: whether it must have no state to spare.")
    word_edges: bool | None = Field(
        None,
        description="For an NFA: whether an edge may read a whole word, as in JFLAP. "
        "By default it may, unless the given automaton has such an edge.",
    )
    solution: str | None = Field(
        None,
        description="A model answer, to use in place of the computed one.",
        json_schema_extra={"format": "multiline"},
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        for key, answer in _ONLY_FOR.items():
            if getattr(self, key) and self.answer != answer:
                raise ValueError(f'{key} applies only with answer = "{answer}"')
        unlisted = [terminal for terminal in self._given.automaton.alphabet if terminal not in self.alphabet]
        if self.alphabet and unlisted:
            raise ValueError(f"alphabet: the {self._given.key} also uses {braced(unlisted)}")
        return self

    @cached_property
    def _given(self) -> Given:
        return read_given(
            {"grammar": self.grammar, "regex": self.regex, "automaton": self.automaton}, self.alphabet
        )

    @cached_property
    def _answers(self) -> Answers:
        given = self._given
        alphabet = tuple(sorted(set(self.alphabet))) or given.automaton.alphabet
        shared = (given.value, given.automaton, alphabet, self.hidden, self.strictness)
        if self.answer == "regex":
            return RegexAnswers(*shared)
        if self.answer == "grammar":
            # Only grammars need the context-free machinery, which is slow to import.
            from grader.exercises.automata.grammar_answers import GrammarAnswers

            forms: tuple[Form, ...] = tuple(self.forms) or ("right-linear", "left-linear")
            return GrammarAnswers(*shared, forms)
        word_edges = (self.hidden or not given.has_word_edges) if self.word_edges is None else self.word_edges
        demands = Demands(
            self.answer, alphabet, word_edges and self.answer == "nfa", self.complete, self.minimal
        )
        return AutomatonAnswers(*shared, demands)

    def task(self) -> Task:
        task = self._answers.task(self.prompt or self._statement())
        rules = [f"The alphabet is {braced(self._answers.alphabet)}.", *task.rules]
        exhibits = [] if self.hidden else exhibits_of(self._given.value)
        return task.model_copy(update={"rules": rules, "exhibits": exhibits})

    def mark(self, answer: str) -> Report:
        return self._answers.mark(answer)

    def preview(self, answer: str) -> Preview:
        return self._answers.preview(answer)

    def try_word(self, answer: str, word: str) -> Preview:
        return self._answers.try_word(answer, word)

    def solve(self) -> str:
        return (self.solution or self._computed()[0]).strip("\n")

    def working(self) -> list[WorkedStep]:
        if not self.solution:
            return self._computed()[1]
        try:
            exhibits = self.preview(self.solution).exhibits
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error
        return [WorkedStep(title="The instructor's answer", exhibits=exhibits)]

    def concerns(self) -> list[Concern]:
        given = self._given
        warnings = [f"{given.key}: {sentence}" for sentence in as_sentences(given.warnings)]
        if not trim(given.automaton).accepting:
            warnings.append(f"The language of the {given.key} has no word at all.")
        if self.hidden and not self.prompt.strip():
            warnings.append("There is no prompt, so only the title tells students what the language is.")
        if not self.hidden and self.grade(given.text).verdict == "correct":
            warnings.append(
                f"The given {given.key} already meets the task, so handing it back earns full points."
            )
        found = [Concern(severity="warning", message=message) for message in warnings]
        return found + solution_concerns(self, supplied=bool(self.solution))

    def sample_marks(self) -> list[SampleMark]:
        return self._answers.sample_marks()

    def _statement(self) -> str:
        asked = f"a {self.forms[0]} grammar" if self.forms else _ASKED[self.answer]
        asked = asked.replace("a ", "a " + "minimal " * self.minimal + "complete " * self.complete, 1)
        given = "expression" if self._given.key == "regex" else self._given.key
        return f"Give {asked} for the language {'named in the title' if self.hidden else f'of this {given}'}."

    def _computed(self) -> tuple[str, list[WorkedStep]]:
        working = Working(self._given.automaton)
        working.begin(self._given.value)
        try:
            return self._answers.solve(working), working.steps
        except BudgetSpentError as error:
            message = "A model answer would be too large to compute. Give one with the key solution."
            raise AssignmentError(message) from error
