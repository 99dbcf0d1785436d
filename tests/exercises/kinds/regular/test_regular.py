import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.exercises.assignment import AssignmentError
from grader.exercises.automata import marking
from grader.exercises.loading import build_assignment
from grader.formal.regular.regex import automaton_of_regex
from grader.notation.expressions.writing import write_regex
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.writing import write_automaton
from tests.support.automata import accepted, automata, matched, regexes

ENDS_IN_AB = {
    "regex": "(a+b)*ab",
    "grammar": "S -> a S | b S | a b",
    "automaton": "start: p\nfinal: r\np a,b p\np a q\nq b r",
}
DFA = "start: p\nfinal: r\np a q\np b p\nq a q\nq b r\nr a q\nr b p"


def regular(answer, source="regex", **keys):
    given = {source: ENDS_IN_AB[source]} if ENDS_IN_AB.keys().isdisjoint(keys) else {}
    return build_assignment({"title": "T", "kind": "regular", "answer": answer, **given, **keys})


def said(report):
    return {finding.code: finding for finding in report.findings}


@pytest.mark.parametrize("source", ENDS_IN_AB)
@pytest.mark.parametrize("answer", ["grammar", "regex", "nfa", "dfa", "transition-graph"])
def test_every_direction_is_solved_and_proved(source, answer):
    assignment = regular(answer, source)
    report = assignment.grade(assignment.solve())
    assert (report.verdict, report.language.proved) == ("correct", True)
    assert all(step.exhibits for step in assignment.working())


@settings(max_examples=25)
@given(automata(), st.sampled_from(["grammar", "left", "regex", "nfa", "dfa", "transition-graph"]))
def test_model_answers_of_random_automata_are_correct(machine, answer):
    keys = {"left": {"forms": ["left-linear"]}, "dfa": {"minimal": True, "complete": True}}.get(answer, {})
    assignment = regular(answer.replace("left", "grammar"), automaton=write_automaton(machine), **keys)
    assert assignment.grade(assignment.solve()).verdict == "correct"


@settings(max_examples=60)
@given(regexes(), regexes(), st.booleans())
def test_verdicts_agree_with_python(reference, answer, as_automaton):
    assignment = regular(
        "nfa" if as_automaton else "regex", regex=write_regex(reference), alphabet=["a", "b"]
    )
    report = assignment.grade(
        write_automaton(automaton_of_regex(answer)) if as_automaton else write_regex(answer)
    )
    wanted, got = (matched(regex, report.language.checked_length or 4) for regex in (reference, answer))
    assert (report.verdict == "correct") == (wanted == got) == (report.score > 0.9)
    assert report.language.missing is None or "".join(report.language.missing) in wanted - got
    assert report.language.extra is None or "".join(report.language.extra) in got - wanted


def test_model_answers_are_the_textbook_ones():
    assert regular("regex", "automaton").solve() == "(a+b)*ab"
    model = read_automaton(regular("dfa").solve()).automaton
    assert (len(model.states), accepted(model, 5)) == (3, accepted(read_automaton(DFA).automaton, 5))


def test_the_working_shows_the_subsets():
    table = regular("dfa", "automaton").working()[1].exhibits[0]
    assert [row[1:] for row in table.rows] == [
        ["{p}", "d1", "d0", "no"],
        ["{p, q}", "d1", "d2", "no"],
        ["{p, r}", "d1", "d0", "yes"],
    ]


def test_a_wrong_word_comes_with_its_path_and_lines():
    report = regular("dfa").grade(DFA.replace("r b p", "r b r"))
    assert report.language.extra == ["a", "b", "b"]
    assert "p -a-> q -b-> r -b-> r" in said(report)["extra-word"].message
    assert said(report)["wrong-transition"].lines == [8]
    assert 0 < report.score < 0.9


def test_a_lost_word_says_where_the_automaton_is_stuck():
    findings = said(regular("dfa").grade(DFA.replace("q a q\n", "")))
    assert "no transition from q goes on with ab" in findings["missing-word"].message
    assert "out of `q` is missing" in findings["missing-transition"].message


def test_the_guilty_alternative_is_named():
    report = regular("regex", "grammar").grade("(a+b)*ab + ba*")
    assert "`+ba*`" in said(report)["part-extra"].message


@pytest.mark.parametrize(
    ("keys", "answer", "form", "line", "rule"),
    [
        ({}, ENDS_IN_AB["automaton"], "dfa", 4, "p -a-> q"),
        ({}, DFA + "\nr ε r", "dfa", 9, "r -ε-> r"),
        ({}, DFA + "\np ab r", "dfa", 9, "p -ab-> r"),
        ({}, DFA + "\nstart: s\ns a q", "dfa", None, "start: p, s"),
        ({"complete": True}, DFA + "\ns a p", "complete", 9, "s"),
        ({"minimal": True}, DFA + "\ns a p", "minimal", None, "s"),
        ({"minimal": True}, DFA.replace("r b p", "r b s\ns a q\ns b p"), "minimal", None, "s"),
    ],
)
def test_the_right_language_in_the_wrong_form(keys, answer, form, line, rule):
    report = regular("dfa", **keys).grade(answer)
    assert (report.verdict, report.language.equal) == ("incorrect", True)
    assert [(v.form, v.line, v.rule) for v in report.form.violations] == [(form, line, rule)]


