"""The practice page: the worked steps for any grammar that a student types. Nothing is graded."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.courses.coursework.practice import course_locking_practice
from grader.exercises.practice import practise
from grader.notation.errors import NotationError
from grader.web.access import Who, allow
from grader.web.context import current_course, current_enrolment, db, visit
from grader.web.navigation import tab

blueprint = Blueprint("practice", __name__, url_prefix="/courses/<course>/practice")


@blueprint.route("", methods=["GET", "POST"])
@allow(Who.MEMBER)
@tab("Practice", order=81, when=lambda: current_course().practice != "off")
def page() -> ResponseReturnValue:
    locked_by = course_locking_practice(db(), current_enrolment(), visit().received_at)
    usable = locked_by is None or (visit().is_staff and locked_by.id == current_course().id)
    context = {"usable": usable, "open_to_students": locked_by is None, "locked_by": locked_by}
    if request.method == "GET":
        return render_template("student/practice.html", **context)
    if not usable:
        return render_template("student/practice.html", **context), 403
    try:
        chapters = practise(request.form.get("answer", ""), request.form.get("word"))
    except NotationError as error:
        return render_template("student/practice.html", error=str(error), **context), 400
    return render_template("student/practice.html", chapters=chapters, **context)
