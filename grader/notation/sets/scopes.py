"""Finds which letters of a set builder are word variables, before it is parsed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from grader.notation.sets.tokens import SetToken

SEPARATORS = ("|", ":", ";", "where")
_BEFORE_A_NAME = (*SEPARATORS, "{", "(", ",", "and", "or", "not", "if", "then", "with", "for")
_QUANTIFIERS = ("for some", "for every", "exists")
_ABOUT_A_WORD = ("contains", "starts with", "ends with", "does not", "has")
_USUAL_NAMES = "uvwxyz"


@dataclass
class Scope:
    """The variables of one set builder, and where each name is first used in each role."""

    words: frozenset[str] = frozenset()
    subject: str | None = None
    """The variable that is the whole pattern. A count such as #a is about it."""
    pattern_names: frozenset[str] = frozenset()
    places: dict[str, SetToken] = field(default_factory=dict)


def _is(token: SetToken, *signs: str) -> bool:
    return token.kind == "sign" and token.text in signs


def inside_braces(tokens: Sequence[SetToken], start: int) -> Sequence[SetToken]:
    """Return the tokens from the brace at `start` to its partner, or to the end."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += _is(tokens[index], "{") - _is(tokens[index], "}")
        if not depth:
            return tokens[start : index + 1]
    return tokens[start:]


def separator_in(tokens: Sequence[SetToken]) -> int | None:
    """Return the index of the bar or colon that ends the pattern."""
    braces = brackets = 0
    for index, token in enumerate(tokens):
        braces += _is(token, "{") - _is(token, "}")
        brackets += (_is(token, "(") - _is(token, ")")) * (braces == 1)
        is_exponent = index > 0 and _is(tokens[index - 1], "^")
        if braces == 1 and brackets <= 0 and _is(token, *SEPARATORS) and not is_exponent:
            return index
    return None


def word_variables(tokens: Sequence[SetToken], symbols: Collection[str]) -> frozenset[str]:
    """Return the names that are declared with "in", or are used as only a word can be."""
    tokens = [*tokens, tokens[-1], tokens[-1]]
    in_exponents = set(_exponent_names(tokens))
    head = {token.text for token in tokens[: separator_in(tokens)] if token.kind == "letter"}
    found = set()
    for index, token in enumerate(tokens[1:-2], 1):
        before, after, then = tokens[index - 1], tokens[index + 1], tokens[index + 2]
        if token.kind != "letter" or token.text in in_exponents:
            continue
        opens = _is(before, *_BEFORE_A_NAME, *_QUANTIFIERS)
        is_usual = token.text[0] in _USUAL_NAMES and token.text not in symbols
        is_enclosed = (before.text, after.text) in (("|", "|"), ("(", ")")) and token.text in head
        if (
            (opens and _is_declared(tokens, index))
            or (opens and _is(after, *_ABOUT_A_WORD))
            or (opens and token.text in head and _is(after, "=", "!="))
            or (
                is_usual and token.text in head and (_is(after, "is") or _is(before, "in", "of", "length of"))
            )
            or _is(before, "prefix", "suffix", "substring")
            or (is_usual and (is_enclosed or (after.text, then.text) == ("^", "R")))
        ):
            found.add(token.text)
    return frozenset(found)


def names_numbers(token: SetToken) -> bool:
    """Whether the token is the name of a set of numbers."""
    return token.kind != "quoted" and token.text in ("ℕ", "N", "N_0", "ℤ", "Z")


def _is_declared(tokens: Sequence[SetToken], index: int) -> bool:
    while _is(tokens[index + 1], ",") and tokens[index + 2].kind == "letter" and index + 4 < len(tokens):
        index += 2
    return _is(tokens[index + 1], "in", "not in") and not names_numbers(tokens[index + 2])


def _exponent_names(tokens: Sequence[SetToken]) -> Iterator[str]:
    """Yield the letters in exponents, leaving out any exponent that measures a word."""
    for index, token in enumerate(tokens[:-1]):
        if not _is(token, "^"):
            continue
        exponent, depth = [], 0
        for inner in tokens[index + 1 :]:
            exponent.append(inner)
            depth += _is(inner, "(", "{") - _is(inner, ")", "}")
            if depth <= 0:
                break
        if not any(_is(inner, "|", "#", "bin", "dec", "len") for inner in exponent):
            yield from (inner.text for inner in exponent if inner.kind == "letter")
