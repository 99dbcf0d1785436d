"""The kind `trace`. The right runs here were worked out from the definitions, not by the code."""

import pytest

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment
from tests.support.turing_machines import TEXTBOOK, typed


def trace(**keys):
    return build_assignment({"title": "A run", "kind": "trace", **keys})


DFA = {
    "automaton": "start: q0\nfinal: q2\nq0 -a-> q1\nq0 -b-> q0\nq1 -a-> q1\nq1 -b-> q2\n"
    "q2 -a-> q1\nq2 -b-> q0",
    "word": "abbaab",
}
NFA = {"automaton": "start: p\nfinal: s\np -a,b-> p\np -a-> q\nq -ε-> r\nr -b-> s", "word": "aab"}
PDA = {
    "pda": "start: p\nfinal: f\np -> p: a, ε -> A\np -> q: ε, ε -> ε\nq -> q: a, A -> ε\nq -> f: ε, Z -> Z",
    "word": "aa",
}
MACHINE = {"machine": TEXTBOOK["anbn"].text, "word": "ab"}
SEARCH = {"grammar": "S -> S S | a S b | b S a | ε", "word": "ab"}
RUN = ["q0 ab", "X q1 b", "q2 XY", "X q0 Y", "XY q3", "XY f"]


@pytest.mark.parametrize(
    ("keys", "answer"),
    [
        (DFA, "q0, q1, q2, q0, q1, q1, q2"),
        (DFA, "q0 q1 q2 q0 q1 q1 q2"),
        (DFA, "q₀ -a-> q₁ -b-> q₂ -b-> q₀ -a-> q₁ -a-> q₁ -b-> q₂ (accept)"),
        (DFA, "(q0,abbaab) |- (q1,bbaab) |- (q2,baab) |- (q0,aab) |- (q1,ab) |- (q1,b) |- (q2,λ)"),
        (DFA, "[q0, abbaab], [q1, bbaab], [q2, baab], [q0, aab], [q1, ab], [q1, b], [q2, ε]"),
        (DFA, "q0abbaab ⊢ aq1bbaab ⊢ abq2baab ⊢ abbq0aab ⊢ abbaq1ab ⊢ abbaaq1b ⊢ abbaabq2"),
        (DFA, "State | Input\nq0 | abbaab\nq1 | bbaab\nq2 | baab\nq0 | aab\nq1 | ab\nq1 | b\nq2 | ε"),
        (NFA, "{p}, {p, q, r}, {r,q,p}, {p, s}"),
        (NFA, "ε: {p}\na: {p,q,r}\na: {p,q,r}\nb: {p,s}\nAccepted."),
        (NFA, r"$\{p\} \to \{p,q,r\} \to \{p,q,r\} \to \{p,s\}$"),
        (NFA, "({p}, aab) ⊢ ({p,q,r}, ab) ⊢ ({p,q,r}, b) ⊢ ({p,s}, ε)"),
        (NFA | {"run": "accepting"}, "(p, aab) ⊢ (p, ab) ⊢ (q, b) ⊢ (r, b) ⊢ (s, ε)"),
        (NFA | {"run": "any"}, "(p, aab) ⊢ (q, ab) ⊢ (r, ab)"),
        (PDA, "(p, aa, Z) ⊢ (p, a, AZ) ⊢ (q, a, AZ) ⊢ (q, ε, Z) ⊢ (f, ε, Z)"),
        (PDA, "1. (p,aa,Z_0)\n2. (p,a,A Z₀)\n3. (q,a,AZ0) (q,λ,Z), (f,eps,Z)"),
        (PDA, "| State | Input | Stack |\n|-|-|-|\n|p|aa|Z|\n|p|a|AZ|\n|q|a|AZ|\n|q|ε|Z|\n|f|ε|Z|"),
        (PDA | {"run": "any"}, "(p, aa, Z) |- (q, aa, Z) |- (f, aa, Z)"),
        (MACHINE, " ⊢ ".join(RUN)),
        (MACHINE, "q0ab, Xq1b, q2XY, Xq0Y, XYq3_, XYfB"),
        (MACHINE, r"q_0ab \vdash Xq_1b \vdash \sqcup q_2XY \vdash Xq_{0}Y \vdash XYq_3\sqcup \vdash XYf\Box"),
        (MACHINE, "(ε, q0, ab)\n(X, q1, b)\n[q2]XY\nX[q0]Y\nXY[q3]□□\nXY[f]"),
        (MACHINE | {"steps": 2}, "\n".join(RUN[:3])),
        (SEARCH, "Phase 1: SS, aSb\nPhase 2: SSS, aSbS, S, aSSb, ab"),
        (SEARCH, "S\nSS, aSb, bSa, λ\n{SSS, aSbS, bSaS, S, aSSb, aaSbb, abSab, ab}"),
        (
            SEARCH,
            "Round 1\n1. S => SS\n2. S => aSb\nRound 2\nS => SS => SSS\nS => SS => aSbS\nSS => S\naSSb\nab",
        ),
        (SEARCH | {"prune": False, "steps": 1}, "SS | aSb | bSa | ε"),
    ],
)
def test_right_runs_in_the_notations_of_textbooks(keys, answer):
    assignment = trace(**keys)
    report = assignment.grade(answer)
    assert report.verdict == "correct", report.summary
    assert assignment.preview(answer).exhibits
    assert assignment.concerns() == []
    assert assignment.working()


