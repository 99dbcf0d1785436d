"""Keeping the signs of our subject that Markdown would take for markup, such as the stars of a*b*."""

import re
import unicodedata

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline

_SYMBOL = re.compile(r"[\w)\]}^]")
_FIRST_LETTERS = re.compile(r"[^\W\d_]*")
_USUAL_TERMINALS = "abcdeuvwxyzελ"
# The $ at the bottom of a stack, and the set difference in L\{ε}.
_LITERAL = re.compile(r"\$(?=[\s,.;:)}\]])(?!\s?\\)|\\(?=\{(?!.{0,200}\\\}))")
_LIKE_A_BLOCK = re.compile(r">|[-+*#]+(?:\s|$)")


def keep_kleene_stars(state: StateCore) -> None:
    """Turn emphasis back into stars where it is part of an expression, such as (ab)*c(ab)*."""
    for children in (token.children or [] for token in state.tokens):
        open_ones: list[bool] = []  # whether each open emphasis is really a star
        for place, token in enumerate(children):
            if token.type == "em_open":
                before = children[place - 1].content[-1:] if place else ""
                after = "".join(one.content for one in children[place + 1 : place + 4])
                open_ones.append(token.markup == "*" and _is_star(before, after))
            if token.tag == "em" and (open_ones[-1] if token.type == "em_open" else open_ones.pop()):
                token.type, token.tag, token.nesting, token.content = "text", "", 0, "*"


def _is_star(before: str, after: str) -> bool:
    """A Kleene star follows a symbol directly, and no word follows it as one does in non*deterministic*."""
    letters = _FIRST_LETTERS.findall(after)[0]
    is_word = len(letters) > 1 and any(one.islower() and one not in _USUAL_TERMINALS for one in letters)
    # Scripts without capitals, such as Chinese, are prose, and many have no spaces.
    is_prose = is_word or any(unicodedata.category(one) in ("Lo", "Lm") for one in before + letters)
    return bool(_SYMBOL.match(before)) and not is_prose


def keep_signs_of_answers(parser: MarkdownIt) -> None:
    """Make the parser drop nothing that could be part of an answer. A marker judges what it shows."""
    parser.core.ruler.before("block", "one_line_is_text", _one_line_is_text)
    parser.inline.ruler.before("math_inline", "literal_sign", _literal_sign)
    # Otherwise M[1](x) is a link, and a line such as "[IH]: k<n" defines one and is not shown.
    parser.validateLink = lambda url: url.startswith(("https://", "http://"))  # type: ignore[method-assign]


def _one_line_is_text(state: StateCore) -> None:
    """An option such as "+" or "> 0" is no list or quotation."""
    if "\n" not in state.src and _LIKE_A_BLOCK.match(state.src):
        state.src = "\\" + state.src


def _literal_sign(state: StateInline, silent: bool) -> bool:
    if not _LITERAL.match(state.src, state.pos, state.posMax):
        return False
    if not silent:
        state.pending += state.src[state.pos]
    state.pos += 1
    return True
