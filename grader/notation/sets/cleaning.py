"""Turns LaTeX, Unicode and pasted text into the plain signs of a set."""

import re
import unicodedata
from collections.abc import Collection

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import plain_characters
from grader.notation.markup.cues import NO_CUES
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import without_latex
from grader.notation.markup.span import Span
from grader.notation.markup.titles import without_part_label

# Commands that only sets use. The shared table has the rest.
_NAMES = {
    "∈": "in",
    "∉": "notin",
    "≤": "le leq leqslant leqq",
    "≥": "ge geq geqslant geqq",
    "≠": "ne neq",
    "≡": "equiv",
    "∩": "cap",
    "∖": "setminus backslash smallsetminus",
    "∃": "exists",
    "∀": "forall",
    "∤": "nmid",
    "#": "sharp",
    ":": "colon",
    "ℕ": "N",
    "×": "cdot",
    "...": "dotsc",
    " mod ": "mod bmod",
    " complement ": "overline",
    "": "Bigl Bigr Bigm biggl biggr",
}
_COMMANDS = {name: sign for sign, names in _NAMES.items() for name in names.split()}
_SUPERSCRIPTS = "[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵈʰʲᵏˡᵐᵖʳˢᵗˣʸᴿ]+"
_WRAPPED = (r"(?s)^\s*```\w*\n(.*)```\s*$", r"(?s)^\s*`(.*)`\s*$", r"(?s)^\s*\\[(\[](.*)\\[)\]]\.?\s*$")


def plain_set_text(text: str, symbols: Collection[str] | None) -> Span:
    alphabet = Alphabet.of(symbols)
    span = without_part_label(without_outer_markup(Span.of(text), alphabet), alphabet.characters)
    span = plain_characters(span.sub("[·⋅]", "×"), alphabet)
    span = span.sub(_SUPERSCRIPTS, lambda match: f"^{{{unicodedata.normalize('NFKC', match[0])}}}")
    for wrapping in _WRAPPED:
        span = span.unwrapped(wrapping)
    if re.search(r"^\s*(?:\w[\w ]{0,20}=?\s*)?\$", span.text):
        span = span.sub(r"(?<![\\'])\$", " ")
    if "\\" in span.text:
        span = _without_commands(span, alphabet)
    return span.sub(r"\^\s*[{(]\s*([*+R⋆])\s*[})]", lambda match: f"^{match[1]}").sub("−", "-")


def _without_commands(span: Span, alphabet: Alphabet) -> Span:
    # A backslash before a space is the difference of sets in plain text, and a space in LaTeX.
    if not re.search(r"\\[A-Za-z}]", span.text):
        return span.sub(r"\\(?![#$])", "∖").sub(r"\\", "")
    if "\\}" not in span.text:
        span = span.sub(r"\\(?= *[{(])", "∖")
    if doubt := re.search(r"(?<=[}*+)R] )\\(?= +(?:\\?\{|\())", span.text):
        raise span[doubt.start() : doubt.end()].error(
            r"In LaTeX this is a space. For a difference, write \setminus."
        )
    span = span.sub(r"\\pmod *(?:\{([^{}]{1,20})\}|(\w))", lambda match: f"(mod {match[1] or match[2]})")
    span = span.sub(r"\\mathbb *(?:\{([NZ])\}|([NZ]))", lambda match: "ℕ" if "N" in match[0] else "ℤ")
    span = span.sub(
        r"\\not *(?:\\(in|equiv)\b|=)", lambda match: {"in": "∉", "equiv": "≢"}.get(match[1], "≠")
    )
    span = span.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[0]))
    span = span.sub(r"(?<![_^])(?=\\(?:text|mbox)\{)", " ").sub(r"\\\$", "'$'")
    span = without_latex(span, alphabet, NO_CUES)
    return span.sub(r"\\[,;:! ]|~", " ").unwrapped(r"\\([{}#%&_|])")
