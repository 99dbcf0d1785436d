"""Reads a Turing machine that is typed as edges, as tuples or as a table."""

import re
from collections.abc import Collection, Iterator

from grader.formal.grammar import Terminal
from grader.formal.regular.automata import State
from grader.formal.turing.machine import BLANK, Instruction, TuringMachine
from grader.notation.errors import NotationError
from grader.notation.machines.graph import Edge
from grader.notation.machines.moves import plain_moves
from grader.notation.machines.typed_graph import (
    ARROW,
    STATE,
    MachineText,
    drawn_edge,
    group,
    read_machine_text,
    state_name,
)
from grader.notation.markup.span import Span
from grader.notation.turing.checks import TuringReading, absent_symbols, check_counts, first_line_reading
from grader.notation.turing.labels import read_label
from grader.notation.turing.tables import is_row_of_titles, table_columns, table_row
from grader.notation.turing.tokens import BLANK_SIGNS, TapeSymbols, pieces_of
from grader.notation.turing.tuples import WrittenTuple, read_tuples, tuples_on
from grader.notation.warnings import ReadingWarning

_SETTINGS = {
    "blank": "blank(?: symbol)?",
    "tapes": "(?:number of )?tapes",
    "reject": "reject(?:s|ing)?(?: states?)?",
    "halt": "halt(?:s|ing)?(?: states?)?",
}
_EDGE_WITHOUT_COLON = re.compile(rf"(?P<source>{STATE}) *+{ARROW} *+(?P<target>{STATE})[ ,](?P<label>.+)")
_ACCEPTING_NAME = re.compile(r"(?i)(?:q_?)?acc(?:ept)?|h_?a")
_REJECTING_NAME = re.compile(r"(?i)(?:q_?)?rej(?:ect)?|h_?r")
_BLANKS_OF_BOOKS = "BΔ∆β#"
_WILDCARDS = "~*ΣΓ"
_MOST_FIELDS = 60_000


def read_typed_machine(text: str, alphabet: Collection[Terminal] | None) -> TuringReading:
    found = read_machine_text(text, {*(alphabet or ()), *BLANK_SIGNS}, _SETTINGS)
    symbols = TapeSymbols(alphabet or (), _declared_blank(found, alphabet or ()))
    tapes = _declared_tapes(found)
    moves = _transitions(found, symbols, tapes)
    _check_tapes(moves, tapes)
    graph = found.graph(Edge(move.source, move, move.target, line) for move, line in moves.items())
    accepting, warnings = graph.accepting, []
    if "final" not in found.declared:
        accepting = tuple(filter(_ACCEPTING_NAME.fullmatch, graph.states)) or _states_after(found, "halt")
        if accepting:
            message = f"No line names the accepting states, so {', '.join(accepting)} is taken to accept."
            warnings.append(ReadingWarning("assumed-final", message, None))
    rejecting = _states_after(found, "reject")
    if both := [state for state in rejecting if state in accepting]:
        raise found.settings["reject"].error(f"The state {both[0]} cannot both accept and reject.")
    if tapes is None and any(len(move.read) > 1 for move in moves):
        message = "The machine is read as having several tapes. If | stands between labels, add tapes: 1."
        warnings += [ReadingWarning("several-tapes", message, None)] * any(
            "|" in line.text for line in found.lines
        )
    machine = TuringMachine.of(
        graph.start, accepting, moves, (*rejecting, *_states_after(found, "halt")), graph.states
    )
    reading = TuringReading(machine, moves, tuple(warnings))
    if symbols.blank is None:
        _refuse_doubtful_symbols(reading, alphabet)
    return reading


def _transitions(found: MachineText, symbols: TapeSymbols, tapes: int | None) -> dict[Instruction, int]:
    """Map each transition to its line."""
    if sum(len(line.text) - line.text.count(" ") for line in found.lines) > _MOST_FIELDS:
        raise NotationError(
            f"The machine is too large: the limit is {_MOST_FIELDS:,} characters, not counting spaces."
        )
    lines = [
        line.sub(r"[.;]$", "").unwrapped(r"^\$([^$]+)\$$")
        for line in plain_moves(found.lines, symbols.alphabet)
        if not is_row_of_titles(line)
    ]
    moves: list[tuple[int, Instruction]] = []
    tuples: list[WrittenTuple] = []
    columns = table_columns(lines, symbols) if lines else []
    for line in lines[bool(columns) :]:
        if columns:
            tuples += table_row(line, columns, symbols, found)
        elif edge := _edge(line):
            moves += ((line.line, move) for move in _on_edge(edge, symbols, tapes))
        else:
            tuples += tuples_on(line, pieces_of(line, symbols.alphabet))
        check_counts(len(moves) + len(tuples), 1, line.line)
    halting = {
        *found.declared.get("final", ()),
        *_states_after(found, "reject"),
        *_states_after(found, "halt"),
    }
    names = (written.rest[0].span.text for written in tuples)
    halting |= {re.sub("[{}]", "", name) for name in names if _is_named_for_halting(name)}
    known = {*halting, *found.declared.get("states", ()), *(move.source for _, move in moves)}
    moves += zip(
        (t.source.span.line for t in tuples), read_tuples(tuples, symbols, known, halting), strict=True
    )
    places: dict[Instruction, int] = {}
    for number, move in sorted(moves, key=lambda pair: pair[0]):
        places.setdefault(move, number)
    return places


