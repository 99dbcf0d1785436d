"""Telling the stars of a*b* from Markdown's emphasis."""

import re
import unicodedata

from markdown_it.rules_core import StateCore

_SYMBOL = re.compile(r"[\w)\]}^]")
_FIRST_LETTERS = re.compile(r"[^\W\d_]*")
_USUAL_TERMINALS = "abcdeuvwxyzελ"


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
