"""The fewest corrections that make a pumping argument hold.

A correction changes the counts, changes one exponent, starts play at a larger p, or adds a number to every p.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import count, groupby
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.pumping.amounts import Amount, Operation, plus, unknowns_of
from grader.formal.pumping.arguments import LARGEST_FIRST_P, Argument, Pattern, exponents_of, with_exponents
from grader.formal.pumping.game import Game, NoWord, Outside, Pass, TooShort
from grader.formal.pumping.search import with_usual_counts

_MOST_EXPONENTS = 2


class ArgumentRepair(NamedTuple):
    argument: Argument
    corrections: int


def size_of(word: Pattern) -> int:
    """The number of blocks. Padding adds none: a^p a b^0 is one block."""
    bases = (base for base, exponent in word if exponent != 0 and base)
    return sum(1 for _ in groupby(bases))


def later_start(game: Game, argument: Argument, budget: Budget) -> Argument | None:
    """The argument from the p at which its word becomes playable, if it holds from there on."""
    with suppress(BudgetSpentError):
        for p in range(argument.first_p, LARGEST_FIRST_P + 1):
            if not isinstance(game.word_for(argument, p, budget), NoWord | TooShort | Outside):
                later = argument._replace(first_p=p)
                return later if p > argument.first_p and _holds(game, later, budget) else None
    return None


def repair_argument(game: Game, argument: Argument, budget: Budget) -> ArgumentRepair | None:
    """A repair that keeps at least half of the word's blocks, if one is found."""
    with suppress(BudgetSpentError):
        if changed := with_usual_counts(game, argument, budget):
            return ArgumentRepair(changed, 1)
        edits = sorted(_edits(game, argument), key=lambda edit: edit.corrections)
        for edit in edits:
            if _holds(game, edit.argument, budget):
                return edit
        for edit in edits:
            if edit.corrections == 1 and (changed := with_usual_counts(game, edit.argument, budget)):
                return ArgumentRepair(changed, 2)
    return None


def _holds(game: Game, argument: Argument, budget: Budget) -> bool:
    return not game.round(argument, argument.first_p, budget) and isinstance(
        game.play(argument, budget), Pass
    )


def _edits(game: Game, argument: Argument) -> Iterator[ArgumentRepair]:
    starts = {argument.first_p + 1, *(bound + more for bound in game.scale.bounds for more in (0, 1))}
    for first_p in sorted(p for p in starts if argument.first_p < p <= LARGEST_FIRST_P):
        yield ArgumentRepair(argument._replace(first_p=first_p), 1)
    for bound in dict.fromkeys(bound for bound in game.scale.bounds if bound >= LARGEST_FIRST_P):
        longer = with_exponents(argument.word, partial(_shifted, by=bound))
        yield ArgumentRepair(argument._replace(word=longer), 1)
    exponents = list(exponents_of(argument.word))
    most = min(size_of(argument.word) // 2, _MOST_EXPONENTS)
    alike = (tuple(n for n, other in enumerate(exponents) if other == exponent) for exponent in exponents)
    for places in dict.fromkeys([*((n,) for n in range(len(exponents))), *alike]):
        old = exponents[places[0]]
        usual: list[Amount] = ["p", plus(old, 1), plus(old, -1), *exponents, Operation("*", (2, "p")), 1]
        usual += [plus(other, more) for other in exponents if unknowns_of(other) for more in (1, -1)]
        for new in dict.fromkeys(usual) if len(places) <= most else ():
            if new not in (old, 0):
                yield ArgumentRepair(
                    argument._replace(word=_changed(argument.word, places, new)), len(places)
                )


def _shifted(amount: Amount, by: int) -> Amount:
    if isinstance(amount, Operation):
        return amount._replace(operands=tuple(_shifted(operand, by) for operand in amount.operands))
    return plus(amount, by) if amount == "p" else amount


def _changed(word: Pattern, places: tuple[int, ...], new: Amount) -> Pattern:
    place = count()
    return with_exponents(word, lambda old: new if next(place) in places else old)
