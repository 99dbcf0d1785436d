"""Working out what each column of a roster holds. Where that is not clear, staff are asked."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Literal

from grader.courses.errors import RefusalError
from grader.courses.people.roster.headings import (
    Hint,
    Meaning,
    hint_of,
    is_about_someone_else,
    is_second_choice,
    key_of,
)
from grader.courses.people.roster.lines import ADDRESS
from grader.courses.people.roster.statuses import is_about_leaving, may_list_leavers
from grader.courses.people.roster.tables import LAYOUT, NUMBER, Column, Table

Use = Meaning | Literal["unused", "ask"]
Uses = dict[int, Use]
"""What each column is read as, by its place."""

_WORDS = re.compile(r"[^\d@]{2,}")
_PHONE = re.compile(r"\d{10,}")
_MARK = re.compile(r"-?\d{1,3}([.,]\d+)? ?%?")


def guess_uses(table: Table) -> Uses:
    guess = _Guess(table)
    guess.addresses()
    guess.ids()
    guess.names()
    guess.statuses()
    if not set(guess.uses.values()) - {"section", "status"}:
        raise RefusalError(
            "No names or e-mail addresses were found. Give the sheet a header row, such as Name, E-mail."
        )
    return {column.place: guess.uses.get(column.place, "unused") for column in table.columns}


def holds_marks(column: Column) -> bool:
    return _mostly(_MARK.fullmatch, column)


def _mostly(fits: Callable[[str], object], column: Column) -> bool:
    sample = column.sample()
    return 2 * sum(bool(fits(cell)) for cell in sample) > len(sample)


def _repeats(column: Column) -> bool:
    """Whether many rows share a value, which a student's own address, number or name would not."""
    filled = list(filter(None, column.cells))
    return len(filled) > 1 and 3 * len(set(filled)) <= 2 * len(filled)


def _counts_rows(column: Column) -> bool:
    return len(column.cells) > 4 and column.cells[:5] == ["1", "2", "3", "4", "5"]


class _Guess:
    def __init__(self, table: Table) -> None:
        self.uses: Uses = {}
        self._table = table
        self._hinted: dict[Hint | None, list[Column]] = defaultdict(list)
        hints = [(hint_of(column.heading), column) for column in table.columns]
        for hint, column in sorted(hints, key=lambda pair: pair[0][1] if pair[0] else 0):
            if column.heading != LAYOUT and not is_about_someone_else(column.heading):
                self._hinted[hint[0] if hint else None].append(column)
        self._take_likeliest("login", self._hinted["login"])
        self._take_likeliest("section", self._hinted["section"])

    def addresses(self) -> None:
        others = [*self._hinted[None], *self._hinted["name"], *self._hinted["id"]]
        found = self._hinted["email"] + [column for column in others if _mostly(ADDRESS.search, column)]
        found = [column for column in found if not is_second_choice(column.heading)] or found
        is_sure = len(found) != 1 or found[0] in self._hinted["email"] or not _repeats(found[0])
        self._take("email", found, is_sure=is_sure)

    def ids(self) -> None:
        bare, named = self._free("id"), self._free("external_id")
        self._take("lms_id", self._free("lms_id") or (bare if self._table.is_canvas else []))
        if named:
            self._take("external_id", named[:1] if self._table.is_canvas else named)
        elif bare := self._free("id"):
            # Canvas's gradebook begins like this, and so might a sheet made by hand.
            like_canvas = [key_of(c.heading) for c in self._table.columns[:3]] == ["student", "id", "section"]
            self._take("external_id", bare, is_sure=not (like_canvas or _counts_rows(bare[0])))
        elif not self._table.is_canvas:
            numbers = [c for c in self._free(None) if _mostly(NUMBER.fullmatch, c) and not _repeats(c)]
            is_sure = not self._table.has_header and "email" in self.uses.values()
            may_be_phones = any(_mostly(_PHONE.fullmatch, column) for column in numbers)
            self._take("external_id", numbers, is_sure=is_sure and not may_be_phones)

    def names(self) -> None:
        whole = [column for column in self._free("name") if not _mostly(NUMBER.fullmatch, column)]
        first, last = self._free("first"), self._free("last")
        # In "Name, Vorname" and "Name, Surname", "Name" is the half of the name that the other column lacks.
        if whole and key_of(whole[0].heading) in ("name", "naam") and bool(first) != bool(last):
            first, last, whole = first or whole, last or whole, []
        self._take_likeliest("first", first)
        self._take_likeliest("last", last)
        self._take("last", self._free("second_last"))
        if not (first and last):
            self._take_likeliest("name", whole)
        if not (whole or first or last):
            self._names_by_their_cells()

    def statuses(self) -> None:
        for column in self._table.columns:
            if column.place not in self.uses and (
                column.heading == LAYOUT
                or column in self._hinted["status"]
                or is_about_leaving(column.heading)
                or may_list_leavers(column.heading, dict.fromkeys(column.cells))
            ):
                self.uses[column.place] = "status"

    def _names_by_their_cells(self) -> None:
        if len(self._table.columns) == 1:
            return
        worded = [c for c in self._free(None) if _mostly(_WORDS.fullmatch, c) and not _repeats(c)]
        worded = [column for column in worded if not may_list_leavers(column.heading, column.sample())]
        is_sure = not self._table.has_header and "email" in self.uses.values()
        match worded:
            case [first, last] if is_sure and not any(_mostly(lambda text: " " in text, c) for c in worded):
                self.uses[first.place], self.uses[last.place] = "first", "last"
            case _:
                self._take("name", worded[:4], is_sure=is_sure)

    def _free(self, hint: Hint | None) -> list[Column]:
        return [column for column in self._hinted[hint] if column.place not in self.uses]

    def _take_likeliest(self, meaning: Meaning, columns: list[Column]) -> None:
        self._take(meaning, [column for column in columns if column.heading == columns[0].heading])

    def _take(self, meaning: Meaning, columns: list[Column], *, is_sure: bool = True) -> None:
        """Use the one column that fits. If several do, and they differ, ask about each."""
        if columns and is_sure and all(column.cells == columns[0].cells for column in columns):
            self.uses[columns[0].place] = meaning
        else:
            self.uses.update(dict.fromkeys((column.place for column in columns), "ask"))
