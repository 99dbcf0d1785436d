"""The value of a number or a pattern, given values for its variables."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.sets import syntax as s
from grader.formal.sets.arithmetic import ANY_NUMBER, NATURALS, Interval, calculate, factorial_of

Values: TypeAlias = Mapping[str, int | str]
Ranges: TypeAlias = Mapping[str, Interval]
"""Limits on variables that have no value yet. For a word variable, they limit its length."""

NO_RANGES: Ranges = {}
_LONGEST_WORD = 1_000_000
_LONGEST_NUMERAL = 2_000
_FIRST_PRIVATE_CHARACTER = 0xF0000


class Evaluator:
    """Works on words as strings with one character for each symbol, which Python searches quickly."""

    def __init__(self, alphabet: Iterable[Terminal], budget: Budget) -> None:
        self.budget = budget
        self.alphabet = tuple(alphabet)
        long_symbols = (symbol for symbol in self.alphabet if len(symbol) != 1)
        self._characters = {symbol: chr(n) for n, symbol in enumerate(long_symbols, _FIRST_PRIVATE_CHARACTER)}
        self._symbols = {character: symbol for symbol, character in self._characters.items()}

    def text(self, word: Word) -> str:
        return "".join(
            [self._characters.get(symbol, symbol) for symbol in word] if self._characters else word
        )

    def word(self, text: str) -> Word:
        return tuple(self._symbols.get(character, character) for character in text)

    def spell(self, pattern: s.Pattern, values: Values) -> str | None:
        """Spell a pattern that has no choice and a value for each variable. None if there is no such word."""
        text = ""
        for piece in pattern.pieces:
            part = self.spell_piece(piece, values)
            if part is None:
                return None
            text += part
        return text

    def spell_piece(self, piece: s.Piece, values: Values, longest: int | None = None) -> str | None:
        """Like `spell`. A power that would be longer than `longest` is None too."""
        if isinstance(piece, s.Letters):
            text = self.text(piece.word)
        elif isinstance(piece, s.WordVariable):
            text = str(values[piece.name])[:: -1 if piece.is_reversed else 1]
        else:
            assert isinstance(piece, s.Repeat)
            times, most = self.bounds(piece.exponent, values)
            if times == most == 0:
                return ""
            unit = self.spell(piece.base, values)
            if unit is None or most < 0 or (times == most and not isinstance(times, int)):
                return None
            if unit and longest is not None and times > longest // len(unit):
                return None
            if times != most or (unit and times > _LONGEST_WORD // len(unit)):
                raise BudgetSpentError
            text = unit and unit * int(times)
        self.budget.spend(3 + len(text) // 64)
        return text

    def bounds(self, number: s.Number, values: Values, ranges: Ranges = NO_RANGES) -> Interval:
        """Return the least and the greatest value that the number can have."""
        if isinstance(number, s.Constant):
            return number.value, number.value
        if isinstance(number, s.NumberVariable):
            value = values.get(number.name)
            return (value, value) if isinstance(value, int) else ranges.get(number.name, NATURALS)
        if isinstance(number, s.Arithmetic):
            left, right = self.bounds(number.left, values, ranges), self.bounds(number.right, values, ranges)
            return calculate(number.operator, left, right, self.budget)
        if isinstance(number, s.Factorial):
            return factorial_of(self.bounds(number.operand, values, ranges), self.budget)
        if not number.word.variables.keys() <= values.keys():
            is_length = isinstance(number, s.Length) and number.word.name
            return ranges.get(number.word.name or "", NATURALS) if is_length else NATURALS
        text = self.spell(number.word, values)
        return ANY_NUMBER if text is None else self._measure(number, text)

    def _measure(self, number: s.Length | s.Occurrences | s.Numeral, text: str) -> Interval:
        if isinstance(number, s.Length):
            value = len(text)
        elif isinstance(number, s.Numeral):
            if text.strip("0123456789"[: number.base]) or len(text) > _LONGEST_NUMERAL:
                return 0, inf
            self.budget.spend(len(text) // 8)
            value = int(text or "0", number.base)
        elif len(factor := self.text(number.factor)) == 1:
            value = text.count(factor)
        else:
            self.budget.spend(len(text))
            value = sum(text.startswith(factor, start) for start in range(len(text)))
        return value, value
