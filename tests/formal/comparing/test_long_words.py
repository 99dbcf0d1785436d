from random import Random

import pytest
from hypothesis import given, settings

from grader.formal.budget import Budget
from grader.formal.comparing.comparison import compare
from grader.formal.comparing.horizon import horizon
from grader.formal.comparing.lengths import Lengths
from grader.formal.numbered import number
from grader.formal.parsing.cyk import derives
from grader.formal.parsing.earley import recognises
from grader.formal.regular.self_embedding import automaton_of, is_self_embedding
from tests.support.answers import LANGUAGES
from tests.support.automata import accepted
from tests.support.deep_mistakes import (
    MATCHED,
    counting_modulo,
    deep_mistakes,
    doubling,
    matched_but_for,
    palindromes,
)
from tests.support.grammars import all_words, grammar, grammars, words_up_to

# With a fifth of the work the comparison of all words stops sooner, and the other methods must do more.
EFFORT = 0.2


def named(mistakes):
    return pytest.mark.parametrize("mistake", list(mistakes), ids=lambda mistake: mistake.name)


@named(deep_mistakes(lengths=[40], powers=[6], moduli=[(3, 5)]))
def test_a_deep_mistake_is_shown_by_a_word(mistake):
    result = compare(mistake.reference, mistake.answer, 8, effort=EFFORT)
    assert (result.equal, result.proved) == (False, True)
    word = result.missing or result.extra
    assert derives(mistake.reference, word) == (word == result.missing) != derives(mistake.answer, word)
    assert len(word) == mistake.length if result.shortest else result.checked_length < mistake.length


@named(deep_mistakes(powers=[30], moduli=[(2, 3, 5, 7, 11, 13)]))
def test_a_mistake_beyond_every_search_is_not_called_correct(mistake):
    assert compare(mistake.reference, mistake.answer, 8, effort=EFFORT / 4).equal is not True


def test_a_right_answer_that_counts_is_accepted_once_it_is_compared_past_its_count():
    counting = grammar(matched_but_for(30) + "; C30 -> ε")
    assert compare(grammar(MATCHED), counting).equal is True


@pytest.mark.parametrize(
    ("reference", "answer", "unspelled"),
    [
        ("S -> a S | a", doubling(30, "a | ε") + "; D0 -> ε", "missing"),
        (doubling(30), doubling(31), "missing"),
        (MATCHED, f"T -> S | D0; {MATCHED}; {doubling(30, 'c')}", "extra"),
    ],
    ids=["finite against infinite", "shortest words", "a foreign letter"],
)
def test_some_differences_are_certain_though_no_word_can_be_written(reference, answer, unspelled):
    result = compare(grammar(reference), grammar(answer), ignore_empty_word=True, effort=0.02)
    assert (result.equal, result.proved, result.unspelled) == (False, True, unspelled)


def test_listing_every_word_up_to_the_bound_does_not_pass():
    reference = grammar(palindromes("ab"))
    listed = grammar("S -> " + " | ".join(" ".join(word) for word in sorted(words_up_to(reference, 10))))
    assert compare(reference, listed, 10).missing == ("a",) * 11


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (MATCHED, 4),
        (matched_but_for(50), 104),
        (doubling(12, "a | ε"), 2**12),
        (counting_modulo((5, 7, 9), "a", "b"), 2 * 5 * 7 * 9),
        ("S -> S", 1),
    ],
    ids=["plain", "a chain", "doubling", "loops", "no word"],
)
def test_the_horizon_is_as_far_as_a_grammar_counts(rules, expected):
    assert expected - 2 <= horizon(number(grammar(rules))) <= expected + 2


def test_textbook_grammars_have_a_near_horizon():
    assert max(horizon(number(g)) for pair in LANGUAGES.values() for g in pair) < 16


@given(grammars())
def test_earley_recognises_the_words_of_brute_force(g):
    numbered = number(g)
    assert {w for w in all_words("ab", 5) if recognises(numbered, w, Budget(10**6))} == words_up_to(g, 5)


@settings(max_examples=60)
@given(grammars())
def test_lengths_are_those_of_brute_force_and_drawn_words_belong(g):
    lengths, words = Lengths(number(g)), words_up_to(g, 6)
    for n in range(1, 7):
        is_present = any(len(word) == n for word in words)
        assert (lengths.present >> n & 1, lengths.absent >> n & 1) == (is_present, not is_present)
        if is_present:
            assert lengths.shortest <= n <= lengths.longest
            assert lengths.draw(n, Random(n), Budget(10**6)) in words


@settings(max_examples=100)
@given(grammars(max_length=2).filter(lambda g: not is_self_embedding(number(g))))
def test_the_automaton_of_a_plainly_regular_grammar_accepts_its_words(g):
    automaton = automaton_of(number(g), Budget(10**6))
    assert set(map(tuple, accepted(automaton, 5))) == words_up_to(g, 5)
