"""What the server tells the drawing editor."""

import io
from itertools import product
from xml.etree import ElementTree

import pytest
from flask import Flask
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.courses.coursework.repeats import repeated_answer
from grader.courses.grades.outdated import outdated_versions
from grader.exercises.loading import build_assignment
from grader.notation.layouts import MachineLayout, read_layout, with_layout, without_layout
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.writing import write_state
from grader.web import editor
from tests.support.forms import form_of

TASKS = {
    "dfa": {"kind": "regular", "regex": "(a+b)*ab", "answer": "dfa"},
    "nfa": {"kind": "regular", "regex": "(a+b)*ab", "answer": "nfa"},
    "pda": {"kind": "pda", "set": "{ a^n b^n | n >= 1 }", "deterministic": True},
    "marker": {"kind": "pda", "set": "{ a^n | n >= 1 }", "stack_start": "$"},
    "turing": {"kind": "turing", "regex": "a*", "alphabet": ["a", "b"], "length": 3},
}
ANSWERS = {
    "nfa": "start: s\nfinal: q2\ns -ε-> q0\nq0 -a,b-> q0\nq0 -a-> q1\nq1 -b-> q2",
    "pda": "start: p\nfinal: f\np -> p: a, ε -> A\np -> q: b, A -> ε\nq -> q: b, A -> ε\n"
    "q -> q: a, $ -> $\nq -> f: ε, Z -> Z",
    "turing": "start: p\nfinal: f\np -> p: a -> X, R | _ -> a, R\np -> p: X -> #, R | _ -> _, S\n"
    "p -> f: _ -> _, S | _ -> _, L",
}


def ask(sort, text=None, **fields):
    data = fields if text is None else {"drawing": text, **fields}
    with Flask(__name__).test_request_context(method="POST", data=data):
        return editor.assist(build_assignment({"title": "A task", **TASKS[sort]})).json


def meaning(machine):
    states = {(state["name"], state["start"], state["accepting"]) for state in machine["states"]}
    return states, {(a["source"], a["target"], label) for a in machine["arrows"] for label in a["labels"]}


def shape(machine):
    """The states' places, as seen from the first."""
    places = {state["name"]: complex(state["x"], state["y"]) for state in machine["states"]}
    return {name: at - places[min(places)] for name, at in places.items()}


@pytest.mark.parametrize(("sort", "form"), list(product(ANSWERS, ["jflap", "tikz"])))
def test_a_saved_file_loads_as_the_same_drawing(sort, form):
    drawn = ask(sort, ANSWERS[sort])["machine"]
    file = ask(sort, ANSWERS[sort], save=form)["file"]
    (text,) = ask(sort, file=(io.BytesIO(file.encode()), "machine"))["values"]
    loaded = ask(sort, text)["machine"]
    assert meaning(loaded) == meaning(drawn)
    if form == "jflap":
        assert shape(loaded) == shape(drawn)
        assert len(ElementTree.fromstring(file).findall("automaton/transition")) == len(meaning(drawn)[1])
    else:
        assert sorted(shape(loaded), key=lambda s: shape(loaded)[s].real) == list(shape(drawn))


def test_what_jflap_would_misread_is_not_saved():
    text = 'start: p\nfinal: p\np -> p: a, ε -> "top"'
    assert "top cannot be saved" in ask("pda", text, save="jflap")["error"]["message"]
    assert "<pop>Z</pop>" in ask("pda", "start: p\nfinal: p\np -> p: a, Z0 -> ε", save="jflap")["file"]
    assert (
        "starts with Z"
        in ask("marker", "start: p\nfinal: p\np -> p: a, $ -> ε", save="jflap")["error"]["cause"]
    )


@pytest.mark.parametrize("sort", ANSWERS)
def test_a_layout_changes_no_report(sort):
    assignment = build_assignment({"title": "A task", **TASKS[sort]})
    layout = MachineLayout({"p": 1 + 2j, "\\node $ <structure> `": -3j}, {("p", "p"): 90})
    assert assignment.grade(with_layout(ANSWERS[sort], layout)) == assignment.grade(ANSWERS[sort])


@settings(max_examples=50)
@given(st.dictionaries(st.text(min_size=1, max_size=70), st.tuples(*[st.integers(-9999, 9999)] * 2)))
def test_a_layout_reads_back_and_leaves_the_text_alone(points):
    layout = MachineLayout({name: complex(*at) for name, at in points.items()}, {(n, n): 5 for n in points})
    text = with_layout(with_layout("# layout: mine\nstart: p", MachineLayout({"old": 0j})), layout)
    assert read_layout(text) == layout
    assert without_layout(text).strip() == "# layout: mine\nstart: p"


def test_moving_a_state_makes_no_new_answer(classroom):
    task, student = classroom.assignment("nfa", attempts=3, **TASKS["nfa"]), classroom.person()
    first = classroom.graded(task, student, with_layout(ANSWERS["nfa"], MachineLayout({"s": 0j})))
    moved = with_layout(ANSWERS["nfa"], MachineLayout({"s": 50j}))
    assert repeated_answer(classroom.session, task, student, moved, "another key") == first.id


