"""The kind `classify`: each class needs its evidence, and a guess earns nothing."""

import pytest

from grader.notation.errors import NotationError
from grader.notation.pumping.classifications import read_classification
from tests.support.pumping import classify
from tests.support.tasks import codes

EVEN, EQUAL = "{ w in {a,b}* | #a(w) mod 2 = 0 }", "{ a^n b^n | n >= 0 }"
THREE, DISGUISED = "{ a^n b^n c^n | n >= 0 }", "{ w in {a,b}+ | #ab(w) = #ba(w) }"
GRAMMAR, ARGUMENT = "S -> a S b | ε", "word: a^p b^p\npump: 2"
SAME_ENDS = "a + b + a(a+b)*a + b(a+b)*b"
EVEN_IN_JFLAP = (
    '<?xml version="1.0"?><structure><type>fa</type><state id="0"><initial/><final/></state><state id="1"/>'
    + "".join(
        f"<transition><from>{source}</from><to>{target}</to><read>{symbol}</read></transition>"
        for source, symbol, target in ("0a1", "1a0", "0b0", "1b1")
    )
    + "</structure>"
)


def answer(*parts):
    return "\n---\n".join(parts)


@pytest.mark.parametrize(
    ("language", "text", "how_far"),
    [
        (EVEN, answer("regular", "(b+ab*a)*"), "exactly the right words"),
        (EVEN, answer("Regular.", "start: p\nfinal: p\np -a-> q\nq -a-> p\np -b-> p\nq -b-> q"), "exactly"),
        (EVEN, answer("regular", EVEN_IN_JFLAP), "exactly the right words"),
        (DISGUISED, f"L is regular\n{SAME_ENDS}", "not proved"),
        (EQUAL, answer("context-free", GRAMMAR, ARGUMENT), "not proved for all"),
        (EQUAL, answer("CFL, but not regular", ARGUMENT, GRAMMAR), "not proved for all"),
        (EQUAL, f"context free\n{GRAMMAR}\n{ARGUMENT}", "not proved for all"),
        (EQUAL, f"context-free\n{GRAMMAR}\nChoose w = a^p b^p and pump down", "not proved for all"),
        (EQUAL, answer("context-free", f"// s = a^n b^n\n{GRAMMAR}", "w = a^p b^p, i = 0"), "not proved"),
        (THREE, answer("not context-free", "word: a^p b^p c^p\npump: 0"), "not proved for all"),
    ],
)
def test_right_evidence_is_correct_and_the_report_says_how_far_it_was_checked(language, text, how_far):
    report = classify(language).grade(text)
    assert report.verdict == "correct", report.summary
    assert how_far in report.summary


@pytest.mark.parametrize(
    ("language", "text", "code"),
    [
        (EVEN, "regular", "evidence-missing"),
        (EQUAL, answer("context-free", "", ""), "evidence-missing"),
        (
            EVEN,
            answer("context-free", "S -> b S | a B a S | ε\nB -> b B | ε", "word: a^(2p)\npump: 2"),
            "wrong-class",
        ),
        (EQUAL, answer("neither", ARGUMENT), "wrong-class"),
        (EQUAL, answer("regular", "a*b*"), "wrong-class"),
        (
            THREE,
            answer("context-free", "S -> a S c | B\nB -> b B | ε", "word: a^p b^p c^p\npump: 2"),
            "wrong-class",
        ),
        (
            "{ x y x^R | x, y in {a,b}* }",
            answer("context-free", "S -> a S | b S | ε", ARGUMENT),
            "wrong-class",
        ),
    ],
)
def test_a_bare_or_a_wrong_class_earns_nothing(language, text, code):
    report = classify(language).grade(text)
    assert (report.verdict, report.score) == ("incorrect", 0)
    assert code in codes(report)


def test_each_part_earns_its_half_and_is_pointed_at_by_its_own_lines():
    assignment = classify(EQUAL)
    assert assignment.grade(answer("context-free", GRAMMAR)).score == 0.5
    report = assignment.grade(answer("context-free", GRAMMAR, "word: a^p b^p\npump: 1"))
    assert report.score == 0.75
    assert [finding.lines for finding in report.findings if finding.code == "repair"] == [[6]]
    assert assignment.grade(answer("context-free", GRAMMAR, "word: a^p b^p\npump: ?")).summary.startswith(
        "Line 6"
    )


def test_an_expression_that_agrees_on_all_short_words_is_refuted_by_a_long_one():
    squares = "+".join("a" * (n * n) for n in range(1, 10))
    report = classify("{ a^(n^2) | n >= 1 }").grade(answer("regular", squares))
    assert report.verdict == "incorrect"
    assert len(report.language.missing) == 144


def test_a_grammar_that_agrees_on_all_short_words_is_not_correct():
    grammar = "S -> " + " | ".join("a" * n + "b" * n + "c" * n or "ε" for n in range(23))
    report = classify(THREE).grade(answer("context-free", grammar, "word: a^p b^p c^p\npump: 2"))
    assert report.verdict == "incorrect"
    assert len(report.language.missing) >= 69


def test_a_slip_earns_partial_credit_where_the_set_does_not_compile():
    report = classify(DISGUISED).grade(answer("regular", SAME_ENDS.replace("*b", "*a")))
    assert report.score >= 0.5
    assert "repair" in codes(report)


def test_with_no_model_answer_the_author_is_warned_and_no_expression_is_correct():
    assignment = classify("{ a^n | not n is prime }")
    assert [concern.severity for concern in assignment.concerns()] == ["warning"]
    no_small_factor = "ε + a + " + " + ".join(f"{'a' * 2 * n}({'a' * n})*" for n in (2, 3, 5, 7))
    assert assignment.grade(answer("regular", no_small_factor)).verdict != "correct"


@pytest.mark.parametrize("language", [EVEN, EQUAL, THREE])
def test_a_model_answer_is_computed_for_each_class(language):
    assignment = classify(language)
    assert assignment.concerns() == []
    assert len(assignment.working()) > 1


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("not regular\n---\nword: a^p", "leaves two classes", 1),
        ("\nregular or context-free", "the class alone", 2),
        ("neither\n---\nS -> a\n---\nword: a^p", "one part", 4),
    ],
)
def test_an_unclear_answer_is_sent_back(text, cause, line):
    with pytest.raises(NotationError, match=cause) as raised:
        read_classification(text)
    assert raised.value.line == line
