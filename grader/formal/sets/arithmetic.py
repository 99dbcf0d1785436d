"""Interval arithmetic, so that one evaluation can rule out a whole range of a variable's values.

A known number is an interval with equal ends. A number that is too large to work out is "above HUGE".
"""

from fractions import Fraction
from math import factorial, inf, isqrt
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.sets.syntax import Order

End: TypeAlias = int | Fraction | float
"""The only floats are the two infinities."""
Interval: TypeAlias = tuple[End, End]

MAX_BITS = 8_192
HUGE = 1 << MAX_BITS
ANY_NUMBER: Interval = (-inf, inf)
NATURALS: Interval = (0, inf)
_LARGEST_FACTORIAL = 1_000  # Its factorial is above HUGE.


def calculate(operator: str, left: Interval, right: Interval, budget: Budget) -> Interval:
    (a, b), (c, d) = left, right
    low: End
    high: End
    if operator == "+":
        low, high = _sum(a, c), _sum(b, d)
    elif operator == "-":
        low, high = _sum(a, -d), _sum(b, -c)
    elif operator == "*":
        products = [_product(a, c)] if a == b and c == d else [_product(x, y) for x in left for y in right]
        low, high = min(products), max(products)
    elif operator == "/":
        low, high = (end if isinstance(end, float) else _whole(Fraction(end) / c) for end in left)
    elif operator == "^":
        low, high = _power(left, right)
    else:
        low, high = _remainder(left, right)
    bits = max(_bits(low), _bits(high), _bits(a))
    budget.spend(4 + bits // 32)
    if bits <= MAX_BITS:
        return low, high
    return (
        HUGE if low > HUGE else -inf if _bits(low) > MAX_BITS + 1 else low,
        -HUGE if high < -HUGE else inf if _bits(high) > MAX_BITS + 1 else high,
    )


def factorial_of(interval: Interval, budget: Budget) -> Interval:
    low, high = interval
    if not isinstance(low, int) or low < 0:
        return ANY_NUMBER
    budget.spend(4 + min(low, _LARGEST_FACTORIAL))
    is_small = isinstance(high, int) and high < _LARGEST_FACTORIAL
    return factorial(min(low, _LARGEST_FACTORIAL)), factorial(int(high)) if is_small else inf


def in_order(order: Order, left: Interval, right: Interval) -> bool | None:
    """Compare two numbers. None if the result depends on where in the intervals they lie."""
    (a, b), (c, d) = (right, left) if order in (">", ">=") else (left, right)
    if order in ("<", ">"):
        return True if b < c else False if a >= d else None
    if order in ("<=", ">="):
        return True if b <= c else False if a > d else None
    if b < c or d < a:
        return order == "!="
    return order == "=" if a == b == c == d else None


def has_property(name: str, interval: Interval, budget: Budget) -> bool | None:
    number, high = interval
    if number != high:
        return None
    if not isinstance(number, int):
        return False
    if name != "prime":
        return number % 2 == (name == "odd")
    for divisor in range(2, isqrt(max(number, 0)) + 1):
        budget.spend(1 + number.bit_length() // 256)
        if number % divisor == 0:
            return False
    return number > 1


def _bits(end: End) -> int:
    if isinstance(end, int):
        return end.bit_length()
    return 0 if isinstance(end, float) else max(end.numerator.bit_length(), end.denominator.bit_length())


def _whole(number: End) -> End:
    return number.numerator if type(number) is Fraction and number.denominator == 1 else number


def _sum(one: End, other: End) -> End:
    return one if isinstance(one, float) else other if isinstance(other, float) else _whole(one + other)


def _product(one: End, other: End) -> End:
    if not one or not other:
        return 0
    if isinstance(one, float) or isinstance(other, float):
        return inf if (one > 0) == (other > 0) else -inf
    return _whole(one * other)


def _power(base: Interval, exponent: Interval) -> Interval:
    (a, b), (c, d) = base, exponent
    if a == b and c == d and isinstance(c, int) and (a or c >= 0) and _bits(a) * abs(c) <= MAX_BITS:
        exact = _whole(a**c if c >= 0 else Fraction(a) ** c)
        return exact, exact
    if not (isinstance(a, int) and isinstance(c, int) and a >= 0 and c >= 0):
        return ANY_NUMBER
    # Powers of naturals grow with both operands, except that 0^0 is 1 and 0^1 is 0.
    return min(_natural_power(a, c), HUGE) if a else 0, max(1, _natural_power(b, d))


def _natural_power(base: End, exponent: End) -> End:
    """Return the power, or infinity if it is above HUGE."""
    if base <= 1 or exponent == 0:
        return 1
    if not (isinstance(base, int) and isinstance(exponent, int)):
        return inf
    return inf if (base.bit_length() - 1) * exponent > MAX_BITS else int(base**exponent)


def _remainder(left: Interval, right: Interval) -> Interval:
    (a, b), (c, d) = left, right
    if a == b and c == d:
        exact = _whole(a % c) if c else a
        return exact, exact
    return (0, d) if c > 0 else ANY_NUMBER
