"""The exercises on pushdown automata, against predicates that are written from their prompts."""

import re

import pytest

from grader.exercises.loading import build_assignment
from grader.notation.machines.pushdown.reading import read_pda
from tests.exercises.library.brute_force import LIBRARY
from tests.support.pdas import simulated, words_up_to


def counts(pattern, condition):
    return lambda word: bool(blocks := re.fullmatch(pattern, word)) and condition(*map(len, blocks.groups()))


def is_list(word):
    while (shorter := re.sub(r"(?<=.)\[x*\](?=.)", "x", word)) != word:
        word = shorter
    return re.fullmatch(r"\[x*\]", word) is not None


PROMPTS = {
    "A first stack": ("ab", 8, counts("(a*)(b*)", lambda a, b: b == 2 * a + 1)),
    "Guess the middle": ("01", 7, lambda word: len(word) % 2 == 1 and word == word[::-1]),
    "No guessing": ("abc", 6, counts("(a+)(b+)(c+)", lambda a, b, c: c == a + b)),
    "From a grammar to a stack": ("[x]", 6, is_list),
    "From an empty stack to a final state": ("ab", 8, counts("(a*)(b*)", lambda a, b: a < b <= 2 * a + 1)),
}
EXERCISES = {keys["title"]: keys for keys in LIBRARY.values() if keys["kind"] == "pda"}


@pytest.mark.parametrize("title", EXERCISES)
def test_the_model_answer_accepts_the_words_that_the_prompt_describes(title):
    alphabet, length, belongs = PROMPTS[title]
    pda = read_pda(build_assignment(EXERCISES[title]).solve(), alphabet).pda
    verdicts = {"".join(word): simulated(pda, word) for word in words_up_to(alphabet, length)}
    assert verdicts == {word: belongs(word) for word in verdicts}
    assert set(verdicts.values()) == {True, False}
