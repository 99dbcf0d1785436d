import pytest

from grader.notation.errors import NotationError
from grader.notation.machines.reading import read_automaton
from tests.support.automata import automaton


def essence(machine):
    return set(machine.states), set(machine.starts), machine.accepting, set(machine.transitions)


def read(text):
    return essence(read_automaton(text, "01").automaton)


ENDS_IN_ONE = essence(automaton("q0", "q1", "q0 0 q0", "q0 1 q1", "q1 0 q0", "q1 1 q1"))
MOVES = "δ(q0,0) = q0, δ(q0,1) = q1\nδ(q1,0) = q0, δ(q1,1) = q1"


@pytest.mark.parametrize(
    "text",
    [
        "| Estado | 0 | 1 |\n|:-:|:-:|:-:|\n| → **q0** | q0 | q1 |\n| \\* **q1** | q0 | q1 |",
        "b)\n| $\\delta$ | `0` | `1` |\n| $\\to q_0$ | $q_0$ | $q_1$ |\n| $^*q_1$ | $q_0$ | $*q_1$ |",
        "\\begin{tabular}{|r||c|c|}\\hline\n & \\texttt{0} & \\texttt{1} \\\\ \\hline\n"
        "$\\to q_{0}$ & $q_0$ & $q_1$ \\\\\n$\\ast q_{1}$ & $q_0$ & $q_1$\n\\end{tabular}",
        "State\tInput 0\tInput 1\tAccepting?\n->q0\tq0\tq1\tNo\nq1\tq0\tq1\tYes",
        "| State | δ(q,1) | δ(q,0) | Note |\n"
        "| q0 (initial) | q1 | q0 | at rest |\n| q1 (final) | q1 | q0 | |",
        "| State | Input | |\n| | 0 | 1 |\n| ->q0 | q0 | q1 |\n| q1* | q0 | q1 |",
        "| | | 0 | 1 |\n| → | q0 | q0 | q1 |\n| ← | q1 | q0 | q1 |",
        "| Subset | Name | 0 | 1 |\n| ->{p} | q0 | q0 | q1 |\n| *{p,r} | q1 | q0 | q1 |",
        "| δ | ->q0 | q1 |\n| 0 | q0 | q0 |\n| 1 | q1 | q1 |\nFinal states (F): {q1}",
        "M = (Q, Σ, δ, q0, F), where F = {q1} and\n"
        "q0: 0 -> q0, 1 -> q1\nFrom q1 on 0 go to q0\nq1 on 1 -> q1",
        '"state";"0";"1";\r\n"->q0";"q0";"q1";\r\n;;;\r\n"*q1";"q0";"q1";',
        "state,0,1\n->q0,q0,q1\n*q1,q0,q1",
        "Current state  0  1\n->q0  q0  q1\nq1*  q0  q1",
        "┌───┬──┬──┐\n│ δ │0│1│\n╞═══╪══╪══╡\n│→q₀│q₀│q₁│\n│*q₁│q₀│q₁│\n└───┴──┴──┘",
        '<table border="1"><tr><th></th><th align="left">0</th><th>1</th></tr>\n'
        "<tr><td>&rarr;q<sub>0</sub></td><td>q0</td><td>q1</td></tr><tr><td>*q1<td>q0<td>q1</table>",
        "#table(columns: 3, [$delta$], [0], [1],\n[$-> q_0$], [$q_0$], [$q_1$], [$* q_1$], [q0], [q1])",
        "start: q0\nfinal: q1\n| From | To | Symbol |\n|q0|q0|0|\n|q0|q1|1|\n|q1|q0|0|\n|q1|q1|1|",
        f"$M = (\\{{q_0, q_1\\}}, \\{{0,1\\}}, \\delta, q_0, \\{{q_1\\}})$\n{MOVES}",
        f"The DFA is (Q, Σ, q0, A, δ) where:\n- Q = {{q0, q1}}\n- A = {{q1}}\n- δ is given by:\n{MOVES}",
        "<{0,1}, {q0,q1}, q0, δ, {q1}>\nδ = {(q0,0,q0), (q0,1,q1),\n((q1,0),q0), ((q1,1),q1)}",
        f"{MOVES}\nq0 is the initial state and q1 is the only accepting state.",
        f"**Start State:** q0\n**Accept State(s):** q1\n**Transitions:**\n{MOVES}",
        "> s = q0\n> F = {q1}\n> $q_0 \\xrightarrow{0} q_0$\n> q0 1 q1\n> q1 0 q0\n> q1 -[1-1]-> q1",
    ],
)
def test_ways_to_write_one_automaton(text):
    assert read(text) == ENDS_IN_ONE


def test_a_cell_may_be_blank_or_hold_several_states():
    text = "| | 0 | 1 |\n| ->p | p q | |\n| *q | | p,q |"
    assert read(text) == essence(automaton("p", "q", "p 0 p", "p 0 q", "q 1 p", "q 1 q"))


def test_pairs_in_a_list_are_states_and_no_transitions():
    text = "start: (p,r)\nfinal: (p,r), (q,r)\n| | 0 |\n| (p,r) | (q,r) |\n| (q,r) | (q,r) |"
    assert read(text) == essence(automaton("(p,r)", "(p,r) (q,r)", "(p,r) 0 (q,r)", "(q,r) 0 (q,r)"))


@pytest.mark.parametrize("name", ["seen-one", "seen one"])
def test_a_name_may_have_several_words(name):
    machine = read_automaton(f"final: {name}\n| | 1 |\n| ->p | {name} |\n| {name} | - |", "01").automaton
    assert (machine.accepting, len(machine.states)) == ({name}, 2)


@pytest.mark.parametrize(
    ("text", "advice", "line", "column"),
    [
        ("| | 0 |\n| ->p | **q** |\n| **q** | q |", "No accepting state", None, None),
        ("| δ | 2 | 1 |\n| ->p | q | p |\n| *q | - | p |", "neither", 1, 1),
        ("| | 0 | Final |\n| ->p | p | maybe |", "yes or no", 2, 13),
        ("<table><tr><td></td><td>0</td></tr>\n<tr><td>->*p</td><td><b>pp</b></td></tr>", "no row", 2, 25),
        ("| | 0 |\n| ->p | p/q |\n| *q | - |", "no row", 2, 9),
        ("| | 0 |\n| ->p | [p,q] |\n| *q | [] |", "no row", 2, 9),
        ("(Q, Σ, δ, p, F)\nstart: q\nfinal: q\np 0 q", "says otherwise", 1, 11),
        ("All other moves lead to q\nstart: p\nfinal: q\np 0 q", "neither", 1, 1),
    ],
)
def test_doubts_are_sent_back_with_the_place_where_they_were_typed(text, advice, line, column):
    with pytest.raises(NotationError, match=advice) as caught:
        read(text)
    assert (caught.value.line, caught.value.column) == (line, column)
