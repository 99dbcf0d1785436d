"""Reads a machine in Graphviz's DOT language."""

import re
from itertools import pairwise

from grader.notation.machines.foreign.sketch import MAX_PARTS, Sketch, number_in
from grader.notation.markup.cues import NO_CUES
from grader.notation.markup.html import without_html
from grader.notation.markup.span import Span

_Attributes = dict[str, Span]

_DEEPEST = 20
_TOKEN = re.compile(
    r"""(?ms)(?P<comment>//[^\n]*+|/\*.*?(?:\*/|\Z)|^[ \t]{0,40}\#[^\n]*+)|"(?P<quoted>(?:[^"\\]|\\.)*+)\""""
    r"|<(?P<html>(?:[^<>]|<[^<>]*+>){0,2000}+)>|(?P<word>[\w.]++'*+|-[0-9.]++|[^\x00-\x7f\s]++)|(?P<sign>->|\S)"
)
_HIDDEN_SHAPES = ("point", "none", "plaintext", "plain")


def read_sketch(source: Span) -> Sketch:
    opening = re.search(r"(?im)^[ \t]*+(?:strict +)?digraph\b[^{};]{0,100}\{", source.text)
    parser = _Parser(source[opening.end() if opening else 0 :])
    parser.block({"node": {}, "edge": {}}, depth=0)
    if second := re.search(r"(?i)\bdigraph\b", parser.source.text[parser.position :]):
        raise parser.source[parser.position + second.start() :].error(
            "A second graph begins here. Send the final one alone."
        )
    return parser.finished()


class _Parser:
    def __init__(self, source: Span) -> None:
        self.source, self.position, self.count = source, 0, 0
        self.sketch, self.nodes = Sketch(), dict[str, _Attributes]()

    def _peek(self) -> re.Match[str]:
        while (token := _TOKEN.search(self.source.text, self.position)) and token.lastgroup == "comment":
            self.position = token.end()
        if token is None:
            raise self.source[self.position :].error("The graph is cut short: a } or a ] is missing.")
        return token

    def _take(self, *signs: str) -> bool:
        """Move past the next token if it is one of these signs or keywords."""
        token = self._peek()
        if token[0].lower() in signs:
            self.position, self.count = token.end(), self.count + 1
        if self.count > 8 * MAX_PARTS:
            raise self.source.group(token).error("The drawing is too large. Send a smaller machine.")
        return token[0].lower() in signs

    def _identifier(self) -> Span:
        token = self._peek()
        text = self.source.group(token, token.lastgroup or 0)
        if token.lastgroup == "sign":
            raise text.error(f'{text.shown} is not understood here. Write an edge as p -> q [label="a"].')
        self._take(token[0].lower())
        return text

    def _attributes(self) -> _Attributes:
        found = {}
        while self._take("["):
            while not self._take("]"):
                key = self._identifier()
                found[key.text.lower()] = self._identifier() if self._take("=") else key
                self._take(",", ";")
        return found

    def block(self, outer: dict[str, _Attributes], depth: int) -> list[Span]:
        """Read statements up to the closing brace, and return the nodes that they mention."""
        if depth > _DEEPEST:
            raise self.source[self.position :].error("The subgraphs are nested too deeply.")
        defaults, mentioned = dict(outer), list[Span]()
        while not self._take("}"):
            keyword = self._peek()[0].lower()
            if self._take("node", "edge", "graph"):
                defaults[keyword] = defaults.get(keyword, {}) | self._attributes()
            elif not self._take(";", ","):
                mentioned += self._statement(defaults, depth)
        return mentioned

    def _statement(self, defaults: dict[str, _Attributes], depth: int) -> list[Span]:
        groups = [self._group(defaults, depth)]
        while self._take("->"):
            groups.append(self._group(defaults, depth))
        names, own = [name for group in groups for name in group], self._attributes()
        for name in names:
            is_new = name.text not in self.nodes
            self.sketch.circle(name.text, name)
            node = self.nodes.setdefault(name.text, dict(defaults["node"]))
            node |= {} if groups[1:] else own
            if (
                not is_new
                and not groups[1:]
                and not own
                and _is_double(defaults["node"])
                and not _is_double(node)
            ):
                raise name.error(
                    f"Graphviz draws {name.shown} as it was first mentioned, with a single circle. "
                    "If it accepts, add [shape=doublecircle] here."
                )
        for sources, targets in pairwise(groups):
            for source in sources:
                for target in targets:
                    self._connect(source, target, defaults["edge"] | own)
        return names

    def _group(self, defaults: dict[str, _Attributes], depth: int) -> list[Span]:
        if self._take("subgraph") and self._peek()[0] != "{":
            self._identifier()
        if self._take("{"):
            return self.block(defaults, depth + 1)
        names: list[Span] = []
        while not names or self._take(","):
            names.append(self._identifier())
            if self._take("="):  # A setting of the graph, such as rankdir=LR.
                self._identifier()
                return []
            while self._take(":"):  # A port, which says only where the edge touches the node.
                self._identifier()
        return names

    def _connect(self, source: Span, target: Span, attributes: _Attributes) -> None:
        direction = _value(attributes, "dir")
        if direction in ("both", "none"):
            raise source.error("This edge has no single direction. Draw an edge for each direction.")
        label = next(
            (attributes[key] for key in ("label", "xlabel", "taillabel", "headlabel") if key in attributes),
            source[:0],
        )
        if "invis" in _value(attributes, "style") and not label.text:
            return
        ends = (target.text, source.text) if direction == "back" else (source.text, target.text)
        lines = without_html(label.sub(r"(?i)<br ?/?>", "\n"), NO_CUES).split(r"\\[nlr](?![a-z]{3})|\r?\n")
        self.sketch.connect(source, *ends, *lines)

    def finished(self) -> Sketch:
        for name, node in self.nodes.items():
            circle = self.sketch.circles[name]
            circle.name = node["label"].text.replace("\\N", name) if "label" in node else name
            circle.is_accepting = _is_double(node)
            circle.is_hidden = _value(node, "shape") in _HIDDEN_SHAPES or "invis" in _value(node, "style")
            # The tail of the start arrow often inherits a double circle that nobody sees.
            circle.is_accepting &= "invis" not in _value(node, "style")
            across, _, up = _value(node, "pos").partition(",")
            x, y = number_in(across), number_in(up.rstrip("!"))
            if x is not None and y is not None:
                scale = 72 if up.endswith("!") else 1  # A pinned position is in inches.
                circle.position = (x * scale, -y * scale)
        return self.sketch


def _value(attributes: _Attributes, key: str) -> str:
    return attributes[key].text.strip().lower() if key in attributes else ""


def _is_double(node: _Attributes) -> bool:
    return _value(node, "shape").startswith("double") or _value(node, "peripheries") == "2"
