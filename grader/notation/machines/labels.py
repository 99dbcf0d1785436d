"""Reads the label of a transition."""

import re
from collections.abc import Collection

from grader.formal.grammar import Terminal, Word
from grader.notation.errors import NotationError
from grader.notation.expressions.tokens import tokenise


def read_label(text: str, alphabet: Collection[Terminal] | None) -> list[Word]:
    """Return the words that a label stands for: one, unless it is Σ. An error has no line or column."""
    if alphabet is not None and text in alphabet and text != "ε":
        return [(text,)]
    try:
        tokens = list(tokenise(text, 1, alphabet))
    except NotationError:
        tokens = []
    kinds = [token.kind for token in tokens]
    if kinds == ["any"] and alphabet is not None:
        return [(terminal,) for terminal in sorted(alphabet)]
    if kinds == ["empty"]:
        return [()]
    if re.fullmatch(r"""(["']).+\1""", text):
        tokens = [token for token in tokens if token.kind not in "()"]
    if tokens and all(token.kind == "symbol" for token in tokens):
        return [tuple(token.text for token in tokens)]
    raise NotationError(
        f"{text} cannot be read as a label. Write a symbol, a word or ε; separate alternatives with commas, "
        "and put a symbol that is punctuation in quotation marks."
    )


def is_one_symbol(text: str, alphabet: Collection[Terminal] | None) -> bool:
    """Whether the text is ε or one symbol of the alphabet."""
    try:
        word = next(iter(read_label(text, alphabet)), ())
    except NotationError:
        return False
    return not word or (len(word) == 1 and (alphabet is None or word[0] in alphabet))
