import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.exercises.assignment import AssignmentError
from grader.exercises.grammars.standard import Standard
from grader.formal.comparing.comparison import Comparison
from grader.formal.parsing.ambiguity import Ambiguity
from grader.notation.grammars.writing import write_grammar
from tests.support.grammars import grammars, words_up_to
from tests.support.tasks import language, transform

NESTED = "S -> x S y | ε"
WITHOUT_EMPTY = "S -> X Y | X R\nR -> S Y\nX -> x\nY -> y"
WITH_EMPTY = "N -> X Y | X R | ε\n" + WITHOUT_EMPTY


def messages(assignment, severity):
    return " ".join(concern.message for concern in assignment.concerns() if concern.severity == severity)


@pytest.mark.parametrize(
    ("empty_word", "kept", "lost"),
    [(None, "correct", "correct"), ("keep", "correct", "incorrect"), ("drop", "incorrect", "correct")],
)
def test_the_conventions_for_the_empty_word(empty_word, kept, lost):
    assignment = transform(empty_word=empty_word)
    assert (assignment.grade(WITH_EMPTY).verdict, assignment.grade(WITHOUT_EMPTY).verdict) == (kept, lost)


@pytest.mark.parametrize("empty_word", ["either", "keep", "drop"])
def test_the_empty_word_is_never_gained(empty_word):
    assert transform("S -> x S y | x y", empty_word=empty_word).grade(WITH_EMPTY).language.extra == []


def test_without_an_epsilon_free_form_the_empty_word_must_stay():
    assert language(NESTED).grade(WITHOUT_EMPTY).language.missing == []


def test_start_on_right_is_announced_and_enforced():
    assignment = transform(start_on_right=False)
    assert "The start variable is on no right side." in assignment.task().rules
    assert [(v.line, v.rule) for v in assignment.grade(WITHOUT_EMPTY).form.violations] == [(2, "R -> S Y")]


def test_one_report_shows_both_sorts_of_fault():
    report = transform().grade("S -> X Y\nX -> x\nY -> y | y y y")
    assert (report.language.missing, report.language.extra) == (list("xxyy"), list("xyyy"))
    (violation,) = report.form.violations
    assert violation.line == 3
    assert "not alone" in violation.message
    assert "3 symbols" in violation.message
    assert {"missing-word", "extra-word"} <= {finding.code for finding in report.findings}


def test_a_long_list_of_violations_is_cut_short_and_counted():
    report = language("S -> x S | x", forms=["no-unit"]).grade(
        "\n".join(f"A{n} -> A{n + 1}" for n in range(1_000)) + "\nA1000 -> x A0 | x"
    )
    assert len(report.form.violations) == 50
    assert "1,000 rules" in report.summary
    assert "more-violations" in [finding.code for finding in report.findings]


def test_credit_rises_with_the_form_work():
    assignment = transform("S -> x S y | A\nA -> z | ε")
    answers = [
        "T -> x T y | B\nB -> z | ε",
        "S -> x S y | x y | A\nA -> z",
        "S -> x S y | x y | z",
        "S -> X S Y | X Y | z\nX -> x\nY -> y",
    ]
    scores = [assignment.grade(answer).score for answer in answers]
    assert scores == sorted(set(scores))
    assert scores[0] == 0
    assert scores[-1] < 1


def test_credit_rises_with_the_words_that_agree():
    assignment = language("S -> x S | y S | z S | ε")
    less, more = (assignment.grade(a) for a in ("S -> x S | ε", "S -> x S | y S | z S | x | y | z"))
    assert 0 < less.score < more.score < 1
    assert more.score_reason.endswith(f"{more.score:.0%}.")


@pytest.mark.parametrize(
    ("assignment", "answer"),
    [
        (transform(), NESTED),
        (transform(forms=["no-unit"], empty_word="drop"), NESTED),
        (transform(forms=["no-unit"], empty_word="drop"), "T -> x T y | ε\nU -> x"),
        (transform("S -> x S | y"), "S -> y"),
        (transform("S -> x S | y"), "S -> y\nA -> x"),
        (language("S -> x y", forms=["cnf"]), "S -> x y"),
    ],
)
def test_no_work_earns_a_tenth_at_most(assignment, answer):
    assert assignment.grade(answer).score <= 0.1


def test_partial_credit_can_be_switched_off():
    assert transform(partial_credit=False).grade("S -> x S y | x y").score == 0


