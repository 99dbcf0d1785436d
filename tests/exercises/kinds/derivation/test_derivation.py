from itertools import pairwise

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from grader.exercises.assignment import AssignmentError
from grader.formal.grammar import Variable
from tests.support.derivations import successors
from tests.support.exercises import codes, exercise, spaced
from tests.support.grammars import grammars

GRAMMAR = "S -> A B\nA -> a A | ε\nB -> b B | b"
ORDERS = st.sampled_from(["any", "leftmost", "rightmost"])


def grade(answer, order="leftmost"):
    return exercise("derivation", GRAMMAR, word="abb", order=order).grade(answer)


@settings(max_examples=80)
@given(grammars(variables="SA"), ORDERS, st.randoms(use_true_random=False), st.booleans())
def test_correct_means_that_every_step_is_one_by_the_definition(g, order, random, skip):
    forms = [(g.start,)]
    while len(forms) < 9 and (options := [f for f in successors(g, forms[-1]) if f != forms[-1]]):
        forms.append(random.choice(options))
    assume(all(isinstance(symbol, str) for symbol in forms[-1]))
    if skip and len(forms) > 2:
        del forms[random.randrange(1, len(forms) - 1)]
    assume(all(before != after for before, after in pairwise(forms)))
    assignment = exercise("derivation", g, word=spaced(forms[-1]), order=order)
    is_right = all(after in successors(g, before, order) for before, after in pairwise(forms))
    assert assignment.grade(" => ".join(map(spaced, forms))).verdict == (
        "correct" if is_right else "incorrect"
    )
    assert assignment.grade(assignment.solve()).verdict == "correct"


@pytest.mark.parametrize(
    ("answer", "code", "told", "score"),
    [
        ("S => AB => aAB => aB => abB", "unfinished", "stops at “abB”", 0.8),
        (
            "S => AB => aB => abB => abb",
            "steps-skipped",
            "Step 2, from “AB” to “aB”, does the work of 2",
            0.8,
        ),
        ("S => AB => aaB => aab", "steps-skipped", "of 3 steps", 0.1),
        ("S => AB => AaA", "no-such-rule", "the rule B -> a A", 0.1),
        ("S => AB => BA", "not-one-replacement", "Step 2", 0.1),
        ("S => AB => AbB => aAbB => abB => abb", "out-of-order", "not for the leftmost variable", 0.8),
        ("S => AB => B => b", "wrong-word", "ends in “b”, not in “abb”", 0.1),
        ("S => AB => B => b => bb", "step-after-word", "no variable is left", 0.1),
        ("AB => aAB => aB => abB => abb", "wrong-start", "begins with S", 0.8),
        ("S => abb", "steps-skipped", "5 steps", 0),
    ],
)
def test_the_first_wrong_step_is_named_and_sound_steps_earn_credit(answer, code, told, score):
    report = grade(answer)
    assert (codes(report)[0], report.score) == (code, score)
    assert told in report.summary


def test_a_valid_step_that_loses_the_word_is_found_and_only_repair_tells_the_way():
    report = grade("S\n=> AB\n=> B\n=> bB\n=> bb")
    assert [(f.code, f.lines) for f in report.shown_at("location").findings][1] == ("dead-end", [3])
    assert report.findings[-2].message == "From “AB”, go on to “aAB”."
    assert report.findings[-1].message == "Change “B” ⇒ “bB” ⇒ “bb” to “aAB” ⇒ “aB” ⇒ “abB” ⇒ “abb”."
    assert {"next-step", "repair"}.isdisjoint(codes(report, "location"))


@pytest.mark.parametrize(
    "answer",
    [
        "S => AB => aAB => aBB => abB => abb",  # one form miscopied
        "S => AB => aAB => aB => ab",  # stopped a round early
        "S => AB => aAB => aaAB => aaB => aabB => aabb",  # a round too many, carried to the end
        "S => AB => bAB => bB => bbB => bbb",  # a wrong symbol, carried to the end
    ],
)
def test_one_slip_costs_one_step_wherever_it_leads(answer):
    assert grade(answer).score == 0.8


