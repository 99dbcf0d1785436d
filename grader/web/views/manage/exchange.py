"""Adding assignments from the library, and importing and exporting them as files."""

from itertools import groupby

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import library as shelf
from grader.courses.coursework.authoring.exchange import as_zip, import_sources, read_uploads
from grader.exercises.wording import counted
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.forms import Form, download
from grader.web.views.manage.base import blueprint


@blueprint.get("/library")
@allow(Who.INSTRUCTOR)
def library() -> ResponseReturnValue:
    topics = groupby(shelf.library().values(), key=lambda entry: entry.topic)
    return render_template(
        "manage/library.html",
        topics=[(topic, list(entries)) for topic, entries in topics],
        present={assignment.slug: assignment for assignment in assignments_of(db(), current_course())},
    )


@blueprint.post("/library")
@allow(Who.INSTRUCTOR)
def add_from_library() -> ResponseReturnValue:
    """Add the picked exercises. After adding a single draft, return to the library to pick more."""
    publish = "publish" in request.form
    slugs = request.form.getlist("publish" if publish else "slug")
    added = shelf.add_from_library(db(), current_course(), slugs, current_user(), publish=publish)
    db().commit()
    if len(slugs) == 1 and not publish:
        return redirect(url_for(".library", _anchor=f"entry-{slugs[0][:80]}"), 303)
    flash(f"{'Published' if publish else 'Added'} {counted(len(added), 'assignment')}.", "success")
    return redirect(url_for(".index"), 303)


@blueprint.route("/import", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def import_files() -> ResponseReturnValue:
    form = Form()
    if request.method == "POST":
        with form:
            uploads = [
                (file.filename, file.read()) for file in request.files.getlist("files") if file.filename
            ]
            sources, replace = read_uploads(uploads), "replace" in request.form
            added, updated = import_sources(db(), current_course(), sources, current_user(), replace=replace)
            db().commit()
            unchanged = len(sources) - added - updated
            flash(
                f"Imported: {counted(added, 'new draft')}, {updated} updated, {unchanged} unchanged.",
                "success",
            )
            return redirect(url_for(".index"), 303)
    return form.page("manage/import.html")


@blueprint.get("/export")
@allow(Who.INSTRUCTOR)
def export_all() -> ResponseReturnValue:
    course = current_course()
    return download(as_zip(assignments_of(db(), course)), f"{course.slug}-assignments.zip", "application/zip")


@blueprint.get("/export/<slug>")
@allow(Who.INSTRUCTOR)
def export(slug: str) -> ResponseReturnValue:
    return download(assignment_or_404(slug).source.encode(), f"{slug}.toml", "application/toml")
