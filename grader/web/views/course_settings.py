"""A course's settings."""

from datetime import date, timedelta
from typing import get_args

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.lifecycle import course_settings as courses
from grader.store.tables.people import Practice
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.forms import Form, chosen
from grader.web.navigation import tab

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
            db().commit()
            flash("Saved.", "success")
            return redirect(url_for(".index"), 303)
    may_copy = courses.may_create_courses(current_user())
    return form.page("courses/settings.html", may_copy=may_copy, is_empty=courses.is_empty(db(), course))


@blueprint.post("/joining")
@allow(Who.INSTRUCTOR)
def joining() -> ResponseReturnValue:
    allowed = chosen("joining", ["on", "off"]) == "on"
    courses.set_joining(db(), current_course(), current_user(), allowed=allowed)
    db().commit()
    flash("There is a new join link. No earlier one works." if allowed else "Joining is off.", "success")
    return redirect(url_for(".index"), 303)


@blueprint.route("/copy", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def copy() -> ResponseReturnValue:
    course, user, sent = current_course(), current_user(), request.form
    if not courses.may_create_courses(user):
        abort(403, "Ask an administrator to let you create courses.")
    earliest = courses.first_date_of(db(), course)
    form = Form(title=course.title, first_date=earliest and earliest + timedelta(weeks=52))
    if request.method == "POST":
        with form:
            first = sent.get("first_date", type=date.fromisoformat)
            made = courses.copy_course(
                db(), course, user, sent["title"], sent["slug"], first, staff="staff" in sent
            )
            db().commit()
            flash(
                "This is the copy. Its assignments are drafts: check the dates, then publish them.", "success"
            )
            return redirect(url_for("manage.index", course=made.slug), 303)
    return form.page("courses/copy.html", earliest=earliest)


@blueprint.post("/delete")
@allow(Who.INSTRUCTOR)
def delete() -> ResponseReturnValue:
    course = current_course()
    with Form():
        courses.delete_course(db(), course, current_user())
        db().commit()
        flash(f"Deleted “{course.title}”.", "success")
        return redirect(url_for("home.index"), 303)
    return redirect(url_for(".index"), 303)
