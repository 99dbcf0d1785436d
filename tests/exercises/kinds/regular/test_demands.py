"""The keys of `regular` that restrict the answer: max_states, epsilon_moves, method and plus."""

import re
from itertools import product

import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment

ENDS_IN_XY = "start: q0\nfinal: q2\nq0 -x,y-> q0\nq0 -x-> q1\nq1 -y-> q2"
SUBSETS = """start: {q0}
final: {q0,q2}
{q0} -x-> {q0,q1}
{q0} -y-> {q0}
{q0,q1} -x-> {q0,q1}
{q0,q1} -y-> {q0,q2}
{q0,q2} -x-> {q0,q1}
{q0,q2} -y-> {q0}"""


def regular(**keys):
    return build_assignment({"title": "T", "kind": "regular", **keys})


def by_subsets(automaton=ENDS_IN_XY):
    return regular(automaton=automaton, answer="dfa", method="subset")


def renamed(*names):
    return re.sub(r"\{q0(,q.)?\}", lambda found: names[int(found[0][-2])], SUBSETS)


@pytest.mark.parametrize(
    "names",
    [
        ("{q0}", "{q1, q0}", "{q_0,q_2}"),
        ("[q0]", "[q0,q1]", "[q0,q2]"),
        ("q0", "q0q1", "q0q2"),
        ("q0", "q01", "q02"),
        ("{0}", "{0,1}", "{0,2}"),
    ],
)
def test_a_set_may_be_named_in_any_usual_way(names):
    assert by_subsets().grade(renamed(*names)).verdict == "correct"


def test_the_right_language_under_other_names_is_not_the_construction():
    answer = renamed("A", "B", "C")
    report = by_subsets().grade(answer)
    assert (report.verdict, report.language.equal, report.score) == ("incorrect", True, 0.4)
    assert "{A, B, C}" in by_subsets().preview(answer).warnings[0]


def test_a_wrong_step_costs_once_however_far_it_is_carried():
    carried = SUBSETS.replace("{q0,q2} -x-> {q0,q1}", "{q0,q2} -x-> {q1}\n{q1} -y-> {q2}").replace(
        "final: {q0,q2}", "final: {q0,q2}, {q2}"
    )
    report = by_subsets().grade(carried)
    assert [(fault.line, fault.rule) for fault in report.form.violations] == [(7, "{q0,q2} -x-> {q1}")]
    assert report.score == 0.83
    assert "Lead x from {q0,q2} to {q0,q1}." in report.findings[-1].message
    assert "{q0,q1}" not in report.shown_at("counterexamples").summary


@pytest.mark.parametrize("guess", [ENDS_IN_XY, "start: {q0}\nfinal: none\n{q0} -x,y-> {q0}"])
def test_little_work_earns_little(guess):
    assert by_subsets().grade(guess).score <= 0.25


def test_a_set_may_be_written_before_or_after_its_closure_is_taken():
    task = by_subsets("start: p\nfinal: q\np -ε-> q\nq -x-> p")
    for name in ("{p}", "{p,q}"):
        assert task.grade(f"start: {name}\nfinal: {name}\n{name} -x-> {name}").verdict == "correct"


def test_the_model_answer_has_the_states_that_automata_lib_reaches():
    moves = {"p": {"x": {"p", "q"}, "": {"r"}}, "q": {"y": {"r"}}, "r": {"y": {"q", "r"}}}
    nfa = NFA(
        states=set(moves), input_symbols={"x", "y"}, transitions=moves, initial_state="p", final_states={"q"}
    )
    expected = DFA.from_nfa(nfa, retain_names=True, minify=False).states
    edges = (f"{p} -{on or 'ε'}-> {q}" for p in moves for on in moves[p] for q in sorted(moves[p][on]))
    task = by_subsets("start: p\nfinal: q\n" + "\n".join(edges))
    assert {frozenset(found.split(",")) for found in re.findall(r"\{(.*?)\}", task.solve())} == expected - {
        frozenset()
    }
    assert task.concerns() == []


def pairs(step):
    edges = [f"({p},{q}) -{on}-> ({','.join(step(p, q, on))})" for p, q, on in product("eo", "eo", "xy")]
    return "start: (e,e)\nfinal: (e,e)\n" + "\n".join(edges)


def test_a_product_of_ones_own_must_move_each_part_alone():
    other = {"e": "o", "o": "e"}
    right = pairs(lambda p, q, on: (other[p], q) if on == "x" else (p, other[q]))
    task = regular(
        regex="(xx+yy+(xy+yx)(xx+yy)*(xy+yx))*", hidden=True, answer="dfa", method="product", solution=right
    )
    assert task.grade(right).verdict == "correct"
    for wrong in (re.sub(r"\((.),(.)\)", r"state_\1\2", right), right.replace("(o,o)", "(z,z)")):
        report = task.grade(wrong)
        assert (report.verdict, report.language.equal) == ("incorrect", True)


def test_max_states_counts_every_state_and_allows_no_word_on_an_edge():
    task = regular(regex="(x+y)*x(x+y)", answer="nfa", max_states=3)
    assert task.concerns() == []
    assert "Use at most 3 states." in task.task().rules
    dfa = regular(regex="(x+y)*x(x+y)", answer="dfa").solve()
    assert (task.grade(dfa).verdict, task.grade(dfa).score) == ("incorrect", 0.6)
    assert task.grade("start: p\nfinal: q\np -x,y-> p\np -xx,xy-> q").verdict == "incorrect"


