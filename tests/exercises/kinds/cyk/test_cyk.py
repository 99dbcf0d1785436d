import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.exercises.assignment import AssignmentError
from grader.formal.grammar import Grammar, Rule, Variable
from tests.support.exercises import codes, exercise
from tests.support.grammars import words_of_each

GRAMMAR = "S -> A B | S A\nA -> B A | a\nB -> B B | b"
RIGHT = "{A} {B} {B} {A}\n{S} {B} {A}\n{S} {A}\n{S}"
S, A, B = map(Variable, "SAB")


@st.composite
def cnf_grammars(draw):
    variables = st.sampled_from([S, A, B])
    rules = draw(st.lists(st.builds(Rule, variables, st.tuples(variables, variables)), max_size=6))
    return Grammar(S, (Rule(S, (A, B)), *rules, Rule(A, ("a",)), Rule(draw(variables), ("b",))))


def written(table):
    return "\n".join(" ".join("{" + ", ".join(sorted(cell)) + "}" for cell in row) for row in table)


def marks(report):
    (table,) = [
        exhibit for finding in report.shown_at("counterexamples").findings for exhibit in finding.exhibits
    ]
    cells = (
        (length, start, cell) for length, row in enumerate(table.rows, 1) for start, cell in enumerate(row)
    )
    return {(length, start): cell.mark for length, start, cell in cells if cell.mark}


def grade(answer):
    return exercise("cyk", GRAMMAR, word="abba").grade(answer)


@settings(max_examples=60)
@given(cnf_grammars(), st.text("ab", min_size=1, max_size=5), st.data())
def test_only_the_enumerated_table_is_correct_and_a_changed_cell_is_found(g, word, data):
    derived, size = words_of_each(g, len(word)), len(word)
    table = [
        [{v.name for v in derived if tuple(word[i : i + n]) in derived[v]} for i in range(size - n + 1)]
        for n in range(1, size + 1)
    ]
    assignment = exercise("cyk", g, word=word)
    assert assignment.grade(written(table)).verdict == "correct"
    length = data.draw(st.integers(1, size))
    start = data.draw(st.integers(0, size - length))
    table[length - 1][start] ^= {data.draw(st.sampled_from("SAB"))}
    report = assignment.grade(written(table))
    assert marks(report) == {(length, start): "wrong"}
    assert f"length {length}, from position {start + 1}" in report.summary


def test_an_error_that_is_carried_up_costs_once():
    one_cell = grade("{A} {B} {B} {A}\n{} {B} {A}\n{S} {A}\n{S}")
    report = grade("{A} {B} {B} {}\n{S} {B} {}\n{S} {}\n{}")
    assert marks(report) == {(1, 3): "wrong", (2, 2): "carried", (3, 1): "carried", (4, 0): "carried"}
    assert report.score == one_cell.score == 0.9
    assert report.summary.endswith("it lacks a variable.")


@pytest.mark.parametrize(("strictness", "score"), [("lenient", 0.79), ("standard", 0.7), ("strict", 0.55)])
@pytest.mark.parametrize(
    "answer", ["{A} {B} {B} {A}\n{} {B} {A}\n{} {A}\n{B}", "{A} {B} {B} {A}\n{S} {B} {A,S}\n{S,B} {A}\n{A}"]
)
def test_seven_right_cells_of_ten_earn_their_share(answer, strictness, score):
    assert exercise("cyk", GRAMMAR, word="abba", strictness=strictness).grade(answer).score == score


def test_blanks_that_follow_from_blanks_are_not_work_done():
    report = grade("{A} {B} {B} {A}\n{S} {} {}\n{} {}\n{}")
    assert report.score == 0.33
    assert "only 1 of 3 longer cells worked out (not counting blanks that follow" in report.score_reason


def test_each_level_tells_more():
    report = grade(RIGHT.replace("{S} {A}\n", "{} {A}\n"))
    assert codes(report, "counterexamples") == ["cyk-wrong-cells"]
    assert "the cut a · bb" in report.shown_at("location").findings[-1].message
    assert report.findings[-2].message == "Write {S} for “abb” (length 3, from position 1)."
    assert "add S, by S -> A B on a · bb" in report.findings[-1].message


def test_a_table_with_a_line_for_each_position_is_recognised():
    (sent_back,) = grade("{A} {S} {S} {S}\n{B} {B} {A}\n{B} {A}\n{A}").findings
    turned, as_typed = (grade(reading.answer) for reading in sent_back.readings)
    assert turned.verdict == "correct"
    assert "cyk-transposed" in codes(as_typed)


def test_long_terminals_and_a_start_variable_that_keeps_the_empty_word():
    assignment = exercise("cyk", "S -> T P | ε\nT -> 'id'\nP -> '+'", word="id +")
    assert assignment.task().labels == ["id", "+"]
    assert assignment.grade("{T} {P}\n{S}").verdict == "correct"


@pytest.mark.parametrize(
    ("grammar", "word", "cause"),
    [
        ("S -> a S | a", "aa", "S -> a S is not in"),
        ("S -> S S | a | ε", "aa", "Chomsky normal form"),
        (GRAMMAR, "ε", "empty word"),
        (GRAMMAR, "a" * 21, "the limit is 20"),
    ],
)
def test_what_has_no_table_is_refused(grammar, word, cause):
    with pytest.raises(AssignmentError, match=cause):
        exercise("cyk", grammar, word=word)
