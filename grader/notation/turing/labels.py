"""Reads the label on an edge of a Turing machine's diagram.

a -> b, R    a; b, R    a/b R    a, b, R    read a, write b and move right
a, b -> R                                   read a or b, and leave it
a/a R; b/b R                                two labels on one edge
a; b, R | c; d, L    (a, c) -> (b, d), (R, L)    two tapes
"""

import re
from collections.abc import Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from grader.formal.grammar import Terminal
from grader.formal.turing.machine import Direction
from grader.notation.markup.span import Span
from grader.notation.turing.checks import check_counts
from grader.notation.turing.tokens import (
    Piece,
    TapeSymbols,
    direction_of,
    fields_of,
    pieces_of,
    shape_of,
    split_at_bars,
)

_READS = "[od](?:,[od])*+[>/;:]"
_ONE_TAPE = re.compile(
    rf"(?P<reads>{_READS})(?:(?P<write>[od])[,/;]?)?(?P<direction>[d>])(?:[,;]?(?={_READS})|[,;]?$)"
)


class TapeAction(NamedTuple):
    read: Terminal
    write: Terminal
    direction: Direction


def read_label(label: Span, symbols: TapeSymbols, tapes: int | None) -> list[tuple[TapeAction, ...]]:
    """List the transitions that a label stands for. `tapes` is their declared number."""
    parts = split_at_bars(pieces_of(label, symbols.alphabet))
    if len(parts) == 1 and (together := _tapes_together(parts[0], symbols, tapes)):
        return [together]
    alternatives = [_on_one_tape(part, label, symbols) for part in parts]
    if tapes == 1:
        return [(action,) for actions in alternatives for action in actions]
    check_counts(prod(map(len, alternatives)), len(parts), label.line)
    return list(product(*alternatives))


def _tapes_together(
    pieces: Sequence[Piece], symbols: TapeSymbols, tapes: int | None
) -> tuple[TapeAction, ...]:
    """Read all the symbols, then all that is written and all the directions. Empty for another shape."""
    shape = shape_of(pieces)
    opening = re.match(r"\(?[od](?:,[od])++\)?[>/;:]", shape)
    if not opening or tapes == 1:
        return ()
    reads, rest = fields_of(pieces[: opening.end() - 1]), fields_of(pieces[opening.end() :])
    count = len(reads)
    if len(rest) == count and (tapes or opening[0][-2] == ")"):
        rest = reads + rest
    if len(rest) != 2 * count or re.search("[>/:]", shape[opening.end() :]):
        return ()
    is_grouped = all(piece.direction for piece in rest[count:])
    writes, directions = (rest[:count], rest[count:]) if is_grouped else (rest[::2], rest[1::2])
    return tuple(
        map(TapeAction, map(symbols.read, reads), map(symbols.read, writes), map(direction_of, directions))
    )


def _on_one_tape(part: Sequence[Piece], label: Span, symbols: TapeSymbols) -> list[TapeAction]:
    pieces = _with_direction_apart([piece for piece in part if piece.kind not in "()"], symbols)
    shape, actions, position = shape_of(pieces), [], 0
    if re.fullmatch("[od],?[od],?[od]|[od],[od],?>|[od][>/;:][od][,/;]?o", shape):
        read, write, direction = (
            piece for index, piece in enumerate(pieces) if piece.kind in "od" or index == len(shape) - 1
        )
        return [TapeAction(symbols.read(read), symbols.read(write), direction_of(direction))]
    while match := _ONE_TAPE.match(shape, position):
        reads = pieces[match.start() : match.end("reads") - 1 : 2]
        if len(reads) == 2 and reads[0].span.text == reads[1].span.text and not match["write"]:
            raise label.error(
                f"{label.shown} lists a symbol twice. Before the arrow stands only what is read. "
                "To read a, write b and move right, write a -> b, R."
            )
        for read in reads:
            write = pieces[match.start("write")] if match["write"] else read
            actions.append(
                TapeAction(
                    symbols.read(read), symbols.read(write), direction_of(pieces[match.start("direction")])
                )
            )
        position = match.end()
    if not actions or position < len(shape):
        raise label.error(
            f"{label.shown} cannot be read as a label. Write the symbol read, the symbol written and the "
            "direction, as in a -> b, R. The blank is _, "
            "and a symbol that is punctuation goes in quotation marks."
        )
    return actions


def _with_direction_apart(pieces: list[Piece], symbols: TapeSymbols) -> list[Piece]:
    """Split the end of a/bR."""
    if re.fullmatch("[od][>/;]o", shape_of(pieces)):
        last = pieces[-1].span
        if re.fullmatch(".[LRS]", last.text) and last.text not in symbols.alphabet:
            return [*pieces[:-1], Piece("o", last[:1]), Piece("d", last[1:])]
    return pieces
