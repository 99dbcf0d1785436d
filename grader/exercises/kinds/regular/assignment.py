"""The kind `regular`: regular grammars, regular expressions and finite automata."""

from functools import cached_property, partial
from typing import Literal, Self

from pydantic import Field, model_validator

from grader.exercises.as_drawn import as_drawn
from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.automata.answers import Answers
from grader.exercises.automata.automaton_answers import AutomatonAnswers
from grader.exercises.automata.construction_answers import ConstructionAnswers
from grader.exercises.automata.constructions import SubsetConstruction
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.keys import Alphabet
from grader.exercises.automata.regex_answers import RegexAnswers
from grader.exercises.automata.showing import braced, exhibits_of
from grader.exercises.automata.working import Working
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.given_language import GivenLanguage
from grader.exercises.keys import GrammarText
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.regular_reference import (
    RegularReference,
    held_to_the_set,
    reference_for,
    require_regular,
)
from grader.exercises.report import Report
from grader.formal.forms import Form
from grader.formal.grammar import Grammar
from grader.formal.regular.automata import Automaton, trim
from grader.formal.regular.regex import Regex
from grader.notation.expressions.reading import Plus

_ASKED = {
    "grammar": "a regular grammar",
    "regex": "a regular expression",
    "nfa": "a nondeterministic finite automaton (NFA)",
    "dfa": "a deterministic finite automaton (DFA)",
    "transition-graph": "a transition graph",
}
_ONLY_FOR = {
    "forms": ["grammar"],
    "plus": ["regex"],
    "complete": ["dfa"],
    "minimal": ["dfa"],
    "method": ["dfa"],
    "word_edges": ["nfa"],
    "several_starts": ["nfa"],
    "epsilon_moves": ["nfa", "dfa"],
    "max_states": ["nfa", "dfa", "transition-graph"],
}


