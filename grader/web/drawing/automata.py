"""A state diagram: states in columns by distance from the start, each arrow on its least crowded route."""

from collections import defaultdict, deque
from dataclasses import dataclass, replace
from math import pi
from typing import NamedTuple

from grader.exercises.exhibits import AutomatonExhibit, Glyph
from grader.web.drawing.curves import Arrow, Circle, arc, entry, loop
from grader.web.drawing.symbols import label_width

MOST_STATES, MOST_ARROWS = 16, 48
_BENDS = (0, 30, -30, 60, -60, 95, -95, 140, -140, 200, -200)
_LOOP_ANGLES = (-pi / 2, pi / 2, 0, -pi / 4, pi / 4, -3 * pi / 4, 3 * pi / 4)
_MARGIN = 6

Labels = dict[tuple[str, str], str]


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
    circles = _place_states(automaton, labels)
    arrows = _route_arrows(circles, labels, automaton.starts, _marks(automaton))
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


def _columns(automaton: AutomatonExhibit, labels: Labels) -> list[list[str]]:
    """Group the states by distance from the start. Breadth-first order keeps successors side by side."""
    distance: dict[str, int] = {}
    for roots in (automaton.starts, *([state] for state in automaton.states)):
        pending = deque((root, 0) for root in roots)
        while pending:
            state, steps = pending.popleft()
            if state not in distance:
                distance[state] = steps
                pending.extend((target, steps + 1) for source, target in labels if source == state)
    return [[state for state in distance if distance[state] == n] for n in range(max(distance.values()) + 1)]


def _place_states(automaton: AutomatonExhibit, labels: Labels) -> dict[str, Circle]:
    widest_name = max(label_width(Glyph(name=state, variable=True)) for state in automaton.states)
    radius = max(21, widest_name * 2 // 5 + 10)
    longest_line = max((len(line) for label in labels.values() for line in label.split("\n")), default=0)
    extra_lines = max((label.count("\n") for label in labels.values()), default=0)
    across, down = 2 * radius + max(72, 9 * longest_line + 36), 2 * radius + 72 + 20 * extra_lines
    return {
        state: Circle(complex(x * across, (y - (len(column) - 1) / 2) * down), radius)
        for x, column in enumerate(_columns(automaton, labels))
        for y, state in enumerate(column)
    }


def _route_arrows(
    circles: dict[str, Circle], labels: Labels, starts: list[str], marks: Labels
) -> list[Arrow]:
    def shortest_first_and_loops_last(ends: tuple[str, str]) -> float:
        return abs(circles[ends[0]].centre - circles[ends[1]].centre) or float("inf")

    arrows = [entry(circles[start]) for start in starts]
    for source, target in sorted(labels, key=shortest_first_and_loops_last):
        label = labels[source, target]
        if source == target:
            routes = [loop(circles[source], angle, label) for angle in _LOOP_ANGLES]
        else:
            bends = _BENDS[1:] if (target, source) in labels else _BENDS
            routes = [arc(circles[source], circles[target], bend, label) for bend in bends]
        others = [circle for state, circle in circles.items() if state not in (source, target)]
        costs = [rank + _crowding(route, others, arrows) for rank, route in enumerate(routes)]
        arrows.append(replace(routes[costs.index(min(costs))], mark=marks.get((source, target), "")))
    return arrows


def _crowding(route: Arrow, states: list[Circle], arrows: list[Arrow]) -> int:
    """The cost of a route. Crossing a state costs most, then covering a label, then touching an arrow."""
    points = route.samples
    cost = 0
    for centre, radius in states:
        cost += 200 * any(abs(point - centre) < radius + 9 for point in points)
        cost += 40 * route.label_covers(centre, complex(radius, radius))
    for arrow in arrows:
        cost += 30 * route.label_covers(arrow.label_centre, arrow.label_reach + 3 + 3j)
        cost += 12 * any(route.label_covers(point, 4 + 4j) for point in arrow.samples)
        cost += 12 * any(arrow.label_covers(point, 4 + 4j) for point in points)
        cost += 2 * sum(abs(mine - theirs) < 7 for mine in points for theirs in arrow.samples)
    return cost


def _bounds(states: list[Circle], arrows: list[Arrow]) -> tuple[complex, complex]:
    points = [point for arrow in arrows for point in arrow.samples]
    for side in (-1, 1):
        points += [centre + side * complex(radius, radius) for centre, radius in states]
        points += [arrow.label_centre + side * arrow.label_reach for arrow in arrows]
    xs, ys = [round(point.real) for point in points], [round(point.imag) for point in points]
    corner = complex(min(xs) - _MARGIN, min(ys) - _MARGIN)
    return corner, complex(max(xs) + _MARGIN, max(ys) + _MARGIN) - corner
