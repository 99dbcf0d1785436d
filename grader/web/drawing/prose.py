"""Renders Markdown with $math$ as HTML. Any HTML that the author typed is shown as text."""

import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from grader.web.drawing.allowance import LARGEST_DRAWING, allowance, beginning, shortened
from grader.web.drawing.literal_signs import keep_kleene_stars, keep_signs_of_answers

LONGEST_TYPESET = 10_000
# Short Markdown can grow: a table fills in missing cells, and each use of a link repeats its address.
_MOST_TOKENS, _MOST_IN_ADDRESSES = 8_000, 50_000
_LONGEST_FORMULA = 4000
# Converting a formula takes as long as drawing this many bytes, even if it fails.
_FORMULA_COST, _CHARACTER_COST = 200, 40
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
_BRACKETED_MATH = re.compile(
    r"\\\((?P<inline>(?:[^\\]|\\[^()])++)\\\)|\\\[(?P<block>(?:[^\\]|\\[^\[\]])++)\\\]"
)
# A comment may also use $ for the end of the input, as in {a, $}, or for money.
_DOLLAR_MATH = (
    r"(?<![\\\w$])(?P<fence>\$\$?)(?![\s,.;:)}\]])(?P<dollars>[^$\n]++)(?<![\s,{(])(?P=fence)(?!\d)"
)
_MATH_IN_COMMENT = re.compile(f"{_BRACKETED_MATH.pattern}|{_DOLLAR_MATH}")


class _TooLargeError(Exception):
    pass


class _FewTokens(list[Token]):
    """The parser's output, which stops the parser when it grows too long."""

    def append(self, token: Token) -> None:
        if len(self) >= _MOST_TOKENS:
            raise _TooLargeError
        super().append(token)


def _character(reference: re.Match[str]) -> str:
    code = int(reference[1], 16)
    return reference[0] if code < 0x20 or 0xD800 <= code <= 0xDFFF else chr(code)


def _tidy(element: Element) -> None:
    element.attrib = {name: value for name, value in element.attrib.items() if name in _LAYOUT_ATTRIBUTES}
    element.text = _CHARACTER_REFERENCE.sub(_character, element.text or "")
    if element.text == "\N{REVERSE SOLIDUS OPERATOR}":  # \setminus, which few fonts have
        element.tag, element.text = "mo", "\N{SET MINUS}"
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


def _bracketed_math(state: StateInline, silent: bool) -> bool:
    r"""Read \(...\) as $...$, and \[...\] as $$...$$."""
    found = _BRACKETED_MATH.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if not silent:
        token = state.push("math_inline" if found["inline"] else "math_inline_double", "math", 0)
        token.content = found["inline"] or found["block"]
    state.pos = found.end()
    return True


def _limit_tokens(state: StateCore) -> None:
    state.tokens = _FewTokens()


def _fit_into_page(state: StateCore) -> None:
    links = (child for token in state.tokens for child in token.children or ())
    if sum(len(str(value)) for link in links for value in link.attrs.values()) > _MOST_IN_ADDRESSES:
        raise _TooLargeError
    for token in state.tokens:
        token.attrs.pop("style", None)
        if token.type in ("heading_open", "heading_close"):
            token.tag = "h3"


def _new_parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    parser.use(dollarmath_plugin, renderer=_mathml, allow_labels=False, double_inline=True)
    parser.inline.ruler.before("escape", "bracketed_math", _bracketed_math)
    parser.core.ruler.before("block", "limit_tokens", _limit_tokens)
    parser.core.ruler.push("keep_kleene_stars", keep_kleene_stars)
    parser.core.ruler.push("fit_into_page", _fit_into_page)
    return parser


_PARSER, _ANSWER_PARSER = _new_parser(), _new_parser().use(keep_signs_of_answers)


def with_arrows(sentence: str) -> str:
    """Replace -> and => in a sentence with → and ⇒."""
    return sentence.replace(" -> ", " → ").replace(" => ", " ⇒ ")


def typeset(sentence: str) -> Markup:
    """The sentence as HTML, with proper arrows and with text between backticks set as code."""
    html, position = Markup(), 0
    sentence = with_arrows(shortened(sentence))
    for quote in _QUOTE.finditer(sentence):
        text = quote["text"].strip(" ")
        style = "quoted" if len(text) > _LONGEST_UNBROKEN else "quoted nowrap"
        html += Markup('{}<code class="{}">{}</code>').format(sentence[position : quote.start()], style, text)
        position = quote.end()
    return html + sentence[position:]


def markdown(text: str, *, is_answer: bool = False) -> Markup:
    """Typeset a prompt, an answer or an option. What lies past the limits is shown as typed, with a note."""
    end = len(text) if len(text) <= LONGEST_TYPESET else max(0, text.rfind("\n\n", 0, LONGEST_TYPESET))
    html = _typeset_markdown(text[:end], _ANSWER_PARSER if is_answer else _PARSER)
    if html is None:
        html, end = Markup(), 0
    page = allowance()
    if rest := text[end:].lstrip("\n"):
        shown = beginning(rest, page.for_drawing)
        html += Markup('<p class="legend">{}</p><pre>{}</pre>').format(
            f"{'The rest' if end else 'This text'} is shown as typed{'' if shown == rest else ', in part'}: "
            f"it is too large to typeset. The limit is {LONGEST_TYPESET:,} characters, "
            "and less with huge tables, huge links or thousands of formulas.",
            shown,
        )
    page.spent += len(html.encode(errors="replace"))
    return html


@lru_cache(maxsize=128)
def _typeset_markdown(text: str, parser: MarkdownIt) -> Markup | None:
    try:
        html = Markup(parser.render(text))
    except _TooLargeError:
        return None
    return html if len(html) <= LARGEST_DRAWING else None


def with_math(comment: str) -> Markup:
    """Typeset the formulas of a comment, while the page has room. All else stays as typed."""
    page, pieces, position = allowance(), list[str](), 0
    for found in _MATH_IN_COMMENT.finditer(comment):
        if not page.for_drawing:
            break
        latex = found["inline"] or found["block"] or found["dollars"]
        math = _mathml(latex.strip(), {"display_mode": False})
        page.spent += max(len(math), _FORMULA_COST + len(latex) * _CHARACTER_COST)
        pieces += comment[position : found.start()], Markup(f'<span class="math inline">{math}</span>')
        position = found.end()
    return Markup().join([*pieces, comment[position:]])
