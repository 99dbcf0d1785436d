"""The kind `trace`: write out the run of a machine, or the phases of an exhaustive search."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from grader.exercises.as_drawn import as_drawn
from grader.exercises.assignment import Assignment, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.exhibits import WordExhibit
from grader.exercises.kinds.trace.finite import TracedPath, TracedSets, is_dfa
from grader.exercises.kinds.trace.machines import MAX_STEPS
from grader.exercises.kinds.trace.phases import PhaseTracing
from grader.exercises.kinds.trace.pushdown import TracedPda
from grader.exercises.kinds.trace.runs import RunTracing
from grader.exercises.kinds.trace.tapes import TracedTuringMachine
from grader.exercises.kinds.trace.tracing import Tracing
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.report import Report
from grader.formal.grammar import Terminal, Word
from grader.formal.parsing.exhaustive_search import ExhaustiveSearch
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.machines.reading import read_automaton
from grader.notation.turing.reading import read_turing_machine
from grader.notation.warnings import ReadingWarning

MAX_WORD_LENGTH, MAX_TRANSITIONS = 40, 200

_SOURCES = ("automaton", "pda", "machine", "grammar")


class _Traced(NamedTuple):
    tracing: Tracing
    word: Word
    warnings: Sequence[ReadingWarning]


class TraceAssignment(Assignment):
    """Write out the run of an automaton or a Turing machine on a word, or an exhaustive search for it."""

    automaton: str | None = Field(
        None,
        description="A finite automaton to trace. Give just one thing to trace: this, a pushdown automaton, "
        "a Turing machine or a grammar.",
        json_schema_extra={"format": "multiline", "machine": "finite"},
    )
    pda: str | None = Field(
        None,
        description="A pushdown automaton to trace.",
        json_schema_extra={"format": "multiline", "machine": "pushdown"},
    )
    machine: str | None = Field(
        None,
        description="A Turing machine to trace.",
        json_schema_extra={"format": "multiline", "machine": "turing"},
    )
    grammar: str | None = Field(
        None,
        description="A grammar, for the phases of exhaustive-search parsing.",
        json_schema_extra={"format": "multiline"},
    )
    word: str = Field(description="The input, or the word to parse. Write ε for the empty word.")
    run: Literal["accepting", "any", "sets"] | None = Field(
        None,
        description="Where there are choices: a run that accepts if there is one, any run, "
        "or an NFA's sets of "
        "states. By default sets for an NFA, and otherwise accepting.",
    )
    steps: int | None = Field(
        None, ge=1, le=MAX_STEPS, description="Ask only for so many steps or phases. By default all."
    )
    prune: bool = Field(
        True, description="For a grammar: whether forms that cannot give the word are dropped."
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if sum(getattr(self, key) is not None for key in _SOURCES) != 1:
            raise ValueError("give exactly one of the keys automaton, pda, machine and grammar")
        if self.run == "sets" and self.automaton is None:
            raise ValueError('run: "sets" applies only to a finite automaton')
        if self.run and self.grammar is not None:
            raise ValueError("run: it does not apply to a grammar")
        if not self.prune and self.grammar is None:
            raise ValueError("prune: it applies only to a grammar")
        try:
            _ = self._given
        except NotationError as error:
            raise ValueError(f"{self._key}: {error}") from error
        return self

    @property
    def _key(self) -> str:
        return next(key for key in _SOURCES if getattr(self, key) is not None)

    @cached_property
    def _given(self) -> _Traced:
        must_accept = self.run != "any"
        if self.grammar is not None:
            rules = read_grammar(self.grammar)
            word = self._word(rules.grammar.terminals, len(rules.grammar.rules))
            return _Traced(
                PhaseTracing(ExhaustiveSearch(rules.grammar, word, self.prune), self.steps),
                word,
                rules.warnings,
            )
        if self.pda is not None:
            pushdown = read_pda(self.pda)
            word = self._word(pushdown.pda.alphabet, len(pushdown.pda.moves))
            return _Traced(
                RunTracing(TracedPda(pushdown.pda, word), self.steps, must_accept), word, pushdown.warnings
            )
        if self.machine is not None:
            turing = read_turing_machine(self.machine)
            word = self._word(turing.machine.symbols, len(turing.machine.transitions))
            return _Traced(
                RunTracing(TracedTuringMachine(turing.machine, word), self.steps, must_accept),
                word,
                turing.warnings,
            )
        finite = read_automaton(self.automaton or "")
        word = self._word(finite.automaton.alphabet, len(finite.automaton.transitions))
        as_sets = self.run == "sets" or (self.run is None and not is_dfa(finite.automaton))
        traced = (TracedSets if as_sets else TracedPath)(finite.automaton, word)
        return _Traced(RunTracing(traced, self.steps, must_accept), word, finite.warnings)

    def _word(self, alphabet: Collection[Terminal], size: int) -> Word:
        """Read the key `word`, and apply the limits on it and on the size of what is traced."""
        if size > MAX_TRANSITIONS:
            raise ValueError(f"{self._key}: the limit is {MAX_TRANSITIONS} transitions or rules.")
        try:
            word = read_word(self.word, alphabet)
        except NotationError as error:
            raise ValueError(f"word: {error.cause}") from error
        if len(word) > MAX_WORD_LENGTH:
            raise ValueError(f"word: it has {len(word)} symbols, and the limit is {MAX_WORD_LENGTH}.")
        return word

    def task(self) -> Task:
        tracing, word, _ = self._given
        task = tracing.task()
        given = as_drawn(task.exhibits, self.automaton or self.pda or self.machine)
        exhibits = [*given, WordExhibit(caption="The word", word=list(word))]
        return task.model_copy(update={"statement": self.prompt or task.statement, "exhibits": exhibits})

    def mark(self, answer: str) -> Report:
        return self._given.tracing.mark(answer, self.strictness)

    def preview(self, answer: str) -> Preview:
        return self._given.tracing.preview(answer)

    def solve(self) -> str:
        return self._given.tracing.solve()

    def working(self) -> list[WorkedStep]:
        return self._given.tracing.working()

    def sample_marks(self) -> list[SampleMark]:
        return self._given.tracing.sample_marks(self.strictness)

    def concerns(self) -> list[Concern]:
        warnings = [
            Concern(severity="warning", message=f"{self._key}: {text}")
            for text in as_sentences(self._given.warnings)
        ]
        return warnings + solution_concerns(self, supplied=False)
