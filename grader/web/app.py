"""Assembles the application. Each module of `grader.web.views` that has a `blueprint` is registered."""

import pkgutil
from importlib import import_module
from typing import Any

from flask import Flask, g
from werkzeug.routing import IntegerConverter, Map

from grader.notation.limits import MAX_ANSWER_BYTES
from grader.outboxes.waking import Broker
from grader.store.database import Database
from grader.store.secrets import generated_secret
from grader.store.settings import Settings
from grader.store.tables.base import LARGEST_ID
from grader.web import access, drawing, editor, errors, limits, proxy, security, sessions, views
from grader.web.context import Service
from grader.web.csrf import csrf
from grader.web.navigation import course_tabs
from grader.web.stale_forms import replies

# Form encoding can triple an answer, and JSON escapes can do more.
_LARGEST_REQUEST = max(6 * MAX_ANSWER_BYTES, 2_000_000)


class _RowId(IntegerConverter):
    """A number too large for the database is an unknown address, not an error."""

    def __init__(self, url_map: Map) -> None:
        super().__init__(url_map, max=LARGEST_ID)


def create_app(settings: Settings, *, demo: bool = False) -> Flask:
    database = Database(settings)
    app = Flask("grader.web")
    app.extensions["grader"] = Service(settings, database, Broker(settings, database))
    app.config.update(
        DEMO=demo,
        SECRET_KEY=settings.secret_key or generated_secret(database, "session"),
        SESSION_COOKIE_NAME="grader_demo" if demo else "grader",
        MAX_CONTENT_LENGTH=_LARGEST_REQUEST,
        MAX_FORM_MEMORY_SIZE=_LARGEST_REQUEST,
        WTF_CSRF_SSL_STRICT=False,  # the token is the guard; some browsers send no Referer
        WTF_CSRF_TIME_LIMIT=None,  # an answer can take longer to write than any limit
    )
    app.url_map.converters["int"] = _RowId
    proxy.init_app(app, settings)
    security.init_app(app, settings)
    for part in (sessions, access, csrf, errors, drawing, editor):
        part.init_app(app)
    for found in pkgutil.iter_modules(views.__path__):
        if blueprint := getattr(import_module(f"{views.__name__}.{found.name}"), "blueprint", None):
            app.register_blueprint(blueprint)
    limits.init_app(app)
    replies.init_app(app)
    app.context_processor(_page_context)
    app.teardown_appcontext(_close_session)
    return app


def _page_context() -> dict[str, Any]:
    if "visit" not in g:
        return {"viewer": None, "navigation": []}
    return {"visit": g.visit, "viewer": g.visit.user, "course": g.visit.course, "navigation": course_tabs()}


def _close_session(_error: BaseException | None) -> None:
    if session := g.pop("db", None):
        session.close()