def test_an_ambiguous_answer_gets_both_trees():
    report = transform("S -> S S | x", ["unambiguous"]).grade("S -> x | x T\nT -> S | x x")
    (finding,) = [finding for finding in report.findings if finding.code == "ambiguous"]
    one, other = finding.exhibits
    assert report.verdict == "incorrect"
    assert "`xxx`" in finding.message
    assert one.nodes != other.nodes
    assert report.form.violations[0].line == 2


def test_an_unfinished_search_for_ambiguity_is_undecided(monkeypatch):
    monkeypatch.setattr("grader.formal.parsing.ambiguity.find_ambiguity", lambda *_: Ambiguity(None, None, 9))
    report = transform("S -> S S | x", ["unambiguous"]).grade("S -> x S | x")
    assert (report.verdict, report.form) == ("undecided", None)


def test_an_unfinished_comparison_is_undecided_unless_the_form_is_wrong(monkeypatch):
    monkeypatch.setattr(Standard, "compare", lambda *_: Comparison(None, False, 7))
    assert transform().grade(WITH_EMPTY).verdict == "undecided"
    assert transform().grade("S -> x S y | x y").verdict == "incorrect"


def test_without_a_proof_the_summary_names_the_length(monkeypatch):
    monkeypatch.setattr(Standard, "compare", lambda *_: Comparison(True, False, 31))
    summary = transform().grade(WITH_EMPTY).summary
    assert "checked for every length up to 31" in summary
    assert not any(claim in summary for claim in ("equivalent", "exactly", "proved"))


def test_a_hidden_reference_stays_hidden():
    assignment = language("Q7 -> x Q7 y | ε")
    seen = [assignment.task(), assignment.grade("S -> x S | y"), assignment.preview("S -> x")]
    assert not any("Q7" in value.model_dump_json() for value in seen)


def test_a_word_is_tried_on_the_students_own_grammar():
    assert transform().try_word("S -> y S | x", "yyx").exhibits
    assert "does not derive xy" in transform().try_word("S -> y S | x", "xy").summary


@settings(max_examples=25)
@given(
    grammars(variables="SAB").filter(lambda g: words_up_to(g, 4) - {()} and all(g.rules_of.values())),
    st.sampled_from([["cnf"], ["gnf"], ["no-epsilon"], ["no-unit", "no-useless"], ["no-left-recursion"]]),
    st.sampled_from(["either", "keep", "drop"]),
    st.booleans(),
)
def test_model_answers_are_correct(g, forms, empty_word, start_on_right):
    assignment = transform(
        write_grammar(g), forms, empty_word=empty_word, start_on_right=start_on_right, length=6
    )
    assert assignment.grade(assignment.solve()).verdict == "correct"


@pytest.mark.parametrize(
    "forms",
    [
        ["right-linear"],
        ["left-linear"],
        ["left-linear", "no-epsilon", "no-unit", "no-useless", "no-start-on-right"],
        ["right-linear", "gnf"],
        ["s-grammar"],
        ["unambiguous", "cnf"],
    ],
)
def test_a_plainly_regular_grammar_is_solved_through_its_automaton(forms):
    assignment = transform("S -> A B z\nA -> A x | ε\nB -> x B | y B | y", forms)
    assert assignment.concerns() == []
    assert assignment.working()[-1].exhibits


def test_a_solution_is_needed_where_none_can_be_computed():
    keys = {"grammar": "S -> S S | x S y | ε", "forms": ["unambiguous"]}
    with pytest.raises(AssignmentError, match="key solution"):
        transform(**keys).solve()
    assert "key solution" in messages(transform(**keys), "error")
    assert "cannot derive xyxy" in messages(transform(**keys, solution=NESTED), "error")
    assert transform(**keys, solution="S -> x S y S | ε").concerns() == []


def test_concerns_about_the_reference():
    assert "no word at all" in messages(transform("S -> x S"), "error")
    assert "only ε" in messages(transform("S -> ε", empty_word="drop"), "error")
    assert "already meets" in messages(transform(WITHOUT_EMPTY), "warning")


def test_a_reference_that_cannot_reach_the_length_says_which_it_can(monkeypatch):
    monkeypatch.setattr("grader.exercises.grammars.model_answer.reachable_length", lambda *_: 9)
    assert "Set length = 9" in messages(language(NESTED), "error")
