"""The arrows of a state diagram. Points are complex numbers, with y growing downwards."""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

_SAMPLES = 16
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 9, 3.5
_LABEL_LETTER_WIDTH, _LABEL_HEIGHT = 9, 16


class Circle(NamedTuple):
    centre: complex
    radius: float

    def rim_towards(self, point: complex) -> complex:
        return self.centre + self.radius * _unit(point - self.centre)


@dataclass(frozen=True)
class Arrow:
    """A cubic Bézier curve, with its label on the side that `outward` points to."""

    controls: tuple[complex, complex, complex, complex]
    label: str = ""
    """It may have several lines."""
    outward: complex = -1j
    mark: str = ""
    """The mark of the transitions that it stands for, if they have one."""

    def at(self, t: float) -> complex:
        a, b, c, d = self.controls
        return (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d

    @cached_property
    def samples(self) -> list[complex]:
        return [self.at(step / _SAMPLES) for step in range(_SAMPLES + 1)]

    @cached_property
    def label_reach(self) -> complex:
        """From the label's centre to its lower right corner."""
        lines = self.label.split("\n")
        return complex(_LABEL_LETTER_WIDTH * max(map(len, lines)), _LABEL_HEIGHT * len(lines)) / 2

    @property
    def label_lines(self) -> list[tuple[str, complex]]:
        """Each line of the label, with its centre."""
        first = self.label_centre - (self.label_reach.imag - _LABEL_HEIGHT / 2) * 1j
        return [(line, first + n * _LABEL_HEIGHT * 1j) for n, line in enumerate(self.label.splitlines())]

    @cached_property
    def label_centre(self) -> complex:
        reach, side = self.label_reach, self.outward
        return self.at(0.5) + side * (abs(side.real) * reach.real + abs(side.imag) * reach.imag + 3)

    def label_covers(self, point: complex, margin: complex) -> bool:
        offset, reach = point - self.label_centre, self.label_reach + margin
        return abs(offset.real) < reach.real and abs(offset.imag) < reach.imag

    @property
    def path(self) -> str:
        return "M{} C{} {} {}".format(*map(_coordinates, self.controls))

    @property
    def head(self) -> str:
        tip = self.controls[3]
        back = _unit(self.controls[2] - tip)
        barbs = (tip + back * complex(_HEAD_LENGTH, side) for side in (_HEAD_HALF_WIDTH, -_HEAD_HALF_WIDTH))
        return " ".join(map(_coordinates, (tip, *barbs)))


def arc(source: Circle, target: Circle, bend: float, label: str) -> Arrow:
    """An arrow between two states. Seen from the source, a positive `bend` curves it to the left."""
    left = _unit(target.centre - source.centre) * -1j
    apex = (source.centre + target.centre) / 2 + left * bend
    start, end = source.rim_towards(apex), target.rim_towards(apex)
    controls = (start, start + (apex - start) * 2 / 3, end + (apex - end) * 2 / 3, end)
    return Arrow(controls, label, left if bend >= 0 else -left)


def loop(state: Circle, angle: float, label: str) -> Arrow:
    centre, radius = state
    start, end = (centre + rect(radius, angle + turn) for turn in (-0.45, 0.45))
    out, back = (centre + rect(radius + 44, angle + turn) for turn in (-0.5, 0.5))
    return Arrow((start, out, back, end), label, rect(1, angle))


def entry(state: Circle) -> Arrow:
    tip = state.centre - state.radius
    return Arrow((tip - 27, tip - 18, tip - 9, tip))


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1  # an author may draw two states so that they touch


def _coordinates(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
