"""Reading what a request names in its path and its query string."""

from typing import TypeVar

from flask import abort, request

from grader.store.tables.base import storable
from grader.web.context import db

Row = TypeVar("Row")


def asked(name: str, default: str = "") -> str:
    return storable(request.args.get(name, default)).strip()


def asked_page() -> int:
    return request.args.get("page", 1, type=int)


def row_or_404(table: type[Row], row_id: int, **expected: int) -> Row:
    """The row with this id. Answers 404 if there is none, or if a column differs from `expected`."""
    row = db().get(table, row_id)
    return row if row and all(getattr(row, name) == value for name, value in expected.items()) else abort(404)
