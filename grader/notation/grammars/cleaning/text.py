"""Cleans any typed text, be it a grammar or one word."""

import re

from grader.notation.grammars.cleaning.atoms import with_atoms
from grader.notation.grammars.cleaning.tables import without_tables
from grader.notation.grammars.patterns import ANY_ARROW, ARROW, LEAD, NAME
from grader.notation.grammars.raw_rules import Atoms
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import plain_characters
from grader.notation.markup.cues import Cues
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import without_latex
from grader.notation.markup.markdown import without_markdown
from grader.notation.markup.span import Span
from grader.notation.markup.tables import with_outer_bars, without_cell_quotes

_CUES = Cues(LEAD, NAME, ARROW, ANY_ARROW)
_SIGN_AS_INDEX = r"(?<=[A-Z])_([^\w\s{}|'\"])"
_SUPERSCRIPT = r"(?<=[A-Z])\^(?:\{([0-9]{1,3})\}|([0-9]))"
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def cleaned(text: str, alphabet: Alphabet, names: frozenset[str] = frozenset()) -> tuple[Span, Atoms]:
    """Return the text without markup and with atoms put in, and the symbol that each atom stands for."""
    span = plain_characters(Span.of(text), alphabet)
    unmarked = without_tables(with_outer_bars(without_outer_markup(span, alphabet, _CUES)))
    unmarked = without_cell_quotes(without_markdown(unmarked, alphabet, _CUES), alphabet, _CUES)
    if unmarked is not span:  # An HTML entity may have turned into a look-alike.
        span = plain_characters(unmarked, alphabet)
    # Only the first two spaces of a run ever matter, and short runs keep every later pattern quick.
    span = without_latex(span, alphabet, _CUES).sub(r"[ \t]{3,}|[ \t]?\t[ \t]?", "  ")
    return with_atoms(_with_plain_indices(span, alphabet), alphabet, names)


def _with_plain_indices(span: Span, alphabet: Alphabet) -> Span:
    """Rewrite T_+ as T_{+} and X^2 as X², if such a name has rules. Otherwise X^2 is refused later."""
    if not alphabet.uses("_") and re.search(rf"{_SIGN_AS_INDEX} {{0,2}}{ARROW}", span.text):
        span = span.sub(_SIGN_AS_INDEX, lambda index: f"_{{{index[1]}}}")
    if not alphabet.uses("^") and re.search(rf"{_SUPERSCRIPT} {{0,2}}{ARROW}", span.text):
        span = span.sub(_SUPERSCRIPT, lambda index: (index[1] or index[2]).translate(_RAISED))
    return span
