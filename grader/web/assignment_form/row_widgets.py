"""Widgets for a list of tables, with a row of fields for each. Their macros are in parts/row_widgets.html."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, ClassVar

from grader.courses.errors import FieldError
from grader.exercises.kinds.written.rubric import id_from_text
from grader.notation.answers.options import LETTERS
from grader.web.assignment_form.widgets import Number, Typed, Widget

Row = dict[str, str]


class Rows(Widget):
    columns: ClassVar[tuple[str, ...]]

    def fill(self, value: Any) -> Iterator[tuple[str, str]]:
        for entry in value or []:
            row = self.show_row(entry if isinstance(entry, dict) else {"text": entry})
            yield from ((f"{self.name}.{column}", str(row.get(column, ""))) for column in self.columns)

    def show_row(self, entry: dict[str, Any]) -> dict[str, Any]:
        return entry

    def rows(self, typed: Typed) -> list[Row]:
        """Every row of the form, blank ones too."""
        cells = zip_longest(*(typed.getlist(f"{self.name}.{name}") for name in self.columns), fillvalue="")
        texts = ([cell.replace("\r\n", "\n").strip() for cell in row] for row in cells)
        return [dict(zip(self.columns, row, strict=True)) for row in texts]


class Options(Rows):
    macro = "options"
    columns = ("text", "explanation")

    def read(self, typed: Typed) -> Any:
        rows = [row for row in self.rows(typed) if any(row.values())]
        return [row if row["explanation"] else row["text"] for row in rows] or None


class RightOptions(Widget):
    """The checkboxes in the rows of `Options`. A blank row has no letter in the file."""

    macro = "right_options"

    def show(self, value: Any) -> list[str]:
        letters = value.replace(",", " ").split() if isinstance(value, str) else value
        return [str(letter).strip(" ()").lower() for letter in letters]

    def read(self, typed: Typed) -> Any:
        rows = zip(LETTERS, Options("options", "").rows(typed), strict=False)
        ticks = [letter in typed.getlist(self.name) for letter, row in rows if any(row.values())]
        return [letter for letter, ticked in zip(LETTERS, ticks, strict=False) if ticked] or None


class RubricItems(Rows):
    """Each row carries its item's id, which is written into the file if the item is reworded."""

    macro = "rubric"
    columns = ("points", "text", "id")

    def show_row(self, entry: dict[str, Any]) -> dict[str, Any]:
        return {"id": id_from_text(str(entry.get("text", "")))} | entry

    def read(self, typed: Typed) -> Any:
        rows = {n: row for n, row in enumerate(self.rows(typed), 1) if row["points"] or row["text"]}
        # A text that was moved to another row takes its id along.
        implied = {"", *(id_from_text(row["text"]) for row in rows.values())}
        items = []
        for number, row in rows.items():
            item = {"points": self._points(number, row["points"]), "text": row["text"]}
            items.append(item if row["id"] in implied else item | {"id": row["id"]})
        return items or None

    def _points(self, number: int, typed: str) -> Any:
        try:
            return Number(self.key, "").parse([typed.replace("−", "-")])
        except FieldError:
            raise FieldError(self.key, f"The points of item {number} must be a number.") from None
