"""The library's exercises on finite automata. Each language is written again here, in Python."""

import re

import pytest

from grader.exercises.loading import build_assignment
from tests.exercises.library.brute_force import LIBRARY, all_words, automaton_words, regex_words

LENGTH = 8
LANGUAGES = {
    "63-a-first-dfa": ("ab", lambda w: "abb" in w),
    "64-counting-in-circles": ("ab", lambda w: w.count("a") % 3 == 2 and w.endswith("b")),
    "65-guessing-saves-states": ("01", lambda w: w[-3:-2] == "0"),
    "66-an-expression-for-a-set": ("01", lambda w: "110" not in w),
    "67-remove-epsilon-moves": ("abc", re.compile("a*(ba)*c*").fullmatch),
    "68-subsets-step-by-step": ("ab", lambda w: w.endswith("bab")),
    "69-two-automata-at-once": ("01", lambda w: w.count("0") % 2 and w.endswith("11")),
    "70-the-complement": ("ab", lambda w: not re.search("(ab*|bb)$", w)),
}
WORD_LISTS = {
    "62-words-of-an-automaton": re.compile("(b*ab*a(b+a)*a)*b*ab*a(b+a)*").fullmatch,
    "71-in-both-languages": lambda w: (n := w.count("a")) and w == "a" * n + "b" * n + "c" * 2 * n,
}


@pytest.mark.parametrize("name", LANGUAGES)
def test_the_model_answer_has_the_members_and_no_other_word(name):
    alphabet, belongs = LANGUAGES[name]
    answer = build_assignment(LIBRARY[name]).solve()
    plain = re.sub(r"[({](\S*)[)}]", lambda state: state[1].replace(",", ""), answer)
    found = (
        regex_words(answer, LENGTH)
        if LIBRARY[name].get("answer") == "regex"
        else automaton_words(plain, LENGTH)
    )
    assert found == set(filter(belongs, all_words(alphabet, LENGTH)))


@pytest.mark.parametrize("name", WORD_LISTS)
def test_the_model_answers_words_are_in_the_right_lists(name):
    lines = build_assignment(LIBRARY[name]).solve().splitlines()
    assert lines
    for side, words in (line.split(": ") for line in lines):
        assert {bool(WORD_LISTS[name](word.strip("ε"))) for word in words.split(", ")} == {side == "in"}
