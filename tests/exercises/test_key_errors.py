import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment

TRANSFORM = {"title": "T", "kind": "transform", "grammar": "S -> a", "forms": ["cnf"]}
STEPS = {"title": "T", "kind": "steps", "grammar": "S -> a"}
REGULAR = {"title": "T", "kind": "regular", "regex": "a", "answer": "dfa"}


@pytest.mark.parametrize(
    ("valid", "key", "value", "message"),
    [
        (TRANSFORM, "title", "", "The key title is missing or empty."),
        (TRANSFORM, "forms", [], "The key forms is missing or empty."),
        (TRANSFORM, "title", "x" * 201, "title: This should be at most 200 characters long."),
        (TRANSFORM, "title", 7, "title: This should be text, in quotation marks."),
        (TRANSFORM, "forms", "cnf", "forms: This should be a list, in square brackets."),
        (TRANSFORM, "points", 0, "points: This should be greater than 0."),
        (TRANSFORM, "points", 20_000, "points: This should be at most 10,000."),
        (TRANSFORM, "points", "ten", "points: This should be a number."),
        (TRANSFORM, "attempts", 0, "attempts: This should be at least 1."),
        (TRANSFORM, "attempts", 1.5, "attempts: This should be an integer."),
        (TRANSFORM, "partial_credit", "maybe", "partial_credit: This should be true or false."),
        (TRANSFORM, "counts", "{first}", "counts: This should be 'best' or 'last', not '{first}'."),
        (TRANSFORM, "generate", True, "generate: This should be a table, such as { key = value }."),
        (
            TRANSFORM,
            "due",
            "01/03/2027",
            "due: '01/03/2027' is not a date. Write year-month-day: 2027-03-01.",
        ),
        (
            TRANSFORM,
            "due",
            "soon",
            "due: This should be a date or a time, such as 2027-03-01 or 2027-03-01T17:00:00.",
        ),
        (STEPS, "stages", [["cnf"]], "stages: This should be a list of at least 2."),
        (STEPS, "stages", [["cnf"], ["cnf"], []], "stages: Entry 3 is empty."),
        (STEPS, "stages", [["cnf"], ["cnf"], "cnf"], "stages: Entry 3 should be a list, in square brackets."),
        (
            REGULAR,
            "alphabet",
            ["a b"],
            "alphabet: 'a b' is not a symbol. A symbol is not empty and has no spaces.",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_bad_value_is_refused_in_plain_words(valid, key, value, message):
    with pytest.raises(AssignmentError) as refusal:
        build_assignment({**valid, key: value})
    assert str(refusal.value) == message
