"""An answer's claim, and the parts of its evidence."""

import re
from collections.abc import Collection
from typing import NamedTuple

from grader.exercises.given_language import GivenLanguage
from grader.exercises.regular_reference import require_regular
from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.machines.reading import read_automaton
from grader.notation.pumping.classifications import LanguageClass, read_classification
from grader.notation.pumping.reading import ArgumentReading, read_argument

_LOOKS_LIKE_AUTOMATON = re.compile(
    r"<type>\s*fa\s*<|->|[→⟶δ]|\\(?:delta|to|xrightarrow)\b|\b(?:start|initial|final|accept)", re.IGNORECASE
)
_LOOKS_LIKE_RULE = re.compile(
    r"<type>\s*grammar\s*<|^ *[A-Z<][\w'>]* *(?:->|→|::=|\\to|\\rightarrow)[^:\n]*$", re.MULTILINE
)
_LOOKS_LIKE_DECLARATION = re.compile(r"^ *(?:final|accept)[\w ]*[:=]", re.IGNORECASE | re.MULTILINE)


class Description(NamedTuple):
    """An expression, an automaton or a grammar, as typed and as read."""

    text: str
    language: GivenLanguage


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


def read_evidence(answer: str, alphabet: Collection[Terminal]) -> Evidence:
    claim, description, argument = read_classification(answer)
    return Evidence(
        claim,
        Description(description, described(description, claim, alphabet)) if description else None,
        read_argument(argument, alphabet, "context-free" if claim == "neither" else "regular")
        if argument
        else None,
    )


def described(text: str, claim: LanguageClass, alphabet: Collection[Terminal]) -> GivenLanguage:
    if claim != "regular":
        return _as_grammar(text, alphabet)
    try:
        return _as_automaton_or_expression(text, alphabet)
    except NotationError:
        if _LOOKS_LIKE_DECLARATION.search(text) or not _LOOKS_LIKE_RULE.search(text):
            raise
    language = _as_grammar(text, alphabet)
    try:
        require_regular(language)
    except ValueError as error:
        raise NotationError(str(error).removeprefix("grammar: ")) from error
    return language


def _as_grammar(text: str, alphabet: Collection[Terminal]) -> GivenLanguage:
    rules = read_grammar(text, alphabet)
    return GivenLanguage("grammar", rules.grammar, rules.warnings)


def _as_automaton_or_expression(text: str, alphabet: Collection[Terminal]) -> GivenLanguage:
    if _LOOKS_LIKE_AUTOMATON.search(text):
        typed = read_automaton(text, alphabet)
        return GivenLanguage("automaton", typed.automaton, typed.warnings)
    written = read_regex(text, alphabet)
    return GivenLanguage("regex", written.regex, written.warnings)
