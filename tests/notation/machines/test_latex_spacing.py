import pytest

from grader.notation.machines.reading import read_automaton


@pytest.mark.parametrize("move", [r"p\quad -a-> q", r"p -a\rightarrow q", r"p -a-> q\qquad"])
def test_a_latex_command_ends_the_name_before_it(move):
    assert read_automaton(f"start: p\nfinal: q\n{move}") == read_automaton("start: p\nfinal: q\np -a-> q")
