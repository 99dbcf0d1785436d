"""An answer that could be read in two ways is sent back, and each reading offered is then accepted."""

import pytest

from grader.exercises.loading import build_assignment
from grader.notation.errors import Rewrite

REGEX = {"kind": "regular", "answer": "regex", "hidden": True}
LANGUAGE = {"kind": "language", "prompt": "As described."}
STAGES = {"kind": "steps", "grammar": "S -> a S | ε", "stages": [["no-unit"], ["no-unit"]]}


@pytest.mark.parametrize(
    ("keys", "answer", "verdicts"),
    [
        ({**REGEX, "regex": "(a|b)^+a"}, "$(a|b)+a$", ["correct", "incorrect"]),
        ({**REGEX, "regex": "b*a"}, "a. b*a", ["correct", "incorrect"]),
        ({**REGEX, "regex": "ab*a"}, "Answer:\n(a) b*a", ["incorrect", "correct"]),
        ({**REGEX, "regex": "(ab)*"}, "[ab]*", ["incorrect", "correct"]),
        ({**REGEX, "regex": "1(0+1)"}, "1{0,1}", ["correct"]),
        (
            {**REGEX, "answer": "nfa", "regex": "aa*"},
            "| | a |\n| ->p | pq |\n| *q | |",
            ["correct", "incorrect"],
        ),
        ({**LANGUAGE, "grammar": "S -> a b"}, "S -> a\nB -> b\nW -> S B", ["incorrect", "correct"]),
        ({**LANGUAGE, "grammar": "S -> a S | ε"}, "$S \\to aS \\mid E$", ["correct"]),
        (STAGES, "S -> aS | ε\n---\nS -> aS | E", ["correct"]),
        (
            {"kind": "cyk", "grammar": "S -> A B\nA -> a\nB -> b", "word": "ab"},
            "{A} {S}\n    {B}",
            ["correct", "incorrect"],
        ),
    ],
)
def test_each_reading_is_offered(keys, answer, verdicts):
    assignment = build_assignment({"title": "Doubt", **keys})
    report = assignment.grade(answer)
    assert report.verdict == "unreadable"
    assert [assignment.grade(reading.answer).verdict for reading in report.findings[0].readings] == verdicts


def test_an_instructors_expression_is_not_sent_back():
    assignment = build_assignment({"title": "Mixed", **REGEX, "regex": "(a|b)+a", "alphabet": ["a", "b"]})
    assert assignment.grade("a|b").verdict == "correct"


def test_a_reading_of_one_stage_keeps_the_others():
    rewrite = Rewrite("label", "\n\nold\nsame", "\n\nnew\nsame")
    assert (
        rewrite.applied_to("first\r\n---\r\nold\r\nsame\r\n---\r\nlast") == "first\n---\nnew\nsame\n---\nlast"
    )
    assert rewrite.applied_to("old\nsame") is None
