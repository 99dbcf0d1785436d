"""The kind `turing`: verdicts, what a report shows, and marks."""

import re
from itertools import product
from random import Random

import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.kinds.turing import marking
from grader.exercises.kinds.turing.goal import suite_of
from grader.formal.turing.configurations import replay
from grader.notation.turing.writing import write_turing_machine
from tests.support.turing_machines import SUCCESSOR, TEXTBOOK, machine, slipped, turing, typed

ANBN, ANBNCN = TEXTBOOK["anbn"], TEXTBOOK["anbncn"]
ADD_ONE = {"machine": SUCCESSOR, "inputs": "{0,1}+", "length": 6}


def finding(report, code):
    return next(found for found in report.findings if found.code == code)


def accepts(text, word):
    """By the plain definition, not by the simulator that grades."""
    read = machine(text, "abc#0")
    return replay(read, tuple(word), [], 500)[0][-1].state in read.accepting


@pytest.mark.parametrize("name", TEXTBOOK)
def test_a_textbook_machine_is_correct_and_tested_on_the_right_words(name):
    book = TEXTBOOK[name]
    assignment = turing(set=book.set, length=6)
    report = assignment.grade(book.text)
    assert (report.verdict, report.language.proved, report.language.checked_length) == ("correct", False, 6)
    assert "proved" not in report.summary
    cases = suite_of(assignment.goal).cases
    assert all(case.expected == book.holds("".join(case.word)) for case in cases)
    assert {case.expected for case in cases if len(case.word) > 12} == {True, False}


@pytest.mark.parametrize(
    "keys", [{"grammar": "S -> a S b | a b"}, {"machine": ANBN.text}, {"set": ANBN.set, "hidden": True}]
)
def test_each_way_to_give_the_language(keys):
    assignment = turing(**keys, length=6)
    assert assignment.grade(ANBN.text).verdict == "correct"
    assert assignment.grade(ANBN.text.replace("q0 -> q3", "q0 -> f")).language.extra == list("aba")
    assert bool(assignment.task().exhibits) == ("grammar" in keys)


def test_a_wrong_answer_gets_the_shortest_word_and_its_run():
    report = turing(set=ANBN.set).grade(ANBN.text.replace("q2 -> q2: a -> a, L\n", ""))
    assert (report.verdict, report.language.missing, report.language.proved) == (
        "incorrect",
        list("aabb"),
        True,
    )
    run = finding(report, "missing-word")
    assert run.message == "On `aabb`, it halts after 3 steps, since q2 has no transition for `a`."
    assert run.exhibits[0].rows == [
        ["0", "q0", "[a]abb"],
        ["1", "q1", "X[a]bb"],
        ["2", "q1", "Xa[b]b"],
        ["3", "q2", "X[a]Yb"],
    ]
    assert [f.code for f in report.shown_at("counterexamples").findings] == ["missing-word"]


def test_a_long_run_is_shortened():
    rows = turing(set=ANBN.set).try_word(ANBN.text, "a" * 40 + "b" * 40).exhibits[0].rows
    assert (len(rows), rows[-2][0], rows[-1][:2]) == (17, "…", ["3,281", "f"])


def test_a_machine_that_is_right_on_all_short_words_only_is_caught():
    words = ("abc", "aabbcc")
    rows = {f"q{w[:i]} {w[i]} {w[i]} R q{w[: i + 1]}" for w in words for i in range(len(w))}
    listing = typed(", ".join([*sorted(rows), *(f"q{w} _ _ S f" for w in words)]), start="q")
    report = turing(set=ANBNCN.set).grade(listing)
    assert (report.language.missing, report.score <= 0.1) == (list("aaabbbccc"), True)


def test_rare_words_outside_the_language_are_tested():
    assignment = turing(set="complement { a^n b^n | n >= 6 }", length=4)
    assert assignment.grade(typed("q0 a a S f, q0 b b S f, q0 _ _ S f")).language.extra == list(
        "a" * 6 + "b" * 6
    )


