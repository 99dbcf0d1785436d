"""The kind `pumping`: verdicts, the explanation of each trap, and marks."""

import pytest

from tests.support.pumping import PREDICATES, pumping
from tests.support.tasks import codes

EQUAL, MORE, UNEQUAL = "{ a^n b^n | n >= 0 }", "{ a^i b^j | i > j }", "{ a^i b^j | i != j }"
RISING, COPIES = "{ a^i b^j c^k | i <= j <= k }", "{ w w | w in {a,b}* }"
PRIMES = "{ a^n | n is prime }"
REGULAR, FREE = "regular", "context-free"


def report_on(language, lemma, word, counts):
    return pumping(language, lemma).grade(f"word: {word}\npump: {counts}")


@pytest.mark.parametrize(
    ("language", "lemma", "word", "counts"),
    [
        (EQUAL, REGULAR, "a^p b^p", "0"),
        (EQUAL, REGULAR, "a^(p+100) b^(p+100)", "p"),
        (UNEQUAL, REGULAR, "a^p b^(p+p!)", "1 + p!/|y|"),
        (UNEQUAL, REGULAR, "a^(p!) b^((p+1)!)", "1 + p*p!/|y|"),
        (PRIMES, REGULAR, "a^q, where q is the first prime above p", "q + 1"),
        (PRIMES, FREE, "a^(the first prime above p+1)", "|uxz|"),
        ("{ a^(n!) | n >= 1 }", REGULAR, "a^(p!)", "2"),
        ("{ a^(3^n) | n >= 1 }", FREE, "a^(3^p)", "2"),
        ("{ a^(2^n) | n >= 5 }", REGULAR, "a^(2^(p+5))", "2"),
        ("{ a^(n!) | n >= 1 }", FREE, "a^((p+1)!)", "2"),
        ("{ a^(2^n) | n >= 0 }", FREE, "a^(2^p)", "2"),
        ("{ a^n b^n | n >= 12 }", REGULAR, "a^p b^p\nassume p >= 12", "2"),
        ("{ a^n b^n c^n | n mod 11 = 0 }", FREE, "a^(11p) b^(11p) c^(11p)", "2"),
        (COPIES, FREE, "a^p b^p a^p b^p", "0"),
        (COPIES, REGULAR, "a^p b a^p b", "2"),
    ],
)
def test_a_right_argument_is_checked_and_not_called_proved(language, lemma, word, counts):
    report = report_on(language, lemma, word, counts)
    assert report.verdict == "correct", report.summary
    assert "not proved" in report.summary


@pytest.mark.parametrize(
    ("language", "lemma", "word", "counts"),
    [
        ("{ a^n b^n | n <= 20 }", REGULAR, "a^p b^p", "2"),
        ("{ a^(n^2) | n <= 40 }", REGULAR, "a^(p^2)", "2"),
        ("{ a^n b^n c^n | n <= 5*5*5 }", FREE, "a^p b^p c^p", "2"),
        ("{ a^i b^j | i mod 11 = j mod 11 }", REGULAR, "a^p b^p", "2"),
        ("({ a^(5n) | n >= 0 } ∩ { a^(7n) | n >= 0 }) ∪ { b^(n^2) | n >= 0 }", REGULAR, "a^(35p)", "2"),
        ("{ a^i b^j c^(k^2) | i mod 101 = j mod 101 }", REGULAR, "a^p b^p", "0, 2"),
        ("{ a^i b^j c^k d^(n^2) | i = j, j mod 13 = k mod 13 }", FREE, "a^p b^p c^p", "0, 2"),
        ("{ a^n b^(9n) c^(k^2) | n >= 0 }", FREE, "a^p b^(9p)", "2"),
        ("{ a^i b^j c^(k^2) | i = j or i > j + 50 }", REGULAR, "a^p b^p", "2"),
        ("{ a^i b^j c^k | i = j, (j = k or k > j + 6) }", FREE, "a^p b^p c^p", "0"),
        (COPIES, FREE, "a^p b^8 a^p b^8", "2"),
        (COPIES, FREE, "(a^p bbababababababbb)^2", "0, 2"),
        ("{ w in {a,b}* | #a(w) = #b(w) }", REGULAR, "(a^40 b^40)^p", "2"),
        (EQUAL, REGULAR, "a^(100-p) b^(100-p)", "2"),
        (UNEQUAL, REGULAR, "a^p b^(p+840)", "1 + 840/|y|"),
        (PRIMES, REGULAR, "a^(the first prime above p)", "3, 4, 5"),
        (PRIMES, FREE, "a^(the first prime above p)", "0, 5, 6"),
        (PRIMES, REGULAR, "a^(p^2+p+41)", "|w| + 1"),
    ],
)
def test_an_argument_that_holds_only_for_small_p_is_incorrect(language, lemma, word, counts):
    assert report_on(language, lemma, word, counts).verdict == "incorrect"


@pytest.mark.parametrize(
    ("language", "word", "counts"),
    [
        (EQUAL, "a^(p^p) b^(p^p)", "2"),
        (EQUAL, "a^p b^p", "9^9^9^9"),
        ("{ a^(n^2) | n <= 100000 }", "a^(p^2)", "2"),
        (UNEQUAL, "a^(p!) b^(p!+840)", "1 + 840/|y|"),
    ],
)
def test_an_argument_that_cannot_be_played_far_enough_is_undecided(language, word, counts):
    assert report_on(language, REGULAR, word, counts).verdict == "undecided"


