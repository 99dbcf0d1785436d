"""Finds where a file from another program puts its states."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from xml.etree.ElementTree import Element

from grader.formal.regular.automata import State
from grader.notation.errors import NotationError
from grader.notation.jflap import jflap_structure
from grader.notation.machines.foreign.reading import drawn_graph
from grader.notation.machines.jflap_graph import read_jflap_graph

_FURTHEST, _MOST_STATES = 20_000, 100
# JFLAP's circles are smaller than ours, so its drawings are spread out: more so for long labels.
_USUAL_GAP, _WIDE_GAP, _MOST_SPREAD = 90, 150, 2


def places_in_file(text: str) -> dict[State, complex]:
    """Empty if the text has no positions, or cannot be read."""
    places: dict[State, complex] = {}
    wanted = _USUAL_GAP
    with suppress(NotationError):
        if (structure := jflap_structure(text, ("fa", "pda", "turing", "turingbb"))) is not None:
            places = dict(_in_jflap(structure))
            wanted = _USUAL_GAP if structure.findtext("type", "").strip() == "fa" else _WIDE_GAP
        elif graph := drawn_graph(text):
            places = {state: complex(*at) for state, at in graph.positions.items()}
    places = {state: at for state, at in places.items() if abs(at.real) + abs(at.imag) < _FURTHEST}
    if len(places) > _MOST_STATES:
        return {}
    gap = min((abs(one - other) for one, other in combinations(places.values(), 2)), default=wanted)
    spread = min(_MOST_SPREAD, max(1, wanted / gap)) if gap else 0
    return {state: at * spread for state, at in places.items() if spread}


def _in_jflap(structure: Element) -> Iterator[tuple[State, complex]]:
    body = next(structure.iterfind("automaton"), structure)
    elements = [element for element in body if element.tag in ("state", "block")]
    for state, element in zip(read_jflap_graph(structure).states, elements, strict=True):
        with suppress(ValueError):
            yield state, complex(float(element.findtext("x", "")), float(element.findtext("y", "")))
