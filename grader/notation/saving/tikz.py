"""Writes a machine as a picture for TikZ's library automata."""

import re
from collections import defaultdict
from math import atan2, degrees

from grader.formal.regular.automata import State
from grader.notation.layouts import MachineLayout
from grader.notation.machines.graph import MachineGraph

_PIXELS_PER_CM = 50
_SIGNS = {
    "ε": r"\varepsilon ",
    "□": r"\square ",
    "∅": r"\emptyset ",
    "→": r"\to ",
    "|": r"\mid ",
    "\\": r"\backslash ",
    "~": r"\sim ",
    "^": r"\wedge ",
    **{sign: "\\" + sign for sign in "#$%&_{}"},
}


def write_tikz(graph: MachineGraph[str], layout: MachineLayout, *, joins_labels: bool) -> str:
    """The layout must be complete. With `joins_labels`, an arrow's labels share a line."""
    nodes = {state: f"s{number}" for number, state in enumerate(graph.states)}
    lines = []
    for state, node in nodes.items():
        marks = ", initial" * (state in graph.starts) + ", accepting" * (state in graph.accepting)
        at = layout.places[state] / _PIXELS_PER_CM
        lines.append(rf"\node[state{marks}] ({node}) at ({at.real:g},{0 - at.imag:g}) {{{_name(state)}}};")
    labels = defaultdict(list)
    for edge in graph.edges:
        labels[edge.source, edge.target].append(edge.label)
    for (source, target), texts in labels.items():
        label = r" \\ ".join(map(_math, [", ".join(texts)] if joins_labels else texts))
        shape = _shape(source, target, layout)
        lines.append(
            rf"\path[->] ({nodes[source]}) edge{shape} node[align=center] {{{label}}} ({nodes[target]});"
        )
    return (
        "% Needs \\usepackage{tikz, amssymb} and \\usetikzlibrary{automata}.\n"
        "\\begin{tikzpicture}[auto, >=stealth, initial text=]\n"
        + "".join(f"  {line}\n" for line in lines)
        + "\\end{tikzpicture}\n"
    )


def _shape(source: State, target: State, layout: MachineLayout) -> str:
    bend = layout.bends[source, target]
    if source == target:
        return f"[loop {('right', 'below', 'left', 'above')[round(bend / 90) % 4]}]"
    angle = round(degrees(atan2(abs(bend), abs(layout.places[source] - layout.places[target]) / 2)))
    return f"[bend left={angle}]" if bend > 0 else f"[bend right={angle}, swap]" if bend else ""


def _name(state: State) -> str:
    indexed = re.fullmatch(r"([A-Za-z])([0-9]+)", state)
    return f"${indexed[1]}_{{{indexed[2]}}}$" if indexed else _math(state)


def _math(text: str) -> str:
    return f"${' '.join(''.join(_SIGNS.get(sign, sign) for sign in text).split())}$"
