"""Reads a pushdown automaton, typed or saved by JFLAP."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from grader.formal.grammar import Terminal
from grader.formal.pushdown.automata import Acceptance, Move, Pda, Stack
from grader.notation.errors import NotationError
from grader.notation.jflap import jflap_structure
from grader.notation.layouts import without_layout
from grader.notation.machines.graph import Edge, MachineGraph
from grader.notation.machines.jflap_graph import read_jflap_graph
from grader.notation.machines.moves import plain_moves
from grader.notation.machines.pushdown.lines import LabelText, edges_in
from grader.notation.machines.pushdown.symbols import Symbols
from grader.notation.machines.pushdown.tables import with_rows_restated
from grader.notation.machines.typed_graph import read_machine_text
from grader.notation.markup.span import Span
from grader.notation.warnings import ReadingWarning

MAX_MOVES, MAX_SYMBOLS = 1_000, 10_000
ACCEPTANCE_NAMES: dict[Acceptance, str] = {
    "final-state": "final state",
    "empty-stack": "empty stack",
    "both": "final state and empty stack",
}

_SETTINGS = {
    "stack": r"(?:(?:initial|start|starting|bottom(?: of)?) )?stack(?: start| bottom| starts with)?"
    r"(?: symbol| marker)?|bottom(?: symbol| marker)?|z0?",
    "acceptance": r"accept(?:s|ed|ance|ing)? by|acceptance(?: mode)?|mode",
}
# "accept:" is also followed by final states, so this is told apart by the words after it.
_SAYS_ACCEPTANCE = re.compile(
    r"(?im)^[ \t]*+accept\w*+(?: by)?[ :=]++(?:by )?(?=both[ .\r]*$|empty[ _-]stack|final[ _-]state)"
)
_SIGNS = "$#&*~_"
BOTTOM_NAMES = ("Z", "Z0", "z", "z0")
"""Books write any of these for the symbol that the stack starts with."""


@dataclass(frozen=True)
class PdaReading:
    pda: Pda
    lines: Mapping[Move, int]
    """Empty for a JFLAP file."""
    warnings: tuple[ReadingWarning, ...]
    is_acceptance_assumed: bool
    """True for a file with final states, where nothing says how the automaton accepts."""


@dataclass(frozen=True)
class _Source:
    """A machine whose labels and own settings are still text."""

    graph: MachineGraph[LabelText]
    is_typed: bool
    stack: Span | None
    acceptance: Span | None = None
    names_finals: bool = True


def read_pda(
    text: str,
    alphabet: Collection[Terminal] | None = None,
    stack_start: Stack | None = None,
    acceptance: Acceptance | None = None,
    *,
    must_say_acceptance: bool = False,
) -> PdaReading:
    """Read a pushdown automaton, or raise a NotationError.

    `stack_start` and `acceptance` are the task's. They override a file's, and typed text must not contradict
    them. Without them, the stack starts with Z, and an automaton with final states accepts by those.
    """
    text, alphabet = without_layout(text), frozenset(alphabet or ())
    structure = jflap_structure(text, ("pda",))
    source = _typed(text, alphabet) if structure is None else _saved(structure)
    graph = source.graph
    labels = [edge.label for edge in graph.edges]
    known = (*(stack_start or ()), *([source.stack.text] if source.stack and not source.is_typed else []))
    symbols = Symbols(labels, alphabet, known, source.is_typed)
    moves = _moves(graph, symbols)
    warnings = [w if source.is_typed else w._replace(line=None) for w in symbols.warnings.in_line_order()]

    own_start = symbols.of(source.stack, on_stack=True) if source.stack else None
    start = _stack_start(source, own_start, stack_start, moves, warnings)
    mode = _acceptance(source, acceptance, must_say_acceptance)
    pda = Pda.of(graph.start, graph.accepting, moves, start, mode, graph.states)
    is_assumed = acceptance is None and not source.is_typed and bool(graph.accepting)
    return PdaReading(pda, {move: line for move, line in moves.items() if line}, tuple(warnings), is_assumed)


def read_stack_symbol(text: str) -> Stack:
    """Read what a stack starts with, as an author names it: one symbol such as Z or Z_0, or "" for none."""
    part = Span.of(text.strip().translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")))
    stack = Symbols([LabelText(Span.of(""), part, part)], (), (), True).of(part, on_stack=True)
    if len(stack) > 1:
        raise NotationError(f"{part.shown} is not one symbol. Write one such as Z, Z0 or $.")
    return stack


def _typed(text: str, alphabet: frozenset[Terminal]) -> _Source:
    found = read_machine_text(_SAYS_ACCEPTANCE.sub("mode: ", text), {*alphabet, *_SIGNS}, _SETTINGS)
    edges: list[Edge[LabelText]] = []
    for line in with_rows_restated(plain_moves(found.lines, alphabet)):
        edges += edges_in(line, alphabet)
        _check_count(len(edges), line.line)
    settings = found.settings
    return _Source(
        found.graph(edges), True, settings.get("stack"), settings.get("acceptance"), "final" in found.declared
    )


def _saved(structure: Element) -> _Source:
    graph = read_jflap_graph(structure)
    _check_count(len(graph.edges), None)
    edges = (
        Edge(source, LabelText(*(_field(label, tag) for tag in ("read", "pop", "push"))), target)
        for source, label, target, _ in graph.edges
    )
    stack = None if structure.find("stack_start") is None else _field(structure, "stack_start")
    return _Source(MachineGraph(graph.states, graph.starts, graph.accepting, tuple(edges)), False, stack)


def _field(element: Element, tag: str) -> Span:
    return Span.of(" ".join(element.findtext(tag, "").split()))


def _check_count(count: int, line: int | None) -> None:
    if count > MAX_MOVES:
        raise NotationError(f"The automaton is too large: the limit is {MAX_MOVES:,} transitions.", line)


def _moves(graph: MachineGraph[LabelText], symbols: Symbols) -> dict[Move, int | None]:
    """Each move, with the first line that has it."""
    moves, size = dict[Move, int | None](), 0
    for edge in graph.edges:
        moves.setdefault(move := _move(edge, symbols, graph), edge.line)
        size += len(move.read + move.pop + move.push)
        if size > MAX_SYMBOLS:
            raise NotationError(
                f"The labels are too long: the limit is {MAX_SYMBOLS:,} symbols in all.", edge.line
            )
    return moves


def _move(edge: Edge[LabelText], symbols: Symbols, graph: MachineGraph[LabelText]) -> Move:
    read, pop, push = edge.label
    for part in edge.label if edge.line else ():
        if re.fullmatch(r"[pqs]_?\{?\d+\}?", part.text) and re.sub("[_{}]", "", part.text) in graph.states:
            raise part.error(f"{part.shown} is a state, but stands where symbols belong.")
    try:
        stacks = symbols.of(pop, on_stack=True), symbols.of(push, on_stack=True)
        return Move(edge.source, symbols.of(read, on_stack=False), *stacks, edge.target)
    except NotationError as error:
        if edge.line:
            raise
        raise edge.error(error.cause) from error


def _stack_start(
    source: _Source,
    own: Stack | None,
    asked: Stack | None,
    moves: Collection[Move],
    warnings: list[ReadingWarning],
) -> Stack:
    start = next(stack for stack in (asked, own, ("Z",)) if stack is not None)
    used = {symbol for move in moves for symbol in move.pop + move.push}
    is_renamable = len(start) == 1 and start[0] in BOTTOM_NAMES and start[0] not in used
    if is_renamable and source.is_typed and (asked or own is None):
        named = used.intersection(own) if own is not None else used - _stacked_up(moves)
        spellings = [(name,) for name in BOTTOM_NAMES if name in named]
        if spellings:
            message = f"{spellings[0][0]} was read as the symbol that the stack starts with."
            warnings.append(ReadingWarning("stack-start-renamed", message, None))
            return spellings[0]
    if own is not None and own != start and source.stack:
        fact = f"In this task the stack starts {f'with {start[0]}' if start else 'empty'}"
        if source.is_typed:
            raise source.stack.error(f"{fact}. Remove this line, and let a first move push what you need.")
        if used.intersection(own):
            warnings.append(
                ReadingWarning("stack-start-overridden", f"{fact}, whatever the file says.", None)
            )
    return start


def _stacked_up(moves: Collection[Move]) -> set[str]:
    """The symbols that some move adds to the stack. They are the automaton's own, whatever their names."""
    growing = (move for move in moves if len(move.push) > len(move.pop))
    return {symbol for move in growing for symbol in move.push if symbol not in move.pop}


