"""All solutions in natural numbers of linear conditions, as base vectors plus any sums of periods."""

from collections.abc import Sequence
from operator import ge, mul
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget

Vector: TypeAlias = tuple[int, ...]


class Solutions(NamedTuple):
    bases: list[Vector]
    periods: list[Vector]


def solve_equations(rows: Sequence[Vector], unknowns: int, budget: Budget) -> Solutions:
    """Solve row · (x, 1) = 0 for all rows, by the algorithm of Contejean and Devie.

    It grows vectors by one unit at a time, and only in directions that lead back towards a solution.
    """
    columns = [tuple(row[index] for row in rows) for index in range(unknowns + 1)]
    minimal: list[Vector] = []
    level = {
        tuple(int(i == index) for i in range(unknowns + 1)): column for index, column in enumerate(columns)
    }
    while level:
        minimal += [vector for vector, defect in level.items() if not any(defect)]
        shorter, level = level, {}
        for vector, defect in shorter.items():
            budget.spend(len(columns) * (4 + len(rows)))
            for index, column in enumerate(columns[: unknowns + 1 - vector[-1]]):
                if sum(map(mul, defect, column)) < 0:
                    budget.spend(10 + 3 * len(minimal))
                    grown = (*vector[:index], vector[index] + 1, *vector[index + 1 :])
                    if grown not in level and not any(all(map(ge, grown, found)) for found in minimal):
                        level[grown] = tuple(a + b for a, b in zip(defect, column, strict=True))
    return Solutions([v[:-1] for v in minimal if v[-1]], [v[:-1] for v in minimal if not v[-1]])


def projected(solutions: Solutions, size: int, budget: Budget) -> Solutions:
    """Keep the first `size` coordinates, and drop the vectors that the others then give."""
    periods: list[Vector] = []
    for period in sorted({period[:size] for period in solutions.periods}, key=lambda v: (sum(v), v)):
        if not _is_sum_of(period, periods, budget):
            periods.append(period)
    bases: list[Vector] = []
    for base in sorted({base[:size] for base in solutions.bases}, key=lambda v: (sum(v), v)):
        if not any(_is_sum_of(_less(base, other), periods, budget) for other in bases):
            bases.append(base)
    return Solutions(bases, periods)


def _less(one: Vector, other: Vector) -> Vector:
    return tuple(a - b for a, b in zip(one, other, strict=True))


def _is_sum_of(vector: Vector, periods: Sequence[Vector], budget: Budget) -> bool:
    pending, seen = [vector], {vector}
    for rest in pending:
        budget.spend(10 + 10 * len(periods))
        if not any(rest):
            return True
        if min(rest) >= 0:
            fresh = [smaller for period in periods if (smaller := _less(rest, period)) not in seen]
            seen.update(fresh)
            pending += fresh
    return False
