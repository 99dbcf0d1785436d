"""Limits counted in work, not seconds, so that a result is the same on any machine under any load."""

from collections.abc import Iterator
from contextlib import contextmanager


class BudgetSpentError(Exception):
    """The computation was stopped unfinished. Nothing may be concluded from it."""


class Budget:
    """A number of units of work. Spending more than is left raises BudgetSpentError."""

    def __init__(self, units: int) -> None:
        self.left = units

    def spend(self, units: int = 1) -> None:
        self.left -= units
        if self.left < 0:
            raise BudgetSpentError

    @contextmanager
    def part(self, units: int) -> Iterator["Budget"]:
        """Lend at most `units` as a separate budget. What it spends is taken from this one."""
        part = Budget(granted := min(units, self.left))
        try:
            yield part
        finally:
            self.left -= granted - part.left
