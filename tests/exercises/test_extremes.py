"""The cheaper of the extreme answers, from text to JSON. The benchmark `extremes` times them all."""

import json

import pytest

from tests.support.answers import assignment_for
from tests.support.deep_mistakes import MATCHED, doubling
from tests.support.extremes import typed, unit_chain
from tests.support.grammars import grammar


@pytest.mark.parametrize(
    ("answer", "equal", "missing", "extra"),
    [
        ("S -> " + "A B " * 20 + "; A -> a | ε; B -> b | ε", False, None, ["a"]),
        (unit_chain(1000), True, None, None),
        (unit_chain(1000, "a U0 b | ε | a a b"), False, None, ["a", "a", "b"]),
        (unit_chain(1000, "a U0 b | ε | U0"), True, None, None),
        (doubling(30), False, ["a", "b"], None),
        (f"T -> S | D0; {MATCHED}; {doubling(30)}", None, None, None),
        (f"T -> S | a D0; {MATCHED}; {doubling(30, 'ε')}", False, None, ["a"]),
    ],
    ids=[
        "40 nullable symbols",
        "a unit chain of 1,000",
        "a tree 1,000 deep",
        "a unit cycle of 1,000",
        "a shortest word of 2^30 letters",
        "an extra word of 2^30 letters",
        "a tree of 2^30 leaves",
    ],
)
def test_an_extreme_answer_gets_a_report_that_can_be_stored(answer, equal, missing, extra):
    assignment = assignment_for(grammar(MATCHED), ("cnf", "unambiguous"))
    report = json.loads(assignment.grade(typed(grammar(answer))).model_dump_json())
    assert report["verdict"] == "incorrect"
    assert [report["language"][key] for key in ("equal", "missing", "extra")] == [equal, missing, extra]
