"""Marking pushdown automata."""

import re
from random import Random

import pytest

from grader.exercises.assignment import AssignmentError
from grader.notation.machines.pushdown.reading import read_pda
from tests.support.exercises import codes, exercise
from tests.support.pdas import TEXTBOOK, jflap_seven, pyformlang_grammar, slipped, typed, words_up_to

COUNTING, MIRROR = TEXTBOOK["a^n b^n"], TEXTBOOK["even palindromes"]
UNPROVED = ("more a than b", "equal counts", "prefixes")
BY_EMPTY_STACK = typed("none", "p a Z A p | p a A AA p | p b A ε q | q b A ε q")


def finding(report, code):
    return next(finding for finding in report.findings if finding.code == code)


def with_repair(answer, report):
    """Make the corrections that the report lists, as a student would."""
    message = finding(report, "repair").message.replace("→", "->")
    for verb, first, second in re.findall(r"(Change|Add|Remove)[a-z ]+`([^`]+)`(?: to `([^`]+)`)?", message):
        answer = f"{answer}\n{first}" if verb == "Add" else answer.replace(f"{first}\n", f"{second}\n")
    return answer


@pytest.mark.parametrize("name", [name for name in TEXTBOOK if name not in UNPROVED])
def test_textbook_answers_are_proved(name):
    report = exercise(**TEXTBOOK[name].keys).grade(TEXTBOOK[name].answer)
    assert (report.verdict, report.language.proved) == ("correct", True)
    assert "proved" in report.summary


def test_an_answer_that_is_only_checked_says_how_far():
    report = exercise(**TEXTBOOK["more a than b"].keys).grade(TEXTBOOK["more a than b"].answer)
    assert report.verdict == "correct"
    assert report.language.proved or f"up to {report.language.checked_length}" in report.summary


@pytest.mark.parametrize("name", ["a^n b^n", "a^n b^n, own marker", "between n and 2n", "brackets"])
def test_verdicts_and_shortest_words_agree_with_pyformlang(name):
    case, rng = TEXTBOOK[name], Random(1)
    assignment = exercise(**case.keys)
    right = read_pda(case.answer, None, tuple(case.stack_start), case.accept).pda
    words = words_up_to(right.alphabet, 4)
    wanted = set(filter(pyformlang_grammar(right).contains, words))
    for _ in range(2):
        text = f"states: {', '.join(right.states)}\n{slipped(case.answer, 1, rng)}"
        accepted = set(
            filter(
                pyformlang_grammar(read_pda(text, None, right.stack_start, case.accept).pda).contains, words
            )
        )
        language = assignment.grade(text).language
        shortest = min(map(len, wanted ^ accepted), default=None)
        for found, wrong in ((language.missing, wanted - accepted), (language.extra, accepted - wanted)):
            first = next((list(word) for word in words if word in wrong and len(word) == shortest), None)
            assert found == first or (shortest is None and len(found) > 4)


def test_an_extra_word_comes_with_its_run():
    report = exercise(**COUNTING.keys).grade(COUNTING.answer.replace("ε, Z -> Z", "ε, ε -> ε"))
    assert [row[2:] for row in finding(report, "extra-word").exhibits[0].rows] == [
        ["p", "aab", "Z"],
        ["p", "ab", "AZ"],
        ["p", "b", "AAZ"],
        ["q", "ε", "AZ"],
        ["f", "ε", "AZ"],
    ]


def test_a_missing_word_comes_with_the_run_that_gets_furthest():
    report = exercise(**COUNTING.keys).grade(COUNTING.answer.replace("q -> q: b, A -> ε\n", ""))
    missing = finding(report, "missing-word")
    assert missing.exhibits[0].rows[-1][2:] == ["q", "b", "AZ"]
    assert "stuck in q: no move applies to b with A on top" in missing.message
    assert report.score >= 0.5


