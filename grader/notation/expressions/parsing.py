"""Builds a regular expression from tokens: star binds tightest, then concatenation, then union."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from grader.formal.grammar import Terminal
from grader.formal.regular.regex import EPSILON, NOTHING, Regex, joined, symbol
from grader.notation.expressions.tokens import Token

MAX_SIZE = 10_000

OPERAND_STARTS = ("symbol", "empty", "nothing", "any", "(")


@dataclass
class _Group:
    """What has been read since a bracket opened. The parser keeps a stack of these, and does not recurse."""

    opening: Token
    alternatives: list[Regex] = field(default_factory=list)
    factors: list[Regex] = field(default_factory=list)

    def end_alternative(self) -> None:
        self.alternatives.append(joined("concatenation", self.factors))
        self.factors = []

    def close(self) -> Regex:
        self.end_alternative()
        return joined("union", self.alternatives)


def parse_regex(tokens: Sequence[Token], alphabet: Collection[Terminal] | None) -> Regex:
    groups = [_Group(tokens[0])]
    for token in _with_pluses_resolved(tokens):
        if token.kind == "(":
            groups.append(_Group(token))
        elif token.kind == ")":
            if len(groups) == 1:
                raise token.error("This bracket closes nothing. Add a ( before it, or remove it.")
            inner = groups.pop().close()
            groups[-1].factors.append(inner)
        elif token.kind in OPERAND_STARTS:
            groups[-1].factors.append(_operand(token, alphabet))
        elif not groups[-1].factors:
            raise token.error(f"Nothing comes before this {token.text}. For the empty word, write ε.")
        elif token.kind == "|":
            groups[-1].end_alternative()
        elif token.kind != "dot":
            groups[-1].factors[-1] = _small(_repeated(groups[-1].factors[-1], token), token)
    if len(groups) > 1:
        raise groups[-1].opening.error("This bracket is never closed. Add a ) after it, or remove it.")
    return _small(groups[0].close(), tokens[-1])


def _with_pluses_resolved(tokens: Sequence[Token]) -> list[Token]:
    """Read + as union if an operand follows it, and else as "one or more". Refuse a text that has both."""
    followed = [*(token.kind in OPERAND_STARTS for token in tokens[1:]), False]
    has_infix_plus = any(token.kind == "+" and infix for token, infix in zip(tokens, followed, strict=True))
    resolved = []
    for token, infix in zip(tokens, followed, strict=True):
        if token.kind == "|" and not infix:
            raise token.error(f"Nothing comes after this {token.text}. For the empty word, write ε.")
        if token.kind == "dot" and not infix:
            raise token.error(f"{token.text} joins two parts. For any one symbol, write Σ or (a+b).")
        if token.kind == "+" and not infix and has_infix_plus:
            raise token.error(
                "Nothing comes after this +, which means union elsewhere in the expression. "
                "For one or more, write a^+ or aa*; for the empty word, write ε."
            )
        resolved.append(token._replace(kind="|" if infix else "plus") if token.kind == "+" else token)
    return resolved


def _operand(token: Token, alphabet: Collection[Terminal] | None) -> Regex:
    if token.kind == "any":
        if alphabet is None:
            raise token.error(f"{token.text} needs a known alphabet. Write its symbols out, as (a+b).")
        return joined("union", map(symbol, sorted(alphabet)))
    return {"empty": EPSILON, "nothing": NOTHING}.get(token.kind) or symbol(token.text)


def _repeated(operand: Regex, token: Token) -> Regex:
    if token.kind == "?":
        return Regex("union", (operand, EPSILON))
    if token.kind == "power":
        copies = min(int(token.text), MAX_SIZE // operand.size + 1)  # Enough to be refused as too long.
        return joined("concatenation", [operand] * copies)
    return Regex("star" if token.kind == "*" else "plus", (operand,))


def _small(regex: Regex, token: Token) -> Regex:
    if regex.size > MAX_SIZE:
        raise token.error(f"Written out, the expression has over {MAX_SIZE:,} parts. Find a shorter one.")
    return regex
