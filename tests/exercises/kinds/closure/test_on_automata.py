"""Closure on automata, against each operation's definition on sets of words."""

import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import build_assignment
from grader.notation.machines.reading import read_automaton

WORDS = {"".join(word) for length in range(6) for word in product("xy", repeat=length)}
EVEN_X = "start: e\nfinal: e\ne -x-> o\no -x-> e\ne -y-> e\no -y-> o"
ENDS_IN_Y = "start: p\nfinal: q\np -x-> p\np -y-> q\nq -x-> p\nq -y-> q"

states = st.sampled_from(["q0", "q1", "q2"])
automata = st.builds(
    lambda final, edges: f"states: q0, q1, q2\nstart: q0\nfinal: {final}\n" + "\n".join(edges),
    states,
    st.lists(
        st.builds("{} -{}-> {}".format, states, st.sampled_from(["x", "y", "ε", "xy"]), states), max_size=6
    ),
)


def closure(operation, operands, **keys):
    return build_assignment(
        {"title": "T", "kind": "closure", "operation": operation, "automata": operands, **keys}
    )


def words_of(text):
    automaton = read_automaton(text, "xy").automaton
    found = [(state, "") for state in automaton.starts]
    for state, word in found:
        for _, label, target in automaton.leaving[state]:
            if (next_ := (target, word + "".join(label)))[1] in WORDS and next_ not in found:
                found.append(next_)
    return {word for state, word in found if state in automaton.accepting}


def joined(first, second):
    return {u + v for u in first for v in second} & WORDS


def starred(words):
    found = {""}
    while not (longer := joined(found, words)) <= found:
        found |= longer
    return found


DEFINITIONS = {
    "union": lambda a, b: a | b,
    "intersection": lambda a, b: a & b,
    "concatenation": joined,
    "star": starred,
    "reverse": lambda a: {word[::-1] for word in a},
    "complement": lambda a: WORDS - a,
}


@pytest.mark.parametrize("operation", DEFINITIONS)
@settings(max_examples=20)
@given(
    st.lists(automata, min_size=2, max_size=2),
    st.sampled_from([{}, {"answer": "dfa"}, {"epsilon_moves": False}]),
)
def test_the_model_answer_has_the_operations_words(operation, operands, keys):
    operands = operands[: DEFINITIONS[operation].__code__.co_argcount]
    task = closure(operation, operands, alphabet=["x", "y"], **keys)
    assert words_of(task.solve()) == DEFINITIONS[operation](*map(words_of, operands))
    assert task.grade(task.solve()).verdict == "correct"


@pytest.mark.parametrize("operation", ["union", "intersection"])
def test_the_product_is_held_to_the_given_states(operation):
    task = closure(operation, [EVEN_X, ENDS_IN_Y], method="product")
    model = task.solve()
    assert words_of(model) == DEFINITIONS[operation](words_of(EVEN_X), words_of(ENDS_IN_Y))
    assert task.concerns() == []
    assert (
        task.grade(model.replace("(", "").replace(")", "").replace(",p", "p").replace(",q", "q")).score == 1
    )
    slip = task.grade(model.replace("(o,q) -x-> (e,p)", "(o,q) -x-> (e,q)"))
    assert (slip.score, [fault.rule for fault in slip.form.violations]) == (0.87, ["(o,q) -x-> (e,q)"])


@pytest.mark.parametrize("operation", ["union", "complement"])
def test_handing_back_an_operand_earns_nothing(operation):
    task = closure(operation, [EVEN_X, ENDS_IN_Y][: 2 if operation == "union" else 1])
    assert task.grade(EVEN_X.replace("o", "z")).score == 0


def test_a_union_with_one_link_left_out_is_one_slip():
    task = closure("union", [EVEN_X, ENDS_IN_Y])
    assert task.grade(task.solve().replace("q0 -ε-> p\n", "")).score >= 0.7


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"automata": [], "grammars": ["S -> a", "S -> b"]}, "not closed under intersection"),
        ({"grammars": ["S -> a"]}, "exactly one of"),
        ({"automata": [EVEN_X]}, "takes two automata"),
        ({"forms": ["cnf"]}, "forms does not apply"),
        ({"automata": [EVEN_X, ENDS_IN_Y[:-9]], "method": "product"}, "a transition for every symbol"),
        ({"alphabet": ["x"]}, "alphabet"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, cause):
    with pytest.raises(AssignmentError, match=cause):
        closure("intersection", [EVEN_X, ENDS_IN_Y], **keys)


@pytest.mark.parametrize("pair", [r"(q\1,q\2)", r"(\1,\2)", r"q\1q\2", r"q\1\2", r"\1\2", r"q\1×q\2"])
def test_a_pair_is_read_by_position_when_both_automata_have_the_same_names(pair):
    first = "start: q0\nfinal: q0\nq0 -x-> q1\nq1 -x-> q0\nq0 -y-> q0\nq1 -y-> q1"
    second = "start: q0\nfinal: q1\nq0 -x-> q0\nq0 -y-> q1\nq1 -x-> q0\nq1 -y-> q1"
    task = closure("intersection", [first, second], method="product")
    assert words_of(task.solve()) == words_of(first) & words_of(second)

    def verdict(written):
        return task.grade(re.sub(r"\(q(.),q(.)\)", written, task.solve())).verdict

    assert (verdict(pair), verdict(r"(q\2,q\1)")) == ("correct", "incorrect")
    assert verdict(r"[q\1,q\2]") == "unreadable"


@pytest.mark.parametrize("start", ["p", "e, p"])
def test_copying_both_operands_without_a_link_earns_nothing(start):
    edges = [line for text in (EVEN_X, ENDS_IN_Y) for line in text.splitlines()[2:]]
    task = closure("concatenation", [ENDS_IN_Y, EVEN_X])
    assert task.grade("\n".join([f"start: {start}", "final: e", *edges])).score == 0


def test_a_union_may_be_allowed_to_keep_both_start_states():
    edges = [line for text in (EVEN_X, ENDS_IN_Y) for line in text.splitlines()[2:]]
    task = closure("union", [EVEN_X, ENDS_IN_Y], several_starts=True, epsilon_moves=False)
    assert task.grade("\n".join(["start: e, p", "final: e, q", *edges])).verdict == "correct"


def test_a_complement_can_be_held_to_the_subset_construction():
    nfa = "start: p\nfinal: q\np -x-> p\np -x-> q\nq -y-> q"
    task = closure("complement", [nfa], method="subset")
    model = task.solve()
    assert words_of(model) == WORDS - words_of(nfa)
    assert [task.grade(text).verdict for text in (model, model.replace("∅", "T"))] == ["correct"] * 2
    without_the_trap = "\n".join(line for line in model.replace(", ∅", "").splitlines() if "∅" not in line)
    report = task.grade(without_the_trap)
    assert report.verdict == "incorrect"
    assert report.score > 0.3
    assert "Add {p} -y-> ∅." in report.findings[-1].message
    assert task.grade(nfa).score == 0
