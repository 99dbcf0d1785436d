"""Partial credit: its caps, and how shares from 0 to 1 become the score of an incorrect answer.

A kind measures the shares, such as how many short words agree, and words the reason.
"""

from collections.abc import Sequence
from math import floor, fsum

MOST_FOR_INCORRECT = 0.9
MOST_FOR_NO_WORK = 0.1
# An average over right and wrong parts may pass the cap above, but only a correct answer scores 1.
MOST_FOR_SOME_PARTS = 0.99
# Two unrelated languages that each hold half of all words share a third of their union.
GUESSED_AGREEMENT = 1 / 3


def partial_score(share: float) -> float:
    """The score for one share of the task done, in hundredths and within the cap."""
    return round(min(max(share, 0.0), MOST_FOR_INCORRECT), 2)


def grammar_score(words_percent: int, form_percent: int) -> float:
    """The product of the words that agree, the work done on the form, and the cap."""
    return whole_percent(words_percent / 100 * form_percent / 100 * MOST_FOR_INCORRECT + 0.005) / 100


def automaton_score(form_share: float, agreement: float | None = None) -> float:
    """The score of an automaton or an expression. `agreement` is None when its language is right.

    The work on the form sets what the answer is worth. A wrong language earns a part of that, for agreeing
    on more short words than a guess would.
    """
    worth = MOST_FOR_NO_WORK + (MOST_FOR_INCORRECT - MOST_FOR_NO_WORK) * form_share
    if agreement is None:
        return round(worth, 2)
    return round(worth * max(0, agreement - GUESSED_AGREEMENT) / (1 - GUESSED_AGREEMENT), 2)


def average_score(scores: Sequence[float]) -> float:
    """The score of an answer in parts, at least one of which is incorrect."""
    return min(MOST_FOR_SOME_PARTS, round(fsum(scores) / len(scores), 2))


def whole_percent(share: float) -> int:
    """The share in percent, rounded down. Floating-point error does not turn 0.29 into 28."""
    return floor(round(share * 100, 6))
