"""Cuts the plain text of a set into tokens, and steps through them."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeVar

from grader.notation.errors import NotationError
from grader.notation.markup.span import Span

_Parsed = TypeVar("_Parsed")

MAX_DEPTH = 24
_MOST_STEPS = 40_000

# Each core spelling, and the phrases and signs that mean it.
_SPELLINGS = {
    "!=": r"≠|<>|=/=|/=|!=",
    "<=": r"≤|⩽|≦|<=|(?:is )?at most",
    ">=": r"≥|⩾|≧|>=|(?:is )?at least",
    "=": r"==|is equal to|equals",
    "=>": r"=>|->|⇒|→|⟹|implies",
    "...": r"\.\.\.?|…|⋯",
    "*": r"⋆",
    "×": r"∘",
    "ε": r"[εϵɛλΛ]|epsilon|eps|lambda",
    "∅": r"[∅Øø⌀]",
    "Σ": r"[Σ∑]|Sigma",
    "∪": r"⋃|union",
    "∩": r"⋂|intersect(?:ion)?",
    "∖": r"\\(?![A-Za-z])",
    "mod": r"modulo|mod",
    "not in": r"∉|(?:is )?not in",
    "in": r"∈|∊|(?:is )?in",
    "and": r"∧|&&|and|but",
    "or": r"∨|or",
    "where": r"where|such that|s\.t\.",
    "does not": r"does not|doesn't",
    "not": r"¬|not",
    "contains": r"(?:contains?|has|have) (?:the |a )?(?:sub(?:string|word)|factor)|contains?",
    "starts with": r"(?:start|begin)s? with|(?:has|have) (?:the )?prefix",
    "ends with": r"ends? (?:with|in)|(?:has|have) (?:the )?suffix",
    "palindrome": r"(?:an? )?palindrome",
    "multiple of": r"(?:an? )?multiple of|divisible by",
    "square": r"(?:an? )?(?:perfect )?square",
    "cube": r"(?:an? )?(?:perfect )?cube",
    "power of": r"(?:an? )?power of",
    "prime": r"(?:an? )?prime(?: number)?",
    "prefix": r"(?:a )?prefix(?:es)?",
    "suffix": r"(?:a )?suffix(?:es)?",
    "substring": r"(?:a )?(?:substring|subword|factor)s?",
    "number of": r"(?:the )?number of",
    "length of": r"(?:the )?length of",
    "length": r"length",
    **{parity: rf"(?:an )?{parity}" for parity in ("even", "odd")},
    "for some": r"for some",
    "exists": r"∃|(?:there )?exists?|there (?:is|are)",
    "for every": r"∀|for (?:every|all|each)",
    "complement": r"(?:the )?complement(?: of)?",
    "integer": r"integers?|natural numbers?",
    "exactly": r"exactly",
    **{word: word for word in ("is", "of", "divides", "over", "with", "if", "then", "neither", "nor", "for")},
    **{word: rf"{word}(?= ?\()" for word in ("bin", "dec", "len")},
    "has": r"has|have",
    "prose": r"the|all|any|words?|strings?|same|equal|more|than|many|only|that|which|every|either",
}


def _phrase(spelling: str) -> str:
    """Let the spaces of a phrase stretch, and keep it from matching inside a longer run of letters."""
    body = spelling.replace(" ?", r"\s*").replace(" ", r"\s+")
    return rf"(?:(?<![A-Za-z])|(?![A-Za-z]))(?<![\^_](?=[a-z]))(?:{body})(?:(?![A-Za-z])|(?<![A-Za-z]))"


_BOUND = "at least|at most|exactly"
_NUMERALS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_CORE = tuple(_SPELLINGS)
_INDEX = r"_\{\w{1,9}\}|_\w"
_TOKEN = re.compile(
    "|".join(
        [
            *(f"(?P<k{number}>{_phrase(spelling)})" for number, spelling in enumerate(_SPELLINGS.values())),
            r"(?P<plural>(?<=\w)'s\b)",
            r"""(?P<quoted>'[^'\s]{1,60}'|"[^"\n]{0,60}"|' ')""",
            r"(?P<count>(?<![\^A-Za-z])[nN](?=(?:_\{\w{1,9}\}|_?\w)\([a-z](?:_?\{?\d\}?)?\)))",
            rf"(?P<letter>(?![ℕℤ])[^\W\d_](?:{_INDEX})?)",
            r"(?P<digit>[0-9])",
            r"(?P<sign>\S)",
        ]
    )
)


class SetToken(NamedTuple):
    kind: Literal["sign", "letter", "digit", "quoted", "end"]
    text: str
    span: Span
    is_spaced: bool
    """Whether there is a space before it."""


