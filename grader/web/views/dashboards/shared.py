"""What the dashboards' views have in common."""

from collections.abc import Callable
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, request
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.grades.terms import stated_terms
from grader.courses.points import points_of, read_score
from grader.store.tables.assignments import CourseAssignment
from grader.web.context import db

blueprint = Blueprint("dashboards", __name__, url_prefix="/courses/<course>")


def typed_score(assignment: CourseAssignment, shown: float | None = None) -> float | None:
    """Read the score from the `score_fields` of dashboards/parts.html. None for a blank.

    The field rounds the score that it was `shown` with, so that score is returned if it was left alone.
    """
    typed, points = request.form.get("points", ""), stated_terms(assignment).points
    if "automatic" in request.form:
        return None
    return shown if shown is not None and typed == points_of(shown, points) else read_score(typed, points)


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
