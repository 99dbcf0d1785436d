"""The arithmetic of a pumping argument: exponents such as p + p!, and counts such as 1 + p!/|y|."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count
from math import ceil, factorial, floor, isqrt
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.budget import BudgetSpentError

# The pumping length, the length of the word, and the length of all that is pumped.
Unknown: TypeAlias = Literal["p", "word", "pumped"]
# `prime` is the first prime that is at least its operand.
Operator: TypeAlias = Literal["+", "-", "*", "/", "^", "!", "prime", "ceil", "floor", "max"]

_MOST_BITS = 4_096
_LARGEST_FACTORIAL = 400
_LARGEST_PRIME = 10_000_000


class Operation(NamedTuple):
    operator: Operator
    operands: tuple["Amount", ...]


Amount: TypeAlias = int | Unknown | Operation


class _UndefinedError(Exception):
    pass


def plus(amount: Amount, number: int) -> Amount:
    """The amount plus a number, which is joined to one that the amount already ends with."""
    match amount:
        case int():
            return amount + number
        case Operation("+" | "-" as sign, (rest, int(last))):
            amount, number = rest, number + (last if sign == "+" else -last)
    return Operation("+" if number > 0 else "-", (amount, abs(number))) if number else amount


def value_of(amount: Amount, values: Mapping[Unknown, int]) -> int | None:
    """The value, or None unless it is one of 0, 1, 2, … Raises BudgetSpentError if it is huge."""
    try:
        return _natural(_value(amount, values))
    except (_UndefinedError, ZeroDivisionError):
        return None


def unknowns_of(amount: Amount) -> set[Unknown]:
    if isinstance(amount, Operation):
        return set().union(*map(unknowns_of, amount.operands))
    return set() if isinstance(amount, int) else {amount}


def constants_of(amount: Amount) -> Iterator[int]:
    """The values of the largest parts that have no unknown. Raises BudgetSpentError if one is huge."""
    if not unknowns_of(amount) and (value := value_of(amount, {})) is not None:
        yield value
    elif isinstance(amount, Operation):
        for operand in amount.operands:
            # The 3 of 3^p or p^3 says how fast the word grows, and not how large p must be.
            if amount.operator != "^" or unknowns_of(operand):
                yield from constants_of(operand)


def _value(amount: Amount, values: Mapping[Unknown, int]) -> int | Fraction:
    if not isinstance(amount, Operation):
        return amount if isinstance(amount, int) else values[amount]
    operands = [_value(operand, values) for operand in amount.operands]
    left, right = operands[0], operands[-1]
    match amount.operator:
        case "+":
            return left + right
        case "-":
            return left - right
        case "*":
            _at_most(_bits(left) + _bits(right), _MOST_BITS)
            return left * right
        case "/":
            _at_most(_bits(left) + _bits(right), _MOST_BITS)
            return Fraction(left) / right
        case "^":
            _at_most((_bits(left) - 1) * _natural(right), _MOST_BITS)
            return Fraction(left) ** _natural(right)
        case "!":
            return factorial(_at_most(_natural(left), _LARGEST_FACTORIAL))
        case "ceil":
            return ceil(left)
        case "floor":
            return floor(left)
        case "max":
            return max(left, right)
        case "prime":
            start = max(2, _at_most(_natural(left), _LARGEST_PRIME))
            return next(n for n in count(start) if all(n % d for d in range(2, isqrt(n) + 1)))


def _natural(value: int | Fraction) -> int:
    if value < 0 or value.denominator != 1:
        raise _UndefinedError
    return value.numerator


def _bits(value: int | Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _at_most(number: int, limit: int) -> int:
    if number > limit:
        raise BudgetSpentError
    return number
