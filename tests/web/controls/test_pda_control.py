"""A JFLAP file becomes typed transitions when it is loaded."""

from grader.notation.machines.pushdown.reading import read_pda
from grader.web.controls.registry import CONTROLS
from tests.support.exercises import exercise
from tests.support.pdas import TEXTBOOK, jflap_seven


def test_a_loaded_file_is_rewritten_and_other_text_is_kept():
    case = TEXTBOOK["brackets"]
    assignment, saved = exercise(**case.keys), jflap_seven(read_pda(case.answer).pda)
    loaded = CONTROLS["pda"].from_file(saved, assignment)
    assert "p -> p: (, Z -> XZ\n" in loaded
    assert assignment.grade(loaded).verdict == "correct"
    for text in (case.answer, saved[:-20]):
        assert CONTROLS["pda"].from_file(text, assignment) == text
