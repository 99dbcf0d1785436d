import pytest

from grader.notation.answers.cyk_tables import read_cyk_table
from grader.notation.errors import NotationError
from tests.support.grammars import grammar

G = grammar("S -> A B; A -> a; B -> b; C -> a")


def read(text):
    table = read_cyk_table(text, G, tuple("aab"))
    return [["".join(sorted(v.name for v in cell.variables)) for cell in row] for row in table]


@pytest.mark.parametrize(
    "text",
    [
        "{A,C} {A} {B}\n{} {S}\n{S, B}",
        "{A C}{A}{B}\r\n{∅}{S}\r\n\r\n{SB}\r\n",
        "{A,C}, {A}, {B}\n{-}, {S}\n{S,B}",
        "{S,B}\n∅ {S}\n{A,C} {A} {B}\na a b",
        "a a b\nA, C  A  B\n- S\nS,B",
        "AC; A; B\n-; S\nS B",
        "{A,C} A B\n∅ S\n{S,B}",
        "1: {A,C} {A} {B}\n2: {} {S}\n3: {S,B}",
        "length 3: [S,B]\nlength 2: [] [S]\nlength 1: [A,C] [A] [B]",
        "A,C\tA\tB\n\tS\t\nS,B\t\t",
        "| a | a | b |\n|---|---|---|\n| A,C | A | B |\n| | S | |\n| S,B | | |",
        "| 1 | A,C | A | B |\n| 2 | - | S |\n| 3 | S,B |",
        "A,C\t-\tS,B\n\tA\tS\n\t\tB",
        "\\begin{tabular}{|c|c|c|}\\hline\n$\\{S,B\\}$ & & \\\\ \\hline\n$\\emptyset$ & $\\{S\\}$ & \\\\\n"
        "$\\{A,C\\}$ & $\\{A\\}$ & $\\{B\\}$ \\\\\n\\end{tabular}",
    ],
)
def test_a_table_as_people_write_it(text):
    assert read(text) == [["AC", "A", "B"], ["", "S"], ["BS"]]


def test_a_line_of_dashes_is_empty_cells_and_no_ruling():
    assert read("A A B\n- -\n-") == [["A", "A", "B"], ["", ""], [""]]


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("{A} {A} {B}\n{} {S}", "needs 3 lines", None),
        ("{A} {A} {B}\n{S}\n{S}", "length 2 needs 2 cells, but has 1", 2),
        ("{S}\n{} {S}\n{A} {A} {B} {B}", "length 1 needs 3 cells, but has 4", 3),
        ("{A} {A} {B}\n{} {Z}\n{}", "“Z” is not a variable", 2),
        ("{A} {A} {B}\n{} {S}\n{", "must end with }", 3),
        ("| A | | |\n| | S | |\n| | | |", "which way up", None),
    ],
)
def test_a_table_of_the_wrong_shape_is_refused(text, cause, line):
    with pytest.raises(NotationError, match=cause) as caught:
        read(text)
    assert caught.value.line == line
