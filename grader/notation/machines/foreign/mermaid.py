"""Reads a Mermaid state diagram or flowchart. PlantUML's state diagrams have the same statements."""

import re

from grader.notation.machines.foreign.sketch import Sketch
from grader.notation.markup.span import Span

_LONGEST_LINE = 1_000
_OPENING = re.compile(
    r"(?m)^[ \t]*+(?:stateDiagram(?:-v2)?|@startuml.*|(graph|flowchart)(?: +[A-Z]{2}\b;?|(?=\s*?$)))"
)
_IGNORED = re.compile(
    r"|%%.*|@enduml|(?:direction|classDef|style|linkStyle|title|hide|skinparam|accTitle:) .*"
    r"|left to right direction"
)
_ACCEPTING = re.compile(r"(?i)(?:is)?(?:accept|final|double)\w*")
_ACCEPTS = r"(?i:\(?(?:final|accept(?:ing)?)(?: state)?\)?)"
_ACCEPTING_NOTE = (
    rf"(?m)^[ \t]*+note (?:left|right) of (\w++)"
    rf"(?: *+: *+{_ACCEPTS} *+(?=\r?$)|\s++{_ACCEPTS}\s++end note)"
)
_NOTE = r"(?m)^[ \t]*+note (?:left|right) of \w++ *+(?::.*|\r?\n(?:.*\n){0,20}?[ \t]*+end note)"
_CLASS = re.compile(r"class ([\w, ]+) (\w+)")
_END = r"(\[\*\]|\w++'*+)(?::::(\w++))?"
_TRANSITION = re.compile(rf"{_END} *+-++(?:[a-z]++-++)?> *+{_END}(?: *+:(.*))?")
_STATE = re.compile(rf'(?:state (?:"([^"]*)" as )?)?{_END}(?: *+:(.*))?')
_NODE = re.compile(
    r' *+(\w++)(?:([(\[{]++)("[^"]*+"|[^()\[\]]*?)[)\]}]++)?(?::::(\w++))?'
    r"(?:@\{ *+shape: *+([\w-]++) *+\})? *+"
)
_POINTS = ("sm-circ", "small-circle", "start", "f-circ", "filled-circle", "text")
_LINK = re.compile(
    r'(?:-{2,}+|={2,}+|-\.+-)>(?: *+\|("[^"]*+"|[^|]*+)\|)?|(?:--|==) *+("[^"]*+"|.+?) *(?:--+|==+)>'
)


def read_sketch(source: Span) -> Sketch:
    sketch, opening = Sketch(), _OPENING.search(source.text)
    is_flowchart = bool(opening and opening[1])
    body = source[opening.end() if opening else 0 :].sub(r"#(\d{2,4}|[a-z]{2,8});|&\w{2,8};", _entity)
    if not is_flowchart:
        body = body.sub(_ACCEPTING_NOTE, lambda note: f"{note[1]}:::accepting").sub(_NOTE, _without_note)
    for line in body.split(r"\r\n?|\n|;(?= *+\w++ *+(?:--|[(\[]))" if is_flowchart else r"\r\n?|\n"):
        if len(line.text) > _LONGEST_LINE:
            raise line.error(f"This line is too long: the limit is {_LONGEST_LINE:,} characters.")
        line = line.sub(r" %%.*", "").strip().sub(";$", "")
        if found := _CLASS.fullmatch(line.text):
            for name in re.findall(r"\w+", found[1]):
                _mention(sketch, name, found[2], line)
        elif not _IGNORED.fullmatch(line.text):
            (_read_links if is_flowchart else _read_statement)(line, sketch)
    return sketch


def _entity(match: re.Match[str]) -> str:
    from html import unescape  # Its table of names is slow to import.

    character = unescape(f"&{match[0][match[0][1].isalpha() :]}")
    return character if len(character) == 1 else match[0]


def _without_note(note: re.Match[str]) -> str:
    """Drop a note, unless it may be what marks a state. That one stays, and is refused."""
    return note[0] if re.search("(?i)accept|final", note[0]) else ""


def _mention(sketch: Sketch, name: str, style: str | None, place: Span) -> None:
    sketch.circle(name, place).is_accepting |= bool(_ACCEPTING.fullmatch(style or ""))


def _labels(text: Span) -> list[Span]:
    return list(text.strip().unwrapped(r'^"(.*)"$').split(r"<br ?/?>|\\n"))


def _read_statement(line: Span, sketch: Sketch) -> None:
    if found := _TRANSITION.fullmatch(line.text):
        source, target = found[1], found[3]
        for name, style in ((source, found[2]), (target, found[4])):
            if name != "[*]":
                _mention(sketch, name, style, line)
        if "[*]" not in (source, target):
            sketch.connect(line, source, target, *(_labels(line.group(found, 5)) if found[5] else ()))
        elif source == target or not re.fullmatch(
            r"(?i)\s*(?:start|initial|accept\w*|final|end)?\s*", found[5] or ""
        ):
            raise line.error("[*] only marks a start or an accepting state, so its arrow has no label.")
        elif source == "[*]":
            sketch.circles[target].is_start = True
        else:
            sketch.circles[source].is_accepting = True
    elif (found := _STATE.fullmatch(line.text)) and found[2] != "[*]":
        _mention(sketch, found[2], found[3], line)
        if re.search(r"(?i)accept|final", text := found[1] or found[4] or ""):
            sketch.circles[found[2]].name = found[2]  # A remark, such as "q1 (final)", is no name.
            sketch.circles[found[2]].is_accepting |= bool(
                re.fullmatch(rf"(?:{found[2]} )?{_ACCEPTS}", text.strip())
            )
        elif text:
            sketch.circles[found[2]].name = text
    else:
        raise line.error(
            "This line is not understood. Write p --> q : a, "
            "with [*] --> p for the start and q --> [*] to accept."
        )


def _read_links(line: Span, sketch: Sketch) -> None:
    position, previous, labels = 0, None, list[Span]()
    while node := _NODE.match(line.text, position):
        _mention(sketch, node[1], node[4], line)
        if node[2]:
            circle = sketch.circles[node[1]]
            circle.name, circle.is_accepting = node[3].strip('"'), circle.is_accepting or node[2] == "((("
        if shape := node[5]:
            sketch.circles[node[1]].is_hidden = shape in _POINTS
            sketch.circles[node[1]].is_accepting |= shape in ("dbl-circ", "double-circle")
        if previous:
            sketch.connect(line, previous, node[1], *labels)
        if node.end() == len(line.text):
            return
        if not (link := _LINK.match(line.text, node.end())):
            break
        position, previous = link.end(), node[1]
        labels = _labels(line.group(link, link.lastindex)) if link.lastindex else []
    raise line.error(
        "This line is not understood. Write p -->|a| q, "
        "with start --> p for the start and q(((q))) to accept."
    )
