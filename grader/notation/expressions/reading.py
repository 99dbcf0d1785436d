"""Reads a regular expression, typed or saved by JFLAP."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from grader.formal.grammar import Terminal
from grader.formal.regular.regex import Regex
from grader.notation.errors import NotationError
from grader.notation.expressions.cleaning import expression_line
from grader.notation.expressions.parsing import parse_regex
from grader.notation.expressions.tokens import Token, tokenise
from grader.notation.jflap import jflap_structure
from grader.notation.limits import check_size
from grader.notation.warnings import ReadingWarning

# With more symbols from outside the alphabet than this, a text is prose rather than a wrong expression.
MAX_FOREIGN_SYMBOLS = 3

Plus = Literal["union", "one-or-more"]


@dataclass(frozen=True)
class RegexReading:
    regex: Regex
    warnings: tuple[ReadingWarning, ...] = ()


def read_regex(text: str, alphabet: Collection[Terminal] | None = None, plus: Plus = "union") -> RegexReading:
    """Read an expression, or raise a NotationError. With an alphabet, fewer texts are ambiguous.

    `plus` is what a typed + between two parts means. In a JFLAP file it is always union.
    """
    check_size(text)
    structure = jflap_structure(text, ("re",))
    if structure is not None:
        text = (structure.findtext("expression") or "").strip()
    number, line = expression_line(text, alphabet)
    tokens = list(tokenise(line, number, alphabet))
    if not tokens:
        raise NotationError("There is no regular expression here. For the empty word, write ε.")
    if plus == "one-or-more" and structure is None:
        tokens = [token._replace(kind="plus") if token.kind == "+" else token for token in tokens]
    foreign = [t for t in tokens if t.kind == "symbol" and alphabet is not None and t.text not in alphabet]
    if structure is None and len({token.text for token in foreign}) > MAX_FOREIGN_SYMBOLS:
        raise foreign[0].error(
            f"{foreign[0].text} is not in the alphabet {{{', '.join(sorted(alphabet or ()))}}}. "
            "Write only the expression, as in (a+b)*ab."
        )
    return RegexReading(parse_regex(tokens, alphabet), tuple(_warnings(tokens, alphabet)))


def _warnings(tokens: Sequence[Token], alphabet: Collection[Terminal] | None) -> Iterator[ReadingWarning]:
    line = tokens[0].line
    spelled = {token.text: token.kind for token in tokens if token.kind != "symbol"}
    meanings = {"e": "ε", "E": "ε", "!": "ε", "U": "union", ".": "concatenation"}
    for text, meaning in meanings.items():
        if text in spelled:
            yield ReadingWarning("rare-spelling", f"{text} is read as {meaning}.", line)
        elif alphabet is None and text in "U." and any(token.text == text for token in tokens):
            yield ReadingWarning("rare-spelling", f"{text} is read as a symbol, not as {meaning}.", line)
    if "|" in spelled and any(a.kind == "+" and b.kind in ("symbol", "(") for a, b in pairwise(tokens)):
        message = "A + between two parts is read as union, like |. For one or more, write a^+ or aa*."
        yield ReadingWarning("plus-as-union", message, line)
