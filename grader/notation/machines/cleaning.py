"""Removes the title, comment lines, bullets and markup from a typed automaton."""

import re
import unicodedata
from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.limits import MAX_LINES, TOO_MANY_LINES
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import FIRST_RESERVED, without_look_alikes
from grader.notation.markup.cues import NO_CUES
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import with_labelled_arrows, without_latex
from grader.notation.markup.markdown import without_emphasis, without_escapes
from grader.notation.markup.span import Span
from grader.notation.markup.tables import CELL_BREAK, without_breaks_in_cells
from grader.notation.markup.titles import without_opening

_IGNORED = re.compile(r"[-=+|:_,;\s]*|```\w*|\s*[#%].*")
# The first group is the attribute of an HTML tag, which is no quotation.
_QUOTED = r"""( [a-z-]{2,20}="[^"\n]{0,200}"(?=[ >]))|(?<![\w}'])'[^'\n]{1,60}'|"[^"\n]{1,60}\""""
_HIDING = {ord(sign): FIRST_RESERVED + ord(sign) for sign in "\\$&*_`~<^{}"}
_SHOWING = {hidden: sign for sign, hidden in _HIDING.items()}


def cleaned_lines(whole: Span, symbols: Collection[Terminal] | None) -> list[Span]:
    """Return the lines that say something."""
    if whole.text.count("\n") > MAX_LINES:
        raise whole.error(TOO_MANY_LINES)
    # With no alphabet, a sign of markup is a symbol only in quotes.
    alphabet = Alphabet.of(symbols or ())
    whole = Span(without_look_alikes(whole.text, symbols), whole.offsets, whole.original)
    whole = whole.sub(
        r"[^\x00-\x7f]", lambda found: " " if unicodedata.category(found[0]) == "Cf" else found[0]
    )
    whole = _without_markup(
        whole.sub(r"\r\n?|[\v\f\x1c-\x1e\x85\u2028\u2029]", "\n"), alphabet, symbols is not None
    )
    lines = without_opening(_with_one_index_style(whole), alphabet.characters).split("\n")
    return [_undecorated(line) for line in lines if not _IGNORED.fullmatch(line.text)]


def _without_markup(span: Span, alphabet: Alphabet, is_known: bool) -> Span:
    """Remove the markup outside quotes. The signs in quotes are hidden meanwhile."""
    span = span.sub(_QUOTED, lambda quoted: quoted[1] or quoted[0].translate(_HIDING))
    span = without_emphasis(without_outer_markup(without_breaks_in_cells(span), alphabet), alphabet)
    if not alphabet.uses("`"):
        span = span.unwrapped(r"`([^`\n]++)`")
    span = _without_dollars(span, alphabet, is_known)
    if not alphabet.uses("\\"):
        span = without_latex(with_labelled_arrows(span), alphabet, NO_CUES, CELL_BREAK)
        span = without_escapes(span, alphabet).unwrapped(r"\\([{}#$%&])")
    span = span.sub(r"\^\{?\*\}?|\{\} ?(?=\^)", lambda raised: "*" if "*" in raised[0] else "")
    return Span(span.text.translate(_SHOWING), span.offsets, span.original)


def _with_one_index_style(span: Span) -> Span:
    """Write q_f as q_{f} in a text that has both, since LaTeX shows them alike."""
    braced = set(re.findall(r"\b(\w)_\{([^\W\d])\}", span.text))
    if not braced:
        return span
    return span.sub(
        r"\b(\w)_(\w)\b", lambda name: f"{name[1]}_{{{name[2]}}}" if name.groups() in braced else name[0]
    )


def _without_dollars(span: Span, alphabet: Alphabet, is_known: bool) -> Span:
    """Remove LaTeX's dollars. If $ may be a symbol, only those around a whole line or a cell are LaTeX's."""
    span = span.unwrapped(r"(?m)^(?: *+(?:\d{1,3}[.)]|[-•]) )? *+\$\$?([^$\n]++)\$\$? *$")
    if is_known and not alphabet.uses("$"):
        return span.unwrapped(r"(?<!\\)\$([^$\n|\t]{1,200}+)\$")
    return span.unwrapped(r"(?<!\\)\$([^$\s|,]{1,200}+)\$")


def _undecorated(line: Span) -> Span:
    """Remove a leading number or bullet. A star before a header line is a bullet too."""
    marker = re.match(r" *(?:(?:\d{1,3}[.)]|[-•]) (?! *>)|\* (?=[^\W\d][\w ]{0,30} ?[:=] |δ ?\())", line.text)
    return line[marker.end() :] if marker else line
