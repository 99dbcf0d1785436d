from collections import defaultdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.derivations import successors
from tests.support.exercises import codes, exercise, spaced
from tests.support.grammars import grammars

SUMS = "S -> S + S | x"
LEFT = "S => S+S => S+S+S => x+S+S => x+x+S => x+x+x"
RIGHT = "S => S+S => x+S => x+S+S => x+x+S => x+x+x"


def short_derivations(g, order):
    """By word. No step repeats its form, which would read as tidying up."""
    found, paths = defaultdict(list), [[(g.start,)]]
    for _ in range(4):
        paths = [
            [*path, form] for path in paths for form in successors(g, path[-1], order) if form != path[-1]
        ]
        for path in paths:
            if all(isinstance(symbol, str) for symbol in path[-1]):
                found[path[-1]].append(" => ".join(map(spaced, path)))
    return found


@settings(max_examples=60)
@given(grammars(variables="SA", max_length=2), st.sampled_from(["leftmost", "rightmost"]))
def test_correct_means_two_different_derivations_in_order_of_one_word(g, order):
    assignment, by_word = exercise("ambiguity", g, order=order), short_derivations(g, order)
    some = [(word, derivation) for word, all_of in by_word.items() for derivation in all_of[:2]][:4]
    for word, first in some:
        for other_word, second in some:
            is_right = word == other_word and first != second
            assert (assignment.grade(f"{first}\n\n{second}").verdict == "correct") == is_right
    if any(len(derivations) > 1 for derivations in by_word.values()):
        assert assignment.grade(assignment.solve()).verdict == "correct"


@pytest.mark.parametrize(
    ("answer", "code", "score"),
    [
        ("S => S+S => x+S => x+x\nS => S+S => S+x => x+x", "same-tree", 0),
        (f"{RIGHT}\nS => S+S => x+S => x+S+S => x+S+x => x+x+x", "same-tree", 0.25),
        (f"{RIGHT}\nS => S+S => S+x => S+S+x => x+S+x => x+x+x", "out-of-order", 0.9),
        (f"{LEFT}\n{LEFT}", "same-derivation", 0.25),
        (f"{LEFT}\nS => x", "different-words", 0.25),
        (LEFT, "one-derivation", 0.25),
        ("S => x", "one-derivation", 0),
        ("\n".join(line.rpartition(" => ")[0] for line in (LEFT, RIGHT)), "unfinished", 0.8),
        ("S => S+S => S+S+S\nS => S+S => x+S", "unfinished", 0),
        (f"{LEFT}\nS => S+S => x+x+x", "steps-skipped", 0.25),
        (f"{LEFT}\n{RIGHT.replace(' => x+x+S', '')}", "steps-skipped", 0.9),
        (f"{LEFT}\n{LEFT.replace(' => x+x+S', '')}", "steps-skipped", 0.25),
        (f"{LEFT}\n{LEFT.replace(' => S+S+S', '')}", "steps-skipped", 0.25),
    ],
)
def test_what_is_not_a_proof(answer, code, score):
    report = exercise("ambiguity", SUMS).grade(answer)
    assert (report.verdict, codes(report)[0], report.score) == ("incorrect", code, score)
    mended = [
        " => ".join(" ".join(s.name for s in form) for form in e.forms) for e in report.findings[-1].exhibits
    ]
    assert exercise("ambiguity", SUMS).grade("\n".join(mended)).verdict == "correct"


@pytest.mark.parametrize(
    ("grammar", "answer"),
    [
        ("S -> A | a\nA -> S", "S => a\nS => A => S => a"),
        ("S -> A | B\nA -> ε\nB -> ε", "S => A => ε\nS => B => ε"),
        ("S -> A A\nA -> a | ε", "S => AA => aA => a\nS => AA => A => a"),
        ("S -> S | a", "S => a\nS => S => a"),
    ],
)
def test_cycles_and_empty_rules_make_second_trees(grammar, answer):
    assignment = exercise("ambiguity", grammar)
    assert assignment.grade(answer).verdict == "correct"
    assert assignment.concerns() == []


def test_the_preview_draws_both_trees():
    first, second = exercise("ambiguity", SUMS).preview(f"{LEFT}\n{RIGHT}").exhibits
    assert first.nodes != second.nodes


def test_an_unambiguous_grammar_is_not_sound():
    (concern,) = exercise("ambiguity", "S -> a S b | ε").concerns()
    assert (concern.severity, "has two parse trees" in concern.message) == ("error", True)
