import pytest
from hypothesis import given, settings

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment
from grader.formal.transformations.closure import construct
from tests.support.grammars import grammars, words_up_to

NESTED, RUN = "S -> a S b | ε", "S -> c S | d"


def closure(operation, *texts, **keys):
    return build_assignment(
        {"title": "T", "kind": "closure", "operation": operation, "grammars": texts, **keys}
    )


def said(report):
    return {finding.code: finding for finding in report.findings}


def product(firsts, seconds):
    return {u + v for u in firsts for v in seconds if len(u + v) <= 4}


@settings(max_examples=50)
@given(grammars(variables="SZA"), grammars(variables="ZSA"))
def test_the_constructions_are_right_though_names_clash(one, other):
    firsts, seconds = words_up_to(one, 4), words_up_to(other, 4)
    star = {()}
    for _ in range(4):
        star |= product(star, firsts)
    assert words_up_to(construct("union", [one, other]).grammar, 4) == firsts | seconds
    assert words_up_to(construct("concatenation", [one, other]).grammar, 4) == product(firsts, seconds)
    assert words_up_to(construct("star", [one]).grammar, 4) == star
    assert words_up_to(construct("reverse", [one]).grammar, 4) == {word[::-1] for word in firsts}


@pytest.mark.parametrize(
    ("assignment", "answer"),
    [
        (closure("union", NESTED, RUN, "S -> e"), "Z -> S | T | e\nS -> a S b | ε\nT -> c T | d"),
        (closure("concatenation", NESTED, RUN), "Z -> S T\nS -> a S b | ε\nT -> c T | d"),
        (closure("star", NESTED), "Z -> Z S | ε\nS -> a S b | ε"),
        (closure("reverse", RUN), "S -> S c | d"),
        (closure("reverse", RUN, forms=["cnf"]), "S -> S C | d\nC -> c"),
    ],
)
def test_a_students_answer_and_the_model_answer_are_correct(assignment, answer):
    assert assignment.grade(answer).verdict == assignment.grade(assignment.solve()).verdict == "correct"
    assert assignment.grade(assignment.grammars[0]).score <= 0.1


@pytest.mark.parametrize(
    ("assignment", "answer", "code", "lines"),
    [
        (closure("union", NESTED, RUN), f"Z -> S\n{NESTED}\n{RUN}", "variable-clash", [2, 3]),
        (closure("star", NESTED), f"{NESTED}\nS -> S S", "start-reused", [2]),
        (closure("concatenation", NESTED, RUN), f"Z -> T S\n{NESTED}\nT -> c T | d", "operands-swapped", [1]),
        (closure("reverse", "S -> a A\nA -> b c"), "S -> A a\nA -> b c", "rule-not-reversed", [2]),
    ],
)
def test_the_classic_slips_are_named(assignment, answer, code, lines):
    findings = said(assignment.grade(answer))
    assert findings[code].lines == lines
    assert set(lines) & set(findings["repair"].lines)
    assert findings.keys() & {"variable-clash", "start-reused", "operands-swapped", "rule-not-reversed"} == {
        code
    }


@pytest.mark.parametrize(
    ("assignment", "answer", "reason"),
    [
        (closure("union", NESTED, RUN), NESTED, "G2 derives it"),
        (closure("concatenation", NESTED, RUN), RUN, "G1 derives ab and G2 derives d"),
        (closure("star", RUN), f"Z -> S | ε\n{RUN}", "it is d · d"),
        (closure("star", RUN), f"Z -> S | S Z\n{RUN}", "no words"),
        (closure("reverse", RUN), RUN, "its reversal, cd"),
    ],
)
def test_a_missing_word_is_traced_to_the_given_grammars(assignment, answer, reason):
    findings = said(assignment.grade(answer))
    assert reason in (findings.get("missing-word") or findings["epsilon-lost"]).message.replace("`", "")


def test_a_clash_of_names_is_one_correction():
    report = closure("concatenation", NESTED, RUN).grade(f"Z -> S S\n{NESTED}\n{RUN}")
    assert report.score_reason.startswith("One correction")


def test_a_language_with_no_terminals_can_be_marked():
    assert closure("reverse", "S -> ε", start_on_right=False).grade("S -> ε | S").verdict == "incorrect"


def test_the_working_renames_before_it_joins():
    renaming, joining = closure("union", NESTED, RUN).working()[:2]
    assert "S becomes S1" in renaming.explanation
    assert [rule.right[0].name for rule in joining.exhibits[0].rules if rule.change] == ["S", "S1"]


@pytest.mark.parametrize(("operation", "texts"), [("star", (NESTED, RUN)), ("union", (NESTED,))])
def test_the_number_of_grammars_must_suit_the_operation(operation, texts):
    with pytest.raises(AssignmentError, match=f"{operation} takes"):
        closure(operation, *texts)
