"""Exact comparison of two regular languages, by a breadth-first walk over the product of their DFAs."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton
from grader.formal.regular.determinisation import Subset, Subsets

Pair: TypeAlias = tuple[Subset, Subset]


@dataclass(frozen=True)
class Difference:
    """The result of comparing two automata.

    `missing` is accepted only by the reference, and `extra` only by the answer. Both have the shortest length
    at which the two differ, and are the first such words in code-point order.
    """

    equal: bool | None
    """None when the budget ran out."""
    checked_length: int | None
    """Every word up to this length was compared. None when the languages are equal."""
    missing: Word | None = None
    extra: Word | None = None


class _Product:
    """The product of the two DFAs, built on demand."""

    def __init__(self, reference: Automaton, answer: Automaton, budget: Budget) -> None:
        self._reference, self._answer = Subsets(reference, budget), Subsets(answer, budget)
        self._alphabet = sorted({*reference.alphabet, *answer.alphabet})
        self.start = (self._reference.start, self._answer.start)

    def verdicts(self, pair: Pair) -> tuple[bool, bool]:
        return self._reference.accepts(pair[0]), self._answer.accepts(pair[1])

    def moves(self, pair: Pair) -> Iterator[tuple[Terminal, Pair]]:
        for terminal in self._alphabet:
            yield terminal, (self._reference.step(pair[0], terminal), self._answer.step(pair[1], terminal))


def shortest_difference(
    reference: Automaton, answer: Automaton, budget: Budget, *, ignore_empty_word: bool = False
) -> Difference:
    checked = None
    try:
        product = _Product(reference, answer, budget)
        for length, (pairs, parents) in enumerate(_levels(product, revisit_start=ignore_empty_word)):
            checked = length
            if length == 0 and ignore_empty_word:
                continue
            first = {product.verdicts(pair): pair for pair in reversed(pairs)}
            missing, extra = (
                _word_to(first[verdicts], length, parents) if verdicts in first else None
                for verdicts in ((True, False), (False, True))
            )
            if missing is not None or extra is not None:
                return Difference(False, length, missing, extra)
    except BudgetSpentError:
        return Difference(None, checked)
    return Difference(True, None)


def _levels(
    product: _Product, *, revisit_start: bool
) -> Iterator[tuple[list[Pair], Mapping[Pair, tuple[Pair, Terminal]]]]:
    """Yield, for each length, the state pairs first reached at that length, in the order of their words."""
    parents: dict[Pair, tuple[Pair, Terminal]] = {}
    level = [product.start]
    while level:
        yield level, parents
        earlier, level = level, []
        for source in earlier:
            for terminal, pair in product.moves(source):
                if pair not in parents and (revisit_start or pair != product.start):
                    parents[pair] = (source, terminal)
                    level.append(pair)


def _word_to(pair: Pair, length: int, parents: Mapping[Pair, tuple[Pair, Terminal]]) -> Word:
    backwards = []
    for _ in range(length):
        pair, terminal = parents[pair]
        backwards.append(terminal)
    return tuple(reversed(backwards))


def shared_words(
    reference: Automaton, answer: Automaton, length: int, budget: Budget
) -> list[tuple[int, int]]:
    """Count, for each length from 0, the words that both accept and the words that either accepts.

    The list ends early when the budget runs out.
    """
    counts = []
    try:
        product = _Product(reference, answer, budget)
        words = Counter({product.start: 1})
        for _ in range(length + 1):
            both = sum(number for pair, number in words.items() if all(product.verdicts(pair)))
            either = sum(number for pair, number in words.items() if any(product.verdicts(pair)))
            counts.append((both, either))
            shorter, words = words, Counter()
            for source, number in shorter.items():
                for _, pair in product.moves(source):
                    words[pair] += number
    except BudgetSpentError:
        pass
    return counts
