"""Parses patterns and the operations on sets. A set inside a pattern is the piece `AnyOf`."""

from abc import abstractmethod
from collections.abc import Collection, Sequence
from functools import reduce
from typing import Literal
from unicodedata import category

from grader.formal.grammar import Word
from grader.formal.sets import syntax as s
from grader.notation.markup.span import Span
from grader.notation.sets.checks import check_builder
from grader.notation.sets.numbers import NumberParser
from grader.notation.sets.scopes import inside_braces, separator_in
from grader.notation.sets.tokens import Cursor, SetToken

_OPERATORS: dict[str, Literal["union", "intersection", "difference"]] = {
    **dict.fromkeys(("∪", "+", "|"), "union"),
    "∩": "intersection",
    **dict.fromkeys(("∖", "-"), "difference"),
}
_BARE_SYMBOLS = ("#", "$", "@", "[", "]")
_BEFORE_A_SET = ("in", "not in", "∩", "∖", "complement")
_USUAL_EXPONENTS = "ijkmn"
_LONGEST_RANGE = 62
_PLUS_LOOKAHEAD = 40  # A last + that is further away is refused as doubtful.
_DOUBTFUL_PLUS = "A + here could mean union or one or more. Write ∪ or ^+."


class WordParser(NumberParser):
    def __init__(self, cursor: Cursor, alphabet: Sequence[str] | None, spelled: Collection[str]) -> None:
        """Quoted text that is in `spelled` is a row of symbols, and any other is one symbol."""
        super().__init__(cursor)
        self.alphabet, self._spelled = alphabet, spelled
        self.symbol_places: dict[str, SetToken] = {}
        self._pluses: dict[bool, SetToken] = {}

    @abstractmethod
    def builder(self) -> s.SetExpression:
        """Parse braces that have a bar or a colon in them."""

    def expression(self, *, in_brackets: bool = False) -> s.Pattern:
        """Parse rows with ∪, ∩ or ∖ between them. Only in brackets does a bar mean union."""
        cursor, start = self.cursor, self.cursor.position
        pattern, last = self.row(), None
        while (token := cursor.peek()).text == "U" or cursor.at(*_OPERATORS):
            if token.text == "|" and not in_brackets:
                break
            operator = _OPERATORS.get(cursor.next().text, "union")
            if last not in (None, operator):
                raise token.span.error("It is not clear which operation on sets comes first. Add brackets.")
            if token.text == "+":
                self._note_plus(token, is_union=True)
            left, right_start = self.as_set(pattern, cursor.since(start)), cursor.position
            right = self.as_set(self.row(), cursor.since(right_start))
            if token.text == "+" and self._has_bar_since(start):
                raise token.span.error(_DOUBTFUL_PLUS)
            pattern, last = _any_of(s.Combination(operator, left, right)), operator
        return pattern

    def row(self) -> s.Pattern:
        pieces = list(self._factor().pieces)
        while self.cursor.take("×") or self._at_operand():
            pieces += self._factor().pieces
        return s.Pattern.of(pieces)

    def definite_word(self) -> s.Pattern:
        start, pattern = self.cursor.position, self.row()
        if pattern.has_choice:
            raise self.cursor.since(start).error("This stands for many words, but one word is needed here.")
        return pattern

    def as_set(self, pattern: s.Pattern, place: Span) -> s.SetExpression:
        if pattern.variables:
            raise place.error(
                f"A set is needed here, but this has the variable {next(iter(pattern.variables))}. "
                "Write a set in braces, as in { a^n b^n | n >= 0 }, "
                "and a sign that is a symbol in quotes, as in '+'."
            )
        return set_of(pattern)

    def _at_operand(self, ahead: int = 0) -> bool:
        cursor, token = self.cursor, self.cursor.peek(ahead)
        if token.kind == "letter" and token.text == "U" and token.is_spaced:  # Typed for ∪.
            return not cursor.peek(ahead + 1).is_spaced or "U" in (self.alphabet or ())
        if cursor.at("(", ahead=ahead):
            return not cursor.at("mod", ahead=ahead + 1)
        signs = ("{", "ε", "∅", "Σ", "complement", *_BARE_SYMBOLS)
        return token.kind in ("letter", "digit", "quoted") or cursor.at(*signs, ahead=ahead)

    def _factor(self) -> s.Pattern:
        cursor, start = self.cursor, self.cursor.position
        with cursor.nested():
            pattern = self._operand()
        for _ in range(4):
            is_raised = cursor.take("^")
            if sign := cursor.take("*") or (cursor.take("+") if is_raised else self._postfix_plus(start)):
                pattern = _any_of(s.Star(self.as_set(pattern, cursor.since(start)), sign == "+"))
            elif not is_raised and cursor.take("?"):
                pattern = _any_of(union_of([self.as_set(pattern, cursor.since(start)), s.Finite(((),))]))
            elif not is_raised:
                break
            elif cursor.peek()[:2] == ("letter", "R"):
                if len(pattern.word or ()) == 1:
                    raise cursor.since(start).error(
                        "If this is a variable, say what it stands for, as in w in {a,b}*."
                    )
                cursor.next()
                pattern = pattern.reversed()
            else:
                pattern = self._power_of(pattern, start)
        return pattern

    def _postfix_plus(self, start: int) -> str | None:
        """Take a + that means one or more, after the operand that begins at `start`."""
        cursor, token = self.cursor, self.cursor.peek()
        if not cursor.at("+"):
            return None
        follows_set = cursor.tokens[cursor.position - 1].text in ("}", "Σ")
        is_between = self._at_operand(1) and (token.is_spaced or not cursor.peek(1).is_spaced)
        if follows_set:
            if is_between and not token.is_spaced and cursor.at("{", ahead=1):
                raise token.span.error(_DOUBTFUL_PLUS)
            return None if is_between and token.is_spaced else cursor.next().text
        if not token.is_spaced and (self._has_bar_since(start) or self._row_ends_in_plus()):
            is_between = False
        elif self._at_operand(1):
            self._note_plus(token, is_union=True)
        if is_between:
            return None
        self._note_plus(token, is_union=False)
        return cursor.next().text

    def _has_bar_since(self, start: int) -> bool:
        """Whether an expression writes its unions with a bar, as in (a|b)+c."""
        signs = [
            token.text for token in self.cursor.tokens[start : self.cursor.position] if token.kind == "sign"
        ]
        return "|" in signs and "{" not in signs

    def _row_ends_in_plus(self) -> bool:
        """Whether a + from here on in the same brackets has nothing after it, as in a+b+."""
        cursor, depth = self.cursor, 0
        for ahead in range(_PLUS_LOOKAHEAD):
            if not depth and cursor.at("+", ahead=ahead):
                if not self._at_operand(ahead + 1):
                    return True
            elif not depth and (
                cursor.at("{", ahead=ahead) or not (self._at_operand(ahead) or cursor.at("*", ahead=ahead))
            ):
                break
            depth += cursor.at("(", ahead=ahead) - cursor.at(")", ahead=ahead)
        return False

    def _note_plus(self, token: SetToken, *, is_union: bool) -> None:
        self._pluses[is_union] = token
        if len(self._pluses) > 1:
            raise token.span.error(_DOUBTFUL_PLUS)

    def _power_of(self, base: s.Pattern, start: int) -> s.Pattern:
        cursor, first = self.cursor, self.cursor.position
        exponent = self.number_operand()
        if isinstance(exponent, s.Arithmetic) and (exponent.operator, exponent.left) == ("-", s.Constant(0)):
            raise cursor.since(start).error("An exponent cannot be negative. For a reversal, write ^R.")
        is_bare, after = cursor.tokens[first].kind != "sign", cursor.peek()
        is_long = cursor.position - first > 1 and cursor.tokens[first - 2].kind == "digit"
        goes_on = cursor.at("+", "-", "*") or (after.kind == "letter" and after.text in _USUAL_EXPONENTS)
        is_symbol = after.text in (self.alphabet or ()) or cursor.at("^", ahead=1)
        if is_bare and (
            is_long or cursor.at("^", "!") or (goes_on and not after.is_spaced and not is_symbol)
        ):
            raise cursor.since(start).error(
                "It is not clear where this exponent ends. Put it in brackets, as in a^(2n) or a^(n+1)."
            )
        if base.has_choice and base.variables:
            raise cursor.since(start).error("A power cannot repeat both a variable and a choice of words.")
        return s.Pattern((s.Repeat(base, exponent),))

    def _operand(self) -> s.Pattern:
        cursor, token = self.cursor, self.cursor.peek()
        if token.kind == "letter" and token.text in self.scope.words:
            self.scope.places.setdefault(token.text, token)
            return s.Pattern((s.WordVariable(cursor.next().text),))
        if token.kind in ("letter", "digit", "quoted") or cursor.at(*_BARE_SYMBOLS):
            self._check_capital(token)
            return s.Pattern.of([s.Letters(self.symbols_of_next())])
        if cursor.take("ε"):
            return s.Pattern(())
        if cursor.take("∅"):
            return _any_of(s.Finite(()))
        if cursor.take("Σ"):
            if self.alphabet is None:
                raise token.span.error("Σ is not known. Write the alphabet out, as in {a,b}*.")
            return _any_of(s.Finite(tuple((symbol,) for symbol in self.alphabet)))
        if cursor.take("complement"):
            start, operand = cursor.position, self._factor()
            if self._at_operand():
                raise token.span.error("It is not clear how far the complement reaches. Add brackets.")
            return _any_of(s.Complement(self.as_set(operand, cursor.since(start))))
        if cursor.take("("):
            pattern = self.expression(in_brackets=True)
            cursor.expect(")")
            return pattern
        if cursor.at("{"):
            tokens = inside_braces(cursor.tokens, cursor.position)
            is_builder = separator_in(tokens) is not None or (len(tokens) > 2 and tokens[2].text == "in")
            return _any_of(self.builder() if is_builder else self._listed())
        raise cursor.expected("a word or a set")

    def _check_capital(self, token: SetToken) -> None:
        """Refuse the R of a pasted wwR, and the name of a language as in "w in L"."""
        before, name = self.cursor.tokens[max(self.cursor.position - 1, 0)], token.text
        if token.kind != "letter" or not name[0].isupper() or name in (self.alphabet or ()):
            return
        if name == "R" and before.text in self.scope.words and not token.is_spaced:
            raise token.span.error(f"For a reversal write {before.text}^R, and for the symbol write 'R'.")
        if before.text in _BEFORE_A_SET and name not in self.symbol_places:
            raise token.span.error(f"No set is called {name}. Write the set out, or '{name}' for the symbol.")

    def symbols_of_next(self) -> Word:
        token = self.cursor.next()
        if token.kind == "letter" and len(token.text) > 1:
            raise token.span.error(f"Say what {token.text} is, as in {token.text} in {{a,b}}*.")
        word = tuple(token.text) if token.text in self._spelled or not token.text else (token.text,)
        for symbol in word:
            self.symbol_places.setdefault(symbol, token)
        return word

    def _listed(self) -> s.SetExpression:
        cursor, items, brace = self.cursor, list[s.Pattern](), self.cursor.peek()
        cursor.expect("{")
        while not cursor.at("}") or items:
            token = cursor.peek()
            if cursor.at("-", "...", ahead=1) and cursor.at(",", "}", ahead=3) and token.kind != "sign":
                items.append(self._operand())
                items += self._range(items[-1:], cursor.next())
            elif cursor.take("..."):
                items += self._range(items, token)
            elif token.kind == "sign" and token.text in "()+-*/=<>!?.&%" and cursor.at(",", "}", ahead=1):
                items.append(s.Pattern((s.Letters(self.symbols_of_next()),)))
            else:
                items.append(self.expression())
            if not self.scope.words.isdisjoint(items[-1].variables) or (
                self.scope.pattern_names and items[-1].variables
            ):
                raise token.span.error(f"{token.span.shown} has a variable, so it cannot be listed in a set.")
            if not cursor.take(","):
                break
        cursor.expect("}", "a comma, a bar or }")
        words = [item.word for item in items if item.word is not None]
        if len(words) == len(items):
            return s.Finite(tuple(dict.fromkeys(words)))
        for item in items:
            check_builder(s.Builder(item), self.scope, self.alphabet, brace)
        return union_of([s.Builder(item) if item.variables else set_of(item) for item in items])

    def _range(self, before: Sequence[s.Pattern], dots: SetToken) -> list[s.Pattern]:
        """Parse the end of 0, 1, ..., 9, and return the symbols after those that are written."""
        self.cursor.take(",")
        end = self.cursor.peek()
        written = "".join(item.word[0] if item.word and len(item.word) == 1 else "?" for item in before[-2:])
        if len(written) == 2 and category(written[0]) != category(written[1]):
            written = written[1:]
        if written and end.kind in ("letter", "digit") and len(end.text) == 1:
            run = "".join(map(chr, range(ord(written[0]), ord(end.text) + 1)))
            if run.startswith(written) and run.isalnum() and len(written) < len(run) <= _LONGEST_RANGE:
                self.cursor.next()
                self.symbol_places |= dict.fromkeys(set(run) - set(self.symbol_places), end)
                return [s.Pattern((s.Letters((symbol,)),)) for symbol in run[len(written) :]]
        raise dots.span.error(
            "Dots can only stand for a run of symbols, as in {0,...,9}. Give a rule instead."
        )


def union_of(sets: Sequence[s.SetExpression]) -> s.SetExpression:
    return reduce(lambda left, right: s.Combination("union", left, right), sets)


def set_of(pattern: s.Pattern) -> s.SetExpression:
    """Return the set of the words that a pattern without variables stands for."""
    if pattern.word is not None:
        return s.Finite((pattern.word,))
    if len(pattern.pieces) > 1:
        sets = [set_of(s.Pattern((piece,))) for piece in pattern.pieces]
        return reduce(lambda left, right: s.Combination("concatenation", left, right), sets)
    return pattern.pieces[0].language if isinstance(pattern.pieces[0], s.AnyOf) else s.Builder(pattern)


def _any_of(language: s.SetExpression) -> s.Pattern:
    return s.Pattern((s.AnyOf(language),))
