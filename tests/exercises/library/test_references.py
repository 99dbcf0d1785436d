"""Each language that a prompt describes, as a predicate written from that prompt, against the reference."""

import re

import pytest

from tests.exercises.library.brute_force import LIBRARY, ON_GRAMMARS, all_words, reference_words


def counts(pattern, condition):
    """For a word in blocks, such as (a*)(b*), with a condition on their lengths."""
    return lambda word: (blocks := re.fullmatch(pattern, word)) and condition(*map(len, blocks.groups()))


def is_nested(word):
    while "()" in word or "[]" in word:
        word = word.replace("()", "").replace("[]", "")
    return not word


def is_postfix(word):
    stack = 0
    for symbol in word:
        operands = {"x": 0, "y": 0, "!": 1, "+": 2, "*": 2}[symbol]
        if stack < operands:
            return False
        stack += 1 - operands
    return stack == 1


# The alphabet, the length up to which every word is tried, and the predicate.
PROMPTS = {
    "07-matching-counts": ("ab", 12, counts("(a*)(b*)", lambda a, b: a >= 1 and b == 2 * a)),
    "08-mirror-words": ("abc", 9, lambda w: re.fullmatch("[ab]*c[ab]*", w) and w == w[::-1]),
    "09-unequal-counts": ("ab", 12, counts("(a*)(b*)", lambda a, b: a != b)),
    "10-adding-up": ("abc", 8, counts("(a*)(b*)(c*)", lambda a, b, c: b == a + c)),
    "11-balanced-brackets": ("()[]", 8, is_nested),
    "12-equal-counts-in-any-order": ("01", 10, lambda w: w.count("0") == w.count("1")),
    "13-postfix-expressions": ("xy+*!", 6, is_postfix),
    "14-right-linear-grammar": ("ab", 10, lambda w: w.count("a") % 2 == 0 and w.endswith("b")),
    "20-smallest-dfa": ("01", 12, lambda w: int(w or "0", 2) % 3 == 0),
    "29-one-tree-for-each-word": ("ab", 12, counts("(a*)(b*)", lambda m, n: m <= n <= 2 * m)),
    "30-s-grammar": ("abc", 8, counts("(a*)(b*)c", lambda a, b: b == a + 1)),
}


@pytest.mark.parametrize("name", PROMPTS)
def test_the_reference_has_the_words_that_the_prompt_describes(name):
    alphabet, length, belongs = PROMPTS[name]
    assert reference_words(LIBRARY[name], length) == set(filter(belongs, all_words(alphabet, length)))


def test_every_hidden_reference_has_a_predicate():
    hidden = {name for name, keys in ON_GRAMMARS.items() if keys["kind"] == "language" or keys.get("hidden")}
    assert hidden <= PROMPTS.keys()