def _acceptance(source: _Source, asked: Acceptance | None, must_say: bool) -> Acceptance:
    own = _said_acceptance(source.acceptance) if source.acceptance else None
    if asked and own and own != asked and source.acceptance:
        raise source.acceptance.error(f"In this task the automaton must accept by {ACCEPTANCE_NAMES[asked]}.")
    if must_say and not (asked or own) and source.is_typed and source.graph.accepting:
        raise NotationError(
            "Say how the automaton accepts. Add the line accept by: final state, accept by: empty stack "
            "or accept by: both."
        )
    mode = asked or own or ("final-state" if source.graph.accepting else "empty-stack")
    if mode != "empty-stack" and not source.names_finals:
        raise NotationError(
            f"The automaton must accept by {ACCEPTANCE_NAMES[mode]}, but no final state is named. "
            "Add a line such as final: q1, q2 or final: none."
        )
    return mode


def _said_acceptance(value: Span) -> Acceptance:
    words = set(re.findall("[a-z]+", value.text.lower())) - {
        "by",
        "an",
        "a",
        "state",
        "states",
        "stack",
        "and",
    }
    if words in ({"both"}, {"final", "empty"}, {"both", "final", "empty"}):
        return "both"
    if words in ({"final"}, {"accepting"}, {"empty"}):
        return "empty-stack" if "empty" in words else "final-state"
    raise value.error("An automaton accepts by final state, by empty stack, or by both. Write one of these.")