def test_too_few_states_for_any_answer_is_told_to_the_author():
    assert regular(regex="(xxx)*", answer="dfa", max_states=2).concerns()[0].severity == "error"


def test_handing_back_the_epsilon_moves_earns_nothing():
    given = "start: p\nfinal: r\np -x-> p\np -ε-> q\nq -y-> q\nq -ε-> r\nr -z-> r"
    task = regular(automaton=given, answer="nfa", epsilon_moves=False)
    assert (task.grade(given).verdict, task.grade(given).score) == ("incorrect", 0)
    assert "ε" not in task.solve()
    assert task.concerns() == []


def test_plus_governs_the_answer_and_not_the_given_expression():
    task = regular(regex="xx*y+y", answer="regex", plus="one-or-more", hidden=True, prompt="P")
    assert task.grade("x+y|y").verdict == "correct"
    assert task.grade("xx*y+y").verdict == "incorrect"
    assert task.concerns() == []
    assert any("one or more" in rule for rule in task.task().rules)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"answer": "regex", "max_states": 2}, "max_states applies only"),
        ({"answer": "regex", "epsilon_moves": False}, "epsilon_moves applies only"),
        ({"answer": "dfa", "plus": "one-or-more"}, "plus applies only"),
        ({"answer": "dfa", "method": "subset"}, "needs a shown automaton"),
        ({"answer": "dfa", "method": "product"}, "give a model answer"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        regular(regex="x*", **keys)


SIPSERS_NFA = "start: 1\nfinal: 1\n1 -b-> 2\n1 -ε-> 3\n2 -a-> 2\n2 -a,b-> 3\n3 -a-> 1"


def test_the_whole_power_set_may_step_from_sets_that_are_not_closed():
    task = by_subsets(SIPSERS_NFA)
    others = "\n{1} -a-> ∅\n{1} -b-> {2}\n{1,2} -a,b-> {2,3}"
    whole = task.solve().replace("final: ", "final: {1}, {1,2}, ") + others
    assert task.grade(whole).verdict == "correct"
    assert task.grade(whole.replace("{1} -b-> {2}", "{1} -b-> {3}")).verdict == "incorrect"
    assert "{1} -a-> ∅" in task.grade(whole.replace("start: {1,3}", "start: {1}")).summary


@pytest.mark.parametrize("name", ["q∅", "err", "D", "⊥"])
def test_a_trap_state_of_any_name_is_the_empty_set(name):
    task = by_subsets(SIPSERS_NFA)
    assert task.grade(task.solve().replace("∅", name)).verdict == "correct"


@pytest.mark.parametrize("sign", "-+/")
def test_members_may_be_joined_by_a_sign(sign):
    assert by_subsets().grade(renamed("q0", f"q0{sign}q1", f"q0{sign}q2")).verdict == "correct"


@pytest.mark.parametrize(("last", "verdict"), [("0,2", "correct"), ("1,2", "incorrect")])
def test_jflap_keeps_the_sets_in_the_states_labels(last, verdict):
    states = "".join(
        f'<state id="{n}" name="q{n}"><label>{label}</label>{mark}</state>'
        for n, (label, mark) in enumerate([("0", "<initial/>"), ("0,1", ""), (last, "<final/>")])
    )
    edges = "".join(
        f"<transition><from>{source}</from><to>{target}</to><read>{symbol}</read></transition>"
        for source, symbol, target in ["0x1", "0y0", "1x1", "1y2", "2x1", "2y0"]
    )
    file = f"<structure><type>fa</type><automaton>{states}{edges}</automaton></structure>"
    assert by_subsets().grade(file).verdict == verdict


def test_an_nfa_may_be_allowed_several_start_states():
    two = "start: p, q\nfinal: p, q\np -x-> p\nq -y-> q"
    assert regular(regex="x*+y*", answer="nfa").grade(two).verdict == "incorrect"
    assert regular(regex="x*+y*", answer="nfa", several_starts=True).grade(two).verdict == "correct"


def test_a_limit_that_the_computed_answer_misses_asks_for_a_solution():
    (concern,) = regular(regex="(x+y)*xyy", answer="nfa", max_states=3).concerns()
    assert concern.message.startswith("max_states: the smallest automaton that grader found has 4 states")


@pytest.mark.parametrize("pair", ["{}{}", "[{},{}]"])
def test_pairs_of_ones_own_may_be_written_in_other_ways(pair):
    edges = [
        f"{pair.format(f'p{x}', f'q{y}')} -{symbol}-> {pair.format(f'p{x ^ dx}', f'q{y ^ dy}')}"
        for x, y, (symbol, dx, dy) in product((0, 1), (0, 1), [("x", 1, 0), ("y", 0, 1)])
    ]
    start = pair.format("p0", "q0")
    answer = "\n".join([f"start: {start}", f"final: {start}", *edges])
    even = "{ w in {x,y}* | #x(w) is even, #y(w) is even }"
    assert regular(set=even, answer="dfa", method="product", solution=answer).grade(answer).score == 1