def tokenise(span: Span, symbols: Collection[str]) -> list[SetToken]:
    """Return the tokens, and one for the end. Keywords are signs. A symbol is never taken for ε or Σ."""
    span = span.sub(r"\b(?:AND|OR|NOT|MOD|IN|Complement)\b", lambda match: match[0].lower())
    span = _with_indices(span).sub(r"\bas an? (?:substring|subword|factor)\b", " ")
    span = _with_plain_counts(_with_plain_reversals(span, symbols))
    if found := re.search(r"\[(?:\w-\w\]|\w{2,20}\]\^?[*+])", span.text):
        raise span[found.start() : found.end()].error("Write a choice of symbols in braces, as in {a,b,c}.")
    tokens = []
    for match in _TOKEN.finditer(span.text):
        group, text = match.lastgroup or "", match[0]
        place = span[match.start() : match.end()], span.text[match.start() - 1 : match.start()].isspace()
        if group == "letter" or (text in symbols and text.isalpha() and len(text) == 1 and group != "count"):
            tokens.append(SetToken("letter", re.sub("[{}]", "", text), *place))
        elif group == "digit":
            tokens.append(SetToken("digit", text, *place))
        elif group == "quoted":
            tokens.append(SetToken("quoted", text[1:-1], *place))
        elif group != "plural":
            core = _CORE[int(group[1:])] if group[0] == "k" else "#" if group == "count" else text
            tokens.append(SetToken("sign", core, *place))
    if tokens and tokens[-1][:2] in (("sign", "."), ("sign", ";")):
        tokens.pop()
    end = len(span.text.rstrip())
    return [*tokens, SetToken("end", "", span[end:end], True)]


def _with_indices(span: Span) -> Span:
    """Write w1 as w_1, if it is declared as a variable and w is not."""
    declared = re.findall(r"\b([a-z]\d?)(?=(?: *, *[a-z]\d?){0,9} *(?:∈|in\b))", span.text)
    names = [name for name in declared if name[1:] and name[0] not in declared]
    return span.sub("|".join(names), lambda match: "_".join(match[0])) if names else span


def _with_plain_reversals(span: Span, symbols: Collection[str]) -> Span:
    """Write rev(w), rev w and w^rev as w^R. So too w^r and w^T, unless that letter has another use."""
    span = span.sub(
        r"\b(?:reverse|rev)(?: *\( *(\w{1,3}) *\)| +(\w{1,3})\b)", lambda match: f"({match[1] or match[2]})^R"
    )
    span = span.sub(r"\^ *[{(]? *rev\b(?:(?<=[{(]rev)[})])?", "^R")
    is_declared = re.search(r"\b[u-z](?:_\d)? *(?:∈|in\b)", span.text)
    has_words = is_declared or (symbols and set(symbols).isdisjoint("uvwxyz"))
    for letter in "rT":
        raised = rf"(?:(?<=[u-z])|(?<=[u-z]\))|(?<=[u-z]_\d))\^(?:{letter}|\{{{letter}\}})"
        if has_words and not re.search(rf"(?<![A-Za-z]){letter}(?![A-Za-z])", re.sub(raised, "", span.text)):
            span = span.sub(raised, "^R")
    return span


def _with_plain_counts(span: Span) -> Span:
    """Write "at least three 1s" as "at least 3 1", and "number of 0s" as "number of 0"."""
    span = span.sub(
        rf"\b({_BOUND}) +({'|'.join(_NUMERALS)})\b", lambda match: f"{match[1]} {_NUMERALS.index(match[2])}"
    )
    return span.sub(rf"\b((?:(?:{_BOUND}) +\w{{1,3}}|number of) +\w)s\b", lambda match: match[1])


class Cursor:
    """A position in the tokens. It limits the nesting, and the work that backtracking can cause."""

    def __init__(self, tokens: Sequence[SetToken]) -> None:
        self.tokens, self.position = tokens, 0
        self._depth = self._steps = 0

    def peek(self, ahead: int = 0) -> SetToken:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def at(self, *signs: str, ahead: int = 0) -> bool:
        token = self.peek(ahead)
        return token.kind == "sign" and token.text in signs

    def next(self) -> SetToken:
        token = self.peek()
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise token.span.error("This set is too intricate to read. Write it with fewer brackets.")
        self.position += token.kind != "end"
        return token

    def take(self, *signs: str) -> str | None:
        return self.next().text if self.at(*signs) else None

    def expect(self, sign: str, wanted: str = "") -> None:
        if not self.take(sign):
            raise self.expected(wanted or sign)

    def expected(self, wanted: str) -> NotationError:
        token = self.peek()
        if token.kind == "end":
            return token.span.error(f"The set ends too early: {wanted} should come next.")
        if token.text == "\\":
            return token.span.error("This LaTeX command is not known here. Write its sign in plain text.")
        return token.span.error(f"{token.span.shown} cannot be read here: {wanted} should come next.")

    def since(self, start: int) -> Span:
        """Return the text from the token at `start` up to here."""
        return Span.joined([token.span for token in self.tokens[start : max(self.position, start + 1)]])

    @contextmanager
    def nested(self) -> Iterator[None]:
        if self._depth >= MAX_DEPTH:
            raise self.peek().span.error("This set is nested too deeply. Write it with fewer brackets.")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def first_of(self, *readings: Callable[[], _Parsed]) -> _Parsed:
        """Return the first reading that succeeds, or raise the error of the one that got furthest."""
        start, failures = self.position, []
        for reading in readings:
            try:
                return reading()
            except NotationError as error:
                failures.append((self.position, error))
                self.position = start
        self.position, furthest = max(failures, key=lambda failure: failure[0])
        raise furthest
