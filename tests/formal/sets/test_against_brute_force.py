"""Membership, listing, compiling and writing all agree with a brute force on random sets."""

from hypothesis import given, settings

from grader.formal.budget import Budget
from grader.formal.parsing.cyk import derives
from grader.formal.sets.listing import members_of
from grader.formal.sets.membership import contains
from grader.formal.sets.to_grammar import grammar_of_set
from grader.notation.sets.reading import read_set
from grader.notation.sets.writing import latex_of_set, write_set
from tests.formal.sets.random_sets import LONGEST, SETS, WORDS


def members(language):
    return {word for word in WORDS if contains(language, tuple(word), Budget(10**6))}


@settings(max_examples=50, derandomize=True, deadline=None)
@given(SETS)
def test_a_random_set_has_the_words_that_brute_force_finds(case):
    text, words = case
    language = read_set(text, "ab")
    assert members(language) == words
    assert ["".join(w) for w in members_of(language, LONGEST, Budget(10**7))] == [
        w for w in WORDS if w in words
    ]
    if grammar := grammar_of_set(language):
        assert {word for word in WORDS if derives(grammar, tuple(word))} == words
    for written in write_set(language), latex_of_set(language):
        again = read_set(written, "ab")
        assert again == language or members(again) == words
