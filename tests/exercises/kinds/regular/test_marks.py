"""The scores, causes and repairs that automata and expressions get."""

import pytest

from grader.cli.exhibit_text import exhibit_lines
from grader.exercises.classic_mistakes import CLASSIC_MISTAKES
from grader.exercises.loading import build_assignment
from grader.exercises.report import Report
from grader.web.drawing.automata import draw_automaton

ABB = "(a+b)*abb"
DFA = "start: p\nfinal: s\np a q\np b p\nq a q\nq b r\nr a q\nr b s\ns a q\ns b p"
NFA = "start: p\nfinal: s\np a,b p\np a q\nq b r\nr b s"
CONTAINS = "(a+b)*bab(a+b)*"


def regular(answer, **keys):
    language = {} if keys.keys() & {"regex", "automaton"} else {"regex": ABB}
    return build_assignment({"title": "T", "kind": "regular", "answer": answer, **language, **keys})


def said(report):
    return {finding.code: finding for finding in report.findings}


def causes(report):
    return [finding.code for finding in report.findings if finding.code in CLASSIC_MISTAKES]


@pytest.mark.parametrize("keys", [{}, {"complete": True, "minimal": True}])
@pytest.mark.parametrize(
    ("right", "wrong", "cause", "instruction"),
    [
        ("s b p", "s b s", "wrong-transition", "Change `s -b-> s` to `s -b-> p`."),
        ("r a q", "r b q", "wrong-transition", "Change `r -b-> q` to `r -a-> q`."),
        ("r a q", "r c q", "wrong-transition", "Change `r -c-> q` to `r -a-> q`."),
        ("r a q", "r a q\nr a s", "wrong-transition", "Remove the transition `r -a-> s`."),
        ("q a q\n", "", "missing-transition", "Add the transition `q -a-> q`."),
        ("final: s", "final: s, q", "wrong-acceptance", "Make `q` non-accepting."),
        ("start: p", "start: q", "wrong-start", "Start in `p`, not in `q`."),
        ("s a q\ns b p", "S a q\nS b p", "typo", "Write `s` for `S`."),
    ],
)
def test_one_slip_in_a_dfa_costs_the_same_wherever_it_falls(keys, right, wrong, cause, instruction):
    report = regular("dfa", **keys).grade(DFA.replace(right, wrong))
    assert report.score_reason == "One correction would make this right: 90% less 15% = 75%."
    assert (report.score, causes(report)) == (0.75, [cause])
    assert said(report)["repair"].message.startswith(instruction)


def test_each_of_two_slips_has_its_cause_and_its_mark():
    report = regular("dfa").grade(DFA.replace("s b p", "s b s").replace("final: s", "final: s, q"))
    assert (report.score, causes(report)) == (0.6, ["wrong-acceptance", "wrong-transition"])
    assert "right as far as `p -a-> q -b-> r -b-> s`" in said(report)["wrong-transition"].message
    (diagram,) = said(report)["marked-answer"].exhibits
    lines = exhibit_lines(diagram)
    assert [line for line in lines if "✗" in line] == ["states: p, q ✗, r, s", "s  --b-->  s  ✗ wrong"]
    drawing = draw_automaton(diagram)
    assert {(a.label, a.mark) for a in drawing.arrows if a.mark} == {("a", "run"), ("b✗", "wrong")}
    assert [state.name.name for state in drawing.states if state.wrong] == ["q"]


def test_a_small_dfa_that_accepts_in_the_wrong_state_is_told_both_states():
    answer = "start: p\nfinal: q\np a q\np b p\nq a q\nq b r\nr a q\nr b p"
    assert causes(regular("dfa", regex="(a+b)*ab").grade(answer)) == ["wrong-acceptance"] * 2


def test_a_part_too_many_is_deleted_and_not_just_made_harmless():
    report = regular("regex", regex="(a+b)*ab").grade("(a+b)*ab(a+b)*")
    assert (report.score, causes(report)) == (0.7, ["part-extra"])
    assert said(report)["repair"].message.startswith("Delete the `(a+b)*` after `(a+b)*ab`.")


def test_a_part_that_takes_two_corrections_is_one_cause():
    assert causes(regular("regex", regex="(a+ba)*bba*").grade("a*bba*")) == ["part-missing"]


def test_a_missing_state_is_one_cause():
    report = regular("dfa").grade("start: p\nfinal: r\np a q\np b p\nq a q\nq b r\nr a q\nr b p")
    assert (report.score, causes(report)) == (0.6, ["missing-state"])


@pytest.mark.parametrize(
    ("answer", "cause", "instruction", "marked"),
    [
        ("(a+b)*bbb(a+b)*", "wrong-symbol", "Change the `b` after `(a+b)*b` to `a`.", "b"),
        ("(a|b)bab(a|b)*", "wrong-repetition", "Insert `*` after `(a|b)`.", ")b"),
        ("a+b*bab(a+b)*", "misplaced-brackets", "Put brackets around the `a+b` at the start.", "a+b"),
        ("(a+b)*bab", "part-missing", "Insert `(a+b)*` after `(a+b)*bab`.", "b"),
    ],
)
def test_one_slip_in_an_expression_is_marked_and_mended(answer, cause, instruction, marked):
    report = regular("regex", regex=CONTAINS, hidden=True).grade(answer)
    assert (report.score, causes(report)) == (0.79, [cause])
    assert said(report)["repair"].message.startswith(instruction)
    text, carets = exhibit_lines(said(report)["marked-answer"].exhibits[0])
    assert (text, text[carets.index("^") : len(carets)]) == (answer, marked)
    assert CONTAINS not in report.model_dump_json()


