"""Worked solutions of conversions, and the practice page's."""

from itertools import pairwise

import pytest
from hypothesis import given, settings

from grader.exercises.practice import practise
from grader.notation.errors import NotationError
from tests.support.deep_mistakes import doubling
from tests.support.exercises import exercise, typed
from tests.support.grammars import grammar, grammars, words_up_to

GIVEN = "S -> a S b | A | D\nA -> B B\nB -> c | ε\nD -> d D"


def by_title(steps):
    return {step.title: step for step in steps}


def chapters(*arguments):
    return {chapter.title: chapter.steps for chapter in practise(*arguments)}


def rules(exhibit, *changes):
    return {(r.left, "".join(s.name for s in r.right)) for r in exhibit.rules if r.change in changes}


def test_a_conversion_shows_its_rounds_pairs_changes_table_and_derivation():
    steps = exercise("transform", GIVEN, forms=["cnf"], empty_word="drop").working()
    titled = by_title(steps)
    rounds = titled["Find the nullable variables"].exhibits[0].rows
    assert [row[:2] for row in rounds] == [["1", "B"], ["2", "A"], ["3", "S"]]
    assert ["S", "{S, A, D, B}"] in titled["Find the unit pairs"].exhibits[0].rows
    (changed,) = titled["Remove the ε-rules"].exhibits
    assert (rules(changed, "added"), rules(changed, "removed")) == ({("S", "ab"), ("A", "B")}, {("B", "")})
    table, derivation = steps[-1].exhibits
    assert "S" in table.rows[-1][0].variables
    assert len(derivation.forms) - 1 == 2 * len(table.word) - 1


@pytest.mark.parametrize("form", ["cnf", "gnf", "no-left-recursion"])
def test_each_marked_grammar_starts_from_the_one_before(form):
    steps = exercise("transform", "S -> S a | A | D\nA -> S b | c | ε\nD -> D d", forms=[form]).working()
    shown = [exhibit for step in steps for exhibit in step.exhibits if exhibit.type == "grammar"]
    assert len(shown) > 3
    for before, after in pairwise(shown):
        assert rules(before, None, "added") == rules(after, None, "removed")


def test_a_step_with_nothing_to_do_is_a_sentence_and_no_stage_repeats_one():
    titled = by_title(exercise("transform", "S -> a S b | c", forms=["cnf"]).working())
    assert titled["Find the unit pairs"].explanation == "There are no unit rules to remove."
    assert not [title for title in titled if title.startswith("Remove")]
    titles = [step.title for step in exercise("steps", GIVEN).working()]
    assert len(titles) == len(set(titles))


@settings(max_examples=30)
@given(grammars(variables="SAB"))
def test_practice_has_working_for_any_grammar(g):
    told = chapters(typed(g), "ab")
    if told["The language"][-1].title != "The language is empty":
        assert told["Chomsky normal form"][-1].title == told["Greibach normal form"][-1].title == "The result"
        accepted = told["CYK"][-1].title == "A leftmost derivation"
        assert accepted == (("a", "b") in words_up_to(g, 2))


def test_practice_tells_what_an_assignment_on_the_same_grammar_would():
    assert (
        chapters(GIVEN)["Chomsky normal form"] == exercise("transform", GIVEN, forms=["cnf"]).working()[1:-1]
    )


def test_practice_stays_short_where_a_conversion_explodes():
    steps = chapters(typed(grammar(doubling(60, "a | b | ε"))), "ab")["Chomsky normal form"]
    assert any("too large to show" in step.explanation for step in steps)


@pytest.mark.parametrize(
    ("text", "word", "cause"),
    [
        ("S -> a", "a" * 17, "16 terminals"),
        ("S -> " + "a " * 400, "", "400 symbols"),
        ("?" * 5001, "", "5,000"),
    ],
    ids=["word", "grammar", "text"],
)
def test_practice_refuses_what_is_too_large(text, word, cause):
    with pytest.raises(NotationError, match=cause):
        practise(text, word)
