"""Reads transitions that are written as tuples: δ(p, a) = (q, b, R), or (p, a, q, b, R).

Books order the fields in several ways. One order must fit the whole machine.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.formal.regular.automata import State
from grader.formal.turing.machine import Direction, Instruction
from grader.notation.errors import NotationError
from grader.notation.machines.typed_graph import STATE, state_name
from grader.notation.markup.span import Span
from grader.notation.turing.tokens import Piece, TapeSymbols, direction_of, fields_of, shape_of

NO_TRANSITION = ("-", "–", "—", "∅", "undefined")

# Of the target state, the symbols written and the directions. In +, they alternate. The usual one is first.
_ORDERS = ("qwd", "q+", "wdq", "wqd", "qdw")


class WrittenTuple(NamedTuple):
    source: Piece
    read: Sequence[Piece]
    rest: Sequence[Piece]
    is_bare: bool = False
    """Whether nothing shows it to be a value of δ, so that no order is the usual one."""


def state_of(piece: Piece) -> State:
    if not re.fullmatch(STATE, piece.span.text):
        raise piece.span.error(f"{piece.span.shown} stands where the name of a state belongs.")
    return state_name(piece.span)


def tuples_on(line: Span, pieces: Sequence[Piece]) -> list[WrittenTuple]:
    if re.match(r"o\([od][,;]", shape_of(pieces)):
        pieces = pieces[1:]  # The function's name.
    shape, fields = shape_of(pieces), fields_of(pieces)
    if (sign := re.search(r"[>=](?=.*[od])", shape)) and len(left := fields_of(pieces[: sign.start()])) >= 2:
        is_direction = len(fields) == 5 and len(left) == 3 and sign[0] == ">"
        if not is_direction:
            return values_of(left[0], left[1:], pieces[sign.end() :])
    if len(fields) == 5:
        return [WrittenTuple(fields[0], fields[1:2], fields[2:], is_bare=True)]
    if re.fullmatch(r"\([od,>]+\)(?:,?\([od,>]+\))*,?", shape) and shape.count("(") * 5 == len(fields):
        groups = (fields[start : start + 5] for start in range(0, len(fields), 5))
        return [WrittenTuple(group[0], group[1:2], group[2:], is_bare=True) for group in groups]
    raise line.error(
        "This is neither a transition, as in q0 -> q1: a -> b, R or δ(q0, a) = (q1, b, R), "
        "nor a line such as start: q0 or final: q1."
    )


def values_of(source: Piece, read: Sequence[Piece], value: Sequence[Piece]) -> list[WrittenTuple]:
    """Read a value of δ, which may be a set of tuples, none, or only a state that halts."""
    fields, size = fields_of(value), 1 + 2 * len(read)
    if len(fields) == 1:
        return [] if fields[0].span.text in NO_TRANSITION else [WrittenTuple(source, read, fields)]
    if len(fields) % size:
        each = " for each tape" * (len(read) > 1)
        raise fields[0].span.error(
            f"A transition gives the next state, then the symbol written and the direction{each}, "
            "as in (q1, b, R)."
        )
    return [WrittenTuple(source, read, fields[start : start + size]) for start in range(0, len(fields), size)]


def read_tuples(
    tuples: Sequence[WrittenTuple], symbols: TapeSymbols, known: Collection[State], halting: Collection[State]
) -> list[Instruction]:
    """Read them in the order that fits. `known` are the states that other lines name."""
    states = {*known, *(state_of(written.source) for written in tuples)}
    readings: list[list[Instruction]] = []
    failures: list[tuple[int, NotationError]] = []
    for order in _ORDERS:
        moves: list[Instruction] = []
        try:
            for written in tuples:
                moves.append(_instruction(written, order, symbols, halting))
        except NotationError as error:
            failures.append((len(moves), error))
        else:
            readings.append(moves)
    if not readings:
        raise max(failures, key=lambda failure: failure[0])[1]
    strangers = [sum(move.target not in states for move in moves) for moves in readings]
    best, *rivals = (
        moves for moves, count in zip(readings, strangers, strict=True) if count == min(strangers)
    )
    if any(rival != best for rival in rivals) and (bare := next((t for t in tuples if t.is_bare), None)):
        raise bare.source.span.error(
            "It is not clear which field is the next state. Write δ(p, a) = (q, b, R) to go from p to q."
        )
    return best


def _instruction(
    written: WrittenTuple, order: str, symbols: TapeSymbols, halting: Collection[State]
) -> Instruction:
    source, read = state_of(written.source), tuple(map(symbols.read, written.read))
    if len(written.rest) == 1:
        if (target := state_of(written.rest[0])) not in halting:
            raise written.rest[0].span.error(
                f"Give the symbol written and the direction too, as in ({target}, b, R)."
            )
        stay: Direction = "S"
        return Instruction(source, read, target, read, (stay,) * len(read))
    roles = order.replace("w", "w" * len(read)).replace("d", "d" * len(read)).replace("+", "wd" * len(read))

    def taking(role: str) -> Iterator[Piece]:
        return (piece for piece, its in zip(written.rest, roles, strict=True) if its == role)

    directions = tuple(map(direction_of, taking("d")))
    return Instruction(
        source, read, state_of(next(taking("q"))), tuple(map(symbols.read, taking("w"))), directions
    )
