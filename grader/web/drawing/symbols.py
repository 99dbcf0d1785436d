"""Symbols as a textbook sets them: variables italic, with subscripts and primes; terminals in typewriter."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from markupsafe import Markup

from grader.exercises.exhibits import Glyph
from grader.formal.grammar import Terminal

EMPTY_WORD = Markup('<span class="epsilon">ε</span>')

_NAME = re.compile(
    r"(?P<stem>[^\W\d_]+)(?P<early>'*)"
    r"(?:(?P<digits>\d+)|_\{(?P<braced>[^{}]+)\}|_(?P<plain>[^\s_']{1,3}))?(?P<late>'*)"
)
# Nothing measures text on the server, so widths are generous estimates, in pixels.
_LETTER_WIDTH, _SUBSCRIPT_WIDTH = 11, 8


class Name(NamedTuple):
    stem: str
    primes: str = ""
    subscript: str = ""


def split_name(name: str) -> Name:
    parts = _NAME.fullmatch(name)
    if not parts:
        return Name(f"⟨{name[1:-1]}⟩" if name.startswith("<") and name.endswith(">") else name)
    primes = "′" * len(parts["early"] + parts["late"])
    return Name(parts["stem"], primes, parts["digits"] or parts["braced"] or parts["plain"] or "")


def variable(name: str) -> Markup:
    stem, primes, subscript = split_name(name)
    if not subscript:
        return Markup("<var>{}{}</var>").format(stem, primes)
    # The unseen underscore keeps T_a apart from Ta, for a screen reader and in copied text.
    joint = Markup('<span class="unseen">_</span>') if "_" in name else ""
    return Markup("<var>{}{}<sub>{}</sub>{}</var>").format(stem, joint, subscript, primes)


def _visible(terminal: Terminal) -> str:
    return f"'{terminal}'" if terminal in ("ε", "|") else terminal.replace(" ", "␣")


def _symbol(glyph: Glyph) -> Markup:
    if glyph.variable:
        return variable(glyph.name)
    return Markup('<span class="terminal">{}</span>').format(_visible(glyph.name))


def sentential_form(glyphs: Iterable[Glyph]) -> Markup:
    """Typeset a string of symbols. They are spaced out if any of them has several letters."""
    glyphs = list(glyphs)
    stems = (split_name(glyph.name).stem if glyph.variable else glyph.name for glyph in glyphs)
    spacing = "spaced" if any(len(stem) > 1 for stem in stems) else "close"
    symbols = Markup(" ").join(map(_symbol, glyphs)) or EMPTY_WORD
    return Markup('<span class="symbols {}">{}</span>').format(spacing, symbols)


def word(terminals: Iterable[Terminal]) -> Markup:
    return sentential_form(Glyph(name=terminal) for terminal in terminals)


def svg_label(glyph: Glyph | None) -> Markup:
    """The content of an SVG text element. None is ε."""
    if glyph is None:
        return Markup('<tspan class="epsilon">ε</tspan>')
    if not glyph.variable:
        return Markup('<tspan class="terminal">{}</tspan>').format(_visible(glyph.name))
    stem, primes, subscript = split_name(glyph.name)
    lowered = Markup('<tspan class="subscript" dy="4">{}</tspan>').format(subscript) if subscript else ""
    return Markup('<tspan class="variable">{}{}</tspan>{}').format(stem, primes, lowered)


def label_width(glyph: Glyph | None) -> int:
    if glyph is None:
        return _LETTER_WIDTH
    stem, primes, subscript = split_name(glyph.name) if glyph.variable else Name(_visible(glyph.name))
    return _LETTER_WIDTH * len(stem) + _SUBSCRIPT_WIDTH * len(primes + subscript)
