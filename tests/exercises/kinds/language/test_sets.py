import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment
from grader.exercises.set_examples import set_examples

NOT_DOUBLED = "complement { w w | w in {a,b}* }"
GRAMMAR = "S -> A | B | A B | B A\nA -> X A X | a\nB -> X B X | b\nX -> a | b"


def language(**keys):
    return build_assignment({"title": "T", "kind": "language", **keys})


def test_a_set_with_no_grammar_is_checked_word_by_word_and_has_no_model_answer():
    assignment = language(set=NOT_DOUBLED, length=10)
    report = assignment.grade(GRAMMAR)
    assert (report.verdict, report.language.proved) == ("correct", False)
    assert {concern.severity for concern in assignment.concerns()} == {"warning"}
    with pytest.raises(AssignmentError, match="no model answer"):
        assignment.working()


def test_a_slip_is_repaired_against_a_set_with_no_grammar():
    report = language(set=NOT_DOUBLED, length=10).grade(GRAMMAR.replace(" | B A", ""))
    assert report.language.missing == ["b", "a"]
    assert report.score >= 0.7
    assert "repair" in {finding.code for finding in report.findings}


def test_a_list_of_words_does_not_pass_for_a_sparse_set():
    report = language(set="{ a^(n^2) | n >= 1 }").grade(
        "S -> " + " | ".join("a" * n * n for n in range(1, 7))
    )
    assert (len(report.language.missing), report.score <= 0.1) == (49, True)


def test_a_hidden_set_is_not_in_the_task():
    assert language(set="{ a^n b^n }").task().exhibits
    assert not language(set="{ a^n b^n }", hidden=True).task().exhibits


def test_a_grammar_that_differs_from_the_set_is_an_error():
    (concern,) = language(set="{ a^n b^n | n >= 1 }", grammar="S -> a S b | ε").concerns()
    assert (concern.severity, "Only the grammar has the empty word" in concern.message) == ("error", True)


def test_the_author_is_shown_the_first_words():
    (table,) = set_examples(language(set="{ a^n b^n | 1 <= n <= 2 }"))
    assert table.rows[0][1] == "ab, aabb, and no other up to length 32"
    assert table.rows[1][1].startswith("ε, a, b, aa, ba, bb, aaa")
