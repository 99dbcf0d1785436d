"""Reads a machine that is drawn with TikZ's automata library."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.notation.machines.foreign.latex_labels import labels_in
from grader.notation.machines.foreign.sketch import MAX_PARTS, Sketch, number_in
from grader.notation.markup.span import Span

_PIXELS_A_CENTIMETRE = 50
_STEP = 2.5 * _PIXELS_A_CENTIMETRE
_DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "above": (0, -1), "below": (0, 1)}
_WORD = re.compile(r"\s*+(\\[A-Za-z]++|[A-Za-z]++|--|-\||\|-|\.\.|\+\+?|\S)")
_CLOSING = {"{": "}", "[": "]", "(": ")"}
_NESTING = re.compile(r"\\.|[{}\[\]()]")
_STYLE = re.compile(
    r"([\w -]{1,40}+)/\.(?:append )?style *= *(?=\{)|\\tikzstyle ?\{([\w -]{1,40})\} *\+?= *(?=\[)"
)
_SIDE = r"(?: (?:above|below|left|right|by \w+))?"
_TIP = r"(?:<+|>+|\{?(?i:stealth|latex|to|triangle)[^-]*)"
# Options that could turn an arrow round or mark a state keep their scope, which is then refused.
_SCOPE = r"\\(?:begin|end)\{scope\}(?:\s*+\[(?:(?!<|accepting|initial|double)[^\[\]]){0,300}\]|(?!\s*\[))"
_CONTROL = r"\s*+\+{0,2}\([^()]{1,60}\)\s*+"
_CURVE = rf"\.\.\s*+controls{_CONTROL}(?:and{_CONTROL})?\.\."
_HARMLESS = (
    r"\\(?:tikzset|tikzstyle|usetikzlibrary|caption|label|centering|small|large|footnotesize|scriptsize|tiny)"
)


class _Part(NamedTuple):
    """A word, or what stands in a pair of brackets. `kind` is the word, or the opening bracket."""

    kind: str
    text: Span


@dataclass
class _Stroke:
    """An edge, or a line from the path's last point. It is complete once it has its target."""

    place: Span
    source: str | None
    moves_on: bool
    options: list[str]
    labels: list[Span] = field(default_factory=list)
    target: str | None = None


def read_sketch(source: Span) -> Sketch:
    source = source.sub(r"\\.|%.*", lambda found: found[0] if found[0][0] == "\\" else "")
    pictures = list(re.finditer(r"\\begin\{tikzpicture\}", source.text))
    if pictures[1:]:
        raise source.group(pictures[1]).error("A second picture begins here. Send the final one alone.")
    body = source[pictures[0].end() if pictures else 0 :]
    body = next(body.split(r"\\end\{tikzpicture\}")).sub(_SCOPE, "").sub(_CURVE, " -- ")
    picture, statement = _Picture(_styles(source)), list[_Part]()
    for part in _parts(body):
        if part.kind == ";" or part.kind.startswith("\\"):
            picture.read(statement)
            statement = []
        statement += [part] * (part.kind != ";")
    picture.read(statement)
    return picture.finished()


def _parts(body: Span) -> Iterator[_Part]:
    position = count = 0
    while word := _WORD.match(body.text, position):
        if (count := count + 1) > 8 * MAX_PARTS:
            raise body.group(word, 1).error("The drawing is too large. Send a smaller machine.")
        position = _end_of_group(body, word.start(1)) if word[1] in _CLOSING else word.end()
        yield _Part(word[1], body[word.end() : position - 1] if word[1] in _CLOSING else body.group(word, 1))


def _end_of_group(text: Span, start: int) -> int:
    """Return the position after the bracket that closes the one at `start`. Braces hide other brackets."""
    opening, braces, depth = text.text[start], 0, 0
    for sign in _NESTING.finditer(text.text, start):
        braces += (sign[0] == "{") - (sign[0] == "}")
        depth += 0 if braces else (sign[0] == opening) - (sign[0] == _CLOSING[opening])
        if not braces and (opening == "{" or not depth):
            return sign.end()
    raise text[start : start + 1].error(f"This {opening} is never closed.")


