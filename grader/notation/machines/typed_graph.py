"""Reads what typed pushdown automata and Turing machines share: header lines, state names and edges.

    states: p, q     optional
    start: p
    final: q         optional, or "final: none"
    p -> q: LABEL    or p -LABEL-> q

The reader of each sort of machine adds its labels, its other forms of a line and its own header lines.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from grader.formal.grammar import Terminal
from grader.formal.regular.automata import State
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.machines.description import role_of
from grader.notation.machines.foreign.reading import as_typed
from grader.notation.machines.graph import Edge, Label, MachineGraph
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import FIRST_RESERVED, plain_characters
from grader.notation.markup.cues import Cues
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import with_labelled_arrows, without_latex
from grader.notation.markup.markdown import without_emphasis
from grader.notation.markup.span import Span
from grader.notation.markup.titles import without_opening

MAX_LINE_LENGTH = 2_000

# Patterns without groups, for the readers' other forms of a line.
STATE = r"""(?:(?:'[^'\n]+'|"[^"\n]+")++|(?:_\{\w+\}|\w)++'*+)"""
ARROW = r"(?:[-–—=]{1,3}>|[→⟶⇒↦])"

_EDGES = [
    re.compile(shape)
    for shape in (
        rf"(?P<source>{STATE}) *+{ARROW} *+(?P<target>{STATE})(?: *+:| on ) *+(?P<label>.+)",
        rf"(?P<source>{STATE}) *+{ARROW} *+(?P<target>{STATE}) *+\[(?P<label>.+)\]",
        rf"(?P<source>{STATE}) *+[-–—]++(?!>)(?P<label>.*[^-–—])[-–—]{{0,3}}{ARROW} *+(?P<target>{STATE})",
    )
]
_HEADER = re.compile(r"(?P<keyword>[^\W\d](?:[\w -]|_\{\w+\}){0,40}?) *[:=](?!>) *(?P<value>.*)")
_BARE_HEADER = re.compile(
    r"(?i)(?P<keyword>(?:start|initial|final|accept(?:ing)?)(?: states?)?) (?P<value>.*)"
)
_IGNORED_HEADERS = (
    r"(?:input|stack|tape) (?:alphabet|symbols)|γ|δ|gamma|\\gamma|pda|npda|dpda|tm|delta|moves|rules"
)
_IGNORED_LINE = re.compile(r"[-=+|:_\s]*|```\w*|(?:#|//).*")
_TUPLE = re.compile(r"[A-Z]\w{0,3}'? *= *[(<] *[QK{].*[)>]\.?")
_DOLLAR = chr(FIRST_RESERVED)
_CUES = Cues(lead="", name=STATE, arrow=ARROW, any_arrow=ARROW)
_UNCONNECTED = "is in no transition. Correct the name or, if that is meant, add a line like states: q0, q1."


@dataclass
class MachineText:
    """A typed machine, without markup, sorted into its header lines and the rest."""

    lines: list[Span] = field(default_factory=list)
    """Those that should be transitions."""
    settings: dict[str, Span] = field(default_factory=dict)
    """The value of each of the reader's own header lines that is there."""
    declared: dict[str, dict[State, Span]] = field(default_factory=dict)
    """The states after states:, start: and final:, for those of the three that are there."""

    def graph(self, edges: Iterable[Edge[Label]]) -> MachineGraph[Label]:
        """Join the header to the edges that were read from `lines`. A name that looks mistyped is refused."""
        edges = tuple(edges)
        listed, starts, accepting = (self.declared.get(role, {}) for role in ("states", "start", "final"))
        if not starts:
            raise NotationError("No start state is named. Add a line such as start: q0.")
        connected = {state: edge.line for edge in edges for state in (edge.source, edge.target)}
        named = {state: place.line for state, place in (starts | accepting).items()}
        for state, line in (connected | named).items():
            if listed and state not in listed:
                cause = f"The state {state} is not in the list of states. Correct the name, or add it."
                raise NotationError(cause, line)
            if connected and not listed and state not in connected:
                raise NotationError(f"The state {state} {_UNCONNECTED}", line)
        states = dict.fromkeys((*listed, *starts, *connected, *accepting))
        return MachineGraph(tuple(states), tuple(starts), tuple(accepting), edges)


def read_machine_text(text: str, signs: Collection[Terminal], settings: Mapping[str, str]) -> MachineText:
    """Sort the lines of a typed machine.

    `signs` are the symbols that must not be taken for markup. `settings` gives the name of each further
    header line, and a pattern for the lower-case words before its colon. They are tried first.
    """
    found = MachineText()
    for line in _plain_lines(text, signs):
        parts = [part.strip() for part in line.split(r"[;,](?= *[^\W\d][\w ]{0,30}[:=](?!>))")]
        for part in parts if _header(parts[0], settings) else [line]:
            _sort_line(part, settings, found)
    return found


