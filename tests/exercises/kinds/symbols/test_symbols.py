from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyformlang import cfg

from grader.exercises.assignment import AssignmentError
from grader.formal.grammar import Variable
from tests.support.derivations import successors
from tests.support.exercises import codes, exercise
from tests.support.grammars import grammars

MIXED = "S -> A B c | a S\nA -> B B | a\nB -> b | ε\nC -> c C"


def by_pyformlang(g, ask):
    def symbol(s):
        return cfg.Variable(s.name) if isinstance(s, Variable) else cfg.Terminal(s)

    rules = {cfg.Production(symbol(left), [symbol(s) for s in right]) for left, right in g.rules}
    theirs = cfg.CFG(start_symbol=symbol(g.start), productions=rules)
    if ask == "useless":
        kept = {rule.head.value for rule in theirs.remove_useless_symbols().productions}
        return {variable.name for variable in g.variables} - kept
    return {s.value for s in getattr(theirs, f"get_{ask}_symbols")() if isinstance(s, cfg.Variable)}


def braced(names):
    return "{" + ", ".join(sorted(names)) + "}"


def assert_derivations_follow_the_rules(g, report):
    for finding in report.findings:
        for exhibit in finding.exhibits:
            forms = [
                tuple(Variable(s.name) if s.variable else s.name for s in form) for form in exhibit.forms
            ]
            assert all(after in successors(g, before) for before, after in pairwise(forms))


@pytest.mark.parametrize("ask", ["nullable", "generating", "reachable", "useless"])
@settings(max_examples=40)
@given(g=grammars())
def test_only_pyformlangs_set_is_correct_and_each_slip_is_explained(ask, g):
    assignment, truth = exercise("symbols", g, ask=ask), by_pyformlang(g, ask)
    assert assignment.grade(braced(truth)).verdict == "correct"
    assert assignment.working()
    for name in (variable.name for variable in g.variables):
        report = assignment.grade(braced(truth ^ {name}))
        assert codes(report)[-2:] == ["member-missing" if name in truth else "member-extra", "repair"]
        assert report.findings[-1].message == f"{'Add' if name in truth else 'Remove'} {name}."
        assert report.findings[-2].message.startswith(name)
        assert_derivations_follow_the_rules(g, report)


@settings(max_examples=40)
@given(grammars(max_length=1), st.booleans())
def test_unit_pairs_are_the_closure_of_the_unit_rules(g, reflexive):
    pairs = {(v, v) for v in g.variables}
    for _ in g.variables:
        pairs |= {(a, right[0]) for a, b in pairs for left, right in g.rules if left == b and right}
    pairs = {(a, b) for a, b in pairs if isinstance(b, Variable) and (reflexive or a != b)}
    assignment = exercise("symbols", g, ask="unit-pairs")
    assert assignment.grade(braced(f"({a.name},{b.name})" for a, b in pairs)).verdict == "correct"
    for slip in [(a, b) for a in g.variables for b in g.variables if a != b]:
        report = assignment.grade(braced(f"({a.name},{b.name})" for a, b in pairs ^ {slip}))
        assert report.verdict == "incorrect"
        assert_derivations_follow_the_rules(g, report)


def test_listing_some_of_the_reflexive_pairs_is_a_small_slip():
    report = exercise("symbols", "S -> A\nA -> B\nB -> b", ask="unit-pairs").grade("(S,A) (S,B) (A,B) (S,S)")
    assert (report.verdict, report.score) == ("incorrect", 0.9)


def derived_forms(g, root):
    forms = {(root,)}
    for _ in range(7):
        forms |= {after for form in forms for after in successors(g, form) if len(after) <= 5}
    return forms


@settings(max_examples=25)
@given(grammars(variables="SA", max_rules=2, max_length=2))
def test_first_and_follow_are_what_derived_forms_show(g):
    first = {
        v: {form[0] if form else "ε" for form in derived_forms(g, v) if not form or isinstance(form[0], str)}
        for v in g.variables
    }
    neighbours = {pair for form in derived_forms(g, g.start) for pair in pairwise((*form, "$"))}
    follow = {v: {b for a, b in neighbours if a == v and isinstance(b, str)} for v in g.variables}
    for ask, sets in {"first": first, "follow": follow}.items():
        assignment = exercise("symbols", g, ask=ask)
        answer = "\n".join(f"{ask.upper()}({v.name}) = {braced(members)}" for v, members in sets.items())
        assert assignment.grade(answer).verdict == "correct"
        nothing = assignment.grade("\n".join(f"{ask.upper()}({v.name}) = {{}}" for v in sets))
        assert_derivations_follow_the_rules(g, nothing)


