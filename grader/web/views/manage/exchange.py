"""Adding assignments from the library, and importing and exporting them as files."""

from collections import Counter
from itertools import groupby

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import library as shelf
from grader.courses.coursework.authoring.exchange import as_zip, read_uploads
from grader.courses.coursework.authoring.importing import Imported, import_uploads
from grader.exercises.wording import counted
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.forms import Form, download
from grader.web.views.manage.base import blueprint

_MOST_UPDATES_LISTED = 8  # messages wait in the session cookie, which holds 4 KB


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
            bundle, replace = read_uploads(uploads), "replace" in request.form
            imported = import_uploads(db(), current_course(), bundle, current_user(), replace=replace)
            db().commit()
            _tell_of(imported)
            return redirect(url_for(".index"), 303)
    return form.page("manage/import.html")


def _tell_of(imported: list[Imported]) -> None:
    counts = Counter(one.effect for one in imported)
    drafts = counted(counts["added"], "new draft")
    flash(f"Imported: {drafts}, {counts['updated']} updated, {counts['unchanged']} unchanged.", "success")
    updates = [one for one in imported if one.effect == "updated" and one.sentences]
    for one in updates[:_MOST_UPDATES_LISTED]:
        flash(" ".join([f"{one.saved.slug}.toml.", *one.sentences]), "info")
    if unlisted := updates[_MOST_UPDATES_LISTED:]:
        flash(f"The History of each assignment shows what changed in the other {len(unlisted)}.", "info")


@blueprint.get("/export")
@allow(Who.INSTRUCTOR)
def export_all() -> ResponseReturnValue:
    course = current_course()
    return download(as_zip(assignments_of(db(), course)), f"{course.slug}-assignments.zip", "application/zip")


@blueprint.get("/export/<slug>")
@allow(Who.INSTRUCTOR)
def export(slug: str) -> ResponseReturnValue:
    return download(assignment_or_404(slug).source.encode(), f"{slug}.toml", "application/toml")
