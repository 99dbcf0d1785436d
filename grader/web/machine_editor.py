"""The server's side of the drawing editor (static/js/machines): it reads, checks, tidies, runs and saves.

A request has the machine's text in `drawing`. It may add `tidy`, a word to `run`, or a format to `save`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from json import dumps
from typing import Any

from flask import Response, jsonify, request

from grader.exercises.assignment import Task
from grader.exercises.drafts import check_draft
from grader.exercises.exhibits import AutomatonExhibit
from grader.exercises.machine_rules import MachineRules
from grader.exercises.shown_machine import machine_exhibit
from grader.exercises.sketches.reading import NO_START, DrawnMachine, read_drawn
from grader.exercises.sketches.sketch import Frame
from grader.formal.budget import BudgetSpentError
from grader.formal.pushdown.automata import Pda
from grader.notation.errors import NotationError
from grader.notation.layouts import MachineLayout, read_layout, with_layout
from grader.notation.saving.jflap import with_z_for_z0, write_jflap
from grader.notation.saving.places import places_in_file
from grader.notation.saving.tikz import write_tikz
from grader.web.drawing.automata import PAGE_WIDTH, completed_layout

_MOST_FRAMES, _ROOM_FOR_FRAMES = 1_000, 600_000


def assist_drawing(rules: MachineRules) -> Response:
    text, word = request.form["drawing"].replace("\r\n", "\n"), request.form.get("run")
    try:
        check_draft(text, Task(statement="", input="automaton"), word or "")
        drawn = read_drawn(text, rules)
        if word is None and "save" not in request.form:
            return jsonify(machine=_described(drawn, _layout(drawn, text)))
        if not drawn.graph.starts:
            raise NotationError(NO_START)
        return jsonify(file=_saved(drawn, text)) if word is None else jsonify(run=_played(drawn, word))
    except NotationError as error:
        return jsonify(error={"message": str(error), "cause": error.cause, "line": error.line})
    except BudgetSpentError:
        return jsonify(error={"message": "This word is too costly to run here. Try a shorter one."})


def with_places_of(upload: str, text: str) -> str:
    """Add the positions in an uploaded file to the text that it was rewritten as."""
    places = places_in_file(upload) if text != upload else {}
    return with_layout(text, MachineLayout(places)) if places else text


def _layout(drawn: DrawnMachine, text: str) -> MachineLayout:
    """Every state gets a place. The browser bends arrows itself, unless the whole layout is ours."""
    given = MachineLayout() if "tidy" in request.form else _given_layout(text)
    if all(state in given.places for state in drawn.graph.states):
        return given
    whole = completed_layout(_exhibit(drawn), given, request.form.get("width", PAGE_WIDTH, type=int) % 10_000)
    bent = {(p, q): bend for (p, q), bend in whole.bends.items() if bend or p == q}
    return replace(whole, bends=given.bends if given.places else bent)


def _given_layout(text: str) -> MachineLayout:
    layout = read_layout(text)
    return layout if layout.places else MachineLayout(places_in_file(text))


def _exhibit(drawn: DrawnMachine) -> AutomatonExhibit:
    shown = machine_exhibit(drawn.graph)
    if drawn.sketch.rules.sort != "finite":
        return shown
    on_one_line = [move.model_copy(update={"label": [move.text], "text": ""}) for move in shown.transitions]
    return shown.model_copy(update={"transitions": on_one_line})


def _described(drawn: DrawnMachine, layout: MachineLayout) -> dict[str, Any]:
    graph, labels = drawn.graph, defaultdict(list)
    for edge in graph.edges:
        labels[edge.source, edge.target].append(edge.label)
    states = [
        {
            "name": state,
            "x": round(layout.places[state].real),
            "y": round(layout.places[state].imag),
            "start": state in graph.starts,
            "accepting": state in graph.accepting,
            "rejecting": state in drawn.sketch.rejecting,
        }
        for state in graph.states
    ]
    arrows = [
        {"source": source, "target": target, "labels": texts, "bend": layout.bends.get((source, target))}
        for (source, target), texts in labels.items()
    ]
    faults = [fault._asdict() for fault in drawn.faults]
    return {"states": states, "arrows": arrows, "settings": drawn.settings, "faults": faults}


def _saved(drawn: DrawnMachine, text: str) -> str:
    layout = completed_layout(_exhibit(drawn), _given_layout(text))
    if request.form["save"] == "tikz":
        return write_tikz(drawn.graph, layout, joins_labels=drawn.sketch.rules.sort == "finite")
    machine = drawn.sketch.machine
    # A task that names Z0 would not take the file back with Z in its place.
    if isinstance(machine, Pda) and drawn.sketch.rules.stack_start != ["Z0"]:
        machine = with_z_for_z0(machine)
    return write_jflap(machine, layout.places)


def _played(drawn: DrawnMachine, word: str) -> dict[str, Any]:
    accepted, summary, frames = drawn.sketch.run(word)
    shown, is_whole = _first_frames(frames)
    return {"accepted": accepted, "summary": summary, "frames": shown, "isWhole": is_whole}


def _first_frames(frames: Iterator[Frame]) -> tuple[list[dict[str, Any]], bool]:
    """As many as fit into a reply, and whether that is all."""
    shown, room = list[dict[str, Any]](), _ROOM_FOR_FRAMES
    for frame in frames:
        described = frame._asdict() | {"strips": [strip._asdict() for strip in frame.strips]}
        room -= len(dumps(described))
        if room < 0 or len(shown) == _MOST_FRAMES:
            return shown, False
        shown.append(described)
    return shown, True
