"""A course's settings."""

from datetime import date, timedelta
from typing import get_args

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.lifecycle import course_settings as courses
from grader.courses.people.accounts import may_create_courses
from grader.courses.people.joining import set_joining
from grader.store.tables.people import Practice
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.forms import Form, chosen
from grader.web.navigation import tab
from grader.web.views.replies import commit_and_redirect

blueprint = Blueprint("course_settings", __name__, url_prefix="/courses/<course>/settings")


@blueprint.route("/", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
@tab("Settings", order=70)
def index() -> ResponseReturnValue:
    course, sent = current_course(), request.form
    form = Form(title=course.title, time_zone=course.time_zone, practice=course.practice)
    if request.method == "POST":
        with form:
            practice = chosen("practice", get_args(Practice))
            courses.update_course(db(), course, current_user(), sent["title"], sent["time_zone"], practice)
            return commit_and_redirect("Saved.", url_for(".index"))
    may_copy = may_create_courses(current_user())
    return form.page("courses/settings.html", may_copy=may_copy, is_empty=courses.is_empty(db(), course))


@blueprint.post("/joining")
@allow(Who.INSTRUCTOR)
def joining() -> ResponseReturnValue:
    allowed = chosen("joining", ["on", "off"]) == "on"
    set_joining(db(), current_course(), current_user(), allowed=allowed)
    message = "There is a new join link. No earlier one works." if allowed else "Joining is off."
    return commit_and_redirect(message, url_for(".index"))


@blueprint.route("/copy", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def copy() -> ResponseReturnValue:
    course, user, sent = current_course(), current_user(), request.form
    if not may_create_courses(user):
        abort(403, "Ask an administrator to let you create courses.")
    earliest = courses.first_date_of(db(), course)
    form = Form(title=course.title, first_date=earliest and earliest + timedelta(weeks=52))
    if request.method == "POST":
        with form:
            first = sent.get("first_date", type=date.fromisoformat)
            made = courses.copy_course(
                db(), course, user, sent["title"], sent["slug"], first, staff="staff" in sent
            )
            message = "This is the copy. Its assignments are drafts: check the dates, then publish them."
            return commit_and_redirect(message, url_for("manage.index", course=made.slug))
    return form.page("courses/copy.html", earliest=earliest)


@blueprint.post("/delete")
@allow(Who.INSTRUCTOR)
def delete() -> ResponseReturnValue:
    course = current_course()
    with Form():
        courses.delete_course(db(), course, current_user())
        return commit_and_redirect(f"Deleted “{course.title}”.", url_for("home.index"))
    return redirect(url_for(".index"), 303)
