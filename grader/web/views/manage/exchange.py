"""Adding homework and assignments from the library, and importing and exporting them as files."""

from collections import Counter

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import library as shelf
from grader.courses.coursework.authoring.exchange import as_zip, is_toml_in_folder, read_uploads
from grader.courses.coursework.authoring.importing import Imported, import_uploads
from grader.courses.coursework.authoring.ready_homework import add_ready_homeworks, ready_homeworks
from grader.courses.coursework.homework import homeworks_of
from grader.courses.grades.terms import own_terms
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.forms import Form, download
from grader.web.views.counting_twice import warn_of_counting_twice
from grader.web.views.manage.base import blueprint, list_url
from grader.web.views.replies import commit_and_redirect

_MOST_UPDATES_LISTED = 8  # messages wait in the session cookie, which holds 4 KB
_LONGEST_UPDATE = 400


@blueprint.get("/library")
@allow(Who.INSTRUCTOR)
def library() -> ResponseReturnValue:
    return render_template(
        "manage/library.html",
        ready=list(ready_homeworks().values()),
        present={assignment.slug: assignment for assignment in assignments_of(db(), current_course())},
    )


@blueprint.post("/library")
@allow(Who.INSTRUCTOR)
def add_from_library() -> ResponseReturnValue:
    """Add the picked homeworks or exercises. After a single exercise as a draft, return to pick more."""
    if wanted := request.form.getlist("homework"):
        ready = [one for one in ready_homeworks().values() if one.slug in wanted]
        made = add_ready_homeworks(db(), current_course(), ready, current_user(), publish=False)
        message = f"Added {counted(len(made), 'homework')}. Students see a homework once you publish it."
        return commit_and_redirect(message, list_url(made[0] if len(made) == 1 else None))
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
            in_folder = (
                file for file in request.files.getlist("folder") if is_toml_in_folder(file.filename or "")
            )
            uploads = [
                (file.filename, file.read())
                for file in (*request.files.getlist("files"), *in_folder)
                if file.filename
            ]
            bundle, replace = read_uploads(uploads), "replace" in request.form
            imported = import_uploads(db(), current_course(), bundle, current_user(), replace=replace)
            db().commit()
            _tell_of(imported)
            assignments = [one.saved for one in imported if isinstance(one.saved, CourseAssignment)]
            warn_of_counting_twice(current_course(), assignments)
            return redirect(url_for(".index"), 303)
    return form.page("manage/import.html")


def _tell_of(imported: list[Imported]) -> None:
    sheets = [one for one in imported if isinstance(one.saved, Homework)]
    counts = Counter(one.effect for one in imported if one not in sheets)
    drafts = counted(counts["added"], "new draft")
    within = f" {counted(len(sheets), 'homework')}. Assignments" if sheets else ""
    flash(
        f"Imported{within}: {drafts}, {counts['updated']} updated, {counts['unchanged']} unchanged.",
        "success",
    )
    parts = (one.saved for one in imported if isinstance(one.saved, CourseAssignment))
    if differing := sum(1 for part in parts if part.homework and own_terms(part)):
        flash(
            f"Assignments that state terms of their own: {differing}. Their homework’s page says which.",
            "info",
        )
    updates = [one for one in imported if one.effect == "updated" and one.sentences]
    for one in updates[:_MOST_UPDATES_LISTED]:
        name = f"{one.saved.slug}/" if one in sheets else f"{one.saved.slug}.toml"
        flash(" ".join([f"{name}.", *one.sentences])[:_LONGEST_UPDATE], "info")
    if unlisted := updates[_MOST_UPDATES_LISTED:]:
        flash(f"The History of each assignment shows what changed in the other {len(unlisted)}.", "info")


@blueprint.get("/export")
@allow(Who.INSTRUCTOR)
def export_all() -> ResponseReturnValue:
    course = current_course()
    archive = as_zip(assignments_of(db(), course), homeworks_of(db(), course))
    return download(archive, f"{course.slug}-assignments.zip", "application/zip")


@blueprint.get("/export/<slug>")
@allow(Who.INSTRUCTOR)
def export(slug: str) -> ResponseReturnValue:
    return download(assignment_or_404(slug).source.encode(), f"{slug}.toml", "application/toml")
