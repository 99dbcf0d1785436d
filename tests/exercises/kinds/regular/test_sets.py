"""`regular` with the language as a set, against predicates written in Python."""

import re
from itertools import product

import pytest

from grader.exercises.given_language import GivenLanguage
from grader.exercises.loading import build_assignment

WORDS = ["".join(word) for length in range(9) for word in product("ab", repeat=length)]


def regular(text, answer="regex"):
    return build_assignment({"title": "T", "kind": "regular", "set": text, "answer": answer})


@pytest.fixture
def nothing_compiles(monkeypatch):
    compiled = GivenLanguage.automaton.func
    monkeypatch.setattr(
        GivenLanguage, "automaton", property(lambda self: None if self.key == "set" else compiled(self))
    )
    monkeypatch.setattr("grader.formal.sets.comparison.grammar_of_set", lambda _: None)


@pytest.mark.parametrize(
    ("text", "has"),
    [
        ("{ w in {a,b}* | #a(w) mod 3 = 1 }", lambda w: w.count("a") % 3 == 1),
        ("{ x y x^R | x in {a,b}+, y in {a,b}* }", lambda w: len(w) > 1 and w[0] == w[-1]),
        ("{ a^n b^m | n * m >= 2 }", lambda w: "ba" not in w and w.count("a") * w.count("b") >= 2),
    ],
)
def test_the_model_answer_has_the_sets_words(text, has):
    task = regular(text)
    pattern = re.compile(task.solve().replace("^+", "{1,}").replace("+", "|").replace("ε", "()"))
    assert list(filter(pattern.fullmatch, WORDS)) == list(filter(has, WORDS))
    assert task.grade(task.solve()).verdict == "correct"
    assert not any(shown.type == "automaton" for shown in task.task().exhibits)


@pytest.mark.usefixtures("nothing_compiles")
def test_a_learnt_automaton_proves_nothing():
    task = regular("{ a^(2n) | n >= 1 }")
    right, wrong = task.grade("aa(aa)*"), task.grade("(aa)*")
    assert (right.verdict, right.language.proved) == ("correct", False)
    assert f"up to length {right.language.checked_length}, not proved" in right.summary
    assert (wrong.verdict, wrong.language.extra) == ("incorrect", [])
    assert "not proved" in task.concerns()[0].message


@pytest.mark.usefixtures("nothing_compiles")
def test_an_answer_that_knows_more_than_the_learnt_automaton_is_not_called_wrong(monkeypatch):
    assert regular("{ a^n | n != 300 }").concerns()[0].severity == "error"
    monkeypatch.setattr("grader.formal.pumping.scale.Scale.horizon", lambda *_: 0)
    assert regular("{ a^n | n != 300 }").grade("(a+ε)^{299} + a^{301}a*").verdict == "undecided"


@pytest.mark.parametrize("text", ["{ a^n b^n | n >= 0 }", "{ w w | w in {a,b}* }", "{ a^n | n is prime }"])
def test_a_set_that_is_not_regular_is_an_error_for_the_author(text):
    (concern,) = regular(text, "dfa").concerns()
    assert (concern.severity, "found no automaton" in concern.message) == ("error", True)
