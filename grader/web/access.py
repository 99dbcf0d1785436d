"""Who may use each route. A route with no stated rule is closed to everyone."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, TypeVar

from flask import Flask, abort, current_app, g, request

from grader.courses.lookup import find_course
from grader.courses.people.enrolments import find_enrolment
from grader.store.tables.base import now
from grader.web.context import Visit, db, visit
from grader.web.sessions import signed_in_user

View = TypeVar("View", bound=Callable[..., Any])


class Who(Enum):
    ANYONE = auto()
    SIGNED_IN = auto()
    # The next three are roles in the course that `<course>` in the address names.
    MEMBER = auto()
    STAFF = auto()
    INSTRUCTOR = auto()
    ADMIN = auto()
    CALLER = auto()  # a program, whose token or signature the route's blueprint checks


def allow(who: Who) -> Callable[[View], View]:
    def state_rule(view: View) -> View:
        view.allowed = who  # type: ignore[attr-defined]
        return view

    return state_rule


def rule_of(endpoint: str) -> Who | None:
    return (
        Who.ANYONE if endpoint == "static" else getattr(current_app.view_functions[endpoint], "allowed", None)
    )


def admits(who: Who | None, here: Visit) -> bool:
    return {
        None: False,
        Who.ANYONE: True,
        Who.CALLER: True,
        Who.SIGNED_IN: here.user is not None,
        Who.MEMBER: here.role is not None,
        Who.STAFF: here.is_staff,
        Who.INSTRUCTOR: here.role == "instructor",
        Who.ADMIN: here.user is not None and here.user.is_admin,
    }[who]


def init_app(app: Flask) -> None:
    app.url_value_preprocessor(_begin_visit)
    app.url_defaults(_default_to_this_course)
    app.before_request(_enforce_rule)


def _begin_visit(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    """Read the whole request, then note the time.

    Otherwise a student could send the headers before a deadline and the answer after it.
    """
    g.course_slug = values.pop("course", None) if values else None
    try:
        size = len(request.get_data())
    finally:
        g.visit = Visit(received_at=now())
    if size < (request.content_length or 0):  # gunicorn passes on the partial body of a broken connection
        abort(400, "The request was cut off on the way. Send it again.")


def _default_to_this_course(endpoint: str, values: dict[str, Any]) -> None:
    known = g.get("course_slug") and endpoint in current_app.view_functions
    if known and current_app.url_map.is_endpoint_expecting(endpoint, "course"):
        values.setdefault("course", g.course_slug)


def _enforce_rule() -> None:
    if request.endpoint == "static":
        return
    here = visit()
    who = rule_of(request.endpoint) if request.endpoint else Who.ANYONE
    if who is not Who.CALLER:
        here.user = signed_in_user()
    if g.course_slug is not None:
        here.course = find_course(db(), g.course_slug)
    if here.course and here.user:
        here.enrolment = find_enrolment(db(), here.course, here.user)
    if admits(who, here):
        return
    if here.user is None:
        here.course = None  # or the page that keeps a signed-out form would name it
        abort(401)
    if g.course_slug is not None and here.role is None:
        here.course = None  # an outsider does not learn that the course exists
        abort(404)
    abort(403)
