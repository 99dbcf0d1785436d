import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.errors import NotationError
from grader.notation.machines.foreign.reading import drawn_graph
from grader.notation.machines.pushdown.reading import read_pda
from grader.notation.machines.reading import read_automaton
from grader.notation.turing.reading import read_turing_machine
from tests.notation.drawings import FORMATS, WITH_FREE_LABELS, automatarium, dot, fsm_designer, tikz

STATES = st.integers(0, 3)
NODES = r"\node[state,initial] (p) {$p$}; \node[state,accepting] (q) [right=of p] {$q$};" + "\n"


def essence(text):
    machine = read_automaton(text, "ab").automaton
    edges = {f"{edge.source} {''.join(edge.label) or 'ε'} {edge.target}" for edge in machine.transitions}
    return set(machine.starts), machine.accepting, edges


@settings(max_examples=25)
@given(st.sets(STATES, min_size=1), st.lists(st.tuples(STATES, st.sampled_from("abε"), STATES), max_size=8))
def test_every_format_gives_the_automaton_that_was_drawn(accepting, edges):
    expected = {"q0"}, {f"q{n}" for n in accepting}, {f"q{p} {label} q{q}" for p, label, q in edges}
    for write in FORMATS:
        assert essence(write(4, accepting, edges)) == expected, write.__name__


@pytest.mark.parametrize("write", WITH_FREE_LABELS)
def test_other_machines_come_in_the_same_way(write):
    head = "start: q0\nfinal: q1\nq0 -> q1: "
    drawn = write(2, {1}, [(0, "a, Z → AZ", 1)])
    assert read_pda(drawn, "ab").pda == read_pda(f"{head}a, Z -> AZ", "ab").pda
    assert read_pda(f"accept by: both\n{drawn}", "ab").pda.acceptance == "both"
    drawn = write(2, {1}, [(0, "a → b, R", 1)])
    assert read_turing_machine(drawn, "ab").machine == read_turing_machine(f"{head}a -> b, R", "ab").machine


def test_automatarium_has_fields_for_each_sort_of_machine():
    assert essence(automatarium(2, {1}, [(0, "ab", 1)]))[2] == {"q0 a q1", "q0 b q1"}
    drawn = automatarium(2, {1}, [(0, {"read": "", "pop": "Z", "push": "$"}, 1)], "PDA")
    assert read_pda(drawn, "ab").pda == read_pda("start: q0\nfinal: q1\nq0 -> q1: ε, Z -> $", "ab").pda
    drawn = automatarium(2, {1}, [(0, {"read": "", "write": "a", "direction": "L"}, 1)], "TM")
    typed = "start: q0\nfinal: q1\nq0 -> q1: _ -> a, L"
    assert read_turing_machine(drawn, "ab").machine == read_turing_machine(typed, "ab").machine


def test_a_tikz_label_may_have_several_lines_and_a_dollar():
    drawn = NODES + r"\path (p) edge node[align=left] {$a, \$ \to A\$$ \\ $b, \varepsilon \to \epsilon$} (q);"
    assert (
        read_pda(drawn, "ab").pda == read_pda("start: p\nfinal: q\np -> q: a, $ -> A$; b, ε -> ε", "ab").pda
    )


