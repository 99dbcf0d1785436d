"""The shortest repairs of an automaton: one more correction is allowed until a search finds some."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from math import inf
from typing import NamedTuple, get_args

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.regular.automata import Automaton, State, reachable_states, reverse, trim
from grader.formal.regular.repair.corrections import (
    Correction,
    Kind,
    Repair,
    corrected,
    parts_of,
    renamed,
    states_of,
)
from grader.formal.regular.repair.matching import DfaSearch
from grader.formal.regular.repair.paths import NfaSearch
from grader.formal.regular.repair.target import Target

_MOST_COMPARED = 40
_FEWEST_STATES_OF_GUESSES = 4


class AutomatonRepair(NamedTuple):
    corrections: Repair
    result: Automaton
    certain: Repair
    """The corrections at whose place every equally good repair has one too."""

    @property
    def weight(self) -> int:
        return sum(correction.weight for correction in self.corrections)


def repair_automaton(
    answer: Automaton, search: DfaSearch | NfaSearch, most: int, verifying: Budget
) -> AutomatonRepair | None:
    """The best repair that the search finds within its budget, if the exact comparison confirms it."""
    found: list[Repair] = []
    finished = False
    with suppress(BudgetSpentError):
        respellings = [(fix, corrected(answer, [fix])) for fix in _respellings(answer, search.budget)]
        for count in range(1, most + 1):
            respelt = (
                (fix, *rest) for fix, draft in respellings for rest in search.repairs(draft, count - 1)
            )
            for repair in chain(respelt, search.repairs(answer, count)):
                search.budget.spend(15 * (len(answer.states) + len(answer.transitions)))
                found += [repair] if repair else []
            if found:
                break
        finished = True
    found = [repair for repair in found if not _picks_one_of_many(answer, corrected(answer, repair))]
    if not found:
        return None
    ranked = sorted(((_rank(answer, repair), repair) for repair in found), key=lambda entry: entry[0])
    best = ranked[0][1]
    result = corrected(answer, best)
    with suppress(BudgetSpentError):
        if search.target.difference(result, verifying).equal:
            rivals = [
                {fix.place for fix in repair} for rank, repair in ranked if rank[:2] == ranked[0][0][:2]
            ]
            certain = (fix for fix in best if finished and all(fix.place in places for places in rivals))
            return AutomatonRepair(best, result, tuple(certain))
    return None


def needed_transitions(right: Automaton, target: Target, budget: Budget) -> int:
    """How many transitions a right automaton keeps when those that it can do without are dropped."""
    right = trim(right)
    with suppress(BudgetSpentError):
        for edge in reversed(right.transitions):
            fewer = corrected(right, [Correction("remove", (edge,))])
            if target.difference(fewer, budget).equal:
                right = fewer
    return len(trim(right).transitions)


def _rank(answer: Automaton, repair: Repair) -> tuple[float, int, list[int]]:
    """Prefer respelling the rarer name, then leaving few states unused, then plain corrections."""
    result = corrected(answer, repair)
    unused = len(result.states) - len(reachable_states(result))
    unused += sum(fix.kind in ("add-state", "remove-state") for fix in repair)
    respelt = len(repair[0].removed) if repair[0].kind == "rename" else inf
    return respelt, unused, sorted(get_args(Kind).index(fix.kind) for fix in repair)


def _picks_one_of_many(answer: Automaton, result: Automaton) -> bool:
    """Whether the repair brings unreachable states into use and leaves as many with no way to them.

    Otherwise several guesses side by side would be one correction from whichever is right.
    """
    used = set(reachable_states(result))
    was_idle = used.intersection(answer.states).difference(reachable_states(answer))
    if not was_idle:
        return False
    backwards = reverse(Automaton.of((), trim(result).states, result.transitions, result.states))
    apart = set(result.states) - used - set(reachable_states(backwards))
    return len(apart) >= max(len(used), _FEWEST_STATES_OF_GUESSES)


def _respellings(answer: Automaton, budget: Budget) -> Iterator[Correction]:
    """Merge a state that cannot be entered, or cannot be left, into one with nearly the same name."""
    parts = parts_of(answer)
    entered = {*answer.starts, *(edge.target for edge in answer.transitions if edge.source != edge.target)}
    for state in answer.states:
        if state not in entered or not (answer.leaving[state] or state in answer.accepting):
            budget.spend(5 * len(answer.states))
            for meant in answer.states:
                if meant != state and _is_misspelling(state[:_MOST_COMPARED], meant[:_MOST_COMPARED]):
                    budget.spend(5 * len(parts))
                    mentions = tuple(part for part in parts if state in states_of(part))
                    mended = tuple(renamed(part, {state: meant}) for part in mentions)
                    yield Correction("rename", mentions, mended, (state, meant))


def _is_misspelling(name: State, meant: State) -> bool:
    """Whether the names are one keystroke apart, and not of one series such as p, q or q1, q2."""
    if name.casefold() == meant.casefold():
        return True
    short, long = sorted((name, meant), key=len)
    if len(short) != len(long):
        return any(long[:i] + long[i + 1 :] == short for i in range(len(long)))
    if len(name) == 1 or re.sub(r"\d", "0", name) == re.sub(r"\d", "0", meant):
        return False
    changed = [(a, b) for a, b in zip(name, meant, strict=True) if a != b]
    return len(changed) == 1 or (len(changed) == 2 and changed[0] == changed[1][::-1])
