"""Reads an exponent or a count, such as 2p + 1, p!, 1 + p!/|y| or "the first prime above p"."""

import re
from collections.abc import Callable

from grader.formal.pumping.amounts import Amount, Operation, Operator, plus
from grader.notation.markup.span import Span

# What a letter, or a length such as |y|, stands for. It raises a NotationError for one that has no meaning.
Names = Callable[[Span], Amount]

_MOST_DIGITS = 9
_MOST_TOKENS = 40

_PRIME = (
    r"(?i:(?:the |an? |some |any )?(?:first |next |smallest |least )?prime(?: number)? ?"
    r"(?:(?P<at_least>>=|at least|(?:greater|larger) than or equal to)"
    r"|>|above|after|(?:greater|larger|bigger) than)|next_?prime)"
)
_TOKEN = re.compile(rf"{_PRIME}|(?:ceil|floor|max)(?= ?\()|[0-9]+|\| ?[a-z]{{1,5}} ?\||\*\*|\S")
_CLOSING = {"(": ")", "{": "}", "[": "]"}
_FUNCTIONS: dict[str, Operator] = {"ceil": "ceil", "floor": "floor", "max": "max"}
_PRODUCTS: dict[str, Operator] = {"*": "*", "×": "*", "·": "*", "/": "/"}


def read_amount(span: Span, names: Names) -> Amount:
    if re.search(r"(?i)\bprime\b", span.text) and not re.search(_PRIME, span.text):
        raise span.error("Say which prime, as in “word: a^q” and “q = the first prime above p”.")
    parser = _Parser(span, names)
    amount = parser.sum()
    if parser.next:
        raise parser.unexpected()
    return amount


class _Parser:
    def __init__(self, span: Span, names: Names) -> None:
        self._span, self._names = span, names
        self._tokens = list(_TOKEN.finditer(span.text))[::-1]
        if len(self._tokens) > _MOST_TOKENS:
            raise span.error(f"This is too long: the limit is {_MOST_TOKENS} numbers and signs.")

    @property
    def next(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def sum(self) -> Amount:
        amount = self._product()
        while self.next in ("+", "-", "–"):
            amount = Operation("+" if self._take().text == "+" else "-", (amount, self._product()))
        return amount

    def unexpected(self) -> Exception:
        if not self._tokens:
            return self._span[len(self._span.text) :].error("A number or p is missing here.")
        token = self._take()
        return token.error(f"{token.shown} cannot stand here. Write a number, or arithmetic such as 2p + 1.")

    def _product(self) -> Amount:
        amount, has_divided = self._power(), False
        while self.next in _PRODUCTS or self.next[:1].isalpha() or self.next[:1] in ("(", "|"):
            if self.next not in _PRODUCTS and has_divided:
                raise self._take().error("It is unclear what is divided by what. Add brackets.")
            operator = _PRODUCTS[self._take().text] if self.next in _PRODUCTS else "*"
            amount, has_divided = Operation(operator, (amount, self._power())), operator == "/"
        return amount

    def _power(self) -> Amount:
        amount = self._atom()
        while self.next == "!":
            mark = self._take()
            if self.next == "!":
                raise mark.error("For the factorial of a factorial, write (p!)!.")
            amount = Operation("!", (amount,))
        if self.next in ("^", "**"):
            self._take()
            return Operation("^", (amount, self._power()))
        return amount

    def _atom(self) -> Amount:
        if prime := re.fullmatch(_PRIME, self.next):
            self._take()
            least = self._atom() if prime[0].lower().endswith("prime") else self.sum()
            return Operation("prime", (least if prime["at_least"] else plus(least, 1),))
        if function := _FUNCTIONS.get(self.next):
            self._take()
            return Operation(function, self._bracketed(2 if function == "max" else 1))
        if self.next in _CLOSING:
            return self._bracketed(1)[0]
        if re.fullmatch("[0-9]+", self.next):
            digits = self._take()
            if len(digits.text) > _MOST_DIGITS:
                raise digits.error(f"This number is too large: the limit is {_MOST_DIGITS} digits.")
            return int(digits.text)
        if self.next.isalpha() and (
            word := re.match(r"[^\W\d]{3,}|(?:i[fns]|or)\b", self._span.text[self._tokens[-1].start() :])
        ):
            raise self._take().error(f"“{word[0][:20]}” is not arithmetic. Use numbers, p and + - * / ^ !.")
        if self.next.isalpha() or (self.next.startswith("|") and len(self.next) > 1):
            return self._names(self._take())
        raise self.unexpected()

    def _bracketed(self, count: int) -> tuple[Amount, ...]:
        opening, amounts = self._take(), []
        for end in [*"," * (count - 1), _CLOSING[opening.text]]:
            amounts.append(self.sum())
            if self.next != end:
                raise self.unexpected() if self.next else opening.error("This bracket is never closed.")
            self._take()
        return tuple(amounts)

    def _take(self) -> Span:
        token = self._tokens.pop()
        return self._span[token.start() : token.end()]
