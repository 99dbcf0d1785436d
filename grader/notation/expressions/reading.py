"""Reads a regular expression, typed or saved by JFLAP."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from grader.formal.grammar import Terminal
from grader.formal.regular.regex import Regex
from grader.notation.errors import NotationError, Rewrite
from grader.notation.expressions.cleaning import expression_line
from grader.notation.expressions.parsing import OPERAND_STARTS, parse_regex
from grader.notation.expressions.shorthand import without_shorthand
from grader.notation.expressions.tokens import Token, tokenise
from grader.notation.jflap import jflap_structure
from grader.notation.limits import check_size
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.warnings import ReadingWarning

# With more symbols from outside the alphabet than this, a text is prose rather than a wrong expression.
MAX_FOREIGN_SYMBOLS = 3

Plus = Literal["union", "one-or-more"]


@dataclass(frozen=True)
class RegexReading:
    regex: Regex
    warnings: tuple[ReadingWarning, ...] = ()


def read_regex(
    text: str, alphabet: Collection[Terminal] | None = None, plus: Plus | None = None
) -> RegexReading:
    """Read an expression, or raise a NotationError. With an alphabet, fewer texts are ambiguous.

    `plus` is what a + between two parts means in a student's answer, which is sent back if it is doubtful.
    It is None for an instructor's own expression. There, and in a JFLAP file, + is always union.
    """
    check_size(text)
    structure = jflap_structure(text, ("re",))
    if structure is not None:
        text = (structure.findtext("expression") or "").strip()
    line = expression_line(text, alphabet, is_answer=plus is not None and structure is None)
    line = without_shorthand(line, Alphabet.of(alphabet))
    tokens = _placed_tokens(line, alphabet)
    if not tokens:
        raise NotationError("There is no regular expression here. For the empty word, write ε.")
    if plus == "one-or-more" and structure is None:
        tokens = [token._replace(kind="plus") if token.kind == "+" else token for token in tokens]
    elif plus == "union" and structure is None:
        _check_one_union_sign(tokens, line)
    foreign = [t for t in tokens if t.kind == "symbol" and alphabet is not None and t.text not in alphabet]
    if structure is None and len({token.text for token in foreign}) > MAX_FOREIGN_SYMBOLS:
        raise foreign[0].error(
            f"{foreign[0].text} is not in the alphabet {{{', '.join(sorted(alphabet or ()))}}}. "
            "Write only the expression, as in (a+b)*ab."
        )
    return RegexReading(parse_regex(tokens, alphabet), tuple(_warnings(tokens, alphabet)))


def _placed_tokens(line: Span, alphabet: Collection[Terminal] | None) -> list[Token]:
    """Split the cleaned line, and give each token the place where it was typed."""
    try:
        tokens = list(tokenise(line.text, 1, alphabet))
    except NotationError as error:
        raise line[(error.column or 1) - 1 :].error(error.cause) from error
    places = (line[token.column - 1 : token.column] for token in tokens)
    return [t._replace(line=at.line, column=at.column or 1) for t, at in zip(tokens, places, strict=True)]


def _check_one_union_sign(tokens: Sequence[Token], line: Span) -> None:
    """Send back (a|b)+a. Someone who writes | for union may well mean "one or more" by +."""
    pluses = [a for a, b in pairwise(tokens) if a.kind == "+" and b.kind in OPERAND_STARTS]
    if not pluses or not any(token.kind == "|" for token in tokens):
        return
    typed, starts = line.original.text, line.original.line_starts
    offsets = {starts[plus.line - 1] + plus.column - 1 for plus in pluses}
    rewrites = (
        Rewrite(label, typed, "".join(new if at in offsets else sign for at, sign in enumerate(typed)))
        for label, new in (("+ means one or more", "^+"), ("+ means union", "|"))
    )
    raise NotationError(
        "This + may mean union or one or more, as the expression has another sign for union. "
        "Write | for every union, and a^+ for one or more.",
        pluses[0].line,
        pluses[0].column,
        rewrites if all(typed[at] == "+" for at in offsets) else (),
    )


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
