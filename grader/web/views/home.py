"""The home page, creating a course, and entering one."""

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.lifecycle.course_settings import create_course, time_zones
from grader.courses.people.accounts import may_create_courses
from grader.courses.people.enrolments import courses_of, roles_of
from grader.web.access import Who, allow
from grader.web.context import current_user, db
from grader.web.forms import Form
from grader.web.navigation import course_tabs
from grader.web.views.replies import commit_and_redirect

blueprint = Blueprint("home", __name__)
blueprint.add_app_template_global(time_zones)


@blueprint.get("/")
@allow(Who.SIGNED_IN)
def index() -> ResponseReturnValue:
    user = current_user()
    return Form().page(
        "home.html",
        courses=courses_of(db(), user),
        roles=roles_of(db(), user),
        may_create=may_create_courses(user),
    )


@blueprint.route("/new-course", methods=["GET", "POST"])
@allow(Who.SIGNED_IN)
def new_course() -> ResponseReturnValue:
    if not may_create_courses(current_user()):
        abort(403, "Only administrators, and people whom they allow, can create a course.")
    form, sent = Form(), request.form
    if request.method == "POST":
        with form:
            made = create_course(db(), current_user(), sent["title"], sent["time_zone"], sent.get("slug", ""))
            message = "The course is ready for its first assignment."
            return commit_and_redirect(message, url_for("manage.index", course=made.slug))
    return form.page("courses/new.html")


@blueprint.get("/courses/<course>/")
@allow(Who.MEMBER)
def course() -> ResponseReturnValue:
    """Redirect to the first tab that the visitor's role can see."""
    return redirect(course_tabs()[0].url)
