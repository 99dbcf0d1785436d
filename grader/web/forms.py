"""Helpers for views that take a form."""

import io
from collections.abc import Sequence
from types import TracebackType
from typing import Any, TypeVar

from flask import Response, abort, flash, render_template, request, send_file

from grader.courses.errors import FieldError, RefusalError
from grader.web.context import db

Item = TypeVar("Item")


class Form:
    """Catches a RefusalError raised inside `with form:`, rolls the transaction back and shows the message.

    The message goes beside its field if it has one, and otherwise at the top of the next page.
    The template gets `errors` by field, and `typed`: what was sent, or else the `initial` values.
    """

    def __init__(self, **initial: object) -> None:
        self.errors: dict[str, str] = {}
        self._initial = {name: "" if value is None else value for name, value in initial.items()}
        self._refused = False

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: TracebackType | None) -> bool:
        if not isinstance(error, RefusalError):
            return False
        db().rollback()
        self._refused = True
        if isinstance(error, FieldError):
            self.errors[error.field] = str(error)
        else:
            flash(str(error), "error")
        return True

    def page(self, template: str, **context: Any) -> tuple[str, int]:
        typed = {**self._initial, **request.form.to_dict()}
        return render_template(
            template, errors=self.errors, typed=typed, **context
        ), 400 if self._refused else 200


def chosen(name: str, options: Sequence[Item]) -> Item:
    """Return the option that the parameter `name` holds, or abort with 400. The query overrides the form."""
    matching = [option for option in options if option == request.values[name]]
    return matching[0] if matching else abort(400)


def download(data: bytes, name: str, mimetype: str) -> Response:
    response = send_file(io.BytesIO(data), mimetype, as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response
