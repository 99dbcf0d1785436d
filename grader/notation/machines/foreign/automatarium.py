"""Reads a project that Automatarium exported as JSON."""

import json
import re
from typing import Any

from grader.notation.errors import NotationError
from grader.notation.expressions.shorthand import range_in
from grader.notation.expressions.writing import in_quotes
from grader.notation.machines.foreign.sketch import Sketch, number_in
from grader.notation.markup.span import Span

_DAMAGED = "This Automatarium file is damaged or cut short. Export it again."


def read_sketch(source: Span) -> Sketch:
    try:
        project = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise source[error.pos :].error(_DAMAGED) from error
    except (ValueError, RecursionError) as error:
        raise NotationError(_DAMAGED) from error
    try:
        return _sketch(project, source.strip()[:0])
    except (KeyError, TypeError, AttributeError) as error:
        raise NotationError(_DAMAGED) from error


def _sketch(project: dict[str, Any], place: Span) -> Sketch:
    sketch, settings = Sketch(), project.get("config", {})
    for state in project["states"]:
        if str(state["id"]) in sketch.circles or not isinstance(state["isFinal"], bool):
            raise NotationError(_DAMAGED)
        circle = sketch.circle(str(state["id"]), place)
        circle.name = str(state.get("name") or f"{settings.get('statePrefix', 'q')}{state['id']}")
        circle.is_accepting, circle.is_start = state["isFinal"], state["id"] == project.get("initialState")
        x, y = (number_in(str(state.get(axis))) for axis in "xy")
        circle.position = None if x is None or y is None else (x, y)
    sort = project.get("projectType") or settings.get("type", "FSA")
    for edge in project["transitions"]:
        source, target = str(edge["from"]), str(edge["to"])
        if not sketch.circles.keys() >= {source, target}:
            raise NotationError(_DAMAGED)
        labels = [_label(read, edge, sort) for read in _alternatives(edge["read"])]
        sketch.connect(place, source, target, *map(place.standing_for, labels))
    return sketch


def _alternatives(read: str) -> list[str]:
    """List what a transition may read. To Automatarium, ab is a choice of a or b, and so is [a-b]."""
    if len(read) > 200 or (read.startswith("!") and read[1:]):
        raise NotationError(
            "A transition reads “any symbol but…”, or too many. List the symbols that it reads."
        )
    return [c for part in re.findall(r"\[\w-\w\]|\S", read) for c in range_in(part[1:-1]) or [part]] or [""]


def _label(read: str, edge: dict[str, Any], sort: str) -> str:
    if sort == "TM":
        return f"{_written(read, '_')} -> {_written(edge['write'], '_')}, {_written(edge['direction'], 'S')}"
    if sort != "PDA":
        return _written(read, "ε")
    if any(part != part[::-1] for part in (edge["pop"], edge["push"])):
        raise NotationError(
            "A transition pushes or pops several symbols, and the file does not say which is on top. "
            "Use a transition for each, or type the automaton."
        )
    return f"{_written(read, 'ε')}, {_written(edge['pop'], 'ε')} -> {_written(edge['push'], 'ε')}"


def _written(symbols: str, nothing: str) -> str:
    if not symbols.isprintable():
        raise NotationError(_DAMAGED)
    return "".join(c if c.isalnum() else in_quotes(c) for c in symbols) or nothing
