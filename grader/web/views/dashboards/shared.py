"""What the dashboards' views have in common."""

from collections.abc import Callable
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.grades.terms import policy_of
from grader.courses.points import read_score
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import storable
from grader.web.context import db

blueprint = Blueprint("dashboards", __name__, url_prefix="/courses/<course>")


def asked(name: str, default: str = "") -> str:
    return storable(request.args.get(name, default)).strip()


def asked_page() -> int:
    return request.args.get("page", 1, type=int)


def typed_score(assignment: CourseAssignment) -> tuple[float | None, str]:
    """The score and the comment of a form made by `score_fields` in dashboards/parts.html."""
    if "automatic" in request.form:
        return None, ""
    points = policy_of(assignment).points
    return read_score(request.form.get("points", ""), points), request.form.get("comment", "")


def carry_out(
    change: Callable[[], str], onward: Callable[[], str], page: Callable[[], str]
) -> ResponseReturnValue:
    """Commit the change, say what it returns and go onward; or show the page again, with what was typed."""
    try:
        done = change()
    except RefusalError as refusal:
        db().rollback()
        flash(str(refusal), "error")
        return page(), 400
    db().commit()
    if done:
        flash(done, "success")
    return redirect(onward(), 303)


@blueprint.app_template_global()
def this_page_with(**changes: object) -> str:
    """The current address with other parameters, from its first page."""
    kept = {name: value for name, value in request.args.items() if name != "page"}
    return "?" + urlencode({name: value for name, value in (kept | changes).items() if value})
