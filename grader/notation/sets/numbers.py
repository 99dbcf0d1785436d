"""Parses numbers: sums, products, powers, and the measures of a word."""

from abc import ABC, abstractmethod

from grader.formal.grammar import Word
from grader.formal.sets import syntax as s
from grader.notation.sets.scopes import Scope
from grader.notation.sets.tokens import Cursor

MAX_DIGITS = 12
CLOSING = {"(": ")", "{": "}"}


class NumberParser(ABC):
    """The lowest layer of the parser. The layers call each other, since |w| has a word inside a number."""

    def __init__(self, cursor: Cursor) -> None:
        self.cursor, self.scope = cursor, Scope()

    @abstractmethod
    def definite_word(self) -> s.Pattern:
        """Parse a pattern that stands for one word."""

    def number(self, *, before_modulus: bool = False) -> s.Number:
        """Parse a sum. With `before_modulus`, stop at "mod", as on the right of ≡."""
        cursor, start = self.cursor, self.cursor.position
        number = self._term(before_modulus) if not cursor.at("-") else s.Constant(0)
        has_mod = cursor.tokens[cursor.position - 1].text != ")" and is_remainder(number)
        while sign := cursor.take("+", "-"):
            term = self._term(before_modulus)
            if is_remainder(term) and not has_mod and cursor.tokens[cursor.position - 1].text != ")":
                raise cursor.since(start).error(
                    "It is not clear what mod applies to. Add brackets, as in (i + j) mod 2."
                )
            number = s.Arithmetic("+" if sign == "+" else "-", number, term)
        return number

    def _term(self, before_modulus: bool) -> s.Number:
        cursor, number = self.cursor, self._power()
        while True:
            if not before_modulus and cursor.take("mod", "%"):
                number = s.Arithmetic("mod", number, self._power())
            elif cursor.take("/"):
                place, divisor = cursor.peek().span, self._power()
                if not isinstance(divisor, s.Constant) or not divisor.value or self._at_factor():
                    raise place.error("Divide only by a number above 0, as in n/2 or (3n)/2.")
                number = s.Arithmetic("/", number, divisor)
            elif cursor.take("*", "×") or self._at_factor():
                if is_remainder(number) and cursor.tokens[cursor.position - 1].text != ")":
                    raise cursor.peek().span.error("Put the modulus in brackets, as in n mod (2k).")
                number = s.Arithmetic("*", number, self._power())
            else:
                return number

    def _at_factor(self) -> bool:
        """Whether a factor follows with no sign before it, as in 2n."""
        cursor = self.cursor
        if cursor.at("("):
            return not cursor.at("mod", ahead=1)
        if cursor.at("|"):
            return cursor.peek(1).text in self.scope.words
        return cursor.peek().kind == "letter" or cursor.at("#", "bin", "dec", "len")

    def _power(self) -> s.Number:
        with self.cursor.nested():
            number = self.number_operand()
            if self.cursor.take("!"):
                number = s.Factorial(number)
            return s.Arithmetic("^", number, self._power()) if self.cursor.take("^") else number

    def number_operand(self) -> s.Number:
        cursor, token = self.cursor, self.cursor.peek()
        if token.kind == "digit":
            return s.Constant(self.numeral())
        if token.kind == "letter":
            if token.text in self.scope.words:
                raise token.span.error(
                    f"{token.text} is a word, but a number is needed here. Its length is |{token.text}|."
                )
            self.scope.places.setdefault(token.text, token)
            return s.NumberVariable(cursor.next().text)
        if bracket := cursor.take("(", "{"):
            number = self.number()
            cursor.expect(CLOSING[bracket])
            return number
        if cursor.take("|"):
            word = self.definite_word()
            cursor.expect("|", "the | that closes a length")
            return s.Occurrences(self._counted(), word) if cursor.take("_") else s.Length(word)
        if cursor.take("#"):
            return self._count()
        if cursor.take("number of"):
            factor = self._counted()
            return s.Occurrences(factor, self.definite_word() if cursor.take("in") else self._subject())
        if cursor.take("length of"):
            return s.Length(self.definite_word())
        if name := cursor.take("bin", "dec", "len"):
            word = self._argument()
            return s.Length(word) if name == "len" else s.Numeral(2 if name == "bin" else 10, word)
        raise cursor.expected("a number")

    def numeral(self) -> int:
        cursor, start = self.cursor, self.cursor.position
        digits = cursor.next().text
        while cursor.peek().kind == "digit" and not cursor.peek().is_spaced:
            digits += cursor.next().text
        if len(digits) > MAX_DIGITS:
            raise cursor.since(start).error(f"This number is too large: the limit is {MAX_DIGITS} digits.")
        return int(digits)

    def _count(self) -> s.Occurrences:
        """Parse the rest of #a(w), #_{ab}(w), #(a, w), #(w, a) or #a."""
        cursor = self.cursor
        if cursor.at("(") and not cursor.at("(", ahead=1):
            cursor.next()
            one = self.definite_word()
            cursor.expect(",", "a comma, as in #(a, w),")
            other = self.definite_word()
            factor, word = (one.word, other) if one.word else (other.word, one)
            if not factor:
                raise cursor.expected("a symbol to count, as in #a(w),")
            cursor.expect(")")
            return s.Occurrences(factor, word)
        cursor.take("_")
        factor = self._counted()
        return s.Occurrences(factor, self._argument() if cursor.at("(") else self._subject())

    def _counted(self) -> Word:
        cursor = self.cursor
        is_braced, factor = cursor.take("{"), list[str]()
        while (token := cursor.peek()).kind != "end" and (is_braced or not factor or not token.is_spaced):
            if token.kind == "sign" and (factor or len(token.text) > 1 or token.text in "{}|ε"):
                break
            if token.kind == "letter" and token.text in self.scope.words:
                raise token.span.error(f"{token.text} is a variable, and only symbols can be counted.")
            factor += self.symbols_of_next()
        if not factor:
            raise cursor.expected("a symbol to count, as in #a(w),")
        if is_braced:
            cursor.expect("}")
        return tuple(factor)

    @abstractmethod
    def symbols_of_next(self) -> Word:
        """Take the next token as letters."""

    def _argument(self) -> s.Pattern:
        self.cursor.expect("(")
        word = self.definite_word()
        self.cursor.expect(")")
        return word

    def _subject(self) -> s.Pattern:
        if self.scope.subject is None:
            raise self.cursor.expected("the word to count in, as in #a(w),")
        return s.Pattern((s.WordVariable(self.scope.subject),))


def is_remainder(number: s.Number) -> bool:
    return isinstance(number, s.Arithmetic) and number.operator == "mod"
