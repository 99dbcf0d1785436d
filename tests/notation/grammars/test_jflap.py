import pytest

from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar
from tests.support.grammars import grammar

PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Saved by JFLAP.-->'


def jflap(*rules, kind="grammar", prologue=PROLOGUE):
    rows = (
        f"<production><left>{left}</left><right>{right}</right></production>&#13;" for left, right in rules
    )
    return "\n".join([f"{prologue}<structure>", f"<type>{kind}</type>", *rows, "</structure>"])


@pytest.mark.parametrize("prologue", [PROLOGUE, "", "\ufeff\n", "<!--Saved by JFLAP.-->"])
def test_a_grammar_is_read_with_the_lines_of_its_file(prologue):
    text = jflap(("S", "0A0"), ("A", "&lt;S"), ("A", ""), ("", ""), prologue=prologue)
    reading = read_grammar(text, "0<")
    assert reading.grammar == grammar("S -> 0 A 0; A -> < S | ε")
    assert [line - prologue.count("\n") for line in reading.lines.values()] == [3, 4, 5]


def test_bars_and_signs_typed_into_a_cell():
    assert read_grammar(jflap(("S", "aS | λ")), "a").grammar == grammar("S -> a S | ε")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (jflap(kind="pda"), "holds a pushdown automaton. Send a grammar"),
        (jflap(kind="fa"), "holds a finite automaton. Send a grammar"),
        (jflap(), "no productions"),
        (jflap(("S", "aB"), ("aB", "b")), "Line 4: The left side “aB”"),
        (jflap(("S", "ac")), "Line 3: “c”"),
        (jflap(("S", "a"))[:-5], "Line 4, .*damaged"),
        (jflap(("S", "&x;"), prologue='<!DOCTYPE structure [<!ENTITY x "a">]>'), "DOCTYPE"),
        ('<?xml version="1.0"?><svg/>', "not a JFLAP file"),
    ],
)
def test_a_file_that_holds_no_context_free_grammar(text, cause):
    with pytest.raises(NotationError, match=cause):
        read_grammar(text, "ab")
