"""Errors, as a page for a person and as JSON for a program."""

import logging
from typing import Any

from flask import Flask, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from sqlalchemy.exc import OperationalError
from werkzeug.exceptions import BadRequest, HTTPException, ServiceUnavailable, default_exceptions

from grader.courses.errors import RefusalError
from grader.web.context import db
from grader.web.stale_forms import replies
from grader.web.stale_forms.typed import texts_to_copy
from grader.web.stale_forms.version import has_version

_PLAIN_WORDS = {
    401: "You are not signed in.",
    403: "Your role does not allow this.",
    404: "There is nothing at this address, or it is not open to you.",
    413: "That is too large to send.",
    500: "Something went wrong on our side. It has been logged.",
}

log = logging.getLogger(__name__)


def init_app(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(CSRFError, _expired_form)
    app.register_error_handler(RefusalError, _refusal)
    app.register_error_handler(OperationalError, _database_down)
    app.log_exception = _log_crash  # type: ignore[method-assign]


def wants_json() -> bool:
    return request.path.startswith("/api/") or request.accept_mimetypes.best == "application/json"


def _http_error(error: HTTPException) -> ResponseReturnValue:
    status, message = error.code or 500, error.description
    if status in _PLAIN_WORDS and message == default_exceptions[status].description:
        message = _PLAIN_WORDS[status]
    headers = [(name, value) for name, value in error.get_headers() if name != "Content-Type"]
    if wants_json():
        code = error.name.lower().replace(" ", "-")
        return jsonify(error={"code": code, "message": message}), status, headers
    if status == 401 and request.method == "POST" and (has_version() or texts_to_copy()):
        return replies.signed_out()
    if status == 401:
        wanted = request.full_path.removesuffix("?") if request.method == "GET" else None
        return redirect(url_for("accounts.sign_in", next=wanted))
    return render_template("error.html", heading=error.name, message=message), status, headers


def _expired_form(_error: CSRFError) -> ResponseReturnValue:
    if wants_json():
        return _http_error(BadRequest("This form has expired. Go back, reload the page and send it again."))
    return replies.expired()


def _refusal(error: RefusalError) -> ResponseReturnValue:
    db().rollback()
    return _http_error(BadRequest(str(error)))


def _log_crash(exc_info: Any) -> None:
    """Log a crash by its endpoint. Flask would log the address, which can hold a one-time link."""
    log.error("a request crashed", exc_info=exc_info, extra={"endpoint": request.endpoint})


def _database_down(error: OperationalError) -> ResponseReturnValue:
    log.error("the database failed", extra={"cause": str(error.orig).partition("\n")[0]})
    message = (
        "The database is down or its disk is full, so this did not go through. Please try again shortly."
    )
    if wants_json():
        return _http_error(ServiceUnavailable(message, retry_after=5))
    # No template: drawing a page may need the database.
    message += "".join(f"\n\n{text.label}, to copy:\n\n{text.text}" for text in texts_to_copy())
    return message, 503, {"Content-Type": "text/plain; charset=utf-8", "Retry-After": "5"}
