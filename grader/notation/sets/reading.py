"""Reads a language in set notation."""

import re
from collections.abc import Collection, Sequence

from grader.formal.grammar import Terminal
from grader.formal.sets import syntax as s
from grader.notation.errors import NotationError
from grader.notation.markup.span import Span
from grader.notation.sets.checks import check_extent, check_symbols
from grader.notation.sets.cleaning import plain_set_text
from grader.notation.sets.conditions import SetParser
from grader.notation.sets.tokens import Cursor, SetToken, tokenise

MAX_CHARACTERS = 2_000
MAX_SYMBOLS = 100

_NAME = r"^\s*(?:Let\s+)?[A-Z](?:_?\{?\w{1,3}\}?)?'?(?:\(\w{1,3}\))?\s*:?=(?!=)"
_SIGMA = r"(?:[Σ∑]|Sigma|(?:the\s+)?alphabet)"
_LETTERS = r"(\{[^{}|:]*\})"
_STATED_ALPHABET = (
    rf"^\s*(?:Let\s+)?{_SIGMA}\s*[=:]\s*{_LETTERS}\s*(?:[,;.]|and\b)?",
    rf"[,;]?\s*(?:(?:\b(?:over|where|with)\s+)?{_SIGMA}\s*[=:]|\bover(?:\s+{_SIGMA})?)\s*{_LETTERS}\s*\.?\s*$",
)


def read_set(text: str, alphabet: Collection[Terminal] | None = None) -> s.SetLanguage:
    """Read a set, or raise a NotationError. `alphabet` is what Σ means, unless the text states it."""
    if len(text) > MAX_CHARACTERS:
        raise NotationError(f"The set is too long: the limit is {MAX_CHARACTERS:,} characters.")
    span, stated = _without_alphabet(plain_set_text(text, alphabet))
    known = stated or (sorted(alphabet) if alphabet else None)
    tokens = tokenise(span.sub(_NAME, " "), known or ())
    if len(tokens) == 1:
        raise NotationError("There is no set here. Write one as in { a^n b^n | n >= 0 }.")
    expression, places = _parse(tokens, known, ())
    # Quoted text is one symbol, unless it is made of symbols that the set has anyway, as in "contains 'ab'".
    symbols = s.symbols_in(expression).union(known or ())
    if spelled := [x for x in symbols if len(x) > 1 and x not in (known or ()) and symbols.issuperset(x)]:
        expression, places = _parse(tokens, known, spelled)
    check_symbols(expression, places, known)
    symbols = s.symbols_in(expression).union(known or ())
    if len(symbols) > MAX_SYMBOLS:
        raise NotationError(f"The set has too many different symbols: the limit is {MAX_SYMBOLS}.")
    return s.SetLanguage(expression, tuple(sorted(symbols)))


def _parse(
    tokens: Sequence[SetToken], alphabet: Sequence[Terminal] | None, spelled: Collection[str]
) -> tuple[s.SetExpression, dict[str, SetToken]]:
    """Return the tree, and where each symbol is first written."""
    cursor = Cursor(tokens)
    parser = SetParser(cursor, alphabet, spelled)
    try:
        expression = parser.as_set(parser.expression(in_brackets=True), cursor.since(0))
    except RecursionError:
        raise tokens[0].span.error("This set has too many parts in a row. Write it more briefly.") from None
    if cursor.peek().kind != "end":
        raise cursor.expected("∪, ∩ or the end of the set")
    check_extent(expression, tokens[0])
    return expression, parser.symbol_places


def _without_alphabet(span: Span) -> tuple[Span, Sequence[Terminal] | None]:
    """Take "Σ = {a,b}" from before or after the set."""
    for pattern in _STATED_ALPHABET:
        if found := re.search(pattern, span.text):
            place = span[found.start(1) : found.end(1)]
            stated, _ = _parse(tokenise(place, ()), None, ())
            if not isinstance(stated, s.Finite) or not stated.letters:
                raise place.error("An alphabet is a list of symbols, as in {a,b}.")
            return span.edited(iter([(found.start(), found.end(), " ")])), sorted(stated.letters)
    return span, None
