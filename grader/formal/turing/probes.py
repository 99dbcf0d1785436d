"""Chooses long words to test a machine on. Short words alone would hardly test a language like aⁿbⁿcⁿ."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from random import Random
from typing import TypeVar

from grader.formal.grammar import Terminal, Word

Item = TypeVar("Item")


def spread(items: Sequence[Item], count: int) -> list[Item]:
    """Take up to `count` items, evenly from the first to the last."""
    if len(items) <= count:
        return list(items)
    return [items[index * (len(items) - 1) // (count - 1)] for index in range(count)]


def grown(word: Word) -> Iterator[Word]:
    """Yield longer words of a similar build, which often lie on the same side of a language."""
    runs = [tuple(run) for _, run in groupby(word)]
    for times in (2, 3, 5, 8):
        yield tuple(symbol for symbol in word for _ in range(times))
        yield tuple(symbol for run in runs for symbol in run + run[:1] * times)
        yield word * times
    yield word + word[::-1]


def random_words(alphabet: Sequence[Terminal], lengths: range, random: Random) -> Iterator[Word]:
    for length in lengths if alphabet else ():
        yield tuple(alphabet[int(random.random() * len(alphabet))] for _ in range(length))


def near_misses(word: Word, alphabet: Sequence[Terminal], each: int) -> Iterator[Word]:
    """Yield up to `each` words that lack a symbol, as many with one more or another, and with two swapped."""
    places = range(len(word))
    for sort in (
        [word[:i] + word[i + 1 :] for i in places],
        [
            (*word[:i], symbol, *word[i:])
            for i in range(len(word) + 1)
            for symbol in word[max(0, i - 1) : i + 1]
        ],
        [(*word[:i], symbol, *word[i:]) for i in (0, len(word) // 2, len(word)) for symbol in alphabet],
        [(*word[:i], symbol, *word[i + 1 :]) for i in places for symbol in alphabet],
        [(*word[:i], word[i + 1], word[i], *word[i + 2 :]) for i in places[:-1]],
    ):
        yield from spread([other for other in dict.fromkeys(sort) if other != word], each)