@pytest.mark.parametrize(
    ("language", "lemma", "word", "counts", "trap", "score"),
    [
        (EQUAL, REGULAR, "a^9 b^9", "2", "word-of-fixed-length", 0),
        (EQUAL, REGULAR, "a^p b^(p+1)", "2", "word-not-in-language", 0.5),
        (EQUAL, REGULAR, "a^(p-2) b^(p-2)", "2", "word-too-short", 0.9),
        (EQUAL, REGULAR, "a^(p/2) b^(p/2)", "2", "not-a-whole-number", 0),
        (EQUAL, REGULAR, "a^p b^p", "1", "pumped-once", 0.5),
        (EQUAL, REGULAR, "a^p a^0 b^0 b^p b^0", "1", "pumped-once", 0.5),
        ("{ a^n b^n | n >= 5 }", REGULAR, "a^p b^p", "2", "word-not-in-language", 0.9),
        ("{ a^n b^n | n >= 50 }", REGULAR, "a^p b^p", "2", "word-not-in-language", 0.5),
        (UNEQUAL, REGULAR, "a^(p!) b^((p+1)!)", "2", "pumped-too-little", 0.5),
        (MORE, REGULAR, "a^(2p) b^p", "0", "word-can-be-pumped", 0.5),
        (MORE, REGULAR, "a^(p+1) b^p", "2", "pumped-wrong-way", 0.5),
        ("{ a^i b^j | i <= j }", REGULAR, "a^p b^p", "0", "pumped-wrong-way", 0.5),
        (MORE, REGULAR, "a^p", "2", "word-can-be-pumped", 0),
        ("{ w in {a,b}* | #a(w) = #b(w) }", REGULAR, "(ab)^p", "2", "word-can-be-pumped", 0),
        (RISING, FREE, "a^p b^p c^p", "2", "pumped-one-way-only", 0.6),
        (PRIMES, REGULAR, "a^(the first prime above p)", "2", "pumped-too-little", 0.5),
        (COPIES, FREE, "a^p b a^p b", "2", "parts-pumped-in-step", 0.42),
        ("{ a^(n^2) | n >= 0 }", REGULAR, "a^p", "2", "word-not-in-language", 0),
    ],
)
def test_each_trap_is_named_and_priced(language, lemma, word, counts, trap, score):
    report = report_on(language, lemma, word, counts)
    assert (report.verdict, report.score) == ("incorrect", score)
    assert trap in codes(report)
    assert "repair" in codes(report) or not score


@pytest.mark.parametrize(
    ("language", "word", "advice"),
    [("{ a^n b^n | n >= 5 }", "a^p b^p", "assume p >= 5"), (PRIMES, "a^p", "q = the first prime above p")],
)
def test_a_student_is_told_how_to_say_what_they_mean(language, word, advice):
    (finding,) = report_on(language, REGULAR, word, "2").shown_at("counterexamples").findings
    assert advice in finding.message


def test_the_split_that_is_drawn_is_allowed_and_really_survives():
    report = report_on(COPIES, FREE, "a^p b a^p b", "0, 2").shown_at("counterexamples")
    table = report.findings[0].exhibits[0]
    assert table.header[1:6] == list("uvxyz")
    word, down, up = (["" if cell == "ε" else cell for cell in row[1:6]] for row in table.rows)
    assert "".join(word) == "aaabaaab"
    assert len("".join(word[1:4])) <= 3
    assert [len("".join(row)) for row in (down, up)] == [6, 10]
    assert all(PREDICATES[COPIES]("".join(row)) for row in (down, up))
    assert "repair" not in codes(report)


def test_the_worked_solution_has_a_case_for_each_place_with_the_count_that_suits_it():
    _, *cases, _ = pumping(RISING, FREE).working()
    assert {case.title.removeprefix("v and y lie "): case.explanation[5:10] for case in cases} == {
        "in aᵖ": "i = 2",
        "across aᵖ and bᵖ": "i = 2",
        "in bᵖ": "i = 0",
        "across bᵖ and cᵖ": "i = 0",
        "in cᵖ": "i = 0",
    }


@pytest.mark.parametrize(
    ("language", "lemma", "keys", "message"),
    [
        ("{ a^n | n mod 3 = 0 }", REGULAR, {}, "is regular"),
        (EQUAL, FREE, {}, "is context-free"),
        (EQUAL, REGULAR, {"solution": "word: a^p\npump: 2"}, "graded incorrect"),
        (EQUAL, REGULAR, {"solution": "no idea"}, "graded unreadable"),
    ],
)
def test_an_author_is_told_when_the_task_cannot_be_done(language, lemma, keys, message):
    (concern,) = pumping(language, lemma, **keys).concerns()
    assert concern.severity == "error"
    assert message in concern.message


def test_a_preview_shows_the_word_and_not_whether_it_is_right():
    assert pumping(EQUAL).preview("w = a^{n+2}b, i = 1").summary == "For p = 3, your word is a⁵b."
