"""Reads a draft for the drawing editor, and makes sure that the editor can write it back."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from grader.exercises.machine_rules import MachineRules
from grader.exercises.sketches.finite import FiniteSketch
from grader.exercises.sketches.pushdown import PushdownSketch
from grader.exercises.sketches.sketch import Fault, Sketch
from grader.exercises.sketches.turing import TuringSketch
from grader.notation.errors import NotationError
from grader.notation.machines.graph import MachineGraph
from grader.notation.machines.writing import write_graph, write_state
from grader.notation.saving.jflap import Machine

MOST_STATES, MOST_TRANSITIONS = 60, 400
NO_START = "There is no start state. Select a state and mark it as the start."

_MOST_FAULTS = 8
_SORTS: dict[str, type[Sketch]] = {"finite": FiniteSketch, "pushdown": PushdownSketch, "turing": TuringSketch}
# What the editor writes for a drawing with no start state, which no reader takes.
_UNSTARTED = re.compile(r"""(?m)^(states: ((?:'[^'\n]*'|"[^"\n]*")++|[^,\s]++).*\nstart: )none$""")


class DrawnMachine(NamedTuple):
    sketch: Sketch
    graph: MachineGraph[str]
    """Unlike other graphs, it may have no start state."""
    settings: list[str]
    """The header lines that the text needs beside the graph."""
    faults: list[Fault]


def read_drawn(text: str, rules: MachineRules) -> DrawnMachine:
    """Raises NotationError if the text cannot be read, or cannot be drawn."""
    started, is_unstarted = _UNSTARTED.subn(r"\1\2", text, count=1)
    sketch = _SORTS[rules.sort](started, rules)
    for graph, settings in sketch.writings():
        if len(graph.states) > MOST_STATES or len(graph.edges) > MOST_TRANSITIONS:
            limit = f"{MOST_STATES} states and {MOST_TRANSITIONS} transitions"
            raise NotationError(f"This is too large to draw: the limit is {limit}. The text still counts.")
        if _reads_back(sketch, graph, settings):
            faults = list(islice(sketch.faults(), _MOST_FAULTS))
            if is_unstarted:
                return DrawnMachine(sketch, replace(graph, starts=()), settings, [Fault(NO_START), *faults])
            return DrawnMachine(sketch, graph, settings, faults)
    raise NotationError("A name or a symbol here cannot be edited in the drawing. The text still counts.")


def _reads_back(sketch: Sketch, graph: MachineGraph[str], settings: list[str]) -> bool:
    """Whether an edit of the drawing, which rewrites all of the text, leaves the rest as it is."""
    rejecting = [f"reject: {', '.join(map(write_state, sketch.rejecting))}"] * bool(sketch.rejecting)
    with suppress(NotationError):
        again = replace(sketch, text=write_graph(graph, settings + rejecting))
        return _unordered(again.machine) == _unordered(sketch.machine)
    return False


def _unordered(machine: Machine) -> Machine:
    return replace(machine, states=tuple(sorted(machine.states)))
