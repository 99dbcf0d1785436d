"""Chooses the words that an answer is tested on, and works out what it must do on each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, product
from random import Random

from grader.formal.grammar import Terminal, Word
from grader.formal.turing.checking import Case
from grader.formal.turing.probes import grown, near_misses, random_words, spread

Expecting = Callable[[Word], bool | Word | None]
"""What must happen on a word. None if that is not known, or the word is no input."""

MOST_SHORT_WORDS = 100_000
LONGEST = 64
LEAST_LENGTH = 8
"""Over a large alphabet not every word so long can be tested, and many are picked instead."""
_SEEDS, _CLOSELY_TESTED = 12, 2
_SAMPLED_ON_EACH_SIDE = 20


def words_up_to(alphabet: Sequence[Terminal], length: int) -> Iterator[Word]:
    return chain.from_iterable(product(alphabet, repeat=n) for n in range(length + 1))


def count_of_words(letters: int, length: int) -> int:
    return sum(letters**n for n in range(length + 1))


def longest_possible(letters: int) -> int:
    """The greatest length up to which all words can be tested."""
    return max(n for n in range(LONGEST + 1) if count_of_words(letters, n) <= MOST_SHORT_WORDS)


def default_length(letters: int) -> int:
    return {1: 20, 2: 10}.get(letters, min(LEAST_LENGTH, longest_possible(letters)))


def usual_longest(length: int) -> int:
    """How long the longer test words get, unless the language has hardly any so short."""
    return min(LONGEST, max(24, 2 * length + 4))


def guessed_words(alphabet: Sequence[Terminal], short: Sequence[Case], length: int) -> list[Word]:
    """Longer words that may lie on either side of a language: the short ones grown, and random ones."""
    seeds = (case.word for side in _sides(short) for case in spread(side, _SEEDS // 2))
    longest = usual_longest(length)
    words = chain(*map(grown, seeds), random_words(alphabet, range(length + 1, longest + 1), Random(0)))
    return sorted((word for word in dict.fromkeys(words) if length < len(word) <= longest), key=len)


def longer_cases(
    alphabet: Sequence[Terminal],
    short: Sequence[Case],
    length: int,
    words: Iterable[Word],
    expecting: Expecting,
) -> list[Case]:
    """The cases for longer words, with near misses of those on the language's rarer side."""

    def cases(some: Iterable[Word]) -> list[Case]:
        longer = sorted((word for word in dict.fromkeys(some) if len(word) > length), key=len)
        return [Case(word, expected) for word in longer if (expected := expecting(word)) is not None]

    given = cases(words)
    inside, outside = _sides(short)
    rare = _sides(given)[0 < len(outside) < len(inside)]
    closely = 12 if length >= LEAST_LENGTH else 12 * len(alphabet)
    misses = (
        miss
        for index, case in enumerate(spread(rare, _SEEDS))
        for miss in near_misses(case.word, alphabet, closely if index < _CLOSELY_TESTED else 2)
    )
    known = {case.word for case in given}
    return sorted(
        given + cases(miss for miss in misses if miss not in known), key=lambda case: len(case.word)
    )


def sample_of(cases: Sequence[Case], alphabet: Sequence[Terminal]) -> list[Case]:
    """A few short cases that tell much: the first on each side, and the near misses of the first members."""
    inside, outside = _sides(cases)
    members = list(dict.fromkeys([*inside[: _SAMPLED_ON_EACH_SIDE // 2], *spread(inside[:60], 6)]))
    if len(inside) < _SAMPLED_ON_EACH_SIDE * 3:
        members = inside[: _SAMPLED_ON_EACH_SIDE // 3]
    near = {miss for case in members[:4] for miss in near_misses(case.word, alphabet, 4)}
    close = spread([case for case in outside if case.word in near], _SAMPLED_ON_EACH_SIDE)
    return list(dict.fromkeys([*members, *outside[: _SAMPLED_ON_EACH_SIDE // 2], *close]))


def _sides(cases: Sequence[Case]) -> tuple[list[Case], list[Case]]:
    """Split the cases into those that are not to be rejected, and those that are."""
    return [c for c in cases if c.expected is not False], [c for c in cases if c.expected is False]
