"""How far a wrong answer agrees with the reference on short words, for partial credit."""

from functools import reduce
from statistics import fmean
from typing import NamedTuple

from grader.formal.budget import BudgetSpentError
from grader.formal.comparing.bounded import BoundedComparison
from grader.formal.comparing.references import Reference, prepared, reach
from grader.formal.grammar import Grammar
from grader.formal.numbered import number
from grader.formal.word_sets.diagrams import EMPTY, EPSILON, MAX_LENGTH

_WORK = 1_000_000
_LENGTHS = 10


class Agreement(NamedTuple):
    """Shares from 0 to 1, each averaged over the lengths that have such words."""

    inside: float
    """Of the language's words, those that the answer derives."""
    outside: float
    """Of the other words over its alphabet, those that the answer does not derive."""


def agreement(reference: Grammar, answer: Grammar) -> Agreement:
    """Compare the words other than ε, up to ten symbols longer than the reference's shortest.

    A length that is too costly because of the answer counts as all wrong, so padding an answer earns nothing.
    """
    try:
        expected = prepared(reference)
        sides = BoundedComparison(expected, number(answer), ignore_empty_word=True)
    except BudgetSpentError:
        return Agreement(0, 0)
    sides.allow(_WORK)
    count, inside, outside = sides.store.count, [], []
    last = _last_length(expected)
    for length in range(1, last + 1):
        try:
            wanted, derived = sides.words(length)
            both = count(sides.store.intersection(wanted, derived))
        except BudgetSpentError:
            inside += [0.0] * (last + 1 - length)
            outside += [0.0] * (last + 1 - length)
            break
        if wanted:
            inside.append(both / count(wanted))
        if others := len(reference.terminals) ** length - count(wanted):
            outside.append(max(0, others - (count(derived) - both)) / others)
    return Agreement(fmean(inside or [0]), fmean(outside or [1]))


def takes_every_word(reference: Grammar, answer: Grammar) -> bool:
    """Whether the answer derives every short word over the reference's alphabet, ε aside."""
    try:
        expected = prepared(reference)
        sides = BoundedComparison(expected, number(answer), ignore_empty_word=True)
        sides.allow(_WORK)
        store, every = sides.store, EPSILON
        letters = reduce(store.union, map(store.letter, expected.numbered.terminals), EMPTY)
        for length in range(1, _last_length(expected) + 1):
            every = store.concatenation(letters, every)
            if store.difference(every, sides.words(length)[1]):
                return False
    except BudgetSpentError:
        return False
    return letters != EMPTY


def _last_length(reference: Reference) -> int:
    numbered = reference.numbered
    shortest = 0 if numbered.start is None else numbered.shortest[numbered.start]
    return reach(reference, min(shortest + _LENGTHS, MAX_LENGTH), _WORK // 8)
