import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.support.exercises import codes, exercise
from tests.support.grammars import grammars, words_up_to

MATCHED = "S -> a S b | ε"
WORD = st.text("ab", max_size=4)


@settings(max_examples=80)
@given(grammars(), WORD, WORD)
def test_the_verdict_agrees_with_enumeration(g, inside, outside):
    assume(g.terminals == ("a", "b"))
    language = words_up_to(g, 4)
    report = exercise("words", g, inside=1, outside=1).grade(f"in: {inside or 'ε'}\nout: {outside or 'ε'}")
    slips = {"word-not-derived": tuple(inside) not in language, "word-derived": tuple(outside) in language}
    assert codes(report, "location") == [code for code, is_made in slips.items() if is_made]
    assert (report.verdict == "correct") == (not any(slips.values()))


@pytest.mark.parametrize(
    ("answer", "score"),
    [
        ("in: ε, ab, aabb, aaabbb\nout: a, b, ba", 1),
        ("in: ε, ab, abab\nout: a, b, ba", 0.67),
        ("in: ab, ab, a b\nout: a, b, ba", 0.1),
        ("in: aa, bb, bab\nout: a, b, ba", 0),
        ("in: ε, ab, aabb\nout: ε, ab, aabb", 0),
        ("in: ε, a, b, aa, ab, ba, bb, aaa, aab, aabb\nout: a, b, ba", 0),
    ],
)
def test_repeats_guesses_and_listing_everything_earn_little(answer, score):
    assert exercise("words", MATCHED).grade(answer).score == score


def test_a_misplaced_word_is_explained_on_its_line():
    assignment = exercise("words", MATCHED, inside=1, outside=1)
    not_derived, derived, _ = assignment.grade("in: abab\nout: aabb").findings
    assert (not_derived.lines, "begins with aba." in not_derived.message) == ([1], True)
    assert (derived.lines, [exhibit.type for exhibit in derived.exhibits]) == ([2], ["tree", "derivation"])


def test_the_repair_takes_out_wrong_words_and_adds_unused_right_ones():
    report = exercise("words", MATCHED).grade("in: ε, aabb, abab\nout: a, b, ba")
    assert (
        report.findings[-1].message == "In the list of words inside the language, take out abab, then add ab."
    )


def test_words_of_long_terminals():
    assignment = exercise("words", "L -> 'id' | 'id' , L", inside=2, outside=2)
    assert assignment.grade(assignment.solve()).verdict == "correct"


def test_the_preview_does_not_tell_whether_a_word_is_right():
    assignment = exercise("words", MATCHED, inside=1, outside=1)
    right, wrong = assignment.preview("in: ab\nout: ba"), assignment.preview("in: ba\nout: ab")
    assert (right.summary, right.warnings) == (wrong.summary, wrong.warnings)


@pytest.mark.parametrize("grammar", ["S -> a | b", "S -> a S | ε"])
def test_a_language_without_enough_words_on_each_side_is_not_sound(grammar):
    assert [concern.severity for concern in exercise("words", grammar).concerns()] == ["error"]
