"""A state diagram. What its author has not placed is left to `placing` and `routing`."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.exercises.as_drawn import as_drawn
from grader.exercises.exhibits import AutomatonExhibit, Glyph
from grader.exercises.report import Report
from grader.notation.layouts import MachineLayout, read_layout, with_layout
from grader.web.drawing.curves import Arrow, Circle, entry
from grader.web.drawing.placing import place_beside, place_states
from grader.web.drawing.routing import Ends, arrow_between, choose_bends
from grader.web.drawing.symbols import label_width

MOST_STATES, MOST_ARROWS = 60, 160
PAGE_WIDTH = 950
_MARGIN, _LONGEST_LINE = 6, 40

Labels = dict[Ends, str]


class PlacedState(NamedTuple):
    name: Glyph
    circle: Circle
    accepting: bool
    wrong: bool


@dataclass(frozen=True)
class AutomatonDrawing:
    corner: complex
    size: complex
    states: list[PlacedState]
    arrows: list[Arrow]


def draw_automaton(automaton: AutomatonExhibit) -> AutomatonDrawing | None:
    """Lay out the diagram. None if the automaton is so large that a table is easier to read."""
    labels = _merged_labels(automaton)
    if not 0 < len(automaton.states) <= MOST_STATES or len(labels) > MOST_ARROWS:
        return None
    layout, marks = completed_layout(automaton, read_layout(automaton.layout)), _marks(automaton)
    circles = {state: Circle(at, _radius(state)) for state, at in layout.places.items()}
    arrows = [entry(circles[start]) for start in automaton.starts]
    for (p, q), bend in layout.bends.items():
        arrows.append(
            replace(arrow_between(circles[p], circles[q], bend, labels[p, q]), mark=marks.get((p, q), ""))
        )
    states = [
        PlacedState(
            Glyph(name=state, variable=True),
            circle,
            state in automaton.accepting,
            state in automaton.wrong_states,
        )
        for state, circle in circles.items()
    ]
    return AutomatonDrawing(*_bounds(list(circles.values()), arrows), states, arrows)


def report_as_drawn(report: Report, answer: str) -> Report:
    """The report, with its diagrams laid out as the answer is. A stored report knows nothing of that."""
    drawn = with_layout("", read_layout(answer))
    findings = [
        f.model_copy(update={"exhibits": as_drawn(f.exhibits, drawn)}) if f.exhibits else f
        for f in report.findings
    ]
    return report.model_copy(update={"findings": findings})


def completed_layout(
    automaton: AutomatonExhibit, given: MachineLayout, width: float = PAGE_WIDTH
) -> MachineLayout:
    """Give every state a place and every arrow a bend. Those that are given stay."""
    labels, states = _merged_labels(automaton), automaton.states
    if given.places.keys().isdisjoint(states):
        places = place_states(states, automaton.starts, labels, _step(states, labels), width)
    else:
        places = place_beside(given.places, states, _step(states, labels))
    circles: dict[str, Circle] = {}
    for state, at in places.items():
        at = complex(round(at.real), round(at.imag))
        while any(at == circle.centre for circle in circles.values()):  # an arrow needs a direction
            at += 10
        circles[state] = Circle(at, _radius(state))
    if len(labels) > MOST_ARROWS:  # no route would be clear
        plain = {(p, q): -90 if p == q else 30 for p, q in labels}
        bends = {ends: given.bends.get(ends, bend) for ends, bend in plain.items()}
    else:
        bends = choose_bends(circles, labels, automaton.starts, given.bends)
    return MachineLayout({state: circle.centre for state, circle in circles.items()}, bends)


def _merged_labels(automaton: AutomatonExhibit) -> Labels:
    words = defaultdict(list)
    for move in automaton.transitions:
        joint = " " if any(len(terminal) > 1 for terminal in move.label) else ""
        text = move.text or joint.join(move.label) or "ε"
        words[move.source, move.target].append(text + "✗" * (move.mark == "wrong"))
    # Free text has commas of its own, so each such label gets a line.
    separator = "\n" if any(move.text for move in automaton.transitions) else ","
    return {ends: separator.join(texts) for ends, texts in words.items()}


def _marks(automaton: AutomatonExhibit) -> Labels:
    """An arrow for several transitions is wrong if one of them is. Its label shows which."""
    return {
        (move.source, move.target): mark
        for mark in ("run", "wrong")
        for move in automaton.transitions
        if move.mark == mark
    }


def _radius(state: str) -> int:
    return max(21, label_width(Glyph(name=state, variable=True)) * 2 // 5 + 10)


def _step(states: list[str], labels: Labels) -> complex:
    """From a state to the next column and row, with room for the labels between."""
    diameter = 2 * max(map(_radius, states))
    longest_line = max((len(line) for label in labels.values() for line in label.split("\n")), default=0)
    extra_lines = max((label.count("\n") for label in labels.values()), default=0)
    return complex(
        diameter + max(72, 9 * min(longest_line, _LONGEST_LINE) + 36),
        diameter + 72 + 20 * min(extra_lines, 12),
    )


def _bounds(states: list[Circle], arrows: list[Arrow]) -> tuple[complex, complex]:
    points = [point for arrow in arrows for point in arrow.samples]
    for side in (-1, 1):
        points += [centre + side * complex(radius, radius) for centre, radius in states]
        points += [arrow.label_centre + side * arrow.label_reach for arrow in arrows]
    xs, ys = [round(point.real) for point in points], [round(point.imag) for point in points]
    corner = complex(min(xs) - _MARGIN, min(ys) - _MARGIN)
    return corner, complex(max(xs) + _MARGIN, max(ys) + _MARGIN) - corner
