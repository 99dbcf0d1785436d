from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.formal.budget import Budget
from grader.formal.comparing.comparison import compare
from grader.formal.comparing.condensing import condense
from tests.support.answers import textbook_answers
from tests.support.extremes import large_greibach
from tests.support.grammars import grammar, grammars, words_up_to
from tests.support.soundness import near_pair, referee


@pytest.mark.parametrize(
    ("pairs", "examples"),
    [(st.tuples(grammars(), grammars()), 150), (st.integers().map(Random).map(near_pair), 120)],
    ids=["random grammars", "one-rule changes to right answers"],
)
def test_no_proof_is_contradicted(pairs, examples):
    outcomes = Counter()

    @settings(max_examples=examples)
    @given(pairs)
    def check(pair):
        outcomes.update(referee(*pair))

    check()
    assert outcomes["proved"] > 300
    assert outcomes["refuted"] > 300


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("S -> a S | S b | c", "S -> a S b | a S | c"),
        ("S -> S S | a S b | ε", "S -> a S b | a b S | ε"),
        ("S -> A B; A -> a A | a; B -> b B | b", "S -> B A; A -> a A | a; B -> b B | b"),
        ("S -> X X; X -> a | b", "S -> a a | b b | a b"),
        ("S -> a T; T -> b T | b", "S -> T a; T -> b T | b"),
        ("S -> " + "a " * 30 + "b", "S -> " + "a " * 30 + "a | b"),
    ],
)
def test_no_tempting_inclusion_is_proved(one, other):
    assert referee(grammar(one), grammar(other), length=31, work=300_000)["refuted"]


def test_conversions_in_the_ways_of_textbooks_are_proved():
    attempts = list(textbook_answers())
    assert len(attempts) > 80
    for attempt in attempts:
        result = compare(attempt.reference, attempt.answer, ignore_empty_word=True)
        assert (result.equal, result.proved) == (True, True), attempt


def test_a_greibach_normal_form_of_2000_rules_is_proved():
    reference, answer = large_greibach()
    assert len(answer.rules) > 2_000
    result = compare(reference, answer, ignore_empty_word=True)
    assert (result.equal, result.proved) == (True, True)


def test_a_proof_does_not_overlook_the_empty_word(monkeypatch):
    monkeypatch.setattr("grader.formal.comparing.comparison._GLANCE", (-1, 0))
    assert compare(grammar("S -> a S b | ε"), grammar("S -> a S b | a b")).missing == ()


@given(grammars(max_rules=4, max_length=2), st.integers(0, 200))
def test_condensing_keeps_the_language_however_soon_it_is_stopped(g, work):
    assert words_up_to(condense(g, Budget(work)), 5) == words_up_to(g, 5)


def test_condensing_undoes_substitutions():
    answer = grammar("S -> a A B | b B | a A | b | c; A -> a A | b; B -> C; C -> d")
    assert set(condense(answer, Budget(1000)).rules) == set(grammar("S -> A d | A | c; A -> a A | b").rules)


def test_a_variable_is_not_folded_into_itself():
    both = grammar("S -> a | b")
    assert condense(both, Budget(1000)) == both
