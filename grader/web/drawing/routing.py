"""Gives each arrow of a diagram its least crowded route, unless its author chose one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import inf, radians

from grader.web.drawing.curves import Arrow, Circle, arc, entry, loop

Ends = tuple[str, str]

_BENDS = (0, 30, -30, 60, -60, 95, -95, 45, -45, 75, -75, 140, -140, 115, -115, 200, -200)
_LOOP_ANGLES = (-90, 90, 0, -45, 45, -135, 135, 180)
_CELL = 8  # the side of the squares in which the page's ink is noted, in pixels
_MOST_CELLS = 400


def arrow_between(source: Circle, target: Circle, bend: int, label: str) -> Arrow:
    """For a loop, `bend` is its angle in degrees."""
    return loop(source, radians(bend), label) if source == target else arc(source, target, bend, label)


def choose_bends(
    circles: Mapping[str, Circle],
    labels: Mapping[Ends, str],
    starts: Sequence[str],
    chosen: Mapping[Ends, int],
) -> dict[Ends, int]:
    def order(ends: Ends) -> tuple[bool, float]:
        """Chosen routes come first, then the shortest. Loops take the room that is left."""
        return ends not in chosen, abs(circles[ends[0]].centre - circles[ends[1]].centre) or inf

    page, bends = _Page(), {}
    for start in starts:
        page.add(entry(circles[start]))
    for source, target in sorted(labels, key=order):
        options: Sequence[int] = _BENDS[1:] if (target, source) in labels else _BENDS
        if source == target:
            options = _LOOP_ANGLES
        if (source, target) in chosen:
            options = [chosen[source, target]]
        others = [circle for state, circle in circles.items() if state not in (source, target)]
        tried: list[tuple[int, int, Arrow]] = []
        for rank, bend in enumerate(options):
            if all(3 * rank < cost for cost, _, _ in tried):
                route = arrow_between(circles[source], circles[target], bend, labels[source, target])
                tried.append((3 * rank + page.crowding(route) + _hidden_by(others, route), bend, route))
        _, bends[source, target], route = min(tried, key=lambda found: found[0])
        page.add(route)
    return bends


def _hidden_by(states: Iterable[Circle], route: Arrow) -> int:
    """Crossing a state costs more than anything else."""
    points, cost = route.samples, 0
    middle, reach = points[len(points) // 2], abs(route.label_reach) * 2
    reach += max(abs(points[0] - middle), abs(points[-1] - middle))
    for centre, radius in states:
        if abs(centre - middle) < reach + 2 * radius:
            cost += 200 * (min(abs(point - centre) for point in points) < radius + 9)
            cost += 120 * route.label_covers(centre, complex(radius, radius))
    return cost


class _Page:
    """The squares that lines and labels cover so far."""

    def __init__(self) -> None:
        self._covered: dict[str, set[tuple[float, float]]] = defaultdict(set)

    def add(self, arrow: Arrow) -> None:
        self._covered["lines"] |= _line_squares(arrow)
        self._covered["labels"] |= _label_squares(arrow, margin=4 + 4j) if arrow.label else set()

    def crowding(self, route: Arrow) -> int:
        lines, labels = self._covered["lines"], self._covered["labels"]
        line, label = _line_squares(route), _label_squares(route, margin=0)
        crossings = (not label.isdisjoint(lines)) + (not line.isdisjoint(labels))
        return 90 * (not label.isdisjoint(labels)) + 20 * crossings + 2 * len(line & lines)


def _line_squares(arrow: Arrow) -> set[tuple[float, float]]:
    points = arrow.samples
    if abs(points[1] - points[0]) > _CELL:
        points = points + [(one + other) / 2 for one, other in pairwise(points)]
    return {(point.real // _CELL, point.imag // _CELL) for point in points}


def _label_squares(arrow: Arrow, margin: complex) -> set[tuple[float, float]]:
    first, last = ((arrow.label_centre + side * (arrow.label_reach + margin)) / _CELL for side in (-1, 1))
    columns = range(int(first.real // 1), int(last.real // 1) + 1)[: _MOST_CELLS // 10]
    rows = range(int(first.imag // 1), int(last.imag // 1) + 1)[: _MOST_CELLS // len(columns)]
    return {(x, y) for x in columns for y in rows}