class RegularAssignment(Assignment):
    """Give a DFA, an NFA, a regular expression or a regular grammar, for a set or for another of these."""

    grammar: GrammarText | None = Field(
        None,
        description="The language as a right-linear or left-linear grammar.",
        json_schema_extra={"format": "multiline"},
    )
    set: str | None = Field(
        None, description="The language as a set, such as { w in {a,b}* | #a(w) is odd }."
    )
    regex: str | None = Field(None, description="The language as a regular expression, such as (a+b)*abb.")
    automaton: str | None = Field(
        None,
        description="The language as an automaton: start: q0, final: q1 and q0 -a-> q1, each on a line.",
        json_schema_extra={"format": "multiline", "machine": "finite"},
    )
    answer: Literal["grammar", "regex", "nfa", "dfa", "transition-graph"] = Field(
        description="What the student must give."
    )
    hidden: bool = Field(False, description="Whether students see only the prompt, not the given object.")
    alphabet: Alphabet = Field(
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
        "By default it may, unless the given automaton has such an edge or the states are limited.",
    )
    epsilon_moves: bool = Field(True, description="For an NFA: whether it may have ε-moves.")
    several_starts: bool = Field(False, description="For an NFA: whether it may have several start states.")
    max_states: int | None = Field(
        None, ge=1, description="For an automaton: the most states that it may have."
    )
    method: Literal["subset", "product"] | None = Field(
        None, description="For a DFA: the construction whose states it must have, named as sets or pairs."
    )
    plus: Plus = Field("union", description="For an expression: what + means in a student's answer.")
    solution: str | None = Field(
        None,
        description="A model answer, to use in place of the computed one.",
        json_schema_extra={"format": "multiline", "machine": "finite"},
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        for key, answers in _ONLY_FOR.items():
            value, default = getattr(self, key), type(self).model_fields[key].default
            # word_edges = false has always been taken with any answer.
            if value != default and self.answer not in answers and (value or default):
                choices = " or ".join(f'"{answer}"' for answer in answers)
                raise ValueError(f"{key} applies only with answer = {choices}")
        if self.method == "subset" and (self.automaton is None or self.hidden or self._has_word_edges):
            raise ValueError('method: "subset" needs a shown automaton whose edges read one symbol or ε')
        if self.method == "product" and not self.solution:
            raise ValueError(
                'method: with "product" students choose the two DFAs, so give a model answer as solution. '
                "To show them two DFAs, use the kind closure"
            )
        require_regular(self._given)
        unlisted = [terminal for terminal in self._given.alphabet if terminal not in self.alphabet]
        if self.alphabet and unlisted:
            raise ValueError(f"alphabet: the {self._given.key} also uses {braced(unlisted)}")
        return self

    @cached_property
    def _given(self) -> GivenLanguage:
        texts = {"grammar": self.grammar, "set": self.set, "regex": self.regex, "automaton": self.automaton}
        return GivenLanguage.read(texts, self.alphabet or None)

    @property
    def _has_word_edges(self) -> bool:
        given = self._given.value
        return isinstance(given, Automaton) and any(len(edge.label) > 1 for edge in given.transitions)

    @cached_property
    def _reference(self) -> RegularReference:
        return reference_for(self._given, self._alphabet)

    @property
    def _alphabet(self) -> tuple[str, ...]:
        return tuple(sorted({*self.alphabet, *self._given.alphabet}))

    @cached_property
    def _answers(self) -> Answers:
        given, reference, alphabet = self._given.value, self._reference.automaton, self._alphabet
        # A set's automaton is ours, so students are not shown it.
        source, hidden = (
            (given, self.hidden) if isinstance(given, Grammar | Regex | Automaton) else (reference, True)
        )
        shared = (source, reference, alphabet, hidden, self.strictness)
        if self.answer == "regex":
            return RegexAnswers(*shared, self.plus)
        if self.answer == "grammar":
            # Only grammars need the context-free machinery, which is slow to import.
            from grader.exercises.kinds.regular.grammar_answers import GrammarAnswers

            forms: tuple[Form, ...] = tuple(self.forms) or ("right-linear", "left-linear")
            return GrammarAnswers(*shared, forms)
        # A word on an edge would save states, or the work of spelling out the given edges.
        allows_words = not self.max_states and (self.hidden or not self._has_word_edges)
        demands = Demands(
            self.answer,
            alphabet,
            self.answer == "nfa" and (allows_words if self.word_edges is None else self.word_edges),
            self.complete,
            self.minimal,
            self.epsilon_moves,
            self.max_states,
            is_product=self.method == "product",
            several_starts=self.several_starts,
        )
        if self.method == "subset":
            return ConstructionAnswers(*shared, demands, partial(SubsetConstruction, reference))
        return AutomatonAnswers(*shared, demands)

    def task(self) -> Task:
        exhibits = [] if self.hidden else as_drawn(self._given.exhibits(), self.automaton)
        return self._answers.shown_task(self.prompt or self._statement(), exhibits)

    def mark(self, answer: str) -> Report:
        report, checked_length = self._answers.mark(answer), self._reference.checked_length
        return report if checked_length is None else held_to_the_set(report, self._given, checked_length)

    def preview(self, answer: str) -> Preview:
        return self._answers.preview(answer)

    def try_word(self, answer: str, word: str) -> Preview:
        return self._answers.try_word(answer, word)

    def solve(self) -> str:
        return self.solution.strip("\n") if self.solution else self._answers.solved(None, self._begin)[0]

    def working(self) -> list[WorkedStep]:
        return self._answers.solved(self.solution, self._begin)[1]

    def concerns(self) -> list[Concern]:
        given = self._given
        warnings = [f"{given.key}: {sentence}" for sentence in as_sentences(given.warnings)]
        try:
            reference, checked_length = self._reference
        except AssignmentError as error:
            return [Concern(severity="error", message=str(error))]
        if checked_length is not None:
            warnings.append(f"Answers are compared with this set up to length {checked_length}, not proved.")
        if not trim(reference).accepting:
            warnings.append(f"The language of the {given.key} has no word at all.")
        if self.hidden and not self.prompt.strip():
            warnings.append("There is no prompt, so only the title tells students what the language is.")
        if not self.hidden and not self.set and self.grade(getattr(self, given.key)).verdict == "correct":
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
        asked += f", by the {self.method} construction," if self.method else ""
        asked += " without ε-moves" if self.answer == "nfa" and not self.epsilon_moves else ""
        shown = "this language" if self.set else f"the language of this {given}"
        return f"Give {asked} for {'the language named in the title' if self.hidden else shown}."

    def _begin(self) -> Working:
        working, given = Working(self._reference.automaton), self._given.value
        if not isinstance(given, Grammar | Regex | Automaton):
            explanation = "Each state stands for what must be remembered of the word so far."
            working.note("Start from an automaton for the set", explanation, exhibits_of(working.automaton))
        else:
            working.begin(given)
        return working
