"""Keys that several kinds of assignment share."""

from collections.abc import Collection
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from grader.exercises.assignment import Assignment
from grader.formal.forms import EPSILON_FREE_FORMS, Form
from grader.formal.word_sets.diagrams import MAX_LENGTH
from grader.notation.grammars.reading import read_grammar

EmptyWord = Literal["either", "keep", "drop"]


def _readable(text: str) -> str:
    read_grammar(text)
    return text


GrammarText = Annotated[str, AfterValidator(_readable), Field(json_schema_extra={"format": "multiline"})]


class GrammarKeys(Assignment):
    """The keys of every kind whose answer is made of grammars."""

    empty_word: EmptyWord | None = Field(
        None,
        description="Whether the answer must keep the empty word, must drop it, or may do either. "
        "By default either with a form that forbids ε-rules, otherwise keep.",
    )
    start_on_right: bool = Field(True, description="Whether the start variable may be on a right side.")
    length: int = Field(
        16, ge=1, le=MAX_LENGTH, description="Every word up to this length is compared, at the least."
    )
    solution: str | None = Field(
        None,
        description="A model answer. It is needed only where none can be computed.",
        json_schema_extra={"format": "multiline"},
    )

    def empty_word_with(self, forms: Collection[Form]) -> EmptyWord:
        """The key `empty_word`, or its default for these forms."""
        return self.empty_word or ("keep" if EPSILON_FREE_FORMS.isdisjoint(forms) else "either")

    def with_start_form(self, forms: Collection[Form]) -> tuple[Form, ...]:
        """The forms, plus `no-start-on-right` if the key `start_on_right` is false."""
        extra: list[Form] = [] if self.start_on_right else ["no-start-on-right"]
        return tuple(dict.fromkeys((*forms, *extra)))
