"""The pumping game against brute force."""

from itertools import product
from random import Random

import pytest

from grader.formal.budget import Budget
from grader.formal.pumping.amounts import plus
from grader.formal.pumping.arguments import Argument, Power, word_at
from grader.formal.pumping.game import Game, Survivor
from grader.formal.pumping.search import find_argument
from grader.formal.pumping.splits import every_split, likely_splits
from grader.notation.sets.reading import read_set
from tests.support.pumping import PREDICATES, all_splits, wins

LEMMAS = ("regular", "context-free")


def plenty():
    return Budget(10**8)


@pytest.mark.parametrize("lemma", LEMMAS)
def test_the_splits_pump_to_exactly_the_words_that_the_lemma_allows(lemma):
    words = ["".join(word) for word in product("ab", repeat=6)] + ["a" * 9 + "b" + "a" * 7, "abc" * 4]
    for word, p in product(words, (1, 3, 5)):
        expected = {(u + x + z, u + v * 3 + x + y * 3 + z) for u, v, x, y, z in all_splits(word, p, lemma)}
        found, some = (
            {("".join(split.pumped(0)), "".join(split.pumped(3))) for split in splits}
            for splits in (
                every_split(tuple(word), p, lemma, plenty()),
                likely_splits(tuple(word), p, lemma, [1, 2, 4], (), plenty()),
            )
        )
        assert found == expected, (word, p)
        assert set() < some <= expected


@pytest.mark.parametrize("lemma", LEMMAS)
def test_random_arguments_win_exactly_when_brute_force_says_so(lemma):
    random, outcomes = Random(1), []
    for text, is_member in PREDICATES.items():
        game = Game(read_set(text), lemma)
        for _ in range(80):
            letters = random.choice(["ab", "ab", "abc", "abab", "abba", "a"])
            extras = [random.choice([0, 0, 0, 1, None]) for _ in letters]
            powers = (
                Power(x, 1 if n is None else plus("p", n)) for x, n in zip(letters, extras, strict=True)
            )
            argument = Argument(tuple(powers), random.choice([(0,), (2,), (0, 2), (1, 3)]))
            p = random.randint(3, 5)
            word = "".join(x * (1 if n is None else p + n) for x, n in zip(letters, extras, strict=True))
            if set(word) <= set(game.language.alphabet):
                fault = game.round(argument, p, plenty())
                assert (fault is None) == wins(is_member, word, argument.counts, p, lemma), (
                    text,
                    word,
                    argument,
                )
                outcomes.append(type(fault))
    assert min(outcomes.count(type(None)), outcomes.count(Survivor)) >= 5


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        *((text, "regular") for text in PREDICATES if "!=" not in text),
        *((text, "context-free") for text in PREDICATES if "c^k" in text or "w w |" in text),
    ],
)
def test_an_argument_that_is_found_wins_at_a_p_that_was_not_played(text, lemma):
    argument = find_argument(Game(read_set(text), lemma), plenty())
    p = 13 if lemma == "regular" else 9
    assert wins(PREDICATES[text], "".join(word_at(argument.word, p)), argument.counts, p, lemma)
