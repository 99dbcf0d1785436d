from collections import Counter
from functools import cache
from random import Random

import pytest

from grader.exercises.classic_mistakes import CLASSIC_MISTAKES
from grader.notation.grammars.writing import write_grammar
from tests.support.grammars import grammar, words_up_to
from tests.support.students import CNF_STUDENTS, removes_unreachable_first
from tests.support.tasks import codes, finding, language, named_mistakes, transform

GIVEN = [
    grammar(text)
    for text in (
        "S -> a A B b; A -> a A | ε; B -> b B | c | ε",
        "S -> S + T | T; T -> T * F | F; F -> ( S ) | x | x !",
        "S -> a S b | A; A -> c A | B; B -> d | d a B | ε",
        "S -> A b A | B; A -> a | c A a | ε; B -> C | b b; C -> d | d c C",
        "S -> a S a | b T | ε; T -> U | c T; U -> V | b a; V -> a | d d",
    )
]


@cache
def task_on(given, empty_word):
    return transform(write_grammar(given), empty_word=empty_word, length=8)


@pytest.mark.parametrize("student", CNF_STUDENTS)
def test_a_students_mistake_is_named_and_no_other(student):
    code, random, named = CNF_STUDENTS[student], Random(0), Counter()
    for given in GIVEN * 3:
        answer = student(given, random)
        if answer and any(words_up_to(answer, 5) ^ words_up_to(given, 5)):
            named[tuple(named_mistakes(task_on(given, "either").grade(write_grammar(answer))))] += 1
        elif answer and code in ("epsilon-lost", "epsilon-gained"):
            named[tuple(named_mistakes(task_on(given, "keep").grade(write_grammar(answer))))] += 1
    # Where the repair takes another way than the student's, only a place is given. A case omitted can leave a
    # variable with no word, and the student then removes every trace of it.
    assert named.pop((), 0) <= 2
    assert named.pop(("rule-lost",), 0) <= 2 * (code == "epsilon-case-omitted")
    assert {name for names in named for name in names} == {code}
    assert named.total() >= 6


# For each code: the given grammar and the form, the answer, then the line and a part of the message.
EXAMPLES = {
    "epsilon-case-omitted": [
        ("S -> a A b A; A -> c | ε", "no-epsilon", "A -> c; S -> a A b A | a b A | a b", 2, "`S -> a A b A`"),
        ("S -> A B; A -> a | ε; B -> b", "cnf", "S -> A B; A -> a; B -> b", 1, "`A` can derive ε"),
    ],
    "unit-chain-cut-short": [
        ("S -> A | a; A -> B | b; B -> c", "no-unit", "S -> a | b; A -> b | c", 1, "`S => A => B`"),
        ("S -> A | a; A -> B; B -> c", "no-unit", "S -> a; A -> c", 1, "`S => A => B`"),
    ],
    "unit-rule-not-replaced": [("S -> A | a; A -> b | c", "no-unit", "S -> a | b", 1, "every rule of `A`")],
    "rule-lost": [("S -> a S | b S | c | ε", "no-epsilon", "S -> a S | a | c", 1, "`S -> b S`")],
    "helper-without-rules": [("S -> a S b | c", "cnf", "S -> c | A X; A -> a; B -> b", 1, "`X`")],
    "stand-in-reused": [
        ("S -> a A | b; A -> b A | c", "cnf", "S -> A A | b; A -> B A | c | a; B -> b", 1, "terminal `a`"),
        ("S -> a S b | b", "gnf", "S -> a S S | b", 1, "terminal `b`"),
    ],
    "start-lost": [("S -> A | b; A -> a A | a", "no-unit", "A -> a A | a", 1, "`S`, the start variable")],
    "typo": [
        ("S -> a S b | c", "cnf", "S -> A X | c; X -> B S; A -> a; B -> b", 2, "order"),
        ("S -> a S b | c", "cnf", "S -> A X | c; A -> S B; A -> a; B -> b", 2, "another variable"),
        ("S -> a B | B a; B -> b | b b", "no-unit", "S -> a D | D a; B -> b | b b", 1, "`D` has no rules"),
    ],
}


@pytest.mark.parametrize("code", EXAMPLES)
def test_a_mistake_is_placed_and_explained(code):
    for given, form, answer, line, said in EXAMPLES[code]:
        report = transform(given.replace("; ", "\n"), [form]).grade(answer.replace("; ", "\n"))
        assert named_mistakes(report) == [code]
        found = finding(report, code)
        assert (found.lines, found.title, found.level) == ([line], CLASSIC_MISTAKES[code], "location")
        assert said in found.message


def test_one_stand_in_for_two_terminals_is_two_causes():
    report = transform("S -> a S b | c").grade("S -> X T | c\nT -> S X\nX -> a | b")
    assert sorted(f.lines for f in report.findings if f.code == "stand-in-reused") == [[1], [2]]


def test_a_stand_in_with_a_second_rule_was_not_reused():
    report = transform("S -> a S b | c").grade("S -> A X | c\nX -> S B\nA -> a\nB -> b | c")
    assert (report.verdict, named_mistakes(report)) == ("incorrect", [])


USELESS = grammar("S -> A B | a S | c; A -> b; B -> B c; D -> d")


def test_the_wrong_order_of_removing_useless_variables_is_named():
    answer = write_grammar(removes_unreachable_first(USELESS, None))
    report = transform(write_grammar(USELESS), ["no-useless"]).grade(answer)
    assert named_mistakes(report) == ["useless-in-wrong-order"]
    assert finding(report, "useless-in-wrong-order").lines == [2]


@pytest.mark.parametrize(
    "answer",
    [
        "S -> a S | c\nA -> b\nD -> d",  # Unreachable variables were not looked for at all.
        "S -> a S | c\nD -> d",
        "S -> a S | c | A B\nA -> b\nB -> B c",
        "S -> a S | c\nN -> b",
    ],
)
def test_other_leftovers_are_not_blamed_on_the_order(answer):
    report = transform(write_grammar(USELESS), ["no-useless"]).grade(answer)
    assert (report.verdict, named_mistakes(report)) == ("incorrect", [])


def test_a_variable_without_rules_is_not_blamed_for_a_word_that_it_could_not_give():
    assert named_mistakes(language("S -> a S | b").grade("S -> a S | a a X a | a b")) == []


def test_a_wrong_symbol_in_an_invented_grammar_is_not_called_a_typo():
    assert named_mistakes(language("S -> a S b | ε").grade("S -> a S a | ε")) == []


def test_the_empty_word_is_not_lost_where_it_may_go():
    assert "epsilon-lost" not in codes(transform().grade("S -> X Y\nX -> x\nY -> y"))


def test_a_named_mistake_replaces_the_warning_about_its_line_where_it_is_shown():
    report = transform("S -> a S b | c").grade("S -> c | A X\nA -> a\nB -> b")
    assert "variable-without-rules" in codes(report.shown_at("counterexamples"))
    assert "variable-without-rules" not in codes(report.shown_at("location"))
