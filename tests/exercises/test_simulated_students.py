"""The benchmark of marks is only as good as its oracle and its ground truth."""

from itertools import islice

import pytest
from hypothesis import given, settings

from grader.exercises.report import Finding
from grader.formal.grammar import Variable
from tests.support.grammars import grammar, grammars, words_up_to
from tests.support.simulated_students.answers import Answer
from tests.support.simulated_students.converting import METHODS, Work
from tests.support.simulated_students.judging import is_true
from tests.support.simulated_students.oracle import words_by_length
from tests.support.simulated_students.slips import describe


@given(grammars())
@settings(max_examples=60)
def test_the_oracle_agrees_with_the_plain_enumerator(drawn):
    assert set().union(*islice(words_by_length(drawn), 5)) == words_up_to(drawn, 4)


@pytest.mark.parametrize(
    ("code", "line", "expected"),
    [
        ("epsilon-case-omitted", 1, True),
        ("rule-lost", 1, True),
        ("faulty-rule", 1, True),
        ("epsilon-case-omitted", 2, False),
        ("faulty-rule", 2, False),
        ("unit-rule-not-replaced", 1, False),
        ("typo", 1, False),
    ],
)
def test_a_cause_is_true_only_with_the_right_code_and_place(code, line, expected):
    shown = grammar("S -> a A b; A -> c A | ε")
    right = Work(shown, METHODS["no-epsilon"][0], keep_empty_word=False, names={})
    wrong = grammar("S -> a A b; A -> c A | c")
    slip = describe("rule dropped", right.grammar, wrong, right.rules, {Variable("S"), Variable("A")})
    finding = Finding(code=code, level="location", message="", lines=[line])
    assert is_true(finding, Answer(wrong, (slip,))) == expected
