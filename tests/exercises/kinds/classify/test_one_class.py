"""`classify` with the key `ask`: in one class or not."""

import pytest

from grader.exercises.loading import build_assignment
from grader.web.controls.registry import control_for

MATCHED, EVEN = "{ a^n b^n | n >= 0 }", "{ a^(2n) | n >= 0 }"


def classify(language, ask):
    return build_assignment({"title": "T", "kind": "classify", "set": language, "ask": ask})


@pytest.mark.parametrize(
    ("language", "ask", "right", "other_claim"),
    [
        (MATCHED, "regular", "not regular\n---\nword: a^p b^p\npump: 2", "regular\n---\na*b*"),
        (EVEN, "regular", "Yes, it is regular.\n(aa)*", "non-regular\nword: a^(2p)\npump: 2"),
        (EVEN, "context-free", "context-free\n---\nS -> aaS | ε", "no\n---\nword: a^(2p)\npump: 2"),
        (
            "{ a^n b^n c^n | n >= 0 }",
            "context-free",
            "not CF\nword: a^p b^p c^p\npump: 0",
            "CF\nS -> aSc | b",
        ),
    ],
)
def test_one_piece_of_evidence_settles_it_and_a_guess_earns_nothing(language, ask, right, other_claim):
    task = classify(language, ask)
    assert (task.grade(right).verdict, task.concerns()) == ("correct", [])
    for guess in (other_claim, right.splitlines()[0]):
        assert (task.grade(guess).verdict, task.grade(guess).score) == ("incorrect", 0)
    control, shown = control_for(task.task()), task.task()
    assert task.grade(control.to_answer(control.to_values(right, shown), shown)).verdict == "correct"


def test_another_class_is_sent_back():
    assert classify(MATCHED, "regular").grade("context-free\n---\nS -> aSb | ε").verdict == "unreadable"


@pytest.mark.parametrize("ask", ["class", "regular"])
def test_a_regular_grammar_shows_that_a_language_is_regular(ask):
    def grade(language, evidence):
        return classify(language, ask).grade(f"regular\n---\n{evidence}")

    assert grade(EVEN, "S -> aA | ε\nA -> aS").verdict == "correct"
    assert grade(EVEN, "S ::= Saa | ε").verdict == "correct"
    assert grade(EVEN, "S -> aS | ε").verdict == "incorrect"
    up_to_twenty = " | ".join("a" * n + "b" * n for n in range(1, 21))
    report = grade(MATCHED, f"S -> ε | {up_to_twenty}")
    assert (report.verdict, report.score) == ("incorrect", 0)
    assert "S -> a S a is not right-linear" in grade(EVEN, "S -> aSa | ε").summary
    assert "“c”" in grade(EVEN, "S -> cS | ε").summary
    assert "transition" in grade(EVEN, "start: p\nfinal: p\np -> q").summary


def test_the_claim_is_read_as_in_the_full_question():
    task, argument = classify(MATCHED, "regular"), "\n---\nword: a^p b^p\npump: 2"
    assert task.grade("# Problem 2\n_Not regular_" + argument).verdict == "correct"
    assert "first line" in task.grade("¬ regular" + argument).summary
