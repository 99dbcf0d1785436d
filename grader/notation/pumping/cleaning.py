"""Makes the text of an argument plain: no LaTeX, HTML or Markdown, and ^ for every superscript."""

import re
import unicodedata

from grader.notation.errors import NotationError
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import plain_characters
from grader.notation.markup.cues import Cues
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import without_latex
from grader.notation.markup.span import Span
from grader.notation.markup.titles import without_part_label

MAX_CHARACTERS = 2_000

_CUES = Cues(lead="", name=r"\w+", arrow="[:=]", any_arrow="[:=]")
_SUPERSCRIPTS = "[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵖᵐᵏᴺᴾᴹʲˡ𐞥]+"
_SIGNS = {r"\\geq?(?:slant)?\b|≥|⩾": ">=", r"\\in\b": "∈", r"\\ell\b|ℓ": "l", "[ˆ＾]": "^", r"\\div\b|÷": "/"}
_FRACTION = r"\\[dt]?frac ?\{([^{}\n]*)\} ?\{([^{}\n]*)\}"


def cleaned(text: str, alphabet: Alphabet) -> Span:
    if len(text.strip()) > MAX_CHARACTERS:
        raise NotationError(f"The argument is too long: the limit is {MAX_CHARACTERS:,} characters.")
    span = without_part_label(without_outer_markup(Span.of(text), alphabet), alphabet.characters)
    if alphabet.excludes("·⋅"):  # Elsewhere a dot is concatenation, and is dropped.
        span = span.sub("[·⋅]", "×")
    span = plain_characters(span, alphabet)
    span = span.sub(_SUPERSCRIPTS, lambda match: f"^{{{_lowered(match[0])}}}")
    span = span.sub(_FRACTION, lambda match: f"(({match[1]})/({match[2]}))")
    for pattern, sign in _SIGNS.items():
        span = span.sub(pattern, sign)
    span = without_latex(span, alphabet, _CUES).sub(r"\\[,;:! \[\]()]", " ").unwrapped(r"\\([#&%_{}])")
    span = span.sub("\t", " ")
    for mark in "$`":
        if alphabet.excludes(mark):
            span = span.sub(re.escape(mark), " ")
    if alphabet.excludes("*"):
        span = span.sub(r"(?m)(?:^|(?<= ))\*\*(?=\w)|(?<=\S)\*\*(?=[ :]|$)", "")
    if alphabet.excludes("/"):
        span = span.sub(r"(?m)(?:^| )//.*", "")
    return span.sub(r"(?m)^ *#.*| # [^\W\d_]{2}.*", "") if alphabet.excludes("#") else span


def _lowered(superscript: str) -> str:
    return unicodedata.normalize("NFKC", superscript).replace("−", "-")
