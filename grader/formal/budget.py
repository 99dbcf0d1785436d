"""Limits counted in work, not seconds, so that a result is the same on any machine under any load."""


class BudgetSpentError(Exception):
    """The computation was stopped unfinished. Nothing may be concluded from it."""


class Budget:
    def __init__(self, units: int) -> None:
        self.left = units

    def spend(self, units: int = 1) -> None:
        self.left -= units
        if self.left < 0:
            raise BudgetSpentError
