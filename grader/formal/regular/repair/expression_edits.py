"""An expression as a row of tokens, and the single corrections that can be made to it."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.grammar import Terminal
from grader.formal.regular.regex import Regex

Token: TypeAlias = Terminal | int
"""A terminal, or one of the signs below."""
Tokens: TypeAlias = tuple[Token, ...]

OPEN, CLOSE, OR, STAR, PLUS, EMPTY_WORD, NO_WORD = range(7)
_REPEATS = (STAR, PLUS)

Kind = Literal["symbol", "repetition", "brackets", "extra", "missing"]


class Edit(NamedTuple):
    """Write `new` in place of the tokens from `start` up to `end`."""

    kind: Kind
    start: int
    end: int
    new: Tokens
    weight: int = 1
    """How much of the expression it writes. A part that is deleted counts half."""

    def applied_to(self, tokens: Tokens) -> Tokens:
        return tokens[: self.start] + self.new + tokens[self.end :]


def tokens_of(regex: Regex) -> Tokens:
    """The expression with the brackets that it needs, and those that its author put around several parts."""
    if not regex.operands:
        return ({"union": NO_WORD, "concatenation": EMPTY_WORD}.get(regex.operator, regex.terminal),)
    bracketed = ("union",) if regex.operator == "union" else ("union", "concatenation")
    tokens: list[Token] = []
    for operand in regex.operands:
        if tokens and regex.operator == "union":
            tokens.append(OR)
        inner = tokens_of(operand)
        tokens += (OPEN, *inner, CLOSE) if operand.operands and operand.operator in bracketed else inner
    return (*tokens, *{"star": [STAR], "plus": [PLUS]}.get(regex.operator, []))


def edits_of(tokens: Tokens, alphabet: Sequence[Terminal]) -> Iterator[Edit]:
    """Every single correction, the plainest first. Some leave no well-formed expression."""
    spans = list(_spans(tokens))
    yield from _changes(tokens, alphabet)
    yield from deletions(tokens)
    yield from _bracketings(tokens, spans)
    yield from _insertions(tokens, alphabet)


def deletions(tokens: Tokens) -> Iterator[Edit]:
    """Delete a star, a factor or an alternative."""
    for index, token in enumerate(tokens):
        if token in _REPEATS:
            yield Edit("repetition", index, index + 1, ())
    for start, end in _spans(tokens):
        outer, weight = _outer_tokens(tokens[start:end]), max(1, size_of(tokens[start:end]) // 2)
        if OR in outer:
            continue
        if not _is_alternative(tokens, start, end):
            is_factor = sum(token not in _REPEATS for token in outer) == 1
            # Without the b, the star of ab* falls to the a.
            if is_factor and (end - start == 1 or not _is_repeated(tokens, end)):
                yield Edit("extra", start, end, (), weight)
        elif start and tokens[start - 1] == OR:
            yield Edit("extra", start - 1, end, (), weight)
        elif tokens[end : end + 1] == (OR,):
            yield Edit("extra", start, end + 1, (), weight)


def size_of(tokens: Tokens) -> int:
    """The number of symbols and operators, which brackets are not."""
    return sum(token not in (OPEN, CLOSE) for token in tokens)


def _changes(tokens: Tokens, alphabet: Sequence[Terminal]) -> Iterator[Edit]:
    for index, token in enumerate(tokens):
        if token in _REPEATS:
            yield Edit("repetition", index, index + 1, (STAR if token == PLUS else PLUS,))
        elif token == OR:
            yield Edit("symbol", index, index + 1, ())
        elif token not in (OPEN, CLOSE):
            # Among other factors, writing ε is a roundabout way to delete.
            leaves: Tokens = (*alphabet, *[EMPTY_WORD] * _is_alternative(tokens, index, index + 1))
            yield from (Edit("symbol", index, index + 1, (leaf,)) for leaf in leaves if leaf != token)
            if index and isinstance(before := tokens[index - 1], str) and before != token:
                yield Edit("symbol", index - 1, index + 1, (token, before))
        if token not in (OPEN, OR, *_REPEATS):
            yield Edit("repetition", index + 1, index + 1, (STAR,))


def _bracketings(tokens: Tokens, spans: list[tuple[int, int]]) -> Iterator[Edit]:
    """Remove a pair of brackets, move one of them, or add a pair, with or without a star."""
    groups = [(s, e) for s, e in spans if tokens[s] == OPEN and _outer_tokens(tokens[s:e]) == [OPEN]]
    for start, end in groups:
        inner = tokens[start + 1 : end - 1]
        yield Edit("brackets", start, end, inner)
        repeated = end + _is_repeated(tokens, end)
        closing = tokens[end - 1 : repeated]
        for s, e in spans:
            if e == start:
                yield Edit("brackets", s, start + 1, (OPEN, *tokens[s:e]))
            elif s == start + 1 and e < end - 1:
                yield Edit("brackets", start, e, (*tokens[s:e], OPEN))
                yield Edit("brackets", e, repeated, (*closing, *tokens[e : end - 1]))
            elif s == repeated:
                yield Edit("brackets", end - 1, e, (*tokens[s:e], *closing))
    for start, end in spans:
        outer = _outer_tokens(tokens[start:end])
        is_bracketed = start and tokens[start - 1] == OPEN and tokens[end] == CLOSE
        if len(outer) > 1 and outer[1:] not in ([STAR], [PLUS]) and not is_bracketed:
            group = (OPEN, *tokens[start:end], CLOSE)
            is_repeated = _is_repeated(tokens, end)
            if is_repeated or OR in outer:
                yield Edit("brackets", start, end, group)
            if not is_repeated:
                yield Edit("repetition", start, end, (*group, STAR))


def _insertions(tokens: Tokens, alphabet: Sequence[Terminal]) -> Iterator[Edit]:
    """Insert a symbol, a starred one, "any word" or a union sign. Or give a part one more alternative."""
    any_symbol = [token for terminal in alphabet for token in (OR, terminal)][1:]
    factors: list[Tokens] = [*((t,) for t in alphabet), *((t, STAR) for t in alphabet)]
    if len(alphabet) > 1:
        factors += [(OPEN, *any_symbol, CLOSE), (OPEN, *any_symbol, CLOSE, STAR)]
    leaves: Tokens = (*alphabet, EMPTY_WORD)
    for index, after in enumerate((*tokens, CLOSE)):
        if after in _REPEATS:
            yield from (Edit("missing", index, index, (terminal,)) for terminal in alphabet)
        else:
            yield from (Edit("missing", index, index, new, min(size_of(new), 3)) for new in factors)
        if after == CLOSE:
            yield from (Edit("missing", index, index, (OR, leaf)) for leaf in leaves)
        elif after not in (OR, *_REPEATS):
            yield Edit("symbol", index, index, (OR,))
        if isinstance(after, str):
            others = (leaf for leaf in leaves if leaf != after)
            yield from (Edit("missing", index, index + 1, (OPEN, after, OR, leaf, CLOSE)) for leaf in others)


def _is_alternative(tokens: Tokens, start: int, end: int) -> bool:
    return (start == 0 or tokens[start - 1] in (OPEN, OR)) and (
        end == len(tokens) or tokens[end] in (CLOSE, OR)
    )


def _is_repeated(tokens: Tokens, end: int) -> bool:
    return end < len(tokens) and tokens[end] in _REPEATS


def _spans(tokens: Tokens) -> Iterator[tuple[int, int]]:
    """The stretches that are an expression by themselves."""
    for start, first in enumerate(tokens):
        if first in (CLOSE, OR, *_REPEATS):
            continue
        depth = 0
        for end in range(start, len(tokens)):
            depth += (tokens[end] == OPEN) - (tokens[end] == CLOSE)
            if depth < 0:
                break
            if depth == 0 and tokens[end] != OR:
                yield start, end + 1


def _outer_tokens(tokens: Tokens) -> list[Token]:
    """The tokens outside all brackets. A bracketed group leaves only its opening bracket."""
    outer, depth = [], 0
    for token in tokens:
        if depth == 0:
            outer.append(token)
        depth += (token == OPEN) - (token == CLOSE)
    return outer
