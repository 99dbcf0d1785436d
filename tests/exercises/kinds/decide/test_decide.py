import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.exercises.assignment import AssignmentError
from grader.formal.parsing.cyk import derives
from tests.support.exercises import exercise
from tests.support.grammars import grammars, words_up_to


def assert_answer_is(assignment, truth):
    right, wrong = (assignment.grade(answer) for answer in (("yes", "no") if truth else ("no", "yes")))
    assert (right.score, wrong.verdict, wrong.score) == (1, "incorrect", 0)
    assert wrong.findings
    return wrong.shown_at("location").findings[-1]


@settings(max_examples=60)
@given(grammars(), st.text("ab", max_size=4))
def test_membership_agrees_with_enumeration_and_a_member_is_derived(g, word):
    is_member = tuple(word) in words_up_to(g, 4)
    witness = assert_answer_is(exercise("decide", g, ask="member", word=word), is_member)
    if is_member:
        assert "".join(symbol.name for symbol in witness.exhibits[-1].forms[-1]) == word


@settings(max_examples=60)
@given(grammars(variables="SA", terminals="a", max_length=2))
def test_emptiness_and_finiteness_agree_with_enumeration_and_pumped_words_are_members(g):
    # With two variables and rules of two symbols, only a loop makes a word longer than four.
    words = words_up_to(g, 12)
    assert_answer_is(exercise("decide", g, ask="empty"), not words)
    is_finite = all(len(word) <= 4 for word in words)
    witness = assert_answer_is(exercise("decide", g, ask="finite"), is_finite)
    if not is_finite:
        pumped = [tuple(word.strip("ε")) for _, word in witness.exhibits[-1].rows]
        assert len(set(pumped)) == 4
        assert all(derives(g, word) for word in pumped)


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        ("aabab", "No word of the language begins with aaba."),
        ("aab", "Only longer words of the language begin like this."),
        ("axb", "No rule writes x."),
        ("ε", "S is not nullable"),
    ],
)
def test_a_word_outside_the_language_is_told_why(word, reason):
    assignment = exercise("decide", "S -> a S b | a b", ask="member", word=word)
    assert reason in assignment.grade("yes").findings[0].message


def test_the_level_verdict_holds_the_witness_back():
    report = exercise("decide", "S -> a S | a", ask="finite").grade("yes")
    assert report.summary == "The language is infinite."
    assert not report.shown_at("verdict").findings


@pytest.mark.parametrize(
    ("keys", "cause"), [({"ask": "member"}, "word is missing"), ({"ask": "empty", "word": "a"}, "only")]
)
def test_a_word_goes_with_membership_alone(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        exercise("decide", "S -> a", **keys)
