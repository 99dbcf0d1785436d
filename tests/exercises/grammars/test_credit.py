"""Marks for grammars: what slips cost, that no guess pays, and that the reason adds up."""

import re
from itertools import product

import pytest
from hypothesis import assume, given, settings

from grader.exercises.loading import build_assignment
from grader.formal.grammar import Grammar, Rule
from grader.notation.grammars.writing import write_grammar
from tests.support.grammars import grammar, grammars, words_up_to
from tests.support.slips import repaired
from tests.support.tasks import codes, finding, language, named_mistakes, transform

GIVEN = "S -> a S b | A B\nA -> a A | ε\nB -> b c | A c"
RIGHT = grammar(
    "S -> U H | A B | V W | A W | c; H -> S V; A -> U A | a; B -> V W | A W | c; U -> a; V -> b; W -> c"
)
UNEQUAL = "S -> a S b | b T | T a\nT -> a T | b T | ε"
MATCHED = "S -> a S b | ε"


def lines(text):
    return text.replace("; ", "\n")


def causes(report):
    return [finding for finding in report.findings if finding.level == "location"]


def without(*rules):
    dropped = {rule for text in rules for rule in grammar(text).rules}
    assert dropped <= set(RIGHT.rules)
    return write_grammar(Grammar(RIGHT.start, tuple(rule for rule in RIGHT.rules if rule not in dropped)))


def test_one_lost_rule_costs_about_the_same_wherever_it_falls():
    task = transform(GIVEN)
    reports = [
        task.grade(write_grammar(Grammar(RIGHT.start, RIGHT.rules[:n] + RIGHT.rules[n + 1 :])))
        for n in range(14)
    ]
    scores = [report.score for report in reports if report.verdict == "incorrect"]
    assert len(scores) >= 10
    assert 0.7 <= min(scores) <= max(scores) <= min(0.9, min(scores) + 0.05)


def test_each_further_slip_costs_the_same_and_has_its_own_cause():
    slips = ["A -> U A", "W -> c", "S -> U H"]
    reports = [transform(GIVEN).grade(without(*slips[:count])) for count in (1, 2, 3)]
    costs = [round(90 - 100 * report.score) for report in reports]
    assert costs == pytest.approx([costs[0], 2 * costs[0], 3 * costs[0]], abs=3)
    assert sorted(named_mistakes(reports[2])) == ["helper-without-rules", "rule-lost", "rule-lost"]
    assert reports[1].score_reason.startswith("Two corrections would make this right: 90% less 2 × ")


def test_strictness_scales_the_cost_and_the_sample_marks_are_real_marks():
    scores = []
    for strictness in ("strict", "standard", "lenient"):
        task = transform(GIVEN, strictness=strictness)
        scores.append(task.grade(without("A -> U A")).score)
        assert task.sample_marks()[0].credit.score == pytest.approx(scores[-1], abs=0.02)
    assert scores[0] < scores[1] < scores[2]


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        (transform(GIVEN), without("A -> U A", "W -> c")),
        (transform("S -> x S y | A\nA -> z | ε"), "S -> X S Y | X Y; X -> x; Y -> y"),
        (transform("S -> a S b | A\nA -> c | ε"), "S -> a S b | a b | c"),
        (language(MATCHED), "S -> a S | S b | a | b | ε | a b a"),
    ],
)
def test_a_student_can_work_the_score_out_from_the_reason(task, answer):
    report = task.grade(lines(answer))
    sum_, result = re.search(r"([\d(][\d%()×+− less]*) = (\d+)%\.$", report.score_reason).groups()
    python = sum_.replace("%", "/100").replace("×", "*").replace("less", "-").replace("−", "-")
    assert int(result) == round(100 * report.score) == pytest.approx(100 * eval(python), abs=0.5)
    assert report.score > 0


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        (language(UNEQUAL), "S -> a S | b S | a | b"),
        (transform(UNEQUAL), "S -> S S | a | b"),
        (language("S -> a S | b S | a"), "S -> a S | b S | a | b"),  # One rule too many, and still a guess.
        (language(MATCHED), "S -> ε | a b | a a b b | a a a b b b"),
        (language(MATCHED), "S -> ε | a b | a a b b | Z; Z -> Z"),
        (transform(MATCHED), "S -> A B | A X; X -> Y B; Y -> A B; A -> a; B -> b"),
        (transform(GIVEN), f"{GIVEN} | b c c"),
        (transform(GIVEN), "S -> A X | A B; X -> S B; A -> a; B -> b"),
    ],
)
def test_no_guess_pays_or_is_given_a_cause(task, answer):
    report = task.grade(lines(answer))
    assert (report.verdict, report.score <= 0.1) == ("incorrect", True)
    assert report.score == 0 or not causes(report)


@pytest.mark.parametrize(
    "padding",
    [
        "S -> a a b b | a a a b b b | a a S b b | a a a S b b b",
        "P -> a Q | b; Q -> b P | a | a a | b b",
        "S -> T; T -> a T b | a b",
        "S -> a P b; P -> Q; Q -> R; R -> S",
        "S -> a Z | b Z | Z a; Z -> Z Z",
    ],
)
def test_padding_makes_no_correction_cheaper(padding):
    task, answer = language(MATCHED), "S -> a S b | a b"
    assert 0 < task.grade(lines(f"{answer}; {padding}")).score <= task.grade(answer).score


def test_deleting_the_offending_rules_is_not_most_of_a_conversion():
    report = transform("S -> A | b\nA -> a A | c | d", ["no-unit"]).grade("S -> b\nA -> a A | c | d")
    assert report.score <= 0.25
    assert named_mistakes(report) == ["unit-rule-not-replaced"]


