"""The keys of the kind `turing`, and the goal that they state."""

from functools import cached_property
from typing import Self

from pydantic import Field, model_validator

from grader.exercises.assignment import Assignment
from grader.exercises.automata.showing import braced
from grader.exercises.given_language import GivenLanguage
from grader.exercises.kinds.turing.goal import TuringGoal
from grader.exercises.kinds.turing.suites import LONGEST, default_length, longest_possible
from grader.formal.grammar import Terminal
from grader.formal.turing.checking import DEFAULT_STEPS
from grader.formal.turing.machine import BLANK, TuringMachine
from grader.notation.errors import NotationError
from grader.notation.turing.checks import MAX_TAPE_SYMBOLS, MAX_TAPES, TuringReading, absent_symbols
from grader.notation.turing.reading import read_turing_machine


class TuringKeys(Assignment):
    set: str | None = Field(
        None,
        description="The language as a set, such as { a^n b^n c^n | n >= 1 }. "
        "Give the language in just one way: "
        "as a set, a grammar, a regular expression or a machine.",
        json_schema_extra={"format": "multiline"},
    )
    grammar: str | None = Field(
        None, description="The language as a context-free grammar.", json_schema_extra={"format": "multiline"}
    )
    regex: str | None = Field(None, description="The language as a regular expression.")
    machine: str | None = Field(
        None,
        description="A Turing machine for the language or the function. It is the model answer, and is never "
        "part of the task, so describe the task in the prompt.",
        json_schema_extra={"format": "multiline", "machine": "turing"},
    )
    inputs: str | None = Field(
        None,
        description="For a function: the set of its inputs. On each, "
        "the answer must leave the same output as the machine.",
    )
    alphabet: list[str] = Field(
        [], description="The input symbols. By default those of the language or the inputs."
    )
    hidden: bool = Field(
        False, description="Whether students see only the prompt, not the set, grammar or expression."
    )
    length: int | None = Field(
        None,
        ge=1,
        le=LONGEST,
        description="Every word up to this length is tested, and some longer ones. "
        "By default 20 for one symbol, "
        "10 for two, and 8 for three or four.",
    )
    steps: int = Field(
        DEFAULT_STEPS,
        ge=1_000,
        le=300_000,
        description="The most steps on one word. A longer run leaves the answer undecided.",
    )
    must_halt: bool = Field(True, description="Whether it must halt on words outside the language too.")
    deterministic: bool = Field(False, description="Whether the machine must be deterministic.")
    max_tapes: int | None = Field(
        None, ge=1, le=MAX_TAPES, description=f"The most tapes. By default {MAX_TAPES}."
    )
    solution: str | None = Field(
        None,
        description="A model answer. Without one, there is a model answer only for a regular language.",
        json_schema_extra={"format": "multiline", "machine": "turing"},
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if sum(text is not None for text in (self.set, self.grammar, self.regex, self.machine)) != 1:
            raise ValueError("give exactly one of the keys set, grammar, regex and machine")
        if self.inputs is not None and self.machine is None:
            raise ValueError("inputs: a function also needs the key machine, which computes it")
        if self.inputs is not None and not self.must_halt:
            raise ValueError("must_halt: a function must halt on all its inputs")
        alphabet = self.goal.alphabet
        if (
            self.alphabet
            and self._language
            and (unlisted := [s for s in self._language.alphabet if s not in alphabet])
        ):
            raise ValueError(f"alphabet: the language also uses {braced(unlisted)}")
        if not 0 < len(alphabet) <= MAX_TAPE_SYMBOLS or any(s.split() != [s] or s == BLANK for s in alphabet):
            raise ValueError(
                f"alphabet: give 1 to {MAX_TAPE_SYMBOLS} symbols, none of them a space or the blank"
            )
        if self.goal.length > (most := longest_possible(len(alphabet))):
            raise ValueError(
                f"length: over {len(alphabet)} symbols, there are too many words beyond length {most}"
            )
        return self

    @cached_property
    def goal(self) -> TuringGoal:
        machine = self.reference.machine if self.reference else None
        alphabet = self._known_alphabet or (_input_symbols(machine) if machine else ())
        length = self.length or default_length(len(alphabet))
        return TuringGoal(self._language, machine, alphabet, length, self.steps, self.must_halt)

    @cached_property
    def reference(self) -> TuringReading | None:
        try:
            return (
                None
                if self.machine is None
                else read_turing_machine(self.machine, self._known_alphabet or None)
            )
        except NotationError as error:
            raise ValueError(f"machine: {error}") from error

    @cached_property
    def _language(self) -> GivenLanguage | None:
        """The language, or a function's inputs."""
        if self.inputs is not None:
            return GivenLanguage.read({"inputs": self.inputs}, self.alphabet or None)
        if self.machine is not None:
            return None
        return GivenLanguage.read(
            {"set": self.set, "grammar": self.grammar, "regex": self.regex}, self.alphabet or None
        )

    @property
    def _known_alphabet(self) -> tuple[Terminal, ...]:
        return tuple(
            sorted(dict.fromkeys(self.alphabet or (self._language.alphabet if self._language else ())))
        )


def _input_symbols(machine: TuringMachine) -> tuple[Terminal, ...]:
    """Guess the input symbols. The others are marks, which books write as capitals, x, y, z or signs."""
    never_written = absent_symbols(machine, ())
    return tuple(
        symbol
        for symbol in machine.symbols
        if symbol in never_written
        or symbol.isdigit()
        or (symbol.islower() and len(symbol) == 1 and symbol not in "xyz")
    )