def _is_named_for_halting(name: str) -> bool:
    plain = re.sub("[{}]", "", name)
    return bool(_ACCEPTING_NAME.fullmatch(plain) or _REJECTING_NAME.fullmatch(plain))


def _edge(line: Span) -> Edge[Span] | None:
    if edge := drawn_edge(line):
        return edge
    if match := _EDGE_WITHOUT_COLON.fullmatch(line.text):
        source, label, target = (group(line, match, name) for name in ("source", "label", "target"))
        return Edge(state_name(source), label, state_name(target), line.line)
    return None


def _on_edge(edge: Edge[Span], symbols: TapeSymbols, tapes: int | None) -> Iterator[Instruction]:
    for actions in read_label(edge.label, symbols, tapes):
        read, write, directions = zip(*actions, strict=True)
        yield Instruction(edge.source, read, edge.target, write, directions)


def _check_tapes(moves: dict[Instruction, int], declared: int | None) -> None:
    tapes = declared or next((len(move.read) for move in moves), 1)
    for move, line in moves.items():
        if len(move.read) != tapes:
            raise NotationError(
                f"This transition is for {len(move.read)} tape{'s' * (len(move.read) > 1)}, "
                "but the machine has "
                f"{tapes}. A | stands between the tapes, so give each label of an edge a line of its own.",
                line,
            )


def _states_after(found: MachineText, setting: str) -> tuple[State, ...]:
    value = found.settings.get(setting)
    if value is None or value.text.lower() == "none":
        return ()
    return tuple(state_name(value[name.start() : name.end()]) for name in re.finditer(STATE, value.text))


def _declared_tapes(found: MachineText) -> int | None:
    if (value := found.settings.get("tapes")) is None:
        return None
    if not re.fullmatch("[1-9][0-9]{0,3}", value.text):
        raise value.error("Give the number of tapes, as in tapes: 2.")
    check_counts(0, int(value.text), value.line)
    return int(value.text)


def _declared_blank(found: MachineText, alphabet: Collection[Terminal]) -> str | None:
    if (value := found.settings.get("blank")) is None:
        return None
    spelling = value.unwrapped(r"""^['"](.+)['"]$""").text
    if len(pieces_of(value, ())) != 1:
        raise value.error("Give one symbol for the blank, as in blank: B.")
    if spelling in alphabet:
        raise value.error(
            f"{spelling} is a symbol of the input, so it cannot be the blank. Write _ for the blank."
        )
    return spelling


def _refuse_doubtful_symbols(reading: TuringReading, alphabet: Collection[Terminal] | None) -> None:
    """Send back a symbol that some books use for the blank or for any symbol, if it may be meant so here."""
    machine = reading.machine
    has_blank = any(BLANK in move.read + move.write for move in machine.transitions)
    absent = absent_symbols(machine, alphabet or ())
    for symbol in machine.symbols:
        if symbol in (alphabet or ()) or (line := first_line_reading(reading, symbol)) is None:
            continue
        if symbol in _WILDCARDS and symbol in absent and alphabet is not None:
            raise NotationError(
                f"{symbol} is neither in the input nor written, and it does not stand for any symbol here. "
                f"List the symbols that you mean, as in a, b -> R. If it is the blank, add blank: {symbol}.",
                line,
            )
        may_be_blank = (
            symbol in _BLANKS_OF_BOOKS or symbol in absent if alphabet else symbol in _BLANKS_OF_BOOKS[:-1]
        )
        if may_be_blank and not has_blank:
            raise NotationError(
                f"Is {symbol} the blank? If so, add the line blank: {symbol}. If not, add the line blank: _.",
                line,
            )