def test_another_students_answer_to_a_personal_assignment_earns_little():
    personal = build_assignment({"title": "Own", "kind": "transform", "forms": ["cnf"], "generate": {}})
    own, other = (personal.with_variant(personal.draw_variant(7, number)) for number in (0, 1))
    report = own.grade(other.solve())
    assert report.score <= 0.25
    assert not named_mistakes(report)


def test_right_stages_for_some_other_grammar_earn_little():
    task, other = (
        build_assignment({"title": "T", "kind": "steps", "grammar": g})
        for g in (GIVEN, "S -> c S a | B\nB -> b B c | ε")
    )
    report = task.grade(other.solve())
    assert report.score <= 0.25
    assert "no later one earns more" in report.score_reason


@pytest.mark.parametrize(
    ("task", "answer", "least", "cause"),
    [
        (transform("S -> a S b | a b", ["gnf"]), "S -> a S B | a b; B -> b", 0.5, None),
        (transform(GIVEN), without().replace("H -> S V", "H -> S V1"), 0.7, "typo"),
        (transform(GIVEN), without().replace("W -> c", "W -> C"), 0.7, "typo"),
        (transform(GIVEN), without("B -> V W | A W | c"), 0.5, "rule-lost"),
        (
            transform(MATCHED, empty_word="keep"),
            "S -> A X | A B; X -> S B; A -> a; B -> b",
            0.7,
            "epsilon-lost",
        ),
        (
            language("S -> X C\nX -> a X b | ε\nC -> c C | ε"),
            "S -> a S b | C; C -> c C | ε",
            0.5,
            "nested-not-concatenated",
        ),
    ],
)
def test_a_small_slip_keeps_most_of_the_marks(task, answer, least, cause):
    report = task.grade(lines(answer))
    assert least <= report.score <= 0.9
    assert "repair" in codes(report)
    assert named_mistakes(report) == [cause] * bool(cause)


def test_the_cause_speaks_of_the_variable_that_the_repair_gives_a_rule():
    """B lacks a as well, but every word that needs it has another derivation."""
    given = "S -> A c | B c\nA -> B | b\nB -> a D\nD -> d | ε"
    report = transform(given, ["no-epsilon", "no-unit"]).grade(
        lines("S -> A c | B c; A -> a D | b; B -> a D; D -> d")
    )
    (cause,) = causes(report)
    variable = re.match(r"Add the rule `(\w+) -> a`\. With that", finding(report, "repair").message).group(1)
    assert f"`{variable}` lacks" in cause.message
    assert cause.lines == finding(report, "repair").lines


@pytest.mark.parametrize(
    ("task", "answer", "reason"),
    [
        (
            transform("S -> A c A\nA -> a A | ε", ["no-epsilon"]),
            "S -> A c A | A c | c A | c; A -> a A | a | ε",
            "One correction",
        ),
        (
            language("S -> a S b | A | B\nA -> a A | a\nB -> b B | b"),
            "S -> a S b | A | B; A -> a A | ε; B -> b B | ε",
            "Two corrections",
        ),
        (
            transform("S -> a S b | a S b b | ε", ["unambiguous"], length=8),
            "S -> a S b | T; T -> a S b b | ε",
            "One correction",
        ),
        (language("S -> a S b b | a b b"), "S -> a b b", "This answer has only finitely many words"),
    ],
)
def test_the_reason_is_the_one_that_a_teacher_would_give(task, answer, reason):
    assert task.grade(lines(answer)).score_reason.startswith(reason)


def test_a_guess_is_not_handed_a_solution():
    report = language("S -> 0 S 1 S | 1 S 0 S | ε").grade("S -> 0 S | 1 S | ε")
    assert "Once you have found" in finding(report, "repair").message


def test_giving_up_in_a_stage_earns_no_more_than_leaving_the_rest_blank():
    task = build_assignment({"title": "T", "kind": "steps", "grammar": GIVEN})
    first = task.solve().split("---")[0]
    blank, given_up = (task.grade(f"{first}---\n{second}\n---\n---\n") for second in ("", "S -> c"))
    assert given_up.score <= blank.score + 0.1


def test_stages_speak_of_no_marks_without_partial_credit():
    task = build_assignment({"title": "T", "kind": "steps", "grammar": GIVEN, "partial_credit": False})
    assert "%" not in task.grade(task.solve().split("---")[0] + "---\n---\n---\n").model_dump_json()


def single_edits(g):
    symbols = ("a", "b", *g.variables)
    yield from (tuple(rule for rule in g.rules if rule != gone) for gone in g.rules)
    rights = (right for length in range(3) for right in product(symbols, repeat=length))
    yield from ((*g.rules, Rule(left, right)) for right in rights for left in g.variables)


@settings(max_examples=25)
@given(grammars(variables="SA", max_rules=3), grammars(variables="SA", max_rules=1))
def test_brute_force_contradicts_no_repair(reference, slips):
    wanted = words_up_to(reference, 7)
    assume(wanted - {()} and len(reference.terminals) == 2)
    task = transform(write_grammar(reference), ["no-nongenerating"], length=8)
    text = write_grammar(Grammar(reference.start, (*reference.rules[:-1], *slips.rules)))
    report, answer = task.grade(text), task.standard.read(text).grammar
    assume(report.verdict == "incorrect" and answer.start == reference.start)
    if mended := repaired(answer, report):
        assert words_up_to(mended, 7) == wanted
    if report.language.equal is False and report.form.ok:
        candidates = (Grammar(answer.start, rules) for rules in single_edits(answer))
        right = (g for g in candidates if words_up_to(g, 4) == {w for w in wanted if len(w) <= 4})
        if any(task.grade(write_grammar(g)).verdict == "correct" for g in right if g.rules):
            assert "With that" in finding(report, "repair").message