@pytest.mark.parametrize(
    ("keys", "answer", "code", "summary", "score"),
    [
        (DFA, "q0 q1 q2 q2 q1 q1 q2", "wrong-step", "Step 3 is wrong", 0.83),
        (DFA, "q0 q1 q0 q0 q1 q1 q2", "wrong-step", "Step 2 is wrong", 0.83),
        (DFA, "q1 q2 q0 q1 q1 q2", "skipped-step", "begins earlier", 0.83),
        (DFA, "q0 q1 q2 q0", "stops-early", "not over at (q0, aab)", 0.49),
        (DFA, "q0 q0 q0 q0 q0 q0 q0", "wrong-step", "Step 1 is wrong", 0.1),
        (NFA, "{p}, {p,q}, {p,q,r}, {p,s}", "wrong-step", "Step 1 is wrong", 0.67),
        (PDA, "(p,aa,Z) ⊢ (p,a,AZ) ⊢ (p,ε,AAZ) ⊢ (q,ε,AAZ)", "dead-end", "after step 2", 0.75),
        (PDA, "(p,aa,Z) ⊢ (f,ε,Z)", "skipped-step", "it takes 4 steps", 0),
        (MACHINE, "\n".join([*RUN[:2], *RUN[3:]]), "skipped-step", "Step 2 is wrong", 0.8),
        (MACHINE, "\n".join([*RUN[:2], "q2 Xb", *RUN[3:]]), "wrong-step", "q2 Xb does not follow", 0.8),
        (
            MACHINE,
            "q0 ab ⊢ X q1 b ⊢ q2 XYY ⊢ X q0 YY ⊢ XY q3 Y ⊢ XYY q3 ⊢ XYY f",
            "wrong-step",
            "Step 2",
            0.8,
        ),
        (MACHINE, "\n".join([*RUN, "XY_ f"]), "past-the-end", "no step is possible", 0.8),
        (MACHINE, "q0 ab ⊢ X q1 b ⊢ XY f", "skipped-step", "Step 2", 0.4),
        (SEARCH, "SS, aSb\nSSS, aSbS, aSSb, ab", "wrong-phase", "Phase 2 is wrong: it lacks 1 form", 0.86),
        (SEARCH, "SS, aSb\nSSS, SaSb, S, aSSb, ab", "wrong-phase", "no leftmost step makes S a S b", 0.86),
        (SEARCH, "aSb\naSSb, ab", "wrong-phase", "Phase 1 is wrong", 0.42),
        (SEARCH, "SS, aSb", "stops-early", "not over after phase 1", 0.28),
    ],
)
def test_the_first_wrong_step_is_named_and_only_fresh_errors_cost(keys, answer, code, summary, score):
    report = trace(**keys).grade(answer)
    assert (report.verdict, report.findings[0].code, report.score) == ("incorrect", code, score)
    assert summary in report.summary
    assert report.findings[-1].code == "repair"
    assert "repair" not in [finding.code for finding in report.shown_at("location").findings]