def drawn_edge(line: Span) -> Edge[Span] | None:
    """Read a line that is written as an edge of the diagram, or return None. The label stays text."""
    for shape in _EDGES:
        if match := shape.fullmatch(line.text):
            source, label, target = (group(line, match, name) for name in ("source", "label", "target"))
            return Edge(state_name(source), label, state_name(target), line.line)
    return None


def group(span: Span, match: re.Match[str], name: str) -> Span:
    """The part of a span that a named group matched, without spaces around it."""
    return span[match.start(name) : match.end(name)].strip()


def state_name(span: Span) -> State:
    """Read a name that matches STATE. q₀, q_0 and q_{0} are all q0."""
    if len(span.text) > MAX_NAME_LENGTH:
        raise span.error(NAME_TOO_LONG)
    if span.text.startswith(("'", '"')):
        return "".join(piece[1:-1] for piece in re.findall(r"'[^']+'|\"[^\"]+\"", span.text))
    return re.sub(r"(?<=[^\W\d_])_(?=[0-9])", "", re.sub(r"[{}]", "", span.text))


def _plain_lines(text: str, signs: Collection[Terminal]) -> Iterator[Span]:
    alphabet = Alphabet.of(signs)
    whole = plain_characters(without_outer_markup(as_typed(text), alphabet, cell_break=" | "), alphabet)
    whole = without_opening(without_emphasis(with_labelled_arrows(whole), alphabet), alphabet.characters)
    whole = whole.unwrapped(r"(?<!\S)\*\*(\w[^*\n]{0,80})\*\*(?!\S)")
    whole = whole.unwrapped(r"(?<!\\)\\([{}])")
    # A dollar is a stack symbol in many books, so it is LaTeX's only around a line, a command or a name.
    whole = whole.unwrapped(
        r"(?m)^ *+(?:(?:\d{1,3}[.)]|[-•*]) )?\$\$?((?:[^$\n\\]|\\.)++)\$\$? *(?:\\\\ *)?$"
    )
    whole = whole.unwrapped(r"(?<!\\)\$(\\[a-zA-Z]++|\w_\{?\w++\}?)\$").sub(r"\\?\$", _DOLLAR)
    for line in without_latex(whole, alphabet, _CUES).sub(_DOLLAR, "$").sub("\t", " ").split("\n"):
        if len(line.text) > MAX_LINE_LENGTH:
            raise line.error(f"This line is too long: the limit is {MAX_LINE_LENGTH:,} characters.")
        line = line.strip().sub(r"^(?:\(?\d{1,3}[.)]|[-•*]) +(?! *>)| //.*", "")
        line = line.unwrapped(r"^`([^`]+)`$").strip()
        if not _IGNORED_LINE.fullmatch(line.text) and not _TUPLE.fullmatch(line.text):
            yield line


def _header(line: Span, settings: Mapping[str, str]) -> tuple[str, Span] | None:
    """Return the setting or the role that a header line is for, and its value."""
    match = _HEADER.fullmatch(line.text)
    if not match and not re.search(rf"{ARROW}|[;/]", line.text):
        match = _BARE_HEADER.fullmatch(line.text)
    if not match:
        return None
    keyword, value = re.sub(r"_\{?0\}?$", "0", match["keyword"]), group(line, match, "value")
    words = " ".join(re.split("[-_ ]+", keyword.lower()))
    setting = next((name for name, pattern in settings.items() if re.fullmatch(pattern, words)), None)
    role = setting or ("ignored" if re.fullmatch(_IGNORED_HEADERS, words) else role_of(keyword))
    return (role, value) if role else None


def _sort_line(line: Span, settings: Mapping[str, str], found: MachineText) -> None:
    role, value = _header(line, settings) or ("", line)
    if role in settings:
        if found.settings.setdefault(role, value).text != value.text:
            raise line.error(f"Line {found.settings[role].line} says otherwise. Keep one of the two.")
    elif role in ("states", "start", "final"):
        found.declared.setdefault(role, {}).update(_states_in(value))
    elif not role or re.search(rf"\w *{ARROW} *\w|\( *\w+ *,.*\)", value.text):
        found.lines.append(value)


def _states_in(value: Span) -> Iterator[tuple[State, Span]]:
    value = value.sub(r"[.,;]$", "").unwrapped(r"^\{(.*)\}$").strip()
    if value.text.lower() in ("none", "∅", "-"):
        return
    for match in re.finditer(rf"(?P<state>{STATE})|[^\s,]", value.text):
        place = value[match.start() : match.end()]
        if not match["state"]:
            raise place.error("Write the names of states with commas between them, as in final: q1, q2.")
        yield state_name(place), place
