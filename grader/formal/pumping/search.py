"""Finds a pumping argument as a person would: fill in the set's own pattern with p, p + 1 and the like.

The plainest words come first, and each is played. Finding none says nothing about the language.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import cast

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.pumping.amounts import Amount, Operation, plus, unknowns_of, value_of
from grader.formal.pumping.arguments import Argument, Pattern, Power, is_fixed
from grader.formal.pumping.game import Game, Pass, Survivor
from grader.formal.sets import syntax as s

_FACTORIAL = Operation("!", ("p",))
USUAL_COUNTS: tuple[tuple[Amount, ...], ...] = (
    (2,),
    (0,),
    (0, 2),
    (3,),
    (Operation("+", ("word", 1)),),  # makes the length a multiple of what it was
    (Operation("+", (1, Operation("/", (_FACTORIAL, "pumped")))),),  # adds exactly p! symbols
    (Operation("+", ("p", 2)),),
    (0, 2, 3),
)

_MOST_COST = 9
_ANY_WORD = s.Pattern((s.WordVariable("w"),))
_ANY = "*"  # the name under which a piece such as b* gets its value


def find_argument(game: Game, budget: Budget) -> Argument | None:
    with suppress(BudgetSpentError):
        for word in _Words(game, budget).plainest_first():
            if argument := with_usual_counts(game, Argument(word, ()), budget):
                return argument
    return None


def with_usual_counts(game: Game, argument: Argument, budget: Budget) -> Argument | None:
    """The argument with the first of the usual counts that makes it hold."""
    survivors: list[Survivor] = []
    for counts in (*USUAL_COUNTS, *_evening_counts(argument.word)):
        with suppress(BudgetSpentError):
            if any(game.way_out(split, counts, p, budget) is None for p, split in survivors):
                continue
            changed = argument._replace(counts=counts)
            result = game.round(changed, changed.first_p, budget) or game.play(changed, budget)
            if isinstance(result, Pass):
                return changed
            if not isinstance(result, Survivor):
                return None
            survivors.append(result)
        budget.spend()  # One count may be too large to play. Only a spent budget ends the search.
    return None


def _evening_counts(word: Pattern) -> Iterator[tuple[Amount, ...]]:
    """The count that makes the first block as long as the next that grows, as for a^(p!) b^((p+1)!)."""
    growing = list(dict.fromkeys(exponent for _, exponent in word if unknowns_of(exponent)))
    if len(growing) > 1:
        gap = Operation("-", (growing[1], growing[0]))
        yield (Operation("+", (1, Operation("/", (gap, "pumped")))),)


class _Words:
    def __init__(self, game: Game, budget: Budget) -> None:
        self._alphabet, self._budget = game.language.alphabet, budget
        nodes = list(game.language.expression.walk())
        own = (node.pattern for node in nodes if isinstance(node, s.Builder) and not node.pattern.name)
        self._patterns = [*dict.fromkeys(own), _ANY_WORD]
        bounds = [bound for bound in dict.fromkeys(game.scale.bounds) if bound > 1][:3]
        multiples = [Operation("*", (period, "p")) for period in dict.fromkeys((2, *game.scale.periods))]
        # Each list costs one more than the list before it.
        self._amounts: list[list[Amount]] = [
            ["p"],
            [1, plus("p", 1)],
            [*multiples[:4], plus("p", 2), *(plus("p", bound) for bound in bounds), *bounds],
            [
                Operation("prime", (plus("p", 1),)),
                Operation("^", ("p", 2)),
                Operation("+", ("p", _FACTORIAL)),
            ],
            [plus(multiples[0], 1), Operation("^", (2, "p")), Operation("^", ("p", 3)), 2],
        ]
        self._shapes = cache(self._shapes_costing)

    def plainest_first(self) -> Iterator[Pattern]:
        seen = set()
        for cost in range(_MOST_COST + 1):
            for pattern in self._patterns:
                variables = [*pattern.variables.values(), *[s.WordVariable(_ANY)] * pattern.has_choice]
                for values in self._values(variables, cost):
                    self._budget.spend(60 * len(pattern.pieces))
                    word = _filled(pattern, values)
                    if word and word not in seen and not is_fixed(word):
                        seen.add(word)
                        yield word

    def _values(
        self, variables: Sequence[s.NumberVariable | s.WordVariable], cost: int
    ) -> Iterator[dict[str, Amount | Pattern]]:
        """Every way to give the variables values whose costs add up to this."""
        self._budget.spend(10)
        if not variables:
            yield from [{}] * (cost == 0)
            return
        first = variables[0]
        for own in range(cost + 1):
            choices: Sequence[Amount | Pattern]
            if isinstance(first, s.WordVariable):
                choices = self._shapes(own)
            else:
                choices = [*self._amounts_costing(own), *[0] * (own == 1)]
            for choice in choices:
                yield from ({first.name: choice, **rest} for rest in self._values(variables[1:], cost - own))

    def _amounts_costing(self, cost: int) -> list[Amount]:
        return self._amounts[cost] if cost < len(self._amounts) else []

    def _shapes_costing(self, cost: int) -> list[Pattern]:
        """Words such as a^p b. Each run costs one, and its exponent's cost."""
        shapes: list[Pattern] = [()] * (cost == 0)
        for own in range(cost):
            for start in self._shapes(cost - 1 - own):
                last = [Power(x, n) for x in self._alphabet for n in self._amounts_costing(own)]
                self._budget.spend(5 * len(last))
                shapes += [(*start, power) for power in last if not start or start[-1].base != power.base]
        return shapes


def _filled(pattern: s.Pattern, values: Mapping[str, Amount | Pattern]) -> Pattern | None:
    powers: list[Power] = []
    for piece in pattern.pieces:
        if isinstance(piece, s.Letters):
            powers += map(Power, piece.word)
        elif isinstance(piece, s.Repeat):
            base, exponent = _filled(piece.base, values), _amount(piece.exponent, values)
            if base is None or exponent is None:
                return None
            if base and exponent:
                is_symbol = len(base) == 1 and base[0].exponent == 1
                powers += base if exponent == 1 else [Power(base[0].base if is_symbol else base, exponent)]
        else:
            shape = cast(Pattern, values[piece.name if isinstance(piece, s.WordVariable) else _ANY])
            powers += shape[::-1] if isinstance(piece, s.WordVariable) and piece.is_reversed else shape
    return tuple(powers)


def _amount(number: s.Number, values: Mapping[str, Amount | Pattern]) -> Amount | None:
    """The exponent with these values put in. None if an argument could not say it."""
    match number:
        case s.Constant(value):
            return value
        case s.NumberVariable(name):
            return cast(Amount, values[name])
        case s.Factorial(operand) if (inner := _amount(operand, values)) is not None:
            amount = Operation("!", (inner,))
        case s.Arithmetic(operator, left, right) if operator != "mod":
            one, other = _amount(left, values), _amount(right, values)
            if one is None or other is None:
                return None
            if operator in ("+", "-") and isinstance(other, int) and unknowns_of(one):
                return plus(one, other if operator == "+" else -other)
            amount = Operation(operator, (one, other))
        case _:
            return None
    return amount if unknowns_of(amount) else value_of(amount, {})
