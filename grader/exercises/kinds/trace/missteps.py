"""Finds the fresh errors in a written run. A step that follows from a wrong one before it is not charged."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, Literal

from grader.exercises.kinds.trace.machines import Configuration, TracedMachine
from grader.formal.budget import Budget, BudgetSpentError

# In configurations: how far we look for skipped steps, and for the end of a run.
_SKIP_SEARCH, _END_SEARCH = 24, 2_000


@dataclass(frozen=True)
class TraceError(Generic[Configuration]):
    code: Literal["wrong-start", "wrong-step", "skipped-step", "past-the-end", "stops-early", "dead-end"]
    index: int
    """Of the configuration at fault. The start is 0."""
    instead: Sequence[Configuration]
    """What can stand there or, if steps are left out, those steps."""
    cost: int = 1


def step_errors(
    machine: TracedMachine[Configuration], run: Sequence[Configuration]
) -> Iterator[TraceError[Configuration]]:
    meant: list[Configuration] = []  # What should have stood in the place of the last one, if it was wrong.
    for index, configuration in enumerate(run):
        due = machine.successors(run[index - 1]) if index else [machine.initial]
        # After a slip of the pen, the student may carry on from what was meant.
        recovered = [following for right in meant for following in machine.successors(right)]
        meant = []
        if configuration in due or configuration in recovered:
            continue
        if path := _path(machine, due, configuration.__eq__, _SKIP_SEARCH):
            yield TraceError("skipped-step", index, path[:-1], len(path) - 1)
        else:
            yield TraceError(
                "wrong-start" if not index else "wrong-step" if due else "past-the-end", index, due
            )
        meant = list(dict.fromkeys(due + recovered))[:_SKIP_SEARCH]


def ending_error(
    machine: TracedMachine[Configuration],
    run: Sequence[Configuration],
    may_end: Callable[[Configuration], bool],
) -> TraceError[Configuration] | None:
    """Say if a run of right steps stops too soon, or has made a choice that cannot accept."""
    if may_end(run[-1]):
        return None
    if path := _path(machine, run[-1:], may_end, _END_SEARCH):
        return TraceError("stops-early", len(run), path[1:], len(path) - 1)
    if not _is_hopeless(machine, run[-1], may_end):
        return TraceError("stops-early", len(run), [])
    # Once a run is hopeless it stays so. Halving keeps the number of searches small.
    first, last = 0, len(run) - 1
    while last - first > 1:
        middle = (first + last) // 2
        first, last = (first, middle) if _is_hopeless(machine, run[middle], may_end) else (middle, last)
    better = _path(machine, [run[first]], may_end, _END_SEARCH) or []
    return TraceError("dead-end", last, better[1:2])


def _path(
    machine: TracedMachine[Configuration],
    starts: Sequence[Configuration],
    is_goal: Callable[[Configuration], bool],
    most: int,
) -> list[Configuration] | None:
    with suppress(BudgetSpentError):
        return machine.shortest_path(starts, is_goal, Budget(most))
    return None


def _is_hopeless(
    machine: TracedMachine[Configuration], start: Configuration, may_end: Callable[[Configuration], bool]
) -> bool:
    with suppress(BudgetSpentError):
        return machine.shortest_path([start], may_end, Budget(_END_SEARCH)) is None
    return False