def test_a_minimal_dfa_may_have_its_trap_state_or_not():
    partial = "start: p\nfinal: p\np a p"
    for answer in (partial, partial + "\np b t\nt a,b t"):
        assert regular("dfa", regex="a*", alphabet=["a", "b"], minimal=True).grade(answer).score == 1
    assert regular("dfa", regex="a*", alphabet=["a", "b"], complete=True).grade(partial).score < 1


def test_word_edges_are_shorthand_unless_spelling_them_out_is_the_task():
    graph = "start: p\nfinal: r\np a,b p\np ab r"
    assert regular("nfa").grade(graph).verdict == "correct"
    assert regular("nfa", word_edges=False).grade(graph).verdict == "incorrect"
    assert regular("nfa", automaton=graph).grade(graph).score <= 0.1


@pytest.mark.parametrize(
    ("answer", "source", "keys"),
    [
        *((answer, "regex", {}) for answer in ("grammar", "nfa", "dfa")),
        *((answer, "grammar", {}) for answer in ("regex", "nfa", "dfa")),
        *((answer, "automaton", {}) for answer in ("regex", "grammar", "dfa")),
        ("grammar", "grammar", {"forms": ["left-linear"]}),
    ],
)
def test_handing_back_the_given_object_earns_next_to_nothing(answer, source, keys):
    assert regular(answer, source, **keys).grade(ENDS_IN_AB[source]).score <= 0.1


def test_credit_falls_with_each_slip_and_taking_every_word_earns_none():
    assignment = regular("regex", regex="(a+b)*ab(a+b)*")
    scores = [
        assignment.grade(answer).score for answer in ("(a+b)*", "(a+b)ab(a+a)*", "(a+b)*ab(a+b)* + bbba")
    ]
    assert 0 == scores[0] < scores[1] < scores[2] < 1


def test_a_grammar_may_lean_either_way_but_not_both():
    assert regular("grammar").grade("S -> A a b\nA -> A a | A b | ε").verdict == "correct"
    mixed = regular("grammar").grade("S -> A a b\nA -> a A | b A | ε")
    assert (mixed.verdict, mixed.form.ok, mixed.language.equal) == ("incorrect", False, True)


def test_a_difference_on_long_words_only_is_found():
    report = regular("regex", regex="a*").grade("(a^{101})*(ε+a)^{99}")
    assert report.language.missing == ["a"] * 100


def test_a_blow_up_is_undecided(monkeypatch):
    monkeypatch.setattr(marking, "COMPARING_BUDGET", 50_000)
    report = regular("regex", regex="(a+b)*").grade("(a+b)* + (a+b)*a(a+b)^{30}")
    assert (report.verdict, report.score, report.language.equal) == ("undecided", 0, None)


def test_a_hidden_language_is_never_shown():
    assignment = regular("dfa", hidden=True, prompt="Words that end in ab.")
    told = assignment.task().model_dump_json() + assignment.grade(DFA.replace("r b p", "")).model_dump_json()
    assert ENDS_IN_AB["regex"] not in told
    assert ENDS_IN_AB["regex"] in regular("dfa").task().model_dump_json()


def test_preview_draws_the_draft_and_a_word_can_be_tried():
    draft = "start: p\nfinal: q\np c q\ns a p"
    preview = regular("nfa").preview(draft)
    assert preview.exhibits[0].states == ["p", "q", "s"]
    assert ["{c}" in preview.warnings[0], "{s}" in preview.warnings[1]] == [True, True]
    assert "accepts c" in regular("nfa").try_word(draft, "c").summary
    assert "does not match ba" in regular("regex").try_word("a*b", "ba").summary


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"regex": "a", "grammar": "S -> a"}, "exactly one"),
        ({"regex": "a(b"}, "regex: Line 1, column 2"),
        ({"grammar": "S -> a S b | ε"}, "not regular"),
        ({"minimal": True}, 'answer = "dfa"'),
        ({"alphabet": ["a"]}, "also uses {b}"),
    ],
)
def test_faulty_keys_are_explained(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        regular("nfa", **keys)


def test_an_author_hears_of_a_pointless_task_and_a_wrong_solution():
    assert regular("dfa").concerns() == []
    assert [concern.severity for concern in regular("nfa", "automaton").concerns()] == ["warning"]
    assert [concern.severity for concern in regular("regex", "grammar", solution="ab").concerns()] == [
        "error"
    ]


def test_a_grammar_with_one_slip_is_told_its_repair():
    report = regular("grammar", regex="(a+b)*ab").grade("S -> a S | b S | a A\nA -> a")
    (repair,) = [finding for finding in report.findings if finding.level == "repair"]
    assert "Change `S -> a A` to `S -> a b`" in repair.message


def test_a_grammar_of_neither_form_is_told_of_both():
    answer = "S -> T a b | a b T T\nT -> a T | b T | ε"
    summary = regular("grammar").grade(answer).summary
    assert "right-linear" in summary
    assert "left-linear" in summary
    assert "left-linear" not in regular("grammar", forms=["right-linear"]).grade(answer).summary
