"""Rewrites rare forms of index, such as T_+ and X^2, as T_{+} and X²."""

import re

from grader.notation.grammars.patterns import ARROW
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

_SIGN_AS_INDEX = r"(?<=[A-Z])_([^\w\s{}|'\"])"
_SUPERSCRIPT = r"(?<=[A-Z])\^(?:\{([0-9]{1,3})\}|([0-9]))"
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def with_plain_indices(span: Span, alphabet: Alphabet) -> Span:
    """Rewrite the indices only if such a name has rules. Otherwise A^2 is a power, which is refused later."""
    if not alphabet.uses("_") and re.search(rf"{_SIGN_AS_INDEX} {{0,2}}{ARROW}", span.text):
        span = span.sub(_SIGN_AS_INDEX, lambda index: f"_{{{index[1]}}}")
    if not alphabet.uses("^") and re.search(rf"{_SUPERSCRIPT} {{0,2}}{ARROW}", span.text):
        span = span.sub(_SUPERSCRIPT, lambda index: (index[1] or index[2]).translate(_RAISED))
    return span