def test_a_loop_is_wrong_unless_the_assignment_allows_it():
    looping = f"{ANBN.text}\nq0 -> q0: b -> b, S"
    report = turing(set=ANBN.set, length=5).grade(looping)
    assert (report.verdict, report.language.equal) == ("incorrect", None)
    assert (
        "after step 1 it is in the same configuration as at the start"
        in finding(report, "never-halts").message
    )
    assert turing(set=ANBN.set, length=5, must_halt=False).grade(looping).verdict == "correct"


@pytest.mark.parametrize(
    "rows",
    ["q0 b a R w, w a a R w, w b a R w, w _ a L v, v a a L v, v _ a R w", "q0 b b L w, w _ a L w, w _ b L w"],
    ids=["sweeps ever wider", "branches without end"],
)
def test_a_run_that_only_takes_too_long_is_undecided(rows):
    endless = "\n".join((ANBN.text, *typed(rows).splitlines()[2:]))
    report = turing(set=ANBN.set, length=2, steps=1_000).grade(endless)
    assert (report.verdict, report.score, report.language.checked_length) == ("undecided", 0, 0)
    assert finding(report, "too-many-steps").exhibits


def test_a_spent_budget_is_undecided(monkeypatch):
    monkeypatch.setattr(marking, "CHECKING_BUDGET", 5_000)
    assert turing(set=ANBN.set).grade(ANBN.text).verdict == "undecided"


def corrected(text, message):
    """Make the corrections in the text, as a student who reads them would."""
    finals = set(re.search("final: (.*)", text)[1].split(", "))
    for verb, first, second in re.findall(
        r"(Change|Add|Remove|Make) `?([^`]+?)`?(?: to `(.+?)`)?\.(?: |$)", message
    ):
        if verb == "Make":
            finals ^= {first.split()[0]}
        else:
            text = f"{text}\n{first}" if verb == "Add" else text.replace(first, second)
    return re.sub("final: .*", f"final: {', '.join(sorted(finals))}", text)


@pytest.mark.parametrize("seed", range(8))
def test_the_corrections_that_are_shown_make_the_machine_right(seed):
    random, count = Random(seed), 1 + seed % 2
    wrong = machine(ANBN.text)
    for _ in range(count):
        wrong = slipped(wrong, random)
    text = write_turing_machine(wrong)
    report = turing(set=ANBN.set, length=6).grade(text)
    if report.verdict != "correct":
        assert (0.7 if count == 1 else 0.5) <= report.score <= 0.9
        text = corrected(text, finding(report, "repair").message)
    for word in ("".join(word) for length in range(7) for word in product("ab", repeat=length)):
        assert accepts(text, word) == ANBN.holds(word)


def test_a_forgotten_final_state_is_one_slip():
    report = turing(set=ANBN.set).grade(ANBN.text.replace("final: f\n", ""))
    assert finding(report, "repair").message.startswith("Make f accepting.")
    assert report.score == 0.78


@pytest.mark.parametrize(
    ("keys", "answer"),
    [
        ({"set": ANBN.set}, "start: f\nfinal: f"),
        ({"set": ANBN.set}, "start: p"),
        ({"set": ANBN.set}, ANBN.text.replace("final: f", "final: q0, f")),
        ({"regex": "a(a+b)*"}, typed("q0 a a S f, q0 b b S f")),
        (ADD_ONE, "start: p"),
        (ADD_ONE, typed("q0 0 _ R q0, q0 1 _ R q0, q0 _ 1 S f")),
    ],
)
def test_no_guess_pays(keys, answer):
    report = turing(**keys).grade(answer)
    assert (report.verdict, report.score) == ("incorrect", 0)


