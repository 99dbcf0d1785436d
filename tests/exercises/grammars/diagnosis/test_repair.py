from random import Random

import pytest

from grader.formal.comparing.comparison import Comparison, compare
from grader.formal.forms import has_forms
from grader.notation.grammars.writing import write_grammar
from tests.support.answers import LANGUAGES
from tests.support.grammars import words_up_to
from tests.support.slips import CNF_STYLES, SLIPS, repaired, slipped
from tests.support.tasks import codes, finding, language, transform

NESTED = "S -> a S b | c"


@pytest.mark.parametrize("kind", SLIPS)
def test_a_slip_is_repaired_and_an_oracle_agrees(kind):
    random, repairs = Random(0), 0
    for name in ("a^n b^n", "palindromes", "contains aba"):
        given = LANGUAGES[name][0]
        task = transform(write_grammar(given))
        for convert in CNF_STYLES.values():
            text = write_grammar(slipped(convert(given), kind, random))
            if (report := task.grade(text)).verdict == "incorrect":
                mended = repaired(task.standard.read(text).grammar, report)
                assert words_up_to(mended, 6) - {()} == words_up_to(given, 6) - {()}
                assert has_forms(mended, ["cnf"])
                repairs += 1
    assert repairs >= 8


@pytest.mark.parametrize(
    ("given", "forms", "answer", "advice", "line"),
    [
        (NESTED, ["cnf"], "S -> A X; X -> S B; A -> a; B -> b; Z -> c", "`S -> c`", None),
        (NESTED, ["cnf"], "S -> A X | c; X -> S B; A -> a; B -> b | c", "Remove the rule `B -> c`.", 4),
        (NESTED, ["cnf"], "S -> A X | c; X -> S b; A -> a; B -> b", "Change `X -> S b` to `X -> S B`.", 2),
        (NESTED, ["gnf"], "S -> a S B | c; B -> a", "Change `B -> a` to `B -> b`.", 2),
        (NESTED, ["no-unit"], "S -> c | b a a S", "Change `S -> b a a S` to `S -> a S b`.", 1),
        ("S -> a S | b", ["right-linear"], "S -> a S", "Add the rule `S -> b`.", 1),
        ("S -> S S | a", ["unambiguous"], "S -> a | a S | a a", "Remove the rule `S -> a a`.", 1),
        # Adding A -> b would do as well, but A would no longer mean what it did.
        (
            "S -> a A B b; A -> a A | ε; B -> b B | ε",
            ["cnf"],
            "S -> X P | X Q | X Y; P -> A R; R -> B Y; Q -> A Y; A -> X A | a; B -> Y B | b; X -> a; Y -> b",
            "Add the rule `S -> X R`.",
            1,
        ),
    ],
)
def test_the_repair_is_the_natural_one(given, forms, answer, advice, line):
    found = finding(transform(given.replace("; ", "\n"), forms).grade(answer.replace("; ", "\n")), "repair")
    assert advice in found.message
    assert "has the right form and is proved" in found.message
    assert line is None or found.lines == [line]


def test_a_repair_of_the_language_says_when_faults_of_form_remain():
    message = finding(transform(NESTED).grade("S -> a S b | T\nT -> c | b"), "repair").message
    assert message.startswith("Remove the rule `T -> b`.")
    assert "form still needs work" in message


def test_a_long_rule_that_was_lost_comes_back_in_the_asked_form():
    task, answer = transform("S -> a b | b a | a b b a"), "S -> A B | B A\nA -> a\nB -> b"
    mended = repaired(task.standard.read(answer).grammar, task.grade(answer))
    assert words_up_to(mended, 6) == {tuple("ab"), tuple("ba"), tuple("abba")}
    assert has_forms(mended, ["cnf"])


def test_an_edit_that_is_right_only_on_short_words_is_no_repair():
    task = transform("S -> A | B\nA -> a A | a\nB -> " + "b " * 14, ["no-unit"])
    assert "repair" not in codes(task.grade("S -> a S"))


def test_a_repair_without_a_proof_names_the_length(monkeypatch):
    def unproved(*arguments, **options):
        comparison = compare(*arguments, **options)
        return Comparison(True, False, 23) if comparison.equal else comparison

    monkeypatch.setattr("grader.exercises.grammars.standard.compare", unproved)
    message = finding(language(NESTED).grade("T -> a T b | c | b"), "repair").message
    assert "derives the right words up to length 23" in message
    assert "proved" not in message


def test_the_place_gives_way_to_the_repair():
    report = language(NESTED).grade("S -> a S b | c\nS -> b")
    assert codes(report.shown_at("location")) == ["faulty-rule", "extra-word"]
    assert codes(report.shown_at("repair")) == ["repair", "extra-word"]
