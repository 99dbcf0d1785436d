import pytest

from grader.notation.answers.lookahead import read_lookaheads, write_lookaheads
from grader.notation.errors import NotationError
from tests.support.grammars import grammar

G = grammar("S -> ( A ) | id; A -> + S | ε")
LISTS = grammar("S -> { S , S } | a | $")


def read(text, which="first", g=G):
    return {variable.name: set(members) for variable, members in read_lookaheads(text, g, which).items()}


@pytest.mark.parametrize(
    "text",
    [
        "FIRST(S) = {(, id}\nFIRST(A) = {+, ε}",
        "First(S)={(,id}; First(A)={+,λ}",
        "FIRST sets:\nS: ( id\nA: + eps",
        "S -> {'(', 'id'}\nA -> {\"+\", epsilon}",
        "S\t(, id\nA\t+, ε",
        "| Variable | FIRST |\n|---|---|\n| S | (, id |\n| A | +, ε |",
        "- FIRST(S) = { (, id }\n- FIRST(A) = { +, ϵ }",
        r"$\mathrm{FIRST}(S) = \{(, \texttt{id}\}$ \\ $\mathrm{FIRST}(A) = \{+, \varepsilon\}$",
    ],
)
def test_first_sets_as_people_write_them(text):
    assert read(text) == {"S": {"(", "id"}, "A": {"+", None}}


@pytest.mark.parametrize(
    "text",
    [
        "FOLLOW(S) = {$, )}\nFOLLOW(A) = {), $}",
        "FOLLOW(S) = {$, )}, FOLLOW(A) = {), $}",
        "S: $ )\nA: ) #",
        "$FOLLOW(S) = \\{\\$, )\\}$\nFOLLOW(A) = \\{ ), $ \\}",
    ],
)
def test_the_end_marker_is_not_taken_for_latex(text):
    assert read(text, "follow") == {"S": {None, ")"}, "A": {None, ")"}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("FOLLOW(S) = {id}", "Only the FIRST sets"),
        ("FOLLOW\nS: id", "Only the FIRST sets"),
        ("S: id\nS: (", "two sets for S"),
        ("S: $", "cannot be in a FIRST set"),
        ("S: A", "cannot be in a FIRST set"),
        ("FIRST(S) = FIRST(A)", "its own set"),
        ("S: {id", "must end with }"),
        ("", "no set"),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(NotationError, match=cause):
        read(text)


def test_punctuation_can_be_a_terminal():
    assert read("S: {',', '}', $, ⊣}", "follow", LISTS) == {"S": {",", "}", "$", None}}
    assert read("S: {,, }}", "follow", LISTS) == {"S": {",", "}"}}
    with pytest.raises(NotationError, match="Quote it"):
        read("S: { a , } }", "follow", LISTS)


def test_what_is_written_reads_back():
    members = {*LISTS.terminals, None}
    assert read(f"S = {write_lookaheads(members, LISTS, 'follow')}", "follow", LISTS) == {"S": members}
