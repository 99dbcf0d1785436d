"""The keys of the kind `apply`, and the assignments of other kinds that its parts are."""

from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from grader.exercises.assignment import Assignment
from grader.exercises.given_language import SetText
from grader.exercises.keys import GrammarText
from grader.exercises.loading import build_assignment
from grader.formal.forms import Form

Use = Literal["derivation", "cyk", "first", "follow", "ll1", "run"]
_WITHOUT_WORDS = ("first", "follow", "ll1")


class ApplyKeys(Assignment):
    set: SetText | None = Field(None, description="The language as a set, such as { a^n b^n | n >= 0 }.")
    grammar: GrammarText | None = Field(None, description="The grammar that students start from.")
    pda: str | None = Field(
        None,
        description="The pushdown automaton that students start from.",
        json_schema_extra={"format": "multiline", "machine": "pushdown"},
    )
    answer: Literal["grammar", "pda", "machine"] = Field(description="What the student builds first.")
    forms: list[Form] = Field([], description="The forms that the grammar must have. CYK adds its own.")
    accept: Literal["final-state", "empty-stack", "both", "any"] = Field(
        "final-state", description="How the student's automaton accepts."
    )
    stack_start: str = Field("Z", description="The symbol that its stack starts with, or none.")
    then: Use = Field("run", description="What is then done with it. A machine can only be run.")
    words: list[str] = Field(
        [],
        max_length=3,
        description="One to three words, each a part, with no spaces inside. ε is the empty one.",
    )
    solution: str | None = Field(
        None,
        description="A model answer for the first part. It is needed only where none can be computed.",
        json_schema_extra={"format": "multiline"},
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if [self.set, self.grammar, self.pda].count(None) != 2:
            raise ValueError("give exactly one of the keys set, grammar and pda")
        if (self.then == "run") == (self.answer == "grammar"):
            raise ValueError("then: choose run for a machine, and one of the others for a grammar")
        if (self.then in _WITHOUT_WORDS) == bool(self.words):
            raise ValueError("words: give one to three, except with first, follow and ll1, which take none")
        if self.forms and self.answer != "grammar":
            raise ValueError("forms: they apply only to a grammar")
        if self.answer != "pda" and (self.accept, self.stack_start) != ("final-state", "Z"):
            raise ValueError("accept and stack_start apply only to a pushdown automaton")
        if self.pda and (self.answer == "machine" or self._forms):
            raise ValueError("pda: it can be made only into another one, or into a grammar of any form")
        if self.grammar and self.answer == "grammar" and not self._forms:
            raise ValueError("forms: choose a form that the grammar is to be rewritten into")
        assert self.building
        return self

    @property
    def _forms(self) -> list[Form]:
        return list(dict.fromkeys([*self.forms, "cnf"])) if self.then == "cyk" else self.forms

    @cached_property
    def building(self) -> Assignment:
        """The first part."""
        given = {key: text for key in ("set", "grammar", "pda", "solution") if (text := getattr(self, key))}
        if self.answer == "machine":
            return self._part("turing", **given)
        if self.answer == "pda":
            return self._part("pda", **given, accept=self.accept, stack_start=self.stack_start)
        if self.pda:
            return self._part("pda", **given, answer="grammar")
        return self._part("language" if self.set else "transform", **given, forms=self._forms)

    def using(self, built: str, word: str) -> Assignment:
        """A later part, on this grammar or machine. Raises AssignmentError if it does not suit the part."""
        if self.then == "run":
            return self._part("trace", **{self.answer: built}, word=word)
        if self.then in _WITHOUT_WORDS:
            return self._part("symbols", grammar=built, ask=self.then)
        return self._part(self.then, grammar=built, word=word)

    def _part(self, kind: str, /, **keys: object) -> Assignment:
        return build_assignment({"title": self.title, "kind": kind, "strictness": self.strictness, **keys})
