"""Reads a word in terms of p, such as a^p (ba)^(2p+1) '#'."""

import re

from grader.formal.pumping.amounts import Amount, unknowns_of
from grader.formal.pumping.arguments import Pattern, Power
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span
from grader.notation.pumping.amounts import Names, read_amount

MOST_POWERS = 60
_DEEPEST = 5

_CLOSING = {"(": ")", "{": "}", "[": "]"}
_QUOTED = re.compile(r"""'([^']+)'|"([^"]+)\"""")
_USE_BRACKETS = "Put the exponent in brackets, as in 0^(2p) 1^(p+1)."


def read_pattern(span: Span, alphabet: Alphabet, names: Names) -> Pattern:
    return _Parser(span, alphabet, names).pattern(None, 0)


class _Parser:
    def __init__(self, span: Span, alphabet: Alphabet, names: Names) -> None:
        self._span, self._text, self._alphabet, self._names = span, span.text, alphabet, names
        self._symbols = sorted(alphabet.symbols, key=lambda symbol: (-len(symbol), symbol))
        self._at = self._powers = 0
        if alphabet.uses("()") and (group := re.search(r"(?<![\^'\"])\((?! ?\^)[^()^]*\)\^", span.text)):
            raise self._error(
                "Brackets are symbols here, so this could be read in two ways. "
                "Write a group in braces, as in {()}^p, or quote the symbols, as in '(' ')'^p.",
                group.start(),
            )

    def pattern(self, opening: int | None, depth: int) -> Pattern:
        """Read to the end, or to the bracket that closes the one at `opening`."""
        powers: list[Power] = []
        while character := self._after_spaces():
            if opening is not None and character == _CLOSING[self._text[opening]]:
                self._at += 1
                return tuple(powers)
            start, self._powers = self._at, self._powers + 1
            if self._powers > MOST_POWERS:
                raise self._error(f"The word is too long: the limit is {MOST_POWERS} parts. Use exponents.")
            base = self._base(depth)
            if self._after_spaces() == "^":
                powers += [Power(base, self._exponent(start))] * bool(base)
            else:
                powers += [Power(base)] if isinstance(base, str) else base
        if opening is not None:
            raise self._error("This bracket is never closed.", opening)
        return tuple(powers)

    def _base(self, depth: int) -> str | Pattern:
        start, character = self._at, self._text[self._at]
        quoted = _QUOTED.match(self._text, start)
        if quoted and self._alphabet.spells(inside := quoted[1] or quoted[2]):
            self._at = quoted.end()
            return inside if inside in self._symbols else tuple(map(Power, inside))
        if symbol := next((s for s in self._symbols if self._text.startswith(s, start)), None):
            self._at += len(symbol)
            return symbol
        self._at += 1
        if character in "ελ×·∘":  # The empty word, and signs for concatenation.
            return ()
        if character not in _CLOSING:
            raise self._error(self._why_no_symbol(character), start)
        if depth == _DEEPEST:
            raise self._error(f"Brackets may be nested at most {_DEEPEST} deep.", start)
        group = self.pattern(start, depth + 1)
        return group[0].base if len(group) == 1 and group[0].exponent == 1 else group

    def _why_no_symbol(self, character: str) -> str:
        if character == "^":
            return "This ^ has nothing to repeat. " + _USE_BRACKETS
        if character == "*":
            return "Give one word for each p, so write an exponent such as ^p in place of the star."
        shown = self._span[self._at - 1 : self._at].shown
        advice = _USE_BRACKETS if character in "+-/!" else "Write the word with exponents, as in a^p b^(p+1)."
        return f"{shown} is not in the alphabet {{{', '.join(sorted(self._symbols)[:20])}}}. {advice}"

    def _exponent(self, base_start: int) -> Amount:
        self._at += 1
        is_bracketed = self._after_spaces() in _CLOSING
        start = self._at
        self._at = self._end_of_tower(start)
        if not is_bracketed and "^" not in self._text[start : self._at]:
            self._extend_bare(base_start, start)
        elif re.match(r"[0-9]{2,}\^", self._text[start:]) and self._alphabet.uses("0123456789"):
            raise self._error("It is unclear which of these digits are symbols. " + _USE_BRACKETS, start)
        span = self._span[start : self._at]
        if re.fullmatch(r"\{?[RT]\}?", span.text):
            raise span.error("Write the reversed part out, as in a^p b b a^p.")
        amount = read_amount(span, self._names)
        if unknowns_of(amount) - {"p"}:
            raise span.error("The word is chosen before it is split, so its exponents can use only p.")
        return amount

    def _end_of_tower(self, start: int) -> int:
        """Where an exponent such as p, (p+1)! or 2^p ends."""
        while True:
            end = self._end_of_atom(start)
            # Braces are invisible, so ^{p+1}! could mean (p+1)! or p + 1!.
            if self._text[start] == "{" and not re.fullmatch(r"\{\w\}", self._text[start:end]):
                return end
            if self._text.startswith("!", end) and self._alphabet.excludes("!"):
                end += 1
            if not self._text.startswith("^", end):
                return end
            start = end + 1

    def _end_of_atom(self, start: int) -> int:
        if atom := re.match(r"[0-9]+|[^\W\d_]|\|\w+\|", self._text[start:]):
            return start + atom.end()
        if self._text[start : start + 1] not in _CLOSING:
            raise self._error("An exponent is missing here. Write one word for each p, as in a^p.", start)
        depth = 0
        for index in range(start, len(self._text)):
            depth += (self._text[index] in "({[") - (self._text[index] in ")}]")
            if not depth:
                return index + 1
        raise self._error("This bracket is never closed.", start)

    def _extend_bare(self, base_start: int, start: int) -> None:
        """Read on through a bare exponent, as in a^2p or a^p+1, while nothing else is possible."""
        signs = "".join(sign for sign in "+-*/" if self._alphabet.excludes(sign))
        letter = rf"(?![{re.escape(''.join(sorted(self._alphabet.characters)))} ])[^\W\d_]"
        term = rf"(?:[0-9]+(?:{letter})?|{letter}){'!?' * self._alphabet.excludes('!')}"
        more = rf"(?:(?<=[0-9]){letter})?" + (rf"(?:[{re.escape(signs)}]{term})*" if signs else "")
        if found := re.compile(more).match(self._text, self._at):
            self._at = found.end()
        exponent, before, after = (
            self._text[start : self._at],
            self._text[:base_start],
            self._text[self._at :],
        )
        # In 0^10 1^10 the spaces show where each exponent ends. In 0^101^10 nothing does.
        stands_alone = before[-1:] in " ({" and after[:1] in " )}"
        may_end_in_symbol = re.search("[0-9]{2}$", exponent) and self._alphabet.uses(exponent[-1])
        may_go_on = exponent.isdecimal() and after.startswith("p")
        if after.startswith("^") or may_go_on or (may_end_in_symbol and not stands_alone):
            raise self._error("It is unclear where this exponent ends. " + _USE_BRACKETS, start)

    def _after_spaces(self) -> str:
        while self._text.startswith(" ", self._at):
            self._at += 1
        return self._text[self._at : self._at + 1]

    def _error(self, cause: str, at: int | None = None) -> Exception:
        return self._span[self._at if at is None else at :].error(cause)