@pytest.mark.parametrize(("count", "least"), [(1, 0.7), (2, 0.5), (3, 0.3)])
def test_slips_cost_by_their_number_and_the_repair_is_right(count, least):
    slips = [("0, 1 -> 01", "0, 1 -> 10"), ("q -> q: 1, 1 -> ε\n", ""), ("0, Z -> 0Z", "0, Z -> 0")]
    assignment, answer = exercise(**MIRROR.keys), MIRROR.answer
    for old, new in slips[:count]:
        answer = answer.replace(old, new)
    report = assignment.grade(answer)
    assert least <= report.score <= 0.9
    assert assignment.grade(with_repair(answer, report)).verdict == "correct"
    assert not {"repair", "wrong-transition"} & set(codes(report, "counterexamples"))


def test_padding_makes_no_correction_cheaper():
    assignment, answer = exercise(**COUNTING.keys), COUNTING.answer.replace("A -> AA", "A -> A")
    padding = "".join(f"x{n} -> x{n}: a, Z -> Z\n" for n in range(6))
    assert assignment.grade(answer + padding).score == assignment.grade(answer).score > 0.5


@pytest.mark.parametrize(
    "moves",
    [
        "f a ε ε f | f b ε ε f",
        "f a ε A f | f b A ε f | f b ε ε f | f ε Z Z f | f a Z Z f",
        "p a ε ε q | q b ε ε f | q a ε ε r | r b ε ε s | s b ε ε f",
        "p a Z AZ q | q a A AA r | q b A ε s | r b A ε t | t b A ε s | s ε Z Z f | x a ε ε x",
        "p a ε ε p | p b ε ε f",
        "p ε ε A p | p ε ε B p | f a ε ε f",
    ],
)
def test_no_guess_pays(moves):
    report = exercise(**COUNTING.keys).grade(typed("f", moves))
    assert (report.verdict, report.score <= 0.1) == ("incorrect", True)


@pytest.mark.parametrize(
    ("answer", "supposing"),
    [
        (BY_EMPTY_STACK, "if it accepted by empty stack"),
        (COUNTING.answer.replace("Z", "$"), "if the stack started with `$`"),
        (COUNTING.answer.replace("AZ", "ZA"), "if the rightmost symbol"),
    ],
)
def test_an_answer_in_another_convention_is_told_so(answer, supposing):
    report = exercise(**COUNTING.keys).grade(answer)
    assert supposing in finding(report, "other-convention").message
    assert (report.verdict, report.score >= 0.5, "repair" in codes(report)) == ("incorrect", True, True)


def test_the_student_may_choose_how_to_accept():
    assignment = exercise(**COUNTING.keys | {"accept": "any"})
    emptying = typed("q", "p a Z A p | p a A AA p | p b A ε q | q b A ε q")
    answers = [
        BY_EMPTY_STACK,
        emptying,
        f"accept by: both\n{emptying}",
        f"accept by: final state\n{emptying}",
    ]
    assert [assignment.grade(text).verdict for text in answers] == [
        "correct",
        "unreadable",
        "correct",
        "incorrect",
    ]
    saved = assignment.grade(jflap_seven(read_pda(emptying).pda))
    assert (saved.verdict, codes(saved)) == ("correct", ["acceptance-assumed"])


def test_a_deterministic_task_names_the_moves_that_compete():
    assignment = exercise(**COUNTING.keys, deterministic=True)
    assert assignment.grade(COUNTING.answer).verdict == "correct"
    report = assignment.grade(COUNTING.answer + "p -> q: ε, A -> A\n")
    assert (report.verdict, report.language.equal, report.form.violations[0].line) == ("incorrect", True, 8)
    assert "when a comes next and A is on top" in report.summary
    assert "Remove the transition `p → q: ε, A → A`" in finding(report, "repair").message
    with pytest.raises(AssignmentError, match="no model answer"):
        assignment.solve()
    assert [concern.severity for concern in assignment.concerns() if "model" in concern.message] == [
        "warning"
    ]


