"""Proves that a Turing machine never halts, where it repeats itself in place or while it walks over blanks.

Suppose that some steps lead from a state back to it, and move a head d cells to the right. They depend only
on the tape from the leftmost cell that they visit onwards. If that part has moved d cells with the head, the
same steps follow again, and so for ever. The same holds to the left, in place, and for each of several tapes.
"""

from grader.formal.budget import Budget
from grader.formal.turing.program import EMPTY_CELL, Branch, Program


def finds_loop(program: Program, branch: Branch, most: int, consulted: set[int], budget: Budget) -> bool:
    """Take up to `most` steps that leave no choice, and say whether they will be repeated for ever."""
    branch.make_room(2 * most)  # The visited cells are compared once more, shifted.
    before, first_key = branch.fork(), branch.key
    lows, highs, key = before.heads[:], before.heads[:], first_key
    for _ in range(most):
        consulted.add(key)
        if len(actions := program.actions.get(key, ())) != 1:
            break
        budget.spend(3 * program.slow_step_cost)
        branch.take(actions[0])
        lows, highs = list(map(min, lows, branch.heads)), list(map(max, highs, branch.heads))
        if (key := branch.key) == first_key and all(
            _repeats(before, branch, index, lows[index], highs[index], budget)
            for index in range(program.tapes)
        ):
            return True
    return False


def _repeats(before: Branch, after: Branch, index: int, low: int, high: int, budget: Budget) -> bool:
    old, new, shift = before.tapes[index], after.tapes[index], after.heads[index] - before.heads[index]
    budget.spend(8 + (high - low) // 100)
    if old[low : high + 1] != new[low + shift : high + 1 + shift]:
        return False
    budget.spend(len(old) // 20)
    if shift > 0:
        return old[low:].rstrip(EMPTY_CELL) == new[low + shift :].rstrip(EMPTY_CELL)
    return shift == 0 or old[: high + 1].lstrip(EMPTY_CELL) == new[: high + 1 + shift].lstrip(EMPTY_CELL)
