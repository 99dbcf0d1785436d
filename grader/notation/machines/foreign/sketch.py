"""The circles and arrows of a drawing, from which the graph of a machine is made."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.machines.graph import Edge, MachineGraph
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import plain_characters
from grader.notation.markup.cues import NO_CUES
from grader.notation.markup.html import without_html
from grader.notation.markup.latex import without_latex
from grader.notation.markup.span import Span

MAX_PARTS = 3_000

_START = r"(?i:start|ini(?:t|tial|cial)?|in[ií]cio|d[eé]but|begin|entry)"
_START_WORDS = re.compile(rf"(?i)[\W_]*(?:(?:{_START}|fake|null|none|hidden|qi)\d?[\W_]*)?")
_END_WORDS = re.compile(r"(?i)end|accept(?:ed)?|final")


@dataclass
class Circle:
    place: Span
    name: str
    is_start: bool = False
    is_accepting: bool = False
    is_hidden: bool = False
    """Drawn as a point or as bare text, so that an arrow from it may mark the start."""
    position: tuple[float, float] | None = None


class Arrow(NamedTuple):
    place: Span
    source: str
    target: str
    labels: list[Span]


@dataclass
class Sketch:
    """Circles are known by the identifiers that the format's arrows use."""

    circles: dict[str, Circle] = field(default_factory=dict)
    arrows: list[Arrow] = field(default_factory=list)
    _parts: int = 0

    def circle(self, identifier: str, place: Span) -> Circle:
        """Return the circle with this identifier, which is added if it is new."""
        if identifier not in self.circles:
            self._count(1, place)
            self.circles[identifier] = Circle(place, identifier)
        return self.circles[identifier]

    def connect(self, place: Span, source: str, target: str, *labels: Span) -> None:
        self._count(max(1, len(labels)), place)
        written = [label.strip() for label in labels if label.text.strip()]
        self.arrows.append(Arrow(place, source, target, written))

    def _count(self, parts: int, place: Span) -> None:
        self._parts += parts
        if self._parts > MAX_PARTS:
            raise place.error(f"The drawing is too large: the limit is {MAX_PARTS:,} states and labels.")

    def graph(self) -> MachineGraph[Span]:
        markers, exits = self._markers(), self._exits()
        states = {
            key: circle for key, circle in self.circles.items() if key not in markers and key not in exits
        }
        leaving = {arrow.source for arrow in self.arrows if arrow.target in exits}
        starts = [key for key, circle in states.items() if circle.is_start]
        names, edges = _names(states), list[Edge[Span]]()
        for place, source, target, labels in self.arrows:
            if target in exits:
                continue
            if source in markers:
                starts.append(target)
            elif not labels:
                raise place.error(
                    f"The arrow from {names[source]} to {names[target]} has no label. "
                    "For an ε-move, label it ε."
                )
            else:
                edges += (Edge(names[source], label, names[target], label.line) for label in labels)
        return MachineGraph(
            tuple(names.values()),
            tuple(dict.fromkeys(names[key] for key in starts)),
            tuple(names[key] for key, circle in states.items() if circle.is_accepting or key in leaving),
            tuple(edges),
            {names[key]: circle.position for key, circle in states.items() if circle.position},
        )

    def _markers(self) -> set[str]:
        """Find the circles that are no states: captions, and the tails of arrows that mark the start."""
        used, tails = {arrow.target for arrow in self.arrows}, {arrow.source for arrow in self.arrows}
        used |= {a.source for a in self.arrows if not all(re.fullmatch(_START, s.text) for s in a.labels)}
        return {
            key
            for key, circle in self.circles.items()
            if key not in used
            and not circle.is_start
            and (not circle.is_accepting or (key in tails and re.fullmatch(_START, circle.name)))
            and (circle.is_hidden or _START_WORDS.fullmatch(circle.name))
        }

    def _exits(self) -> set[str]:
        """Find the heads of unlabelled arrows that lead out of a state, to show that it accepts."""
        markers = self._markers()
        used = {arrow.source for arrow in self.arrows}
        used |= {
            a.target
            for a in self.arrows
            if a.labels or a.source in markers or self.circles[a.source].is_hidden
        }
        heads = {
            arrow.target: self.circles[arrow.target] for arrow in self.arrows if arrow.target not in used
        }
        return {
            key
            for key, circle in heads.items()
            if not (circle.is_start or circle.is_accepting)
            and (circle.is_hidden or _END_WORDS.fullmatch(circle.name))
        }


def _names(states: dict[str, Circle]) -> dict[str, str]:
    """Name each state by its text. Where that is blank or shared, a number tells them apart."""
    names: dict[str, str] = {}
    taken = set()
    for number, (key, circle) in enumerate(states.items()):
        if len(circle.name) > 4 * MAX_NAME_LENGTH:
            raise circle.place.error(NAME_TOO_LONG)
        name = _plain_name(circle.name) or _plain_name(key) or f"q{number}"
        while name in taken:
            name += f"n{number}"
        names[key] = name
        taken.add(name)
    return names


def _plain_name(text: str) -> str:
    """Remove markup, and any sign that a reader of the typed lines could take for it."""
    if not text.isalnum() or not text.isascii():
        alphabet = Alphabet.of(())
        span = Span.of("".join(c if c.isprintable() else " " for c in text))
        span = plain_characters(without_html(span, NO_CUES), alphabet)
        text = without_latex(span, alphabet, NO_CUES).text.replace("\\{", "{").replace("\\}", "}")
    text = re.sub(r"_\{([^{}]*)\}|(?<=\w)_(?=\d)", lambda index: index[1] or "", text)
    return re.sub(r"[^\w{},()∅'+-]", "", text)[: MAX_NAME_LENGTH // 2]


def number_in(text: str) -> float | None:
    """Read a coordinate. Anything but a modest decimal number gives None."""
    return float(text) if re.fullmatch(r"\s*[-+]?(?:[0-9]{1,6}(?:\.[0-9]*)?|\.[0-9]+)\s*", text) else None
