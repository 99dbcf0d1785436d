"""The exercises on sets: each model answer has words that were worked out from the task, and lacks others."""

import pytest

from grader.exercises.loading import build_assignment
from tests.exercises.library.brute_force import LIBRARY

WORDS = {
    "72-a-set-with-two-exponents": ("aa aaa aaab aaaaabb", "ε a aab baaa aaabb"),
    "73-one-match-or-the-other": ("ε a c aab aabccc abc bbcc", "b ab aabb abcc cb"),
    "74-mirror-around-a-block": ("aca abcccba bbcbb", "c aa acca abcab"),
    "75-all-but-the-matching-words": ("a b ab bba abbb abbabb", "ε abb aabbbb"),
    "76-describe-a-grammar": ("ε acc bc abccc aacccc", "ac abcc baccc c"),
    "77-describe-an-automaton": ("ab bab abb aaab ababab", "ε a b aab abab aba"),
    "78-describe-an-expression": ("ε a b aba bbab", "aa baab abaa"),
}


@pytest.mark.parametrize("name", WORDS)
def test_the_model_answer_has_the_members_and_no_others(name):
    assignment = build_assignment(LIBRARY[name])
    answer = assignment.solve()
    assert assignment.concerns() == []
    for words, belongs in zip(WORDS[name], (True, False), strict=True):
        for word in words.split():
            assert ("does not" not in assignment.try_word(answer, word).summary) == belongs, word
