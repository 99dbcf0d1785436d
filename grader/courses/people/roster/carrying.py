"""Packing a roster's table into the preview's form, so that nothing is stored before staff save it."""

import base64
import zlib
from dataclasses import replace

from pydantic import TypeAdapter

from grader.courses.errors import RefusalError
from grader.courses.people.roster.columns import Uses, holds_marks
from grader.courses.people.roster.lines import LONGEST_CELL, MOST_CHARACTERS, MOST_PEOPLE, SEND_LESS
from grader.courses.people.roster.tables import Table

MOST_CARRIED_COLUMNS = 20
MOST_PACKED_BYTES = 400_000

_MOST_UNPACKED_BYTES = MOST_CHARACTERS
_TABLE = TypeAdapter(Table)


def pack(table: Table, uses: Uses) -> tuple[Table, str]:
    """Cut the table down to what a page can carry, and return it with its packed form.

    Columns that are used or in question always stay. The others stay if there is room, except marks.
    """
    needed = [column for column in table.columns if uses[column.place] != "unused"]
    if len(needed) > MOST_CARRIED_COLUMNS:
        raise RefusalError(
            f"A roster can have up to {MOST_CARRIED_COLUMNS} columns about people. {SEND_LESS}"
        )
    unused = [column for column in table.columns if uses[column.place] == "unused"]
    spare = [column for column in unused if column.place < 6 or not holds_marks(column)]
    for extra in (spare[: MOST_CARRIED_COLUMNS - len(needed)], []):
        places = {column.place for column in needed + extra}
        kept = replace(table, columns=[column for column in table.columns if column.place in places])
        if dropped := len(table.columns) - len(places):
            kept.notices = [*table.notices, f"Further columns, such as marks, that are not read: {dropped}."]
        data = _TABLE.dump_json(kept)
        if len(data) <= _MOST_UNPACKED_BYTES:
            packed = base64.b64encode(zlib.compress(data, 3)).decode()
            if len(packed) <= MOST_PACKED_BYTES:
                return kept, packed
    raise RefusalError(
        f"A preview can carry {MOST_PACKED_BYTES // 1000} KB of compressed text. Send the roster in parts."
    )


def unpack(packed: str) -> Table:
    """The table that `pack` wrote. Raise a ValueError for any text that it cannot have written."""
    if len(packed) > MOST_PACKED_BYTES:
        raise ValueError("too long")
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(packed), _MOST_UNPACKED_BYTES)
    except zlib.error as error:
        raise ValueError("damaged") from error
    table = _TABLE.validate_json(data)
    if len(table.numbers) > MOST_PEOPLE or len(table.columns) > MOST_CARRIED_COLUMNS:
        raise ValueError("too large")
    if sum(map(len, table.notices)) > 2_000 or len(table.notices) > 2:
        raise ValueError("too many notices")
    for column in table.columns:
        if (
            len(column.cells) != len(table.numbers)
            or max(map(len, [column.heading, *column.cells])) > LONGEST_CELL
        ):
            raise ValueError("misshapen")
    return table
