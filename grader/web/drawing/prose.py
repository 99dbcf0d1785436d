"""Renders Markdown with $math$ as HTML. Any HTML that the author typed is shown as text."""

import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

_LONGEST_FORMULA = 4000
# A few nested definitions can expand to gigabytes.
_DEFINITION = re.compile(r"\\(?:def|newcommand|newenvironment|renewcommand|DeclareMathOperator)(?![A-Za-z])")
_CHARACTER_REFERENCE = re.compile(r"&#x(0?[0-9A-Fa-f]{1,5});")
# Left out: href, style, class and colours, which \href, \style and the like would let an author set.
_LAYOUT_ATTRIBUTES = frozenset(
    {"accent", "columnalign", "depth", "display", "displaystyle", "fence", "form", "height"}
    | {"linethickness", "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace"}
    | {"scriptlevel", "stretchy", "width"}
)
# Chromium ignores mathvariant. Classes also make a symbol look the same in a prompt as in a grammar.
_VARIANT_CLASSES = {"italic": "letter", "monospace": "terminal", "bold": "bold"}
_FIRST_STYLED_LETTER = 0x2100  # from here on, letters such as ℕ carry their own style
_QUOTE = re.compile(r"(?<![`'])(?P<fence>`++)(?P<text>.+?)(?<!`)(?P=fence)(?!`)")
_LONGEST_UNBROKEN = 28


def _character(reference: re.Match[str]) -> str:
    code = int(reference[1], 16)
    return reference[0] if code < 0x20 or 0xD800 <= code <= 0xDFFF else chr(code)


def _tidy(element: Element) -> None:
    element.attrib = {name: value for name, value in element.attrib.items() if name in _LAYOUT_ATTRIBUTES}
    element.text = _CHARACTER_REFERENCE.sub(_character, element.text or "")
    if element.tag == "mo" and element.text == "|":  # the bars of |w|; a separator is \mid
        element.attrib |= {"lspace": "0", "rspace": "0"}
    is_letter = element.tag == "mi" and element.text.isalpha() and len(element.text) == 1
    is_plain_letter = is_letter and ord(element.text) < _FIRST_STYLED_LETTER
    variant = element.get("mathvariant", "italic" if is_plain_letter else "")
    if variant in _VARIANT_CLASSES:
        element.attrib = {"mathvariant": "normal", "class": _VARIANT_CLASSES[variant]}


def _mathml(latex: str, options: dict[str, Any]) -> str:
    """Convert a formula to MathML, or show it as typed if that fails.

    We serialise latex2mathml's tree ourselves, since its serialiser would unescape an author's markup.
    """
    as_typed = Markup("<code>{}</code>").format(latex)
    if len(latex) > _LONGEST_FORMULA or _DEFINITION.search(latex):
        return as_typed
    try:
        math = convert_to_element(latex, display="block" if options["display_mode"] else "inline")
        for element in math.iter():
            _tidy(element)
        return tostring(math, encoding="unicode", short_empty_elements=False)
    except Exception:  # Its errors share no base class, and odd input also raises built-in ones.
        return as_typed


def _fit_into_page(state: StateCore) -> None:
    for token in state.tokens:
        token.attrs.pop("style", None)
        if token.type in ("heading_open", "heading_close"):
            token.tag = "h3"


_PARSER = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .disable("image")
    .use(dollarmath_plugin, renderer=_mathml, allow_labels=False, double_inline=True)
)
_PARSER.core.ruler.push("fit_into_page", _fit_into_page)


def with_arrows(sentence: str) -> str:
    """Replace -> and => in a sentence with → and ⇒."""
    return sentence.replace(" -> ", " → ").replace(" => ", " ⇒ ")


def typeset(sentence: str) -> Markup:
    """The sentence as HTML, with proper arrows and with text between backticks set as code."""
    html, position = Markup(), 0
    sentence = with_arrows(sentence)
    for quote in _QUOTE.finditer(sentence):
        text = quote["text"].strip(" ")
        style = "quoted" if len(text) > _LONGEST_UNBROKEN else "quoted nowrap"
        html += Markup('{}<code class="{}">{}</code>').format(sentence[position : quote.start()], style, text)
        position = quote.end()
    return html + sentence[position:]


@lru_cache(maxsize=256)
def markdown(text: str) -> Markup:
    return Markup(_PARSER.render(text))
