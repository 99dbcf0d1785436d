"""The gradebook, and its exports."""

from hashlib import sha256

from flask import abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from grader.courses.people.students import count_leavers
from grader.courses.reports import exports
from grader.courses.reports.columns import AnyColumn
from grader.courses.reports.dashboards.selection import Selection, select_from
from grader.courses.reports.gradebook import Gradebook, gradebook_of
from grader.courses.reports.paging import page_of_list
from grader.web import forms
from grader.web.access import Who, allow
from grader.web.context import current_course, db, visit
from grader.web.navigation import tab
from grader.web.views.arguments import asked, asked_page
from grader.web.views.dashboards.shared import blueprint, this_page_with


@blueprint.get("/gradebook/")
@allow(Who.STAFF)
@tab("Gradebook", order=20, covers=("students/",))
def gradebook() -> str:
    """By homework, unless `by` says otherwise or one homework is opened into its problems."""
    by_homework = asked("by", "homework") == "homework" and not asked("homework")
    book = gradebook_of(db(), current_course(), by_homework=by_homework)
    selection = Selection(
        search=asked("q"),
        section=asked("section"),
        assignment=asked("assignment"),
        homework=asked("homework"),
        state=asked("state"),
        sort=asked("sort", "name"),
        descending=asked("order") == "down",
    )
    shown = select_from(book, selection)
    page = page_of_list(shown.students, asked_page())
    return render_template(
        "dashboards/gradebook.html", book=book, shown=shown, selection=selection, page=page
    )


@blueprint.get("/gradebook/export")
@allow(Who.INSTRUCTOR)
def export() -> str:
    book = _exportable()
    chosen, linked = _chosen(book)
    sheet = _sheet(chosen)
    return render_template(
        "dashboards/export.html",
        book=book,
        chosen=chosen,
        linked=linked,
        leavers=count_leavers(db(), current_course().id),
        sheet=sheet,
        doubts=page_of_list(sheet.doubts, asked_page()),
        reported=_fingerprint(sheet),
        moodle_keys=exports.MOODLE_KEYS,
    )


@blueprint.get("/gradebook/export.csv")
@allow(Who.INSTRUCTOR)
def download() -> ResponseReturnValue:
    course = current_course()
    sheet = _sheet(_chosen(_exportable())[0])
    if sheet.left_out and asked("reported") != _fingerprint(sheet):
        flash("With these choices some students are left out. See who below, then download again.", "warning")
        return redirect(url_for(".export") + this_page_with(reported=None))
    # Excel needs the byte-order mark to read UTF-8.
    content = sheet.as_csv().encode("utf-8-sig")
    name = f"{course.slug}-{asked('form') or 'grades'}-{visit().received_at:%Y-%m-%d}.csv"
    return forms.download(content, name, "text/csv")


def _fingerprint(sheet: exports.Sheet) -> str:
    """A hash of who is left out, so that a download can check that the page warned of those students."""
    return sha256(repr([student.id for student in sheet.left_out]).encode()).hexdigest()[:12]


def _exportable() -> Gradebook:
    if asked("by") not in ("", "assignment", "homework"):
        abort(404, "An export is by assignment or by homework.")
    return gradebook_of(
        db(), current_course(), by_homework=asked("by") == "homework", leavers=bool(asked("leavers"))
    )


def _chosen(book: Gradebook) -> tuple[Gradebook, list[AnyColumn]]:
    """What goes into the file and, if that is for an LMS, the selected columns that reach it by passback."""
    selection = Selection(
        section=asked("section"),
        assignment=asked("assignment"),
        homework=asked("homework"),
        without=asked("without"),
    )
    chosen = select_from(book, selection)
    if not asked("form"):
        return chosen, []
    linked = exports.linked_columns(db(), current_course(), chosen)
    chosen = chosen if asked("linked") else chosen.without(linked)
    return chosen.without_blank_rows() if asked("graded_only") else chosen, linked


def _sheet(book: Gradebook) -> exports.Sheet:
    form, key = asked("form"), asked("key", "email")
    if form == "canvas":
        return exports.canvas_sheet(book)
    if form == "moodle" and key in exports.MOODLE_KEYS:
        return exports.moodle_sheet(book, key)
    if form:
        abort(404, "There is no such form of export.")
    return exports.plain_sheet(book, leavers=bool(asked("leavers")))
