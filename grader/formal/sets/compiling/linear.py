"""Conditions on numbers as linear equations, inequalities and congruences with whole coefficients."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm
from typing import Literal, TypeAlias

from grader.formal.sets import syntax as s
from grader.formal.sets.arithmetic import in_order
from grader.formal.sets.compiling.automata import NotCompiledError

Quantity: TypeAlias = s.NumberVariable | s.Length | s.Occurrences | s.Numeral
"""A measure here is always of one word variable."""
Sum: TypeAlias = dict[Quantity | None, Fraction]
"""The coefficient of each quantity. The key None has the constant."""

_LARGEST_MODULUS = 1_000
_OPPOSITE: dict[s.Order, s.Order] = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass(frozen=True)
class LinearCondition:
    """The weighted sum, plus the constant, is 0, is at least 0, or has one of the remainders."""

    weights: Mapping[Quantity, int]
    constant: int
    relation: Literal["=", ">=", "mod"]
    modulus: int = 0
    remainders: tuple[int, ...] = ()

    @property
    def is_regular(self) -> bool:
        """Whether a finite automaton can keep track of the sum."""
        return self.relation == "mod" or len({weight > 0 for weight in self.weights.values()}) < 2

    def reduced(self, total: int) -> int:
        """Map the sums of a regular condition that have the same future to one value."""
        is_lower_bound = self.relation == ">=" and self.constant < 0
        cap = abs(self.constant) + (not is_lower_bound)
        return total % self.modulus if self.modulus else max(-cap, min(total, cap))

    def holds_at(self, total: int) -> bool:
        total += self.constant
        if self.modulus:
            return total % self.modulus in self.remainders
        return total == 0 if self.relation == "=" else total >= 0

    def without(self, quantity: Quantity, equation: "LinearCondition") -> "LinearCondition":
        """Eliminate a quantity by adding a multiple of an equation that has it."""
        if quantity not in self.weights:
            return self
        pivot = equation.weights[quantity]
        scale, times = abs(pivot), -self.weights[quantity] * (1 if pivot > 0 else -1)
        weights = {
            q: scale * self.weights.get(q, 0) + times * equation.weights.get(q, 0)
            for q in (*self.weights, *equation.weights)
        }
        return replace(
            self,
            weights={q: weight for q, weight in weights.items() if weight},
            constant=scale * self.constant + times * equation.constant,
            modulus=scale * self.modulus,
            remainders=tuple(scale * remainder for remainder in self.remainders),
        )


def linear_options(
    condition: s.Compare | s.HasProperty, *, is_negated: bool = False
) -> list[LinearCondition]:
    """Return conditions of which one must hold."""
    if isinstance(condition, s.HasProperty):
        if condition.name == "prime":
            raise NotCompiledError
        remainder = s.Arithmetic("mod", condition.number, s.Constant(2))
        condition = s.Compare("=", remainder, s.Constant(int(condition.name == "odd")))
    order = _OPPOSITE[condition.order] if is_negated else condition.order
    if (congruence := _congruence(order, condition.left, condition.right)) is not None:
        return [congruence]
    difference = _sum_of(s.Arithmetic("-", condition.left, condition.right))
    scale = lcm(*(value.denominator for value in difference.values()))
    if order == "=":
        return [_whole(difference, scale, "=")]
    signs = {"<": [-1], "<=": [-1], "!=": [1, -1]}.get(order, [1])
    options = [_whole(difference, sign * scale, ">=") for sign in signs]
    return [replace(option, constant=option.constant - (order not in ("<=", ">="))) for option in options]


def _congruence(order: s.Order, left: s.Number, right: s.Number) -> LinearCondition | None:
    match left, right:
        case s.Arithmetic("mod", one, modulus), s.Arithmetic("mod", other, same) if modulus == same:
            if order not in ("=", "!="):
                raise NotCompiledError
            return _congruence(
                order, s.Arithmetic("mod", s.Arithmetic("-", one, other), modulus), s.Constant(0)
            )
        case s.Arithmetic("mod", number, s.Constant(size)), s.Constant(value):
            total = _sum_of(number)
            if not 0 < size <= _LARGEST_MODULUS or any(part.denominator > 1 for part in total.values()):
                raise NotCompiledError
            remainders = tuple(r for r in range(size) if in_order(order, (r, r), (value, value)))
            return replace(_whole(total, 1, "mod"), modulus=size, remainders=remainders)
        case s.Constant(), s.Arithmetic("mod"):
            return _congruence(s.MIRRORED[order], right, left)
    return None


def _whole(total: Sum, scale: int, relation: Literal["=", ">=", "mod"]) -> LinearCondition:
    weights = {quantity: int(value * scale) for quantity, value in total.items() if quantity and value}
    return LinearCondition(weights, int(total.get(None, 0) * scale), relation)


def _sum_of(number: s.Number) -> Sum:
    match number:
        case s.Constant(value):
            return {None: Fraction(value)}
        case s.NumberVariable():
            return {number: Fraction(1)}
        case s.Length(word) | s.Occurrences(_, word) | s.Numeral(_, word) if word.name:
            return {number: Fraction(1)}
        case s.Length(word) | s.Occurrences((_,), word):
            return _added([(Fraction(1), _measure_of_piece(number, piece)) for piece in word.pieces])
        case s.Arithmetic("+" | "-" as sign, left, right):
            return _added([(Fraction(1), _sum_of(left)), (Fraction(f"{sign}1"), _sum_of(right))])
        case s.Arithmetic("/", left, s.Constant(divisor)):
            return _added([(Fraction(1, divisor), _sum_of(left))])
        case s.Arithmetic("*", s.Constant(factor), other) | s.Arithmetic("*", other, s.Constant(factor)):
            return _added([(Fraction(factor), _sum_of(other))])
    raise NotCompiledError


def _measure_of_piece(measure: s.Length | s.Occurrences, piece: s.Piece) -> Sum:
    if isinstance(piece, s.WordVariable):
        return {replace(measure, word=s.Pattern((s.WordVariable(piece.name),))): Fraction(1)}
    if isinstance(piece, s.Letters):
        size = len(piece.word) if isinstance(measure, s.Length) else piece.word.count(measure.factor[0])
        return {None: Fraction(size)}
    raise NotCompiledError


def _added(parts: list[tuple[Fraction, Sum]]) -> Sum:
    total: Sum = {}
    for factor, part in parts:
        for quantity, value in part.items():
            total[quantity] = total.get(quantity, 0) + factor * value
    return total
