import pytest

from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar
from grader.notation.staged_text import join_stages, split_stages


@pytest.mark.parametrize(
    "text",
    [
        join_stages(["S -> a", "S -> b"]),
        "---\r\nS -> a\r\n=====\r\nS -> b\r\n---\r\n",
        "S -> a\n—\nS -> b",
        "S -> given\nStep 1: remove ε\nS -> a\n## Stage 2\nS -> b",
        "Step 1: S -> a\nStep 2: S -> b",
        "S -> a\nStep 2.\nS -> b",
    ],
)
def test_stages_as_people_part_them(text):
    assert [stage.strip() for stage in split_stages(text, 2)] == ["S -> a", "S -> b"]


def test_a_fault_is_placed_in_the_whole_text():
    with pytest.raises(NotationError, match="Line 3, column 14"):
        read_grammar(split_stages("Step 1: S -> a\n\nStep 2: S -> c", 2)[1], "ab")


@pytest.mark.parametrize(("text", "found"), [("S -> a", 1), ("S -> a\n---\nS -> b\n---\nS -> a", 3)])
def test_the_wrong_number_of_stages(text, found):
    with pytest.raises(NotationError, match=f"has 2 stages, and the answer seems to have {found}"):
        split_stages(text, 2)