@pytest.mark.parametrize(
    ("answer", "score"), [("{}", 0), ("S, A, B, C", 0), ("S, C", 0), ("B", 0.5), ("A, B, C", 0.5)]
)
def test_credit_is_for_more_than_a_guess(answer, score):
    assert exercise("symbols", MIXED, ask="nullable").grade(answer).score == score


CHAIN = "S -> A x | D E F\nA -> B\nB -> C C\nC -> G\nG -> ε\nD -> d E\nE -> D | e\nF -> f"
ENDLESS = "S -> A B | C\nA -> a\nB -> b\nC -> c\nD -> d E\nE -> D\nF -> F\nG -> G\nH -> H"


@pytest.mark.parametrize(
    ("ask", "grammar", "right", "fresh", "carried"),
    [
        ("nullable", CHAIN, "A, B, C, G", "B, C, G", "C, G"),
        ("generating", ENDLESS, "S, A, B, C", "S, A, B, C, F", "S, A, B, C, D, E"),
        ("reachable", ENDLESS, "S, A, B, C", "S, A, B", "S, A, B, C, D, E"),
        ("useless", CHAIN + "\nH -> H\nJ -> J\nK -> K", "H, J, K", "H, J, K, F", "H, J, K, C, G"),
        (
            "unit-pairs",
            "S -> A\nA -> B\nB -> C\nC -> c",
            "(S,A) (S,B) (S,C) (A,B) (A,C) (B,C)",
            "(S,A) (S,B) (A,B) (A,C) (B,C)",
            "(S,A) (S,B) (A,B)",
        ),
        (
            "first",
            "S -> A c | d\nA -> a | b",
            "FIRST(S) = {a, b, d}\nFIRST(A) = {a, b}",
            "FIRST(S) = {a, d}\nFIRST(A) = {a, b}",
            "FIRST(S) = {a, d}\nFIRST(A) = {a}",
        ),
        (
            "follow",
            "S -> A c | A d\nA -> a B\nB -> b",
            "FOLLOW(S) = {$}\nFOLLOW(A) = {c, d}\nFOLLOW(B) = {c, d}",
            "FOLLOW(S) = {$}\nFOLLOW(A) = {c, d}\nFOLLOW(B) = {c}",
            "FOLLOW(S) = {$}\nFOLLOW(A) = {c}\nFOLLOW(B) = {c}",
        ),
    ],
    ids=lambda value: value[:10],
)
def test_an_error_that_follows_from_another_costs_nothing(ask, grammar, right, fresh, carried):
    grade = exercise("symbols", grammar, ask=ask).grade
    assert grade(right).verdict == "correct"
    assert 0.5 < grade(carried).score == grade(fresh).score < 1


@pytest.mark.parametrize("guess", ["S, C", "{}", "S, A, B, C"])
def test_a_guess_is_told_one_wrong_member_and_not_the_answer(guess):
    report = exercise("symbols", MIXED, ask="nullable").grade(guess)
    assert [len(codes(report, level)) for level in ("verdict", "counterexamples", "location")] == [0, 1, 1]


def test_the_causes_are_the_fresh_errors():
    grade = exercise("symbols", "S -> A c | d | e | f\nA -> a | b\nB -> g | h", ask="first").grade
    report = grade("FIRST(S) = {a, d, e, f}\nFIRST(A) = {a}\nFIRST(B) = {g}").shown_at("location")
    assert [f.message.partition(":")[0] for f in report.findings] == ["b is in FIRST(A)", "h is in FIRST(B)"]


def test_looking_for_useless_variables_in_the_wrong_order_is_one_error():
    grammar = "S -> A B | C\nA -> a\nB -> b B D\nC -> E\nD -> d\nE -> e\nF -> f"
    grade = exercise("symbols", grammar, ask="useless").grade
    assert (grade("B, F").score, codes(grade("B, F"))[0]) == (
        grade("A, B, F").score,
        "useless-in-wrong-order",
    )
    assert "useless-in-wrong-order" not in codes(grade("A, B, F"))


def test_a_variable_that_keeps_bad_company_is_told_apart():
    report = exercise("symbols", "S -> A B | a\nA -> a\nB -> B b", ask="useless").grade("B")
    assert report.findings[1].message.startswith("A is useless although it is generating and reachable")


def test_a_grammar_too_large_to_work_by_hand_is_refused():
    with pytest.raises(AssignmentError, match="the limit is 2,500"):
        exercise("symbols", "\n".join(f"{left} -> {'a ' * 900}" for left in "SAB"), ask="unit-pairs")
