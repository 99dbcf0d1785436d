"""Giving several assignments the same dates."""

from zoneinfo import ZoneInfo

from flask import flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of, save_assignment
from grader.courses.errors import RefusalError
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment
from grader.web.access import Who, allow
from grader.web.assignment_form.fields import Fields
from grader.web.assignment_form.layout import layout_of
from grader.web.context import current_course, current_user, db
from grader.web.forms import Form
from grader.web.views.manage.base import blueprint


@blueprint.route("/dates", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def dates() -> ResponseReturnValue:
    slugs, widgets = request.args.getlist("slug"), layout_of(Assignment).dates
    picked = [assignment for assignment in assignments_of(db(), current_course()) if assignment.slug in slugs]
    if not picked:
        return redirect(url_for(".index"), 303)
    form = Form()
    if request.method == "POST":
        with form:
            changes = {w.key: value for w in widgets if (value := w.read(request.form)) is not None}
            for assignment in picked:
                _change(assignment, changes)
            db().commit()
            flash(f"Set the dates of {counted(len(picked), 'assignment')}.", "success")
            return redirect(url_for(".index"), 303)
    draft = {"typed": request.form, "errors": form.errors}
    return form.page("manage/dates.html", picked=picked, date_widgets=widgets, draft=draft)


def _change(assignment: CourseAssignment, changes: dict[str, object]) -> None:
    course = assignment.course
    source = Fields(assignment.source, ZoneInfo(course.time_zone)).changed(changes)
    try:
        save_assignment(db(), course, assignment.slug, source, current_user(), based_on=assignment.version)
    except AssignmentError as error:
        raise RefusalError(f"Nothing was changed. In “{assignment.title}”: {error}.") from error