@pytest.mark.parametrize("stack_start", ["Z", "", "Z_0", "S"])
@pytest.mark.parametrize("accept", ["final-state", "empty-stack", "both", "any"])
def test_the_model_answer_is_proved_under_every_convention(accept, stack_start):
    for given in ({"grammar": "S -> ( S ) S | id | ε"}, {"pda": TEXTBOOK["a^n b^2n"].answer}):
        assignment = exercise("pda", **given, accept=accept, stack_start=stack_start)
        report = assignment.grade(assignment.solve())
        assert (report.verdict, report.language.proved) == ("correct", True)
        assert assignment.working()[-1].exhibits[0].caption == "An accepting run"


def test_a_set_is_the_task_and_the_reference():
    assignment = exercise("pda", set="{ a^n b^n | n >= 1 }")
    assert assignment.task().exhibits
    assert assignment.grade(COUNTING.answer).verdict == "correct"
    assert assignment.grade(COUNTING.answer.replace("A -> AA", "A -> A")).score >= 0.5
    differing = exercise("pda", "S -> a S b | ε", set="{ a^n b^n | n >= 1 }")
    assert "only the grammar has the empty word" in differing.concerns()[0].message


def test_a_hidden_grammar_is_in_no_task_or_report():
    assignment = exercise("pda", "Secret -> a Secret b | a b", hidden=True)
    shown = [assignment.task(), assignment.grade(COUNTING.answer.replace("A -> AA", "A -> A"))]
    assert not any("Secret" in each.model_dump_json() for each in shown)


def test_a_conversion_is_not_done_by_handing_the_automaton_back():
    assignment = exercise("pda", pda=BY_EMPTY_STACK)
    assert assignment.grade(BY_EMPTY_STACK.replace("q", "r").replace("none", "r")).score == 0
    assert assignment.grade(COUNTING.answer).verdict == "correct"


def test_an_automaton_is_converted_to_a_grammar():
    assignment = exercise("pda", pda=COUNTING.answer, answer="grammar")
    triples = "S -> a <p,A,q>\n<p,A,q> -> a <p,A,q> <q,A,q> | b\n<q,A,q> -> b"
    answers = [assignment.solve(), triples, "S -> a S b | ab", "S -> a S b | ε"]
    assert [assignment.grade(text).verdict for text in answers] == ["correct"] * 3 + ["incorrect"]
    assert len(assignment.working()) == 2


def test_an_automaton_too_large_for_its_grammar_is_never_correct():
    states = range(22)
    dense = "".join(f"s{p} -> s{q}: ε, X -> XXXX | ε, X -> ε\n" for p in states for q in states)
    report = exercise(**COUNTING.keys).grade(
        f"{COUNTING.answer}p -> s0: ε, ε -> X\ns0 -> p: ε, X -> ε\n{dense}"
    )
    assert report.verdict in ("undecided", "incorrect")
    assert report.score == 0


def test_a_word_is_tried_on_the_draft():
    assignment = exercise(**COUNTING.keys)
    assert "accepts aabb" in assignment.try_word(COUNTING.answer, "aabb").summary
    assert "the state is not final" in assignment.try_word(COUNTING.answer, "aab").summary
    assert "never on the stack" in assignment.preview(COUNTING.answer.replace("Z", "$")).warnings[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "give the language"),
        ({"grammar": "S -> a", "stack_start": "AB"}, "not one symbol"),
        ({"grammar": "S -> a", "answer": "grammar"}, "needs the key pda"),
        ({"pda": "p -> q: a"}, "pda: Line 1"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, message):
    with pytest.raises(AssignmentError, match=message):
        exercise("pda", **keys)


def test_forgotten_cases_are_each_one_correction():
    """The top-down automaton in single pushes, which matches only one of its five terminals."""
    answer = typed(
        "f",
        "s ε ε E m | m ε E F m | m ε F x m | m x x ε m | m ε Z Z f | m ε E F t | t ε ε + u | u ε ε E m"
        " | m ε F ] v | v ε ε E w | w ε ε [ m | m ε F F y | y ε ε - m",
    )
    assignment = exercise(kind="pda", grammar="E -> E '+' F | F\nF -> '[' E ']' | '-' F | x")
    report = assignment.grade(answer)
    assert report.score_reason.startswith("Four corrections")
    assert report.score >= 0.4
    assert assignment.grade(with_repair(answer, report)).verdict == "correct"
