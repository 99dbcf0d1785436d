import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.formal.regular.automata import rename
from grader.notation.errors import NotationError
from grader.notation.machines.reading import read_automaton
from grader.notation.machines.writing import write_automaton
from tests.support.automata import ALPHABET, automata, automaton

HEAD = "start: q0\nfinal: q1\n"


def essence(machine):
    return set(machine.states), set(machine.starts), machine.accepting, set(machine.transitions)


def read(text, alphabet=ALPHABET):
    return essence(read_automaton(text, alphabet).automaton)


def jflap(states, *edges):
    transitions = "".join(
        f"<transition><from>{p}</from><to>{q}</to><read>{label}</read></transition>" for p, label, q in edges
    )
    return f"<structure>\n<type>fa</type><automaton>{states}{transitions}</automaton></structure>"


TWO_STATES = '<state id="0" name="q0"><initial/></state><state id="1" name="q1"><final/></state>'


@pytest.mark.parametrize("alphabet", [ALPHABET, None])
@pytest.mark.parametrize(
    "typed",
    [
        *("q0 a q1", "q0\ta\tq1", "q0,a,q1", "(q0, a, q1),", "q0 -a-> q1", "q0--a-->q1", "q0 –a→ q1"),
        *("q0 -(a)-> q1", "q0 -[a]-> q1", "q0 -> a -> q1", "q0, a -> q1", "q0 a => q1", "q0: a -> q1"),
        *("δ(q0,a)=q1", "delta(q_0, a) = {q_1}", r"\delta(q_{0}, a) \to q_{1}", "(q₀, a) → q₁"),
        *("1. q0 a q1", "- q0 -𝑎-> q1", r"$\delta(q_0, a) = q_1$", "q0，a → q1"),
        *("q0 -> q1 : a", "q0 -> q1 on a", "q0 'a' q1 // the only one", "q0 a q1; q1 b ∅", "q0 a q1;q1 b {}"),
    ],
)
def test_ways_to_write_a_transition(typed, alphabet):
    assert read(HEAD + typed, alphabet) == essence(automaton("q0", "q1", "q0 a q1"))


@pytest.mark.parametrize(
    "typed",
    [
        "Start state: p\nAccepting states: q, r\np a,b q\nq ε p,r",
        "initial p\naccept q r\np -a|b-> q  # both letters\nq -λ-> {p, r}",
        "Q = {p, q, r}\nΣ = {a, b}\nq0 = p\nF = {q, r}\nδ:\np Σ q\nδ(q, eps) = {p, r}",
        "-> p {a,b} q\n*q e p\nq '' r\n*r",
        "start -> p\nfinal_states = q\nfinal: r\np a q\np b q\nq ε p\nq ε r",
        "    a b ε\n->p q q -\n*q  ∅ ∅ {p,r}\n*r  - - -",
        "| δ | a | b | ε |\n|---|---|---|---|\n| →p | q | q | - |\n| *q | - | - | p,r |\nfinal: r",
    ],
)
def test_ways_to_write_a_whole_automaton(typed):
    assert read(typed) == essence(automaton("p", "q r", "p a q", "p b q", "q ε p", "q ε r"))


def test_sets_with_transitions_of_their_own_are_states():
    typed = "start: p\nfinal: {q, p}\n{p} a {p,q}\np b ∅\n{q,p} a,b {p q}\n{} a ∅"
    edges = ("{p} a {p,q}", "{p} b ∅", "{p,q} a {p,q}", "{p,q} b {p,q}", "∅ a ∅")
    assert read(typed) == essence(automaton("{p}", "{p,q}", *edges))


def test_states_may_be_called_start_and_accept():
    typed = "start: start\naccept: accept\nstart a accept\naccept -b-> start"
    assert read(typed) == essence(automaton("start", "accept", "start a accept", "accept b start"))


def test_numbered_states_over_digits():
    typed = "states 0 1\n0 1 1\n1 0 0\nstart 0\nfinal: 1"
    assert read(typed, ("0", "1")) == essence(automaton("0", "1", "0 1 1", "1 0 0"))


def test_a_hash_in_the_alphabet_starts_no_comment():
    assert read(HEAD + "q0 -> q1 : a, #", ("a", "#")) == essence(automaton("q0", "q1", "q0 a q1", "q0 # q1"))


def test_transitions_know_their_lines():
    assert list(read_automaton(HEAD + "\nq0 ab q1\nq1 a,b q1", ALPHABET).lines.values()) == [4, 5, 5]


@pytest.mark.parametrize(
    ("typed", "line", "column", "advice"),
    [
        (HEAD + "q0 q1 a", 3, 4, "is a state"),
        (HEAD + "q0 -> q1", 3, 1, "ε-move"),
        (HEAD + "q0 a q1 q0", 3, 1, "neither"),
        (HEAD + "q0 -a+b-> q1", 3, 5, "commas"),
        (HEAD + "q0 a Q1", 2, 8, "in no transition"),
        ("states: q0\n" + HEAD + "q0 a q1", 3, 8, "not in the list"),
        ("final: q1\nq0 a q1", None, None, "start: q0"),
        ("start: q0\nq0 a q1", None, None, "final: none"),
        ("a b\n->p p q\n*q p", 3, 2, "row"),
        ("start: {p}\nfinal: {}\n{p} a {}", 2, 8, "also a state"),
        ("S -> a S | b", 1, 1, "neither"),
        (HEAD + f"q0 {'a' * 10_001} q1", 3, None, "smaller"),
        (jflap('<state id="0"/>'), None, None, "Initial"),
        (jflap(TWO_STATES, (0, "a", 7)), None, None, "not in it"),
        (jflap(TWO_STATES, (0, "a*", 1)), None, None, "from q0 to q1"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_doubtful_text_is_refused_with_its_place(typed, line, column, advice):
    with pytest.raises(NotationError, match=re.escape(advice)) as caught:
        read(typed)
    assert (caught.value.line, caught.value.column) == (line, column)


def test_jflap_labels():
    reading = read_automaton(
        jflap(TWO_STATES, (0, "", 1), (0, "ab", 0), (1, "a, b", 1), (1, "[a-b]", 0)), ALPHABET
    )
    edges = ("q0 ε q1", "q0 ab q0", "q1 a q1", "q1 b q1", "q1 a q0", "q1 b q0")
    assert essence(reading.automaton) == essence(automaton("q0", "q1", *edges))
    assert [warning.code for warning in reading.warnings] == ["comma-in-label"]
    assert "draw a separate transition for each part" in reading.warnings[0].message


def test_jflap_states_with_one_name_stay_apart():
    text = jflap(TWO_STATES.replace("q1", "q0"), (0, "a", 1))
    assert read(text) == essence(automaton("q0", "q0#1", "q0 a q0#1"))


def test_jflap_4_has_no_automaton_element_and_no_names():
    text = re.sub(r'</?automaton>| name="\w+"', "", jflap(TWO_STATES, (0, "a", 1)))
    assert read(text) == essence(automaton("q0", "q1", "q0 a q1"))


NAMES = ["q0", "start", "final", "none", "F", "a", "{p,q}", "two words", "p'", "∅", "q_1", "state", "e"]


@given(automata(labels=("", "a", "e", "+", "a,", "'", "ε", "#", "eps", ["id", "a"])), st.permutations(NAMES))
def test_what_is_written_reads_back(machine, names):
    machine = rename(machine, dict(zip(machine.states, names, strict=False)))
    assert read(write_automaton(machine), machine.alphabet) == essence(machine)
