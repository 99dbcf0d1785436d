"""The front door."""

from flask import Blueprint, redirect, render_template
from flask.typing import ResponseReturnValue

from grader.courses.membership import courses_of
from grader.web.access import Who, allow
from grader.web.context import current_user, db
from grader.web.navigation import course_tabs

blueprint = Blueprint("home", __name__)


@blueprint.get("/")
@allow(Who.SIGNED_IN)
def index() -> ResponseReturnValue:
    return render_template("home.html", courses=courses_of(db(), current_user()))


@blueprint.get("/courses/<course>/")
@allow(Who.MEMBER)
def course() -> ResponseReturnValue:
    """A course opens on the first tab that the visitor's role has."""
    return redirect(course_tabs()[0].url)
