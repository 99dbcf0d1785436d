"""What the dashboards' views have in common."""

from collections.abc import Callable
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.grades.terms import stated_terms
from grader.courses.points import read_score
from grader.store.tables.assignments import CourseAssignment
from grader.web.context import db

blueprint = Blueprint("dashboards", __name__, url_prefix="/courses/<course>")


def typed_score(assignment: CourseAssignment) -> tuple[float | None, str]:
    """Read the score and comment from the `score_fields` of dashboards/parts.html."""
    if "automatic" in request.form:
        return None, ""
    points = stated_terms(assignment).points
    return read_score(request.form.get("points", ""), points), request.form.get("comment", "")


def carry_out(
    change: Callable[[], str], onward: Callable[[], str], page: Callable[[], str]
) -> ResponseReturnValue:
    """Run `change`, commit, flash its message and redirect to `onward`. If refused, show `page` again."""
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
    """The current query string with these parameters changed, and the page number dropped."""
    kept = {name: value for name, value in request.args.items() if name != "page"}
    return "?" + urlencode({name: value for name, value in (kept | changes).items() if value})