@pytest.mark.parametrize(
    ("asked", "answer"), [("dfa", DFA.replace("s b p", "s b s")), ("regex", "(a+b)*aab")]
)
def test_the_report_depends_on_the_language_and_not_on_how_it_is_hidden(asked, answer):
    one, other = (regular(asked, hidden=True, **keys).grade(answer) for keys in ({}, {"automaton": NFA}))
    assert one == other


def test_each_level_keeps_back_what_the_next_one_tells():
    report = regular("dfa").grade(DFA.replace("s b p", "s b s"))
    assert list(said(report.shown_at("counterexamples"))) == ["extra-word"]
    assert "s -b-> p" not in report.shown_at("location").model_dump_json()
    assert Report.model_validate_json(report.model_dump_json()) == report


@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        ("dfa", "start: p\nfinal: p\np a,b p"),
        ("dfa", DFA.replace("final: s", "final: p, q, r, s")),
        ("dfa", "start: p\nfinal: none\np a,b p"),
        ("nfa", "start: p\nfinal: p\np a,b,c p"),
        ("nfa", NFA.replace("p a,b p\n", "")),
        ("regex", "(a+b)*"),
        ("regex", "(a+b)*(a+b)"),
        ("regex", "(a+b)* + (a+b)*abb"),
        ("regex", "abb + aabb + babb"),
        ("regex", "(a+b)abb"),
    ],
)
def test_a_guess_earns_next_to_nothing_whatever_repair_exists(asked, answer):
    report = regular(asked).grade(answer)
    assert report.score <= 0.1
    assert "repair" not in said(report) or "no short repair" not in report.score_reason


@pytest.mark.parametrize(
    ("given", "keys"),
    [
        (DFA + "\nr ε r", {}),
        (DFA + "\nt a p", {"minimal": True}),
        ("start: p\nfinal: p\np a,b q\nq a p", {"complete": True}),
    ],
)
def test_the_given_automaton_earns_nothing_though_one_correction_would_do_the_task(given, keys):
    assignment = regular("dfa", automaton=given, **keys)
    for answer in (given, given.replace("q", "other"), given + "\nu a,b u", given + "\nq ε q"):
        assert assignment.grade(answer).score <= 0.1


def test_a_lost_accepting_state_is_one_slip_though_no_word_is_left():
    assert regular("dfa").grade(DFA.replace("final: s", "final: none")).score == 0.75


def test_a_slip_that_leaves_as_many_faults_as_were_given_is_still_a_slip():
    assert regular("dfa", automaton=NFA).grade(DFA.replace("r a q", "r b q")).score == 0.75


def test_a_dfa_with_spare_states_is_half_the_way_from_an_nfa_to_the_minimal_dfa():
    answer = DFA.replace("p b p", "p b t\nt b u\nu b v\nv b p\nt a q\nu a q\nv a q")
    assert regular("dfa", automaton=NFA, minimal=True).grade(answer).score >= 0.4


@pytest.mark.parametrize(
    ("asked", "language", "answer", "padding"),
    [
        ("dfa", "(a+b)*a", "start: q\nfinal: q\np a q\np b p\nq a q\nq b p", "\nx a,b y\ny a,b x\nz a,b p"),
        ("nfa", "a*ba", "start: p\nfinal: r\np a p\np b q\nq b r", "\np a x\nx a x\nx b q\nq a y\ny a,b y"),
        ("regex", "a*bb", "a*ba", " + a*ba + aa*ba + ∅"),
    ],
)
def test_padding_makes_no_correction_cheaper(asked, language, answer, padding):
    assignment = regular(asked, regex=language)
    assert assignment.grade(answer + padding).score <= assignment.grade(answer).score >= 0.5


def test_unreachable_states_that_lead_into_the_answer_do_not_cost_it_its_repair():
    answer = DFA.replace("r b s", "r b p").replace("final: s", "final: r, s")
    answer += "".join(f"\n{state} a,b q" for state in "uvwxy")
    assert regular("dfa").grade(answer).score == 0.6


def test_several_guesses_side_by_side_are_not_one_correction_from_the_right_one():
    others = "\nu a v\nu b u\nv a,b u\nw a,b x\nx a w\nx b x\ny a y\ny b z\nz a,b y\nt a t\nt b y"
    answer = DFA.replace("start: p", "start: u").replace("final: s", "final: s, v, x, z") + others
    assert regular("dfa").grade(answer).score <= 0.25


@pytest.mark.parametrize(
    ("asked", "answer"), [("dfa", "start: p\nfinal: p\np a q\nq a p\np b p\nq b q"), ("regex", "b(ab)*")]
)
def test_an_unrelated_answer_is_marked_on_its_words_and_gets_no_cause(asked, answer):
    report = regular(asked).grade(answer)
    assert report.score <= 0.25
    assert {finding.level for finding in report.findings} == {"counterexamples"}


@pytest.mark.parametrize(("strictness", "percent"), [("lenient", 80), ("standard", 75), ("strict", 67)])
def test_the_sample_mark_is_what_a_slip_gets(strictness, percent):
    assignment = regular("dfa", strictness=strictness)
    assert assignment.sample_marks()[0].credit.percent == percent
    assert assignment.grade(DFA.replace("s b p", "s b s")).score == percent / 100