def test_a_function_is_judged_by_its_tape_wherever_it_halts():
    assignment = turing(**ADD_ONE)
    assert assignment.grade(SUCCESSOR.replace("final: f\n", "").replace("1, S", "1, L")).verdict == "correct"
    report = assignment.grade(SUCCESSOR.replace("1 -> 0, L", "1 -> 1, L"))
    assert report.summary == "Your machine turns 1 into 11, but the output should be 10."
    assert report.score >= 0.5
    choosing = assignment.grade(f"{SUCCESSOR}\nq0 -> f: 0 -> 1, S")
    assert finding(choosing, "nondeterministic").lines == [3, 9]


def test_the_reference_machine_is_in_no_task_or_report():
    assignment = turing(
        machine=ANBN.text.replace("q", "secret").replace("X", "Ω"), alphabet=["a", "b"], length=6
    )
    report = assignment.grade(ANBN.text.replace("X -> X, R", "X -> X, L"))
    assert not re.search("secret|Ω", assignment.task().model_dump_json() + report.model_dump_json())


@pytest.mark.parametrize(
    ("key", "form"), [({"max_tapes": 1}, "max-tapes"), ({"deterministic": True}, "deterministic")]
)
def test_a_right_machine_of_the_wrong_sort(key, form):
    book = TEXTBOOK["squares on two tapes, by guessing"]
    report = turing(set=book.set, length=3, **key).grade(book.text)
    assert (report.verdict, report.score, report.form.violations[0].form) == ("incorrect", 0.4, form)


def test_a_model_answer_is_built_only_for_a_regular_language():
    regular = turing(regex="(a+b)*ab", length=5)
    assert [word for word in ("", "ab", "aba", "bbab") if accepts(regular.solve(), word)] == ["ab", "bbab"]
    assert (regular.concerns(), len(regular.working())) == ([], 3)
    with pytest.raises(AssignmentError, match="no model answer"):
        turing(set=ANBNCN.set).solve()
    assert [concern.severity for concern in turing(set=ANBNCN.set).concerns()] == ["warning"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"machine": typed("q0 0 0 S q0, q0 1 1 S f"), "inputs": "{0,1}+"}, "does not halt"),
        ({"set": "{ a^n | n >= 70 }"}, "No word of up to"),
    ],
)
def test_an_assignment_that_cannot_test_answers_says_so_and_passes_none(keys, cause):
    assignment = turing(**keys, prompt="Build it.")
    assert [cause in concern.message for concern in assignment.concerns() if concern.severity == "error"] == [
        True
    ]
    assert assignment.grade("start: p").verdict == "undecided"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({}, "exactly one of"),
        ({"regex": "a", "inputs": "{a}*"}, "also needs the key machine"),
        ({"regex": "a+b+c", "length": 12}, "too many words beyond length 10"),
        ({"regex": "a", "steps": 10}, "steps"),
        ({"machine": "start: p\np -> p: a"}, "machine: Line 2"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        turing(**keys)


def test_over_a_large_alphabet_many_words_of_up_to_eight_symbols_are_still_tested():
    """The machine counts digits, and is wrong only on those words of six that start with a 7."""
    digits = ", ".join("0123456789")
    rows = [f"p{n} -> p{n + 1}: {digits} -> R" for n in range(1, 6)]
    answer = "start: s\nfinal: f\ns -> f: 9 -> R\ns -> p1: 7 -> R\np6 -> f: _ -> R\n" + "\n".join(rows)
    report = turing(set="{ 9 w | w in {0,...,9}* }", length=2).grade(answer)
    assert (report.language.extra[0], len(report.language.extra)) == ("7", 6)


def test_a_machine_that_cannot_be_tested_in_full_is_told_how_far_it_was(monkeypatch):
    monkeypatch.setattr(marking, "CHECKING_BUDGET", 5_000)
    report = turing(set=ANBN.set).grade(ANBN.text)
    assert report.verdict == "undecided"
    assert f"right on all those of up to {report.language.checked_length} symbols" in report.summary
