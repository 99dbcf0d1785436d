"""What makes a text count as a drawing in another program's format."""

import pytest

from grader.notation.machines.reading import read_automaton


@pytest.mark.parametrize("comment", [r"# one \node for each remainder", r"// see \node above"])
def test_a_comment_does_not_turn_a_typed_machine_into_tikz(comment):
    typed = f"start: p\nfinal: q\n{comment}\np -a-> q"
    assert read_automaton(typed, "a").automaton.transitions == (("p", ("a",), "q"),)
