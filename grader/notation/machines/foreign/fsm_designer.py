"""Reads the LaTeX that Finite State Machine Designer exports: circles, lines and texts at bare coordinates.

It writes each state as a circle, its text, and a smaller circle if it accepts. Then it writes each arrow as a
line or an arc, followed by its text and its head in either order.
"""

import re
from dataclasses import dataclass, field
from math import cos, dist, radians, sin

from grader.notation.machines.foreign.latex_labels import labels_in
from grader.notation.machines.foreign.sketch import Sketch
from grader.notation.markup.span import Span

_Point = tuple[float, float]

_MOST_STATES = 200
_MOST_ARROWS = 1_000
_PIXELS_A_UNIT = 10
_NEAR = 0.35  # Coordinates are rounded, and an arc's ends are only close to the circles.
_NUMBER = r"(-?[0-9]{1,6}(?:\.[0-9]{1,9})?)"
_POINT = rf"\({_NUMBER}, ?{_NUMBER}\)"
_SHAPES = {
    "circle": re.compile(rf"\\draw \[\w+\] {_POINT} circle \({_NUMBER}\);"),
    "text": re.compile(rf"\\draw {_POINT} node (\[\w+\] )?\{{(.*)\}};"),
    "line": re.compile(rf"\\draw \[\w+\] {_POINT} -- {_POINT};"),
    "arc": re.compile(rf"\\draw \[\w+\] {_POINT} arc \({_NUMBER}:{_NUMBER}:{_NUMBER}\);"),
    "head": re.compile(rf"\\fill \[\w+\] {_POINT} -- .*;"),
}


@dataclass
class _Line:
    place: Span
    ends: tuple[_Point, _Point]
    head: _Point | None = None
    labels: list[Span] = field(default_factory=list)


def read_sketch(source: Span) -> Sketch:
    sketch, rims, lines = Sketch(), dict[_Point, float](), list[_Line]()
    for statement in re.finditer(r"(?m)^[ \t]*+(\\(?:draw|fill|node|path)\b.*;)", source.text):
        place = source.group(statement, 1)
        kind, found = _shape(place)
        point = (float(found[1]), float(found[2]))
        if len(rims) > _MOST_STATES or len(lines) > _MOST_ARROWS:
            raise place.error(
                f"The drawing is too large: the limit is {_MOST_STATES} states and {_MOST_ARROWS:,} arrows."
            )
        if kind == "circle" and point in rims and float(found[3]) < rims[point]:
            sketch.circles[str(point)].is_accepting = True
        elif kind == "circle" and point not in rims:
            rims[point] = float(found[3])
            circle = sketch.circle(str(point), place)
            circle.name, circle.position = (
                f"s{len(rims)}",
                (point[0] * _PIXELS_A_UNIT, -point[1] * _PIXELS_A_UNIT),
            )
        elif kind == "text" and not found[3] and rims and dist(point, centre := next(reversed(rims))) < _NEAR:
            sketch.circles[str(centre)].name = found[4].replace("$", "")
        elif kind in ("line", "arc"):
            lines.append(_Line(place, (point, _other_end(point, [float(n) for n in found.groups()[2:]]))))
        elif kind == "text" and found[3] and lines:
            lines[-1].labels += labels_in(place.group(found, 4))
        elif kind == "head" and lines and lines[-1].head is None:
            lines[-1].head = point
        else:
            raise _changed(place)
    for line in lines:
        _connect(line, rims, sketch)
    return sketch


def _shape(place: Span) -> tuple[str, re.Match[str]]:
    for kind, pattern in _SHAPES.items():
        if found := pattern.fullmatch(place.text):
            return kind, found
    raise _changed(place)


def _other_end(start: _Point, numbers: list[float]) -> _Point:
    """`numbers` are a line's end, or an arc's two angles and its radius."""
    if len(numbers) == 2:
        return numbers[0], numbers[1]
    first, last, radius = radians(numbers[0]), radians(numbers[1]), numbers[2]
    return start[0] + radius * (cos(last) - cos(first)), start[1] + radius * (sin(last) - sin(first))


def _connect(line: _Line, rims: dict[_Point, float], sketch: Sketch) -> None:
    if (head := line.head) is None:
        raise _changed(line.place)
    tail = max(line.ends, key=lambda end: dist(end, head))
    sources, targets = (
        [c for c, radius in rims.items() if abs(dist(end, c) - radius) < _NEAR] for end in (tail, head)
    )
    if len(targets) != 1 or len(sources) > 1:
        raise line.place.error("It is not clear which states this arrow joins. Move them further apart.")
    if sources:
        sketch.connect(line.place, str(sources[0]), str(targets[0]), *line.labels)
    elif any(label.text.lower() not in ("start", "initial", "begin") for label in line.labels):
        raise line.place.error(
            "This arrow has a label, but comes from no state. Connect it, or remove its label."
        )
    else:
        sketch.circles[str(targets[0])].is_start = True


def _changed(place: Span) -> Exception:
    return place.error("This line is not as FSM Designer writes it. Export the drawing as LaTeX again.")
