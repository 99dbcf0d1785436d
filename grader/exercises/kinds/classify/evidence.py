"""An answer's claim and the parts of its evidence, and what reads and checks them."""

from typing import NamedTuple

from grader.exercises.credit import Strictness
from grader.exercises.given_language import GivenLanguage
from grader.exercises.kinds.classify.descriptions import Description, Descriptions
from grader.exercises.pumping.answers import ArgumentAnswers
from grader.formal.sets.syntax import SetLanguage
from grader.notation.pumping.classifications import LanguageClass, read_classification
from grader.notation.pumping.reading import ArgumentReading


class Evidence(NamedTuple):
    """A part is None if the claim needs none, or if it was left out."""

    claim: LanguageClass
    description: Description | None
    argument: ArgumentReading | None

    @property
    def missing(self) -> list[str]:
        description = "an expression or an automaton" if self.claim == "regular" else "a grammar"
        return [
            *[description] * (self.claim != "neither" and not self.description),
            *["a pumping argument"] * (self.claim != "regular" and not self.argument),
        ]


class EvidenceChecker:
    def __init__(self, language: SetLanguage, strictness: Strictness) -> None:
        self.language, self.given = language, GivenLanguage("set", language)
        self.descriptions = Descriptions(self.given, language, strictness)
        self._not_regular = ArgumentAnswers(language, "regular", strictness)
        self._not_context_free = ArgumentAnswers(language, "context-free", strictness)

    def arguments_for(self, claim: LanguageClass) -> ArgumentAnswers:
        """The arguments that put the language outside the class below this one."""
        return self._not_context_free if claim == "neither" else self._not_regular

    def arguments_against(self, claim: LanguageClass) -> ArgumentAnswers | None:
        """The arguments that put the language outside this class."""
        return {"regular": self._not_regular, "context-free": self._not_context_free}.get(claim)

    def read(self, answer: str) -> Evidence:
        claim, description, argument = read_classification(answer)
        return Evidence(
            claim,
            self.descriptions.read(description, claim) if description else None,
            self.arguments_for(claim).read(argument) if argument else None,
        )