@pytest.mark.parametrize(
    ("sort", "text", "fault", "arrows"),
    [
        ("dfa", f"states: {write_state('p, 1')}\nstart: none\nfinal: none", "no start state", []),
        ("dfa", "start: p, q\nfinal: q\np -> q: a", "2 start states", []),
        ("dfa", "start: p\nfinal: q\np -> p: a\np -> q: a", "p has a choice", [["p", "p"], ["p", "q"]]),
        ("dfa", "start: p\nfinal: q\np -> q: ε", "ε-move", [["p", "q"]]),
        ("dfa", "start: p\nfinal: q\np -> q: ab", "is a word", [["p", "q"]]),
        ("nfa", "start: p\nfinal: q\np -> p: a\np -> q: a, c", "c is not in the alphabet", [["p", "q"]]),
        (
            "pda",
            "start: p\nfinal: q\np -> p: a, Z -> Z\np -> q: ε, Z -> ε",
            "choice",
            [["p", "p"], ["p", "q"]],
        ),
        ("pda", "states: p\nstart: none\nfinal: p", "no start state", []),
        ("turing", "start: p\nfinal: q\np -> q: c -> _, R", "c is read", [["p", "q"]]),
    ],
)
def test_a_fault_is_named_with_its_arrows(sort, text, fault, arrows):
    (found,) = ask(sort, text)["machine"]["faults"]
    assert fault in found["message"]
    assert found["arrows"] == arrows


def test_the_frames_show_every_active_state_the_stack_and_the_tapes():
    nfa, pda, turing = (ask(sort, ANSWERS[sort], run="aabb")["run"] for sort in ANSWERS)
    active = [{"s", "q0"}, {"q0", "q1"}, {"q0", "q1"}, {"q0", "q2"}, {"q0"}]
    assert [set(frame["states"]) for frame in nfa["frames"]] == active
    assert ["".join(f["strips"][1]["cells"]) for f in pda["frames"]] == ["Z", "AZ", "AAZ", "AZ", "Z", "Z"]
    assert [("".join(tape["cells"]), tape["at"]) for tape in turing["frames"][-1]["strips"]] == [
        ("XXbb", 2),
        ("aa□", 2),
    ]
    assert [run["accepted"] for run in (nfa, pda, turing)] == [False, True, False]


def test_an_endless_run_and_a_large_machine_are_cut_short():
    run = ask("turing", "start: p\nfinal: none\np -> p: _ -> a, R", run="")["run"]
    assert "never halts" in run["summary"]
    assert (run["isWhole"], len(run["frames"])) == (False, 1000)
    chain = "start: q0\nfinal: q1\n" + "".join(f"q{n} -a-> q{n + 1}\n" for n in range(60))
    assert len(read_automaton(chain).automaton.states) == 61
    assert "too large to draw" in ask("dfa", chain)["error"]["message"]


def test_a_new_state_in_the_text_leaves_the_others_in_place():
    text = "start: p\nfinal: q\np -a-> q\nq -a-> r\n# layout: p=0,0 q=0,0 gone=5,5 p:q=60"
    machine = ask("dfa", text)["machine"]
    assert shape(machine)["q"] == 10
    assert abs(shape(machine)["r"]) > 80
    assert [arrow["bend"] for arrow in machine["arrows"]] == [60, None]


@pytest.mark.parametrize(
    "keys",
    [
        lambda text: {"kind": "regular", "automaton": text, "answer": "dfa"},
        lambda text: {"kind": "closure", "operation": "union", "automata": [ANSWERS["nfa"], text]},
    ],
)
def test_moving_a_given_state_outdates_no_result(classroom, keys):
    first, last = ANSWERS["nfa"].rsplit("\n", 1)
    texts = [
        ANSWERS["nfa"].replace("final: q2", "final: q1"),
        ANSWERS["nfa"],
        f"{first}\n# layout: s=5,5\n{last} ",
        with_layout(ANSWERS["nfa"], MachineLayout({"s": 50j})),
    ]
    *_, task = [classroom.assignment("given", **keys(text)) for text in texts]
    assert outdated_versions(classroom.session, task) == {1}


def test_moving_a_given_state_sends_no_answer_back(classroom, client_for):
    keys, client = {"kind": "regular", "answer": "dfa"}, client_for(classroom.person())
    classroom.assignment("given", automaton=ANSWERS["nfa"], **keys)
    form = form_of(client.get("/courses/theory/work/given"), {"answer": "start: p"}, holding="data-editor")
    classroom.assignment("given", automaton=with_layout(ANSWERS["nfa"], MachineLayout({"s": 50j})), **keys)
    assert client.post("/courses/theory/work/given", data=form).status_code == 303
