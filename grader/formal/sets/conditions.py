"""Whether a condition holds, and whether some values of its free variables make it hold.

Every result is True, False or None, which means that it is not known.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, product
from math import inf

from grader.formal.sets import syntax as s
from grader.formal.sets.arithmetic import HUGE, has_property, in_order
from grader.formal.sets.evaluation import NO_RANGES, Evaluator, Ranges, Values
from grader.formal.sets.matching import Advance, Matching

_STEP = 10
# How many values are tried for a variable that nothing limits, beyond twice the largest number in sight.
_UNLIMITED_TRIES = 40
_ANYTHING = (s.AnyOf(s.EVERY_WORD),)


def some(results: Iterable[bool | None]) -> bool | None:
    found: bool | None = False
    for result in results:
        if result:
            return True
        if result is None:
            found = None
    return found


def negation(result: bool | None) -> bool | None:
    return None if result is None else not result


def every(results: Iterable[bool | None]) -> bool | None:
    return negation(some(map(negation, results)))


class ConditionSolver:
    def __init__(
        self, evaluator: Evaluator, contains: Callable[[s.SetExpression, str], bool | None], advance: Advance
    ) -> None:
        self._evaluator, self._contains, self._advance = evaluator, contains, advance

    def holds(self, condition: s.Condition, values: Values, ranges: Ranges = NO_RANGES) -> bool | None:
        """Evaluate the condition. True or False stands whatever values the other variables take."""
        evaluator = self._evaluator
        evaluator.budget.spend(_STEP)
        if isinstance(condition, s.Compare):
            left = evaluator.bounds(condition.left, values, ranges)
            return in_order(condition.order, left, evaluator.bounds(condition.right, values, ranges))
        if isinstance(condition, s.HasProperty):
            number = evaluator.bounds(condition.number, values, ranges)
            return has_property(condition.name, number, evaluator.budget)
        if isinstance(condition, s.Not):
            return negation(self.holds(condition.condition, values, ranges))
        if isinstance(condition, s.And | s.Or):
            results = (self.holds(part, values, ranges) for part in condition.conditions)
            return every(results) if isinstance(condition, s.And) else some(results)
        if not condition.variables.keys() <= values.keys():
            return None
        if isinstance(condition, s.ForSome):
            outer = {name: value for name, value in values.items() if name not in condition.names}
            return self.can_hold(s.conjuncts(condition.condition), outer)
        text = evaluator.spell(condition.left if isinstance(condition, s.Relate) else condition.word, values)
        if text is None:
            return False
        if isinstance(condition, s.IsIn):
            return self._contains(condition.language, text)
        if isinstance(condition, s.Relate):
            return self._related(text, condition, values)
        parts = _parts(condition.part, text)
        return every(self.holds(condition.condition, {**values, condition.name: part}) for part in parts)

    def can_hold(self, conditions: Sequence[s.Condition], values: Values) -> bool | None:
        """Search for values of the remaining variables that meet all the conditions."""
        unsettled = []
        for condition in conditions:
            result = self.holds(condition, values)
            if result is False:
                return False
            if result is None:
                unsettled.append(condition)
        if not unsettled:
            return True
        free = {n: v for condition in unsettled for n, v in condition.variables.items() if n not in values}
        if not free:
            return None
        for index, condition in enumerate(unsettled):
            if condition.variables.keys() <= values.keys():
                continue
            others = (*unsettled[:index], *unsettled[index + 1 :])
            if isinstance(condition, s.Or):
                return some(self.can_hold((*s.conjuncts(c), *others), values) for c in condition.conditions)
            if isinstance(condition, s.Relate) and (known := _with_known_left(condition, values)):
                text = self._evaluator.spell(known.left, values)
                return text is not None and self._by_matching(text, known, others, values)
        together = s.And(tuple(unsettled))
        ranges = NO_RANGES
        if (name := self._limited(free, together, values, ranges)) is None:
            # In n = i * j, only j > 0 limits i.
            ranges = {n: (1, inf) for n in free if self.holds(together, values, {n: (0, 0)}) is False}
            name = self._limited(free, together, values, ranges)
        variable = free[name or next(iter(free))]
        sizes = self._sizes(variable.name, together, values, ranges)
        return some(self._tries(variable, sizes, together, values, is_limited=name is not None))

    def _limited(self, names: Iterable[str], condition: s.And, values: Values, ranges: Ranges) -> str | None:
        """Return a variable that cannot be huge, if there is one."""
        limited = (n for n in names if self.holds(condition, values, {**ranges, n: (HUGE, inf)}) is False)
        return next(limited, None)

    def _related(self, text: str, condition: s.Relate, values: Values) -> bool | None:
        if condition.right.has_choice:
            return self._by_matching(text, condition, (), values)
        other = self._evaluator.spell(condition.right, values)
        if other is None:
            return False
        if condition.relation == "contains":
            return other in text
        if condition.relation == "=":
            return text == other
        return text.startswith(other) if condition.relation == "starts with" else text.endswith(other)

    def _by_matching(
        self, text: str, condition: s.Relate, others: Sequence[s.Condition], values: Values
    ) -> bool | None:
        matches = Matching(text, self._evaluator, self._advance).whole(pattern_of(condition), values)
        return some(self.can_hold((*match.owed, *others), match.values) for match in matches)

    def _tries(
        self,
        variable: s.NumberVariable | s.WordVariable,
        sizes: Iterable[int],
        condition: s.And,
        values: Values,
        is_limited: bool,
    ) -> Iterator[bool | None]:
        """Yield the result for each value of the variable, and then None if not all could be tried."""
        known = (value if isinstance(value, int) else len(value) for value in values.values())
        tries = inf if is_limited else _UNLIMITED_TRIES + 2 * max(known, default=0)
        letters = self._evaluator.text(self._evaluator.alphabet)
        for size in sizes:
            candidates: Iterable[int | str] = [size]
            if isinstance(variable, s.WordVariable):
                self._evaluator.budget.spend(size)
                candidates = map("".join, product(letters, repeat=size))
            for value in candidates:
                if (tries := tries - 1) < 0:
                    yield None
                    return
                yield self.can_hold(condition.conditions, {**values, variable.name: value})

    def _sizes(self, name: str, condition: s.And, values: Values, ranges: Ranges) -> Iterator[int]:
        """Yield, in order, the numbers or lengths that interval arithmetic cannot rule out."""
        for bits in count():
            if self.holds(condition, values, {**ranges, name: ((1 << bits) - 1, inf)}) is False:
                return
            pending = [((1 << bits) - 1, (2 << bits) - 2)]
            while pending:
                low, high = pending.pop()
                if self.holds(condition, values, {**ranges, name: (low, high)}) is False:
                    continue
                if low == high:
                    yield low
                else:
                    pending += [((low + high) // 2 + 1, high), (low, (low + high) // 2)]


def pattern_of(condition: s.Relate) -> s.Pattern:
    """Return the pattern that the whole left word must match."""
    before = _ANYTHING if condition.relation in ("contains", "ends with") else ()
    after = _ANYTHING if condition.relation in ("contains", "starts with") else ()
    return s.Pattern((*before, *condition.right.pieces, *after))


def _with_known_left(condition: s.Relate, values: Values) -> s.Relate | None:
    if condition.left.variables.keys() <= values.keys():
        return condition
    right = condition.right
    if condition.relation == "=" and not right.has_choice and right.variables.keys() <= values.keys():
        return s.Relate("=", right, condition.left)
    return None


def _parts(part: s.Part, text: str) -> Iterator[str]:
    for start in range(1 if part == "prefix" else len(text) + 1):
        for end in range(len(text) if part == "suffix" else start, len(text) + 1):
            yield text[start:end]
