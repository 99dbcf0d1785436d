"""Places the states of a diagram: in columns by distance from the start or, if they are many, by stress.

Stress majorisation (Gansner, Koren and North, 2004) makes distances on the page like those in the graph.
"""

from cmath import rect
from collections import deque
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations, count

_MOST_IN_COLUMNS, _FEWEST_IN_A_BAND = 16, 3
_ROUNDS, _ROUNDS_APART = 40, 30


def place_states(
    states: Sequence[str],
    starts: Sequence[str],
    arrows: Collection[tuple[str, str]],
    step: complex,
    width: float,
) -> dict[str, complex]:
    """`step` leads to the next column and row. Columns that exceed `width` continue below, backwards."""
    columns = _columns(states, starts, arrows)
    is_tangled = len(states) > _MOST_IN_COLUMNS and 2 * len(columns) < len(states)
    if not is_tangled:
        columns = [_joined_together(column, arrows) for column in columns]
    in_band = len(columns) if is_tangled else max(_FEWEST_IN_A_BAND, int(width // step.real) + 1)
    places, top = {}, 0
    for number, first in enumerate(range(0, len(columns), in_band)):
        band = columns[first : first + in_band]
        rows = max(map(len, band))
        for x, column in enumerate(band):
            across = (in_band - 1 - x if number % 2 else x) * step.real
            for y, state in enumerate(column):
                places[state] = complex(across, (top + y + (rows - len(column)) / 2) * step.imag)
        top += rows
    return _relaxed(places, arrows, 1.3 * max(step.real, step.imag)) if is_tangled else places


def place_beside(placed: Mapping[str, complex], states: Sequence[str], step: complex) -> dict[str, complex]:
    """Keep the states that have a place, and put each other one in the first free place in the rows."""
    places = {state: placed[state] for state in states if state in placed}
    xs, top = [at.real for at in places.values()], min(at.imag for at in places.values())
    in_row = max(_FEWEST_IN_A_BAND, int((max(xs) - min(xs)) // step.real) + 1)
    grid = (complex(min(xs) + n % in_row * step.real, top + n // in_row * step.imag) for n in count())
    for state in states:
        if state not in places:
            places[state] = next(
                at for at in grid if all(abs(at - p) > 0.8 * step.imag for p in places.values())
            )
    return places


def _distances(
    roots: Sequence[str], successors: Mapping[str, list[str]], found: dict[str, int]
) -> dict[str, int]:
    """Add the states that the roots reach to `found`, breadth first, which keeps successors side by side."""
    pending = deque((root, 0) for root in roots)
    while pending:
        state, steps = pending.popleft()
        if state not in found:
            found[state] = steps
            pending.extend((target, steps + 1) for target in successors[state])
    return found


def _columns(
    states: Sequence[str], starts: Sequence[str], arrows: Collection[tuple[str, str]]
) -> list[list[str]]:
    successors = {state: [q for p, q in arrows if p == state] for state in states}
    distance: dict[str, int] = {}
    for roots in (starts, *([state] for state in states)):
        _distances(roots, successors, distance)
    return [[state for state in distance if distance[state] == n] for n in range(max(distance.values()) + 1)]


def _joined_together(column: list[str], arrows: Collection[tuple[str, str]]) -> list[str]:
    """Put states that an arrow joins next to each other, so that it need not pass a third."""
    neighbours = {s: [t for t in column if (s, t) in arrows or (t, s) in arrows] for s in column}
    ordered: dict[str, int] = {}
    for state in column:
        _distances([state], neighbours, ordered)
    return list(ordered)


def _relaxed(
    places: dict[str, complex], arrows: Collection[tuple[str, str]], length: float
) -> dict[str, complex]:
    states = list(places)
    neighbours = {s: [q if p == s else p for p, q in arrows if s in (p, q)] for s in states}
    found = [_distances([state], neighbours, {}) for state in states]
    apart = 1 + max(max(row.values()) for row in found)  # for states that no path joins
    wanted = [[row.get(state, apart) for state in states] for row in found]
    # The nudge takes states off one line, which they could otherwise never leave.
    points = [at / length + rect(0.1, n) for n, at in enumerate(places.values())]
    for _ in range(_ROUNDS):
        for n, row in enumerate(wanted):
            own, total, weights = points[n], 0j, 0.0
            for other, steps in zip(points, row, strict=True):
                if steps:
                    total += (other + steps * (own - other) / (abs(own - other) or 1)) / steps**2
                    weights += 1 / steps**2
            points[n] = total / weights
    for _ in range(_ROUNDS_APART):
        for one, two in combinations(range(len(points)), 2):
            if (gap := abs(between := points[two] - points[one] or 0.01)) < 0.85:
                push = between / gap * (0.9 - gap) / 2
                points[one], points[two] = points[one] - push, points[two] + push
    # Turn the diagram so that the start is on the left.
    centre = sum(points) / len(points)
    turn = -abs(points[0] - centre) / (points[0] - centre) if points[0] != centre else 1
    return {state: (point - centre) * turn * length for state, point in zip(states, points, strict=True)}