@settings(max_examples=60)
@given(ORDERS, st.randoms(use_true_random=False))
def test_the_repair_of_any_walk_is_a_derivation_by_the_definition(order, random):
    assignment = exercise("derivation", GRAMMAR, word="abb", order=order)
    g, forms = assignment.shown, [(assignment.shown.start,)]
    while len(forms) < 9 and (options := sorted(successors(g, forms[-1]), key=spaced)):
        forms.append(random.choice(options))
    del forms[random.randrange(len(forms))]
    report = assignment.grade(" => ".join(map(spaced, forms)))
    assume(report.verdict == "incorrect")
    [exhibit] = report.findings[-1].exhibits
    mended = [tuple(Variable(s.name) if s.variable else s.name for s in form) for form in exhibit.forms]
    assert (mended[0], mended[-1]) == ((g.start,), tuple("abb"))
    assert all(after in successors(g, before, order) for before, after in pairwise(mended))
    assert report.score <= 0.8


def test_going_round_in_circles_earns_nothing_more():
    assignment = exercise("derivation", "S -> T | a S\nT -> S | b", word="ab")
    assert assignment.grade("S => aS" + " => aT => aS" * 20).score <= assignment.grade("S => aS => aT").score


@pytest.mark.parametrize("order", ["leftmost", "rightmost"])
def test_a_step_with_several_readings_is_in_order_if_one_of_them_is(order):
    assignment = exercise("derivation", "S -> S S | ε | a", word="a", order=order)
    assert assignment.grade("S => SS => SSS => SS => S => a").verdict == "correct"


@pytest.mark.parametrize(
    ("grammar", "word", "answer"),
    [
        ("E -> E + T | T\nT -> 'id'", "id+id", "E => E+T => T+T => id+T => id + id"),
        ("S -> A1 1 | A\nA -> 0\nA1 -> 1", "11", "S => A1 1 => 11"),
        ("S -> a S | ε", "ε", "S => ε"),
        ("S -> a S b | ε", "ab", "S => aSb => aεb => ab"),
    ],
)
def test_long_symbols_and_the_empty_word(grammar, word, answer):
    assert exercise("derivation", grammar, word=word, order="leftmost").grade(answer).verdict == "correct"


def test_the_preview_draws_what_was_written_and_tells_nothing_of_the_verdict():
    preview = exercise("derivation", GRAMMAR, word="abb").preview("S => AB => bB")
    assert [(node.symbol.name, node.depth) for node in preview.exhibits[0].nodes] == [
        ("S", 0),
        ("A", 1),
        ("b", 2),
        ("B", 1),
    ]
    assert not preview.warnings


def test_a_word_outside_the_language_is_refused():
    with pytest.raises(AssignmentError, match="does not derive ba"):
        exercise("derivation", GRAMMAR, word="ba")


def test_the_verdict_stands_when_progress_is_too_costly_to_measure(monkeypatch):
    monkeypatch.setattr("grader.formal.parsing.distance.MAX_WORK", 10)
    assignment = exercise("derivation", GRAMMAR, word="abb")
    report = assignment.grade("S => AB => abb")
    assert (report.verdict, report.score) == ("incorrect", 0)
    assert assignment.grade(assignment.solve()).verdict == "correct"
    assert [concern.severity for concern in assignment.concerns()] == ["warning"]


@pytest.mark.parametrize(
    ("grammar", "word", "tree"),
    [
        (GRAMMAR, "ab", "[S [A a [A ε]] [B b]]"),
        ("E -> E + T | T\nT -> ( E ) | x", "(x)+x", "[E [E [T ( [E [T x]] )]] + [T x]]"),
        ("S -> [ S ] | x", "[x]", "(S [ (S x) ])"),
        ("S -> x = E\nE -> x", "x=x", "[S x = [E x]]"),
        ("<s> -> y <s> | x", "yx", "[<s> y [<s> x]]"),
    ],
)
def test_a_parse_tree_can_be_asked_for(grammar, word, tree):
    task = exercise("derivation", grammar, word=word, answer="tree")
    assert (task.solve(), task.grade(tree).verdict) == (tree, "correct")
    assert task.grade(exercise("derivation", grammar, word=word).solve()).verdict == "unreadable"


def test_a_tree_that_skips_a_variable_is_incorrect():
    task = exercise("derivation", GRAMMAR, word="ab", answer="tree")
    assert task.grade("[S [A a] [B b]]").verdict == "incorrect"


def test_a_variable_may_touch_what_is_below_it():
    task = exercise("derivation", "S -> a S b | ε", word="aabb", answer="tree")
    assert task.grade("[S a[Sa[Sε]b]b]").verdict == "correct"
    assert task.grade("S(aS(aS(ε)b)b)").verdict == "correct"