@pytest.mark.parametrize(
    "text",
    [
        NODES + r"\path (p) edge node {a} (q) edge[loop] node {b} (); % (q) edge node {a} (p)",
        NODES + r'\draw[<-] (q) -- (p.east) node[midway] {\tt a}; \draw (p) edge["b", loop above] (p);',
        NODES + r"\draw[->] (p) to[loop] node {b} (p) to node {$\mathtt{a}$} (q);",
        r"\tikzset{fin/.style={draw, double}} \begin{tikzpicture} \node[draw] (1) {p}; \node[fin] (2) {q};"
        r"\draw[->] (-1,0) -- (1); \path (1) edge node {a} (2) edge node {b} (1); \end{tikzpicture}",
        'digraph { node [shape=doublecircle] q; node [shape=circle] "" [shape=none] "" -> p\n'
        "p -> p [label=b] /* q -> q [label=a] */ q -> p [label=<a>, dir=back] }",
        "digraph { {node [peripheries=2] 2 [label=q]} 1 [label=p]; start -> 1; edge [label=a] 1 -> 2\n"
        "1:n -> 1 [label=b] }",
        "stateDiagram\n[*] --> p\np --> p: b\np --> q: a\nclass q accepting\nnote left of p: waits",
        "flowchart TD\rs[ ] --> p((p)) -- a --> q(((q)))\rp -->|b| p",
        "@startuml\n[*] -> p\np -> p : b\np -right-> q : a\nq -> [*]\n@enduml",
    ],
)
def test_habits_of_each_format(text):
    assert essence(text) == ({"p"}, {"q"}, {"p a q", "p b p"})


@pytest.mark.parametrize(
    ("text", "positions"),
    [
        (tikz(2, {1}, []), {"q0": (0, 50), "q1": (50, 50)}),
        (NODES, {"p": (0, 0), "q": (125, 0)}),
        (fsm_designer(2, {1}, []), {"q0": (0, 90), "q1": (200, 90)}),
        (automatarium(2, {1}, []), {"q0": (0, 50), "q1": (50, 50)}),
        ('digraph { p [pos="1,2!"]; q }', {"p": (72, -144)}),
    ],
    ids=range(5),
)
def test_positions_are_kept(text, positions):
    assert drawn_graph(text).positions == positions


@pytest.mark.parametrize(
    ("text", "advice", "line"),
    [
        (NODES + r"\path (p) edge (q);", "has no label", 2),
        (NODES + r"\path (p) edge node {a} (r);", "does not join", 2),
        (NODES + r"\path[<->] (p) edge node {a} (q);", "two heads", 2),
        (NODES + r"\foreach \x in {p,q} \path (\x) edge node {a} (q);", "not understood", 2),
        (NODES + "\\path (p)\nedge node {$a+b$} (q);", "cannot be read as a label", 3),
        (tikz(1, {0}, []) + "\n" + tikz(1, {0}, []), "second picture", 5),
        (
            "digraph { s [shape=point] s -> p; p -> q [label=a]\nnode [shape=doublecircle] q }",
            "single circle",
            2,
        ),
        ("digraph { s [shape=point] s -> p; p [style=bold] }", "No accepting state", None),
        ("stateDiagram\n[*] --> p\np --> [*] : a", "has no label", 3),
        (automatarium(1, {0}, [(0, "!a", 0)]), "any symbol but", None),
        (automatarium(1, {0}, [(0, "a", 7)]), "damaged", None),
        (fsm_designer(2, {1}, [(0, "a", 1)]).replace("(21.80,", "(12,"), "which states", 9),
        ('{"nfa": {"startState": "s"}}', "automatonsimulator.com.*JFLAP", None),
        ("#states\np\n#transitions\np:a>p", "FSM Simulator", None),
        ('<mxfile host="x"></mxfile>', "draw.io", None),
        (dot(1, {0}, [(0, "a", 0)] * 4_000), "too large", 2668),
        ("graph LR", "no states", None),
        ("digraph {" + "{" * 5_000, "nested", 1),
    ],
    ids=lambda value: str(value)[-16:],
)
def test_what_is_not_understood_is_refused_with_its_place(text, advice, line):
    with pytest.raises(NotationError, match=advice) as caught:
        essence(text)
    assert caught.value.line == line


def test_a_format_is_not_imported_until_it_is_seen():
    script = (
        "import sys; from grader.notation.machines.reading import read_automaton\n"
        "read_automaton('start: p\\nfinal: p'); print(*(m for m in sys.modules if 'machines.foreign.' in m))"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert loaded.stdout.split() == ["grader.notation.machines.foreign.reading"]
