"""Rarer ways to mark a name, such as T_+ and X^2, rewritten as those that the later stages know."""

import re

from grader.notation.grammars.patterns import ARROW
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

_SIGN_AS_INDEX = r"(?<=[A-Z])_([^\w\s{}|'\"])"
_SUPERSCRIPT = r"(?<=[A-Z])\^(?:\{([0-9]{1,3})\}|([0-9]))"
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def with_plain_indices(span: Span, alphabet: Alphabet) -> Span:
    """Only in a text where such a name has rules: elsewhere A^2 is a power, which is refused."""
    if not alphabet.uses("_") and re.search(rf"{_SIGN_AS_INDEX} {{0,2}}{ARROW}", span.text):
        span = span.sub(_SIGN_AS_INDEX, lambda index: f"_{{{index[1]}}}")
    if not alphabet.uses("^") and re.search(rf"{_SUPERSCRIPT} {{0,2}}{ARROW}", span.text):
        span = span.sub(_SUPERSCRIPT, lambda index: (index[1] or index[2]).translate(_RAISED))
    return span