def _split(options: Span) -> Iterator[Span]:
    """Split options at the commas that are not in braces or quotes."""
    start = depth = 0
    is_quoted = False
    for sign in re.finditer(r'\\.|[{}",]|\Z', options.text):
        depth, is_quoted = depth + (sign[0] == "{") - (sign[0] == "}"), is_quoted != (sign[0] == '"')
        if not sign[0] or (sign[0] == "," and not depth and not is_quoted):
            yield options[start : sign.start()].strip()
            start = sign.end()


def _styles(source: Span) -> dict[str, list[str]]:
    styles: dict[str, list[str]] = {}
    position = 0
    while (found := _STYLE.search(source.text, position)) and len(styles) < 100:
        position = _end_of_group(source, found.end())
        options = _split(source[found.end() + 1 : position - 1])
        styles.setdefault((found[1] or found[2]).strip(), []).extend(option.text for option in options)
    return styles


class _Picture:
    def __init__(self, styles: dict[str, list[str]]) -> None:
        self.sketch, self.styles = Sketch(), styles
        self.strokes: list[_Stroke] = []
        self.defaults: list[str] = []

    def read(self, parts: list[_Part]) -> None:
        if not parts or re.fullmatch(_HARMLESS, parts[0].kind):
            return
        if parts[0].kind == "[" and not parts[1:]:
            self.defaults = self._options(parts[0])
        elif parts[0].kind in ("\\node", "\\coordinate"):
            self._path([parts[0]._replace(kind=parts[0].kind[1:]), *parts[1:]])
        elif parts[0].kind in ("\\path", "\\draw"):
            self._path(parts[1:])
        else:
            raise _not_understood(parts[0])

    def _path(self, parts: list[_Part]) -> None:
        options, here, stroke = list(self.defaults), None, None
        parts = parts[::-1]
        while parts:
            part = parts.pop()
            is_open = stroke is not None and stroke.target is None
            if part.kind == "[" and stroke and is_open:
                stroke.options += self._options(part)
                stroke.labels += _labels_among(part.text)
            elif part.kind == "[":
                options += self._options(part)
            elif part.kind in ("edge", "to", "--", "-|", "|-") and not is_open:
                stroke = _Stroke(part.text, here, part.kind != "edge", list(options))
                self.strokes.append(stroke)
            elif part.kind in ("+", "++") and parts and parts[-1].kind == "(":
                continue  # A relative point is a bare point like any other.
            elif part.kind == "(" and stroke and is_open:
                stroke.target = self._point(part) if part.text.text.strip() else here
                here = stroke.target if stroke.moves_on else here
            elif part.kind == "(":
                here, stroke = self._point(part), None
            elif part.kind in ("node", "coordinate"):
                here = self._node(part, parts, stroke, here)
            else:
                raise _not_understood(part)

    def _point(self, part: _Part) -> str:
        """Return the name in (q0) or (q0.north). A bare point such as (0,1) becomes a hidden circle."""
        name = re.sub(r"\.(?:north|south|east|west|center|-?\d+)[a-z ]*$", "", part.text.text.strip())
        if re.search("[,:]", name) and name not in self.sketch.circles:
            self.sketch.circle(part.text.text, part.text).is_hidden = True
            return part.text.text
        return name

    def _node(self, word: _Part, parts: list[_Part], stroke: _Stroke | None, here: str | None) -> str | None:
        """Take a node from the end of `parts`: a stroke's label, or a state. Return the path's last point."""
        options, name, at, text = list[str](), None, here, word.text[:0]
        while parts and parts[-1].kind in ("[", "(", "at", "{"):
            part = parts.pop()
            if part.kind == "[":
                options += self._options(part)
            elif part.kind == "(":
                name = part.text.text.strip()
            elif part.kind == "at" and parts:
                at = parts.pop().text.text
            else:
                text = part.text
                break
        is_state = any(re.fullmatch(rf"state|circle|draw|(?:initial|accepting){_SIDE}", o) for o in options)
        if stroke and "state" not in options:
            stroke.labels += labels_in(text)
            return here
        name = name or next(
            (o[5:].strip() for o in options if o.startswith("name=")), f"#{word.text.offsets[0]}"
        )
        if name in self.sketch.circles or stroke:
            raise word.text.error("Give each state its own \\node, with its own name in round brackets.")
        every = (
            *self.styles.get("every node", ()),
            *self.styles.get("every state", ()) * ("state" in options),
        )
        circle = self.sketch.circle(name, word.text)
        circle.name, circle.position = text.text.replace("$", ""), self._position(at, options)
        circle.is_start = any(re.fullmatch(f"initial{_SIDE}", option) for option in options)
        circle.is_accepting = any(
            re.fullmatch(f"accepting{_SIDE}|double(?: distance ?=.*)?", o) for o in (*options, *every)
        )
        circle.is_hidden = not is_state or "draw=none" in options
        return name if parts and parts[-1].kind == "edge" else here

    def _position(self, at: str | None, options: list[str]) -> tuple[float, float] | None:
        for option in options:
            placed = re.fullmatch(r"([a-z ]{1,20}?) ?(?:of ?=|=[^=]{0,30}?\bof) ?\(?([^()]+)\)?", option)
            other = self.sketch.circles.get(placed[2].strip()) if placed else None
            if placed and other and other.position:
                steps = [_DIRECTIONS.get(word, (0, 0)) for word in placed[1].split()]
                x, y = (
                    start + _STEP * sum(step[axis] for step in steps)
                    for axis, start in enumerate(other.position)
                )
                return x, y
        across, _, up = (at or "0,0").replace("cm", "").partition(",")
        right, top = number_in(across), number_in(up)
        return (
            None
            if right is None or top is None
            else (right * _PIXELS_A_CENTIMETRE, -top * _PIXELS_A_CENTIMETRE)
        )

    def _options(self, part: _Part) -> list[str]:
        """List the options in square brackets, with those of the styles that they name."""
        options = dict.fromkeys(" ".join(option.text.split()) for option in _split(part.text))
        for _ in range(3):
            options |= dict.fromkeys(
                inner for option in options for inner in self.styles.get(option, ())[:30]
            )
        return list(options)

    def finished(self) -> Sketch:
        for stroke in self.strokes:
            ends = [stroke.source, stroke.target]
            if stroke.source is None or stroke.target is None or not self.sketch.circles.keys() >= set(ends):
                raise stroke.place.error(
                    "This edge does not join two nodes. Check the names in round brackets."
                )
            tips = [found for o in stroke.options if (found := re.fullmatch(rf"({_TIP})?-({_TIP})?", o))]
            if tips and tips[-1][1] and tips[-1][2]:
                raise stroke.place.error("This edge has two heads. Draw an edge for each direction.")
            source, target = (
                (stroke.target, stroke.source) if tips and tips[-1][1] else (stroke.source, stroke.target)
            )
            self.sketch.connect(stroke.place, source, target, *stroke.labels)
        return self.sketch


def _labels_among(options: Span) -> Iterator[Span]:
    """Yield the labels that are given as options: "a" with the quotes library, or edge label=a."""
    for option in _split(options):
        if found := re.fullmatch(r"""(?s)"(.*)"[^"]*|edge label'? ?=(.*)""", option.text):
            yield from labels_in(
                option.group(found, found.lastindex or 0).strip().unwrapped(r"(?s)^\{(.*)\}$")
            )


def _not_understood(part: _Part) -> Exception:
    return part.text.error(
        f"{part.text.shown} is not understood in a TikZ picture. Draw each state as "
        "\\node[state] (p) {$p$}; and each transition as \\path (p) edge node {a} (q);"
    )
