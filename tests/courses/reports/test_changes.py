from hypothesis import given
from hypothesis import strategies as st

from grader.courses.reports.dashboards.changes import changes_between

answers = st.text("SAab |->→\n", max_size=40)


def without(change, lines):
    return ["".join(piece.text for piece in line.pieces) for line in lines if line.change != change]


def marked(lines):
    return [(line.change, piece.text.strip(" |")) for line in lines for piece in line.pieces if piece.changed]


@given(answers, answers)
def test_both_answers_can_be_read_off_the_changes(before, after):
    lines = changes_between(before, after)
    assert without("added", lines) == before.strip().splitlines()
    assert without("removed", lines) == after.strip().splitlines()


def test_a_rule_changes_by_whole_alternatives():
    lines = changes_between("S -> A B | Y Z | c\nA -> a", "S -> A B | A Z | c\r\nA -> a\r\n")
    assert marked(lines) == [("removed", "Y Z"), ("added", "A Z")]
    assert lines[-1].change == "same"


def test_other_text_changes_by_symbols():
    assert marked(changes_between("{A, B}", "{A, C}")) == [("removed", "B"), ("added", "C")]


def test_very_long_answers_are_shown_in_part():
    before, after = "S -> a\n" * 5000, "S -> a " * 5000
    lines = changes_between(before, after)
    assert len(lines) < 1000
    notes = [line.change for line in lines if line.pieces[0].text.endswith("more characters")]
    assert notes == ["removed", "added"]
