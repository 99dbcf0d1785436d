"""What a diagnosis must never do: change a verdict, fail, vary, or give a hidden grammar away."""

import subprocess
import sys

import pytest
from hypothesis import given, settings

from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.standard import Standard
from grader.exercises.report import FEEDBACK_LEVELS
from grader.formal.comparing.references import forget_references
from grader.notation.grammars.reading import GrammarReading
from grader.notation.grammars.writing import write_grammar
from tests.support.answers import LANGUAGES, slipped_answers
from tests.support.grammars import grammars, words_up_to
from tests.support.tasks import codes, finding, language, transform

WRONG = "S -> X R | X Y\nR -> Y S\nX -> x\nY -> y"
GRADE_ALL = """
from itertools import islice
from grader.notation.grammars.writing import write_grammar
from tests.support.answers import slipped_answers
from tests.support.tasks import transform

for attempt in islice(slipped_answers(each=1), 1, 14):
    task = transform(write_grammar(attempt.reference), attempt.forms or ["cnf"], length=8)
    print(task.grade(write_grammar(attempt.answer)).model_dump_json())
"""


def without_findings(report):
    return report.model_copy(update={"findings": []})


@settings(max_examples=40)
@given(grammars().filter(lambda g: words_up_to(g, 3) - {()}), grammars())
def test_the_verdict_is_the_same_with_any_effort(reference, answer):
    standard = Standard(reference, ("cnf", "no-useless"), "either", length=6, given=(reference,), effort=0.05)
    none, little, full = (
        mark_grammar(GrammarReading(answer, {}, ()), standard, effort=effort) for effort in (0, 0.002, 0.2)
    )
    assert none.summary == little.summary == full.summary
    assert none.verdict == little.verdict == full.verdict
    assert all(finding.level not in ("location", "repair") for finding in none.findings)
    assert sum(finding.level == "location" for finding in full.findings) <= 3


def test_a_step_that_fails_is_logged_and_costs_only_its_finding(monkeypatch, caplog):
    sound = transform().grade(WRONG)
    monkeypatch.setattr("grader.exercises.grammars.diagnosis.causes", lambda *_: 1 / 0)
    report = transform().grade(WRONG)
    assert without_findings(report) == without_findings(sound)
    assert ("typo" in codes(sound), "typo" in codes(report)) == (True, False)
    assert finding(report, "extra-word") == finding(sound, "extra-word")
    assert "ZeroDivisionError" in caplog.text
    caplog.clear()


def test_a_search_that_fails_gives_no_score(monkeypatch):
    monkeypatch.setattr("grader.exercises.grammars.diagnosis.find_repair", lambda case: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        transform().grade(WRONG)


def test_reports_do_not_depend_on_the_hash_seed(monkeypatch):
    outputs = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(subprocess.run([sys.executable, "-c", GRADE_ALL], capture_output=True, check=True).stdout)
    (output,) = outputs
    assert b'"code":"repair"' in output


def test_reports_do_not_depend_on_what_was_graded_before():
    forget_references()
    first = transform().grade(WRONG)
    transform().grade("S -> X R | X Y\nR -> S Y\nX -> x\nY -> y")
    assert transform().grade(WRONG) == first


def test_a_large_answer_still_gets_its_counterexample_drawn():
    padding = "\n".join(f"P{n} -> X P{n + 1}" for n in range(1500))
    report = transform().grade(f"{WRONG}\n{padding}\nP1500 -> x")
    assert codes(report) == ["missing-word", "extra-word"]
    assert all(finding.exhibits for finding in report.findings)


@pytest.mark.parametrize("name", ["a^n b^n", "palindromes", "balanced brackets", "prefix expressions"])
def test_short_of_a_repair_feedback_is_the_same_for_any_hidden_grammar_of_the_language(name):
    one, other = (language(write_grammar(reference), length=8) for reference in LANGUAGES[name])
    wrong = 0
    for attempt in (a for a in slipped_answers(each=3) if a.language == name and not a.forms):
        reports = [task.grade(write_grammar(attempt.answer)).shown_at("location") for task in (one, other)]
        if reports[0].verdict == "incorrect":
            assert (reports[0].summary, reports[0].findings) == (reports[1].summary, reports[1].findings)
            wrong += 1
    assert wrong >= 4


@pytest.mark.parametrize("level", FEEDBACK_LEVELS[1:])
@pytest.mark.parametrize("answer", ["S -> z", "S -> x S x | z", "S -> y S x | z", "S -> x y z x | z"])
def test_a_repair_never_spells_out_a_hidden_rule(answer, level):
    report = language("Q7 -> x Q7 y | z").grade(answer)
    assert finding(report, "repair").exhibits == []
    seen = report.shown_at(level).model_dump_json()
    assert "Q7" not in seen
    assert "x S y" not in seen


def test_a_repair_in_the_students_own_terms_is_shown_though_the_reference_is_hidden():
    report = language("Q7 -> x Q7 y | z").grade("S -> x T | z\nT -> S x")
    assert finding(report, "repair").message.startswith("Change `T -> S x` to `T -> S y`.")