def test_every_accepting_run_of_a_nondeterministic_machine_is_right():
    assignment = trace(machine=typed("q0 a a R f, q0 a X R q1, q1 _ _ L f, q0 a a S q2"), word="a")
    verdicts = [assignment.grade(run).verdict for run in ("q0 a ⊢ a f", "q0 a ⊢ X q1 ⊢ f X", "q0 a ⊢ q2 a")]
    assert verdicts == ["correct", "correct", "incorrect"]


def test_two_tapes():
    assignment = trace(machine=TEXTBOOK["squares on two tapes, by guessing"].text, word="aa")
    run = "p aa | p\na p a | a p\na q a | q a\na q a | q _a\na r a | r a\naa r | a r\naa f | a f"
    assert (assignment.grade(run).verdict, assignment.concerns()) == ("correct", [])


@pytest.mark.parametrize(
    ("keys", "answer", "cause"),
    [
        (DFA, "q0, q9", "Line 1: “q9” is not a state"),
        (NFA, "p\np, q, r\np, q, r\np, s", "Line 2: “p, q, r” has several states"),
        (PDA, "(p, aa, Z)\n(p, a)", "Line 2: A configuration has the state"),
        (MACHINE, "q0 ab\nXYZ", "Line 2: “XYZ” is not a configuration"),
        (
            {"machine": typed("q1 0 0 R q10, q10 0 0 R f", start="q1"), "word": "00"},
            "q100",
            "where the state is",
        ),
        (SEARCH, "Phase 1: SS\nPhase 3: S", "Line 2: Phase 2 is missing"),
    ],
)
def test_what_cannot_be_read_is_located(keys, answer, cause):
    report = trace(**keys).grade(answer)
    assert report.verdict == "unreadable"
    assert cause in report.summary


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"word": "a"}, "exactly one of"),
        (DFA | {"word": "abc"}, "word: "),
        (PDA | {"run": "sets"}, "only to a finite automaton"),
        ({"machine": typed("q0 a a S q0, q0 b b S f"), "word": "a"}, "over 200 steps"),
        (SEARCH | {"word": "aab"}, "ask for the first phases"),
    ],
)
def test_the_author_is_told_what_cannot_be_set(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        trace(**keys)


@pytest.mark.parametrize(
    "answer",
    [
        "(p,aa,z) |- (p,a,Az) |- (q,a,Az) |- (q,e,z) |- (f,∈,z)\nSo aa is accepted.",
        "δ(p,aa,Z_0) ⊢ δ(p,a,AZ_0) ⊢ δ(q,a,AZ_0) ⊢ δ(q,ɛ,Z_0) ⊢ δ(f,ε,Z_0)",
    ],
)
def test_a_run_is_read_with_the_signs_that_the_automaton_is_read_with(answer):
    assert trace(**PDA).grade(answer).verdict == "correct"


def test_the_sample_mark_for_a_slip_is_what_a_slip_earns():
    assignment = trace(**MACHINE)
    slip, *_, guess = assignment.sample_marks()
    assert assignment.grade("\n".join(RUN).replace("q2 XY", "q1 XY")).score == slip.credit.score > 0
    assert guess.credit.score == 0
    assert [mark.answer for mark in trace(**SEARCH).sample_marks()] == ["One slip", "Two slips", "A guess"]
