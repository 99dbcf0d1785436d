"""What the layout step hands on: rules and declarations that are still text."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.formal.grammar import Symbol
from grader.notation.markup.span import Span

EXAMPLE = "S -> a S b | ε"

# The symbol that each atom stands for. See `cleaning.atoms`.
Atoms = Mapping[str, Symbol]


class RawRule(NamedTuple):
    """The text before an arrow and the text after it, not yet read as symbols."""

    left: Span
    right: Span


@dataclass(frozen=True)
class Declarations:
    """What a text says about its own grammar, in lines such as "start: E" or "V = {S, A}"."""

    start: Span | None = None
    tuple_parts: tuple[Span, ...] = ()  # Where a 4-tuple may name its start.
    variables: tuple[Span, ...] = ()
    terminals: tuple[str, ...] = ()


def not_one_variable(left: Span) -> Exception:
    return left.error(
        f"The left side {left.shown} is not one variable, and in a context-free grammar it has to be. "
        "Put a name of several words or symbols in angle brackets, as in <noun phrase>, "
        "and a remark after //."
    )
