"""Keys of the kinds that are given an automaton or an alphabet."""

from typing import Annotated

from pydantic import AfterValidator, Field

from grader.notation.machines.reading import read_automaton


def _one_symbol(text: str) -> str:
    if text.split() != [text]:
        raise ValueError(f"{text!r} is not a symbol. A symbol is not empty and has no spaces.")
    return text


def _readable(text: str) -> str:
    read_automaton(text)
    return text


Alphabet = list[Annotated[str, AfterValidator(_one_symbol)]]
AutomatonText = Annotated[
    str, AfterValidator(_readable), Field(json_schema_extra={"format": "multiline", "machine": "finite"})
]
