"""A chart of counts as columns.

Widths are in percent and heights in pixels, so a chart fills any page while its text keeps its size.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

_TOP = 24
_PLOT_HEIGHT = 150
_MOST_GRID_LINES = 4
_MOST_LABELLED_COLUMNS = 12
_FILL = 0.76


class Series(NamedTuple):
    name: str
    tone: str = ""


class Category(NamedTuple):
    name: str
    tick: str  # short enough to stand under the column; may be empty
    counts: tuple[int, ...]  # one for each series
    tone: str = ""  # overrides the tone of the series


class Marker(NamedTuple):
    label: str
    position: float  # from 0 at the left edge to 1 at the right


class Segment(NamedTuple):
    y: float
    height: float
    tone: str


class Column(NamedTuple):
    category: Category
    x: float
    width: float
    top: float
    segments: list[Segment]

    @property
    def middle(self) -> float:
        return round(self.x + self.width / 2, 3)


@dataclass(frozen=True)
class ColumnChart:
    title: str
    axis: str
    series: Sequence[Series]
    categories: Sequence[Category]
    marker: Marker | None = None

    baseline = _TOP + _PLOT_HEIGHT

    @property
    def shows_counts(self) -> bool:
        return len(self.categories) <= _MOST_LABELLED_COLUMNS

    @cached_property
    def highest(self) -> Category:
        return max(self.categories, key=lambda category: sum(category.counts))

    @cached_property
    def _scale(self) -> range:
        """Round counts from zero to at least the highest column's."""
        most = max(1, sum(self.highest.counts))
        steps = (first * 10**power for power in count() for first in (1, 2, 5))
        step = next(step for step in steps if step * _MOST_GRID_LINES >= most)
        return range(0, step * math.ceil(most / step) + 1, step)

    def _y(self, value: int) -> float:
        return round(self.baseline - _PLOT_HEIGHT * value / self._scale[-1], 2)

    def grid(self) -> list[tuple[int, float]]:
        return [(value, self._y(value)) for value in self._scale]

    def columns(self) -> Iterator[Column]:
        # A chart of two or three columns keeps them slim.
        slot = 100 / len(self.categories)
        width = round(min(slot * _FILL, 12), 3)
        for index, category in enumerate(self.categories):
            segments, below = [], 0
            for series, value in zip(self.series, category.counts, strict=True):
                if value:
                    top = self._y(below + value)
                    segments.append(
                        Segment(top, round(self._y(below) - top, 2), category.tone or series.tone)
                    )
                below += value
            yield Column(
                category, round((index + 0.5) * slot - width / 2, 3), width, self._y(below), segments
            )
