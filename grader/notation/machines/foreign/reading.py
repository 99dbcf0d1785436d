"""Recognises a machine in another program's format, and restates it in the typed syntax."""

import re
from importlib import import_module

from grader.notation.errors import NotationError
from grader.notation.limits import check_size
from grader.notation.machines.graph import MachineGraph
from grader.notation.machines.writing import write_state
from grader.notation.markup.span import Span

# The module for each format, and the cue that shows it. The first that matches wins.
_FORMATS = {
    "automatarium": r"\A\s*+(?:```\w*\s++)?\{"
    r'(?=[\s\S]*?"(?:projectType|automatariumVersion|initialState)")(?=[\s\S]*?"isFinal")',
    "fsm_designer": r"\\draw \[\w+\] \([-\d., ]{3,40}\) circle \(",
    "tikz": r"(?m)\\begin\{tikzpicture\}|^(?:(?!#|//).)*?\\node\b",
    "dot": r"(?im)^[ \t]*+(?:strict +)?digraph\b[^{};]{0,100}\{",
    "mermaid": r"(?m)^[ \t]*+(?:stateDiagram|@startuml"
    r"|(?:graph|flowchart) +(?:LR|RL|TD|TB|BT)\b|flowchart\s*?$|\[\*\] *-+>)",
}
_OTHER_FORMATS = {
    "a file of automatonsimulator.com": r'"(?:startState|acceptStates)"\s*:',
    "FSM Designer's saved data (its LaTeX export can be read)": r'"isAcceptState"\s*:',
    "an Excalidraw drawing": r'"type"\s*:\s*"excalidraw',
    "JSON, but not one Automatarium project": r'\A\s*+(?:\[\s*+)?\{\s*+"[^"\n]{1,60}"\s*+:',
    "a draw.io drawing": r"<mx(?:file|GraphModel)\b",
    "an SVG picture": r"<svg\b",
    "the text format of FSM Simulator": r"(?m)^#transitions\s++[^\n:>]{1,60}:[^\n:>]{1,60}>",
    "Python code for automata-lib": r"\binput_symbols ?=",
    "a drawing in Typst": r"#(?:finite\.)?automaton\(|#(?:fletcher\.)?diagram\(",
    "a picture in Xy-pic or GasTeX": r"\\xymatrix|\\drawedge",
    "a link to a picture": r"!\[[^\]\n]{0,100}\]\([^)\n]{1,300}\)\s*\Z|\\includegraphics",
}
# What a drawing cannot say, such as how a PDA accepts, may be typed on lines above or below it.
_HEADER_LINE = (
    r"(?mi)^(?:[-*] )?(?:\*\*)?(?:start|initial|final|accept(?:ing)?|reject|halt|blank|tapes|mode|stack)"
    r"(?: (?:states?|by|start|symbol))?(?::|:\*\*|\*\*:) [^\n\r]*"
)
_FENCE = r"(?m)^[ \t]*+```\w*+[ \t\r]*$"


def drawn_graph(text: str) -> MachineGraph[Span] | None:
    """Read a drawing, or return None if the text is none. Labels stay text, and a start may be missing."""
    check_size(text)
    whole = _with_plain_breaks(text)
    name = next((name for name, cue in _FORMATS.items() if re.search(cue, whole.text)), None)
    if name is None:
        return None
    source = _without_commentary(whole.sub(_HEADER_LINE, ""), _FORMATS[name]).sub(_FENCE, "")
    graph: MachineGraph[Span] = import_module(f"{__package__}.{name}").read_sketch(source).graph()
    return graph


def as_typed(text: str) -> Span:
    """Restate a drawing as lines like p -> q: LABEL, with its labels' own places. Other text is unchanged."""
    whole, graph = _with_plain_breaks(text), drawn_graph(text)
    if graph is None:
        _refuse_other_formats(text)
        return whole
    declared = {"states": graph.states, "start": graph.starts, "final": graph.accepting}
    lines = [whole.group(header) for header in re.finditer(_HEADER_LINE, whole.text)]
    lines += (
        whole[:0].standing_for(f"{role}: {', '.join(map(_quoted, states))}")
        for role, states in declared.items()
        if states
    )
    for source, label, target, _ in graph.edges:
        lines.append(Span.joined([label[:0].standing_for(f"{_quoted(source)} -> {_quoted(target)}:"), label]))
    if not graph.states:
        raise NotationError("This drawing has no states.")
    return Span.joined(lines, "\n")


def _with_plain_breaks(text: str) -> Span:
    """Also unquote a text that is one block quote around a code fence."""
    whole = Span.of(text).sub(r"\r(?!\n)", "\n")
    is_quoted = "> ```" in text and all(line[:1] in ">" for line in whole.text.strip().splitlines())
    return whole.sub(r"(?m)^> ?", "") if is_quoted else whole


def _without_commentary(source: Span, cue: str) -> Span:
    """Drop what follows a drawing's code fence, unless it may say more about the machine."""
    opening = re.search(cue, source.text)
    fence = opening and re.compile(_FENCE).search(source.text, opening.end())
    if not fence or re.search(
        r"(?i)[-=]>|→|```|\\node|\bstates?\b|final|accepting", source.text[fence.end() :]
    ):
        return source
    return source[: fence.start()]


def _quoted(state: str) -> str:
    """Quote every name, so that none is taken for a keyword or a list's number."""
    written = write_state(state)
    return written if written[0] in "'\"" else f'"{written}"'


def _refuse_other_formats(text: str) -> None:
    for what, cue in _OTHER_FORMATS.items():
        # A picture or a link beside a typed machine does no harm here.
        if re.search(cue, text) and not re.search(r"(?m)^start: ", text):
            raise NotationError(
                f"This is {what}, which cannot be read here. Type the transitions, "
                "or send the machine as JFLAP, TikZ, DOT, Mermaid or Automatarium."
            )
