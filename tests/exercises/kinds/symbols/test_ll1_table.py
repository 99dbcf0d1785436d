"""LL(1) tables, against the expression grammar's in Aho, Lam, Sethi and Ullman."""

import pytest

from tests.support.exercises import exercise

GRAMMAR = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | i"
TABLE = """\
|   | i       | +          | *          | (          | )      | $      |
|---|---------|------------|------------|------------|--------|--------|
| E | E -> TX |            |            | E -> TX    |        |        |
| X |         | X -> +TX   |            |            | X -> ε | X -> ε |
| T | FY      | -          |            | FY         |        |        |
| Y |         | Y → ε      | Y -> *FY   |            | ε      | ε      |
| F | F -> i  |            |            | F -> (E)   |        |        |"""


def grade(answer, grammar=GRAMMAR):
    return exercise("symbols", grammar, ask="ll1").grade(answer)


def test_the_textbooks_table_is_correct_and_so_is_ours():
    ours = exercise("symbols", GRAMMAR, ask="ll1").solve()
    assert (grade(TABLE).verdict, grade(ours).verdict, len(ours.splitlines())) == ("correct", "correct", 13)


def test_a_forgotten_entry_is_explained_by_the_follow_set():
    report = grade(TABLE.replace("Y → ε", ""))
    assert report.verdict == "incorrect"
    assert 0.7 < report.score <= 0.9
    assert "+ is in FOLLOW(Y)" in report.findings[0].message


def test_a_conflict_needs_both_rules():
    grammar = "S -> a S | a"
    assert grade("M[S, a] = a S; S -> a", grammar).verdict == "correct"
    assert grade("M[S, a] = a S", grammar).verdict == "incorrect"


@pytest.mark.parametrize("answer", ["", "M[E, i] = T", "M[E, i] = T -> F Y", "M[E, ii] = TX", TABLE + " x |"])
def test_what_is_no_entry_is_sent_back(answer):
    assert grade(answer).verdict == "unreadable"


SMALL = "S -> - S | a B\nB -> b | b B | ε"
ENTRIES = "M[S, -] = -S\nM[S, a] = aB\nM[B, $] = ε\nM[B, b] = "


@pytest.mark.parametrize(
    "answer",
    [
        ENTRIES + "b; bB;",
        ENTRIES + "B -> b | bB",
        ENTRIES + "{B -> b, B -> bB}\nM[B, a] = {}",
        "LL(1) table:\n" + ENTRIES + "b; bB",
        "  | - | a | b | $\nS | -S | aB | | \nB | | | b; bB | ε",
        "- | a | b | $\nS | -S | aB | - | -\nB | - | - | b; bB | ε",
    ],
)
def test_a_table_is_read_as_people_write_it(answer):
    assert grade(answer, SMALL).verdict == "correct"


def test_a_terminal_may_hold_a_space_or_a_separator():
    task = exercise("symbols", "S -> 'if then' S | ',' S | ';' | '|' | '{' | - | ε", ask="ll1")
    assert task.grade(task.solve()).verdict == "correct"
