"""The library's exercises on pumping and classifying, against predicates in Python."""

import re
from itertools import product

import pytest

from grader.exercises.loading import build_assignment
from grader.formal.budget import Budget
from grader.formal.pumping.arguments import word_at
from grader.formal.sets.membership import contains
from grader.notation.pumping.classifications import read_classification
from grader.notation.pumping.reading import read_argument
from grader.notation.sets.reading import read_set
from tests.exercises.library.brute_force import LIBRARY, grammar_words
from tests.support.pumping import blocks, is_copy, wins

# By title: a predicate, members and non-members.
LANGUAGES = {
    "A first pumping argument": (blocks("ab", lambda i, j: j == 2 * i), ["", "aabbbb"], ["ab", "bba"]),
    "Which way to pump?": (blocks("ab", lambda i, j: i > j), ["a", "aaabb"], ["", "aabb", "baa"]),
    "Gaps that grow": (lambda word: len(word).bit_count() == 1, ["a", "a" * 16], ["", "a" * 12]),
    "Three counts in order": (blocks("abc", lambda i, j, k: i > j > k), ["aab", "aaabbc"], ["a", "aaabbcc"]),
    "A word and its copy": (is_copy, ["", "abbabb"], ["abba", "aaa"]),
    "Looks can deceive": (lambda word: bool(re.fullmatch("a.*b", word)), ["ab", "aaabab"], ["", "aba"]),
    "Where does it belong?": (
        blocks("abcd", lambda i, j, k, m: i == m >= 1 and j == k >= 1),
        ["abcd", "aabbbcccdd"],
        ["ad", "aabccd"],
    ),
}
EXERCISES = {keys["title"]: keys for keys in LIBRARY.values() if keys["kind"] in ("pumping", "classify")}


def short_words(alphabet):
    longest = {1: 20, 2: 7, 3: 5, 4: 4}[len(alphabet)]
    return ["".join(word) for length in range(longest + 1) for word in product(alphabet, repeat=length)]


@pytest.mark.parametrize("title", EXERCISES)
def test_the_set_has_the_words_that_are_meant(title):
    language, (is_member, inside, outside) = read_set(EXERCISES[title]["set"]), LANGUAGES[title]
    assert all(map(is_member, inside))
    assert not any(map(is_member, outside))
    for word in (*inside, *outside, *short_words(language.alphabet)):
        assert contains(language, tuple(word), Budget(10**6)) == is_member(word), word


@pytest.mark.parametrize("title", EXERCISES)
def test_the_model_answer_holds_by_brute_force(title):
    keys, is_member = EXERCISES[title], LANGUAGES[title][0]
    alphabet, text, lemma = read_set(keys["set"]).alphabet, build_assignment(keys).solve(), keys.get("lemma")
    if keys["kind"] == "classify":
        claim, description, text = read_classification(text)
        lemma, members = "regular", set(filter(is_member, short_words(alphabet)))
        if claim == "regular":
            assert members == {
                w for w in short_words(alphabet) if re.fullmatch(description.strip().replace("+", "|"), w)
            }
            return
        assert grammar_words(description.strip(), 8) == {
            w for w in grammar_words(description.strip(), 8) if is_member(w)
        }
        assert members <= grammar_words(description.strip(), 8)
    argument = read_argument(text, alphabet, lemma).argument
    assert wins(is_member, "".join(word_at(argument.word, 9)), argument.counts, 9, lemma)
