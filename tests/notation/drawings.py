"""Writes any small machine in each foreign format, independently of the readers."""

import json
from math import atan2, cos, degrees, hypot, sin


def tikz(count, accepting, edges):
    nodes = [
        rf"\node[state{', initial' * (n == 0)}{', accepting' * (n in accepting)}] "
        rf"(n{n}) at ({n},-1) {{$q_{n}$}};"
        for n in range(count)
    ]
    paths = [
        rf"(n{p}) edge[bend left] node[above] {{${label}$}} ({f'n{q}' * (p != q)})" for p, label, q in edges
    ]
    return "\n".join([r"\begin{tikzpicture}[->, auto]", *nodes, r"\path", *paths, r";\end{tikzpicture}"])


def dot(count, accepting, edges):
    nodes = [f"q{n} [shape={'double' * (n in accepting)}circle];" for n in range(count)]
    arrows = [f'q{p} -> q{q} [label="{label}"];' for p, label, q in edges]
    return "\n".join(["digraph {", "rankdir=LR; in [shape=point]; in -> q0", *nodes, *arrows, "}"])


def state_diagram(count, accepting, edges):
    arrows = [f"q{p} --> q{q} : {label}" for p, label, q in edges]
    ends = [f"q{n} --> [*]" if n in accepting else f"q{n}" for n in range(count)]
    return "\n".join(["```mermaid", "stateDiagram-v2", "[*] --> q0", *arrows, *ends, "```"])


def flowchart(count, accepting, edges):
    nodes = [f"n{n}(((q{n})))" if n in accepting else f"n{n}((q{n}))" for n in range(count)]
    return "\n".join(["graph LR", "start --> n0", *nodes, *(f'n{p} -->|"{a}"| n{q}' for p, a, q in edges)])


def automatarium(count, accepting, edges, sort="FSA"):
    """A label is what is read, or else the fields of the transition."""
    return json.dumps(
        {
            "projectType": sort,
            "initialState": 0,
            "states": [{"id": n, "isFinal": n in accepting, "x": 50 * n, "y": 50} for n in range(count)],
            "transitions": [
                {"from": p, "to": q, **(label if isinstance(label, dict) else {"read": label.strip("ε")})}
                for p, label, q in edges
            ],
        }
    )


def fsm_designer(count, accepting, edges):
    """The states stand in a row. An arrow to the right is an arc drawn from its head back to its tail."""
    lines = [r"\begin{tikzpicture}[scale=0.2]"]
    for n in range(count):
        lines += [rf"\draw [black] ({20 * n},-9) circle (3);", rf"\draw ({20 * n},-9) node {{$q_{n}$}};"]
        lines += [rf"\draw [black] ({20 * n},-9) circle (2.4);"] * (n in accepting)
    lines += [r"\draw [black] (-9,-9) -- (-3,-9);", r"\fill [black] (-3,-9) -- (-3.8,-8.5) -- (-3.8,-9.5);"]
    for p, label, q in edges:
        tail, head = (20 * p - 1.8, -6.6), (20 * q + 1.8, -6.6)
        first, last = (head, tail) if p < q else (tail, head)
        centre = ((first[0] + last[0]) / 2, -12)
        angles = [atan2(y - centre[1], x - centre[0]) for x, y in (first, last)]
        radius = hypot(first[0] - centre[0], first[1] - centre[1])
        start = f"({centre[0] + radius * cos(angles[0]):.3f},{centre[1] + radius * sin(angles[0]):.3f})"
        lines += [
            rf"\draw [black] {start} arc ({degrees(angles[0]):.5f}:{degrees(angles[1]):.5f}:{radius:.3f});",
            rf"\fill [black] ({head[0]:.2f},{head[1]}) -- (0,0) -- (1,1);",
            rf"\draw (0,0) node [above] {{${label}$}};",
        ]
    return "\n".join([*lines, r"\end{tikzpicture}"])


WITH_FREE_LABELS = (tikz, dot, state_diagram, flowchart, fsm_designer)
FORMATS = (*WITH_FREE_LABELS, automatarium)
