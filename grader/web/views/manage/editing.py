"""The assignment editor. Every button posts the whole form; JavaScript only avoids the reload."""

from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework import assignments
from grader.courses.coursework.authoring.arranging import holds_work, set_published
from grader.courses.coursework.authoring.inspection import Inspection, inspect_source, try_answer
from grader.courses.coursework.authoring.library import library
from grader.courses.coursework.authoring.merging import with_version
from grader.courses.coursework.authoring.parts import create_assignment
from grader.courses.coursework.authoring.sources import difference, with_keys
from grader.courses.errors import RefusalError
from grader.courses.grades.outdated import count_outdated
from grader.courses.reports.paging import page_of_list
from grader.exercises.registry import KINDS, kind_class
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment
from grader.web import editor
from grader.web.access import Who, allow
from grader.web.assignment_form.draft import Draft
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.stale_forms.checking import StaleFormError, require_current
from grader.web.views.arguments import asked_page
from grader.web.views.manage.base import blueprint

_SAMPLES = 100
_VERSIONS_PER_PAGE = 10


@blueprint.route("/new", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def new() -> ResponseReturnValue:
    """Open the editor on a blank `kind`, an exercise of the `library`, or a `copy` of an assignment."""
    asked = request.args
    if request.method == "POST":
        return _respond(None)
    if asked.get("kind") in KINDS:
        source = with_keys("", {"title": "", "kind": asked["kind"], "feedback": "location"})
    elif asked.get("library") in library():
        source = library()[asked["library"]].source
    elif "copy" in asked:
        original = assignment_or_404(asked["copy"])
        source = with_keys(original.source, {"title": f"{original.title[:190]} (copy)"})
    else:
        summaries = {kind: (kind_class(kind).__doc__ or "").partition("\n")[0] for kind in KINDS}
        return render_template("manage/kinds.html", summaries=summaries)
    return _page(None, Draft.in_fields(source, _zone()))


@blueprint.route("/edit/<slug>", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def edit(slug: str) -> ResponseReturnValue:
    """Open the editor on the newest version, or on the version that `restore` names."""
    if request.method == "POST":
        # If someone has deleted the assignment meanwhile, it is saved as a new one, and nothing is lost.
        return _respond(assignments.find_assignment(db(), current_course(), slug))
    assignment = assignment_or_404(slug)
    source = assignment.source
    if (number := request.args.get("restore", type=int)) is not None:
        restored = with_version(assignment, _version(assignment, number).source)
        source = restored.source
        flash(
            " ".join([f"This is version {number}. Save it to make it the newest.", *restored.sentences]),
            "info",
        )
    return _page(assignment, Draft.in_fields(source, _zone()))


@blueprint.get("/history/<slug>")
@allow(Who.INSTRUCTOR)
def history(slug: str) -> ResponseReturnValue:
    assignment = assignment_or_404(slug)
    page = page_of_list(range(assignment.version, 0, -1), asked_page(), _VERSIONS_PER_PAGE)
    versions = assignments.versions_of(db(), assignment, [*page.items, page.items[-1] - 1])
    changes = [difference(older.source, newer.source) for newer, older in pairwise(versions)]
    return render_template(
        "manage/history.html",
        assignment=assignment,
        page=page,
        versions=versions[:_VERSIONS_PER_PAGE],
        changes=changes,
    )


def _respond(assignment: CourseAssignment | None) -> ResponseReturnValue:
    draft, action = Draft.sent(request.form, _zone()), request.form.get("action", "preview")
    sample = (request.form.get("sample", 0, type=int) + (action == "another")) % _SAMPLES
    try:
        if action in ("save", "publish"):
            return _save(assignment, draft, publish=action == "publish")
        if action in ("as-text", "as-fields"):
            return _page(assignment, _in_other_view(draft))
        return _page(assignment, draft, **_preview(draft, sample, action))
    except StaleFormError as stale:
        db().rollback()
        return _page(assignment, draft, changes=stale.changes), 409
    except assignments.EditConflictError:
        db().rollback()
        return _conflict_page(assignment or abort(404), draft), 409
    except RefusalError as refusal:
        db().rollback()
        flash(str(refusal), "error")
        return _page(assignment, draft, **_preview(draft, sample, "preview")), 400


def _in_other_view(draft: Draft) -> Draft:
    if draft.errors:
        raise RefusalError("Fix the marked fields first.")
    return Draft(draft.source) if draft.fields else Draft.in_fields(draft.source, _zone())


def _save(assignment: CourseAssignment | None, draft: Draft, *, publish: bool) -> ResponseReturnValue:
    require_current()
    found = inspect_source(draft.source)
    if draft.fields:
        draft.errors = {**draft.fields.blame(found.errors), **draft.errors}
    if found.errors or draft.errors:
        raise RefusalError("Not saved yet. Everything you typed is still here, and the faults are marked.")
    course, author = current_course(), current_user()
    if assignment is None:
        assignment = create_assignment(db(), course, draft.source, author)
    else:
        based_on = request.form.get("version", 0, type=int)
        assignments.save_assignment(db(), course, assignment.slug, draft.source, author, based_on=based_on)
    if publish:
        set_published(db(), assignment, True, author)
    db().commit()
    flash(f"Version {assignment.version} is saved{' and published' if publish else ''}.", "success")
    # Stay in the editor if it has a warning to show or a regrade to offer.
    is_done = publish and not (found.concerns or count_outdated(db(), assignment))
    return redirect(url_for(".index") if is_done else url_for(".edit", slug=assignment.slug), 303)


def _preview(draft: Draft, sample: int, action: str) -> dict[str, Any]:
    source = draft.previewed_source
    found = inspect_source(source, sample)
    shown: dict[str, Any] = {"inspection": found, "sample": sample, "faults": _faults(draft, found)}
    if found.task:
        shown["answer"] = (
            (found.model_answer or "") if action == "try-model" else editor.typed_answer(found.task)
        )
        if action in ("try", "try-model"):
            shown["report"] = try_answer(source, sample, shown["answer"])
    return shown


def _faults(draft: Draft, found: Inspection) -> list[tuple[str | None, str]]:
    """The errors as (key, message) pairs. The key is None for an error that names no field."""
    faults: dict[tuple[str | None, str], None] = dict.fromkeys(draft.errors.items())
    for message in found.errors:
        blamed = draft.fields.blame([message]) if draft.fields else {}
        faults[next(iter(blamed.items()), (None, message))] = None
    return list(faults)


def _conflict_page(assignment: CourseAssignment, draft: Draft) -> str:
    began_from = _version(assignment, request.form.get("version", 0, type=int))
    newest = _version(assignment, assignment.version)
    merged = draft.on_top_of(began_from.source, newest.source, _zone())
    conflict = {
        "newest": newest,
        "lines": difference(began_from.source, newest.source),
        "merged": bool(merged),
    }
    return _page(assignment, merged or draft, conflict=conflict, version=newest.number)


def _page(assignment: CourseAssignment | None, draft: Draft, **context: Any) -> str:
    if assignment:
        context.setdefault("version", request.form.get("version", assignment.version))
        context["outdated"] = count_outdated(db(), assignment)
        context["holds_work"] = holds_work(db(), assignment)
    return render_template("manage/edit.html", assignment=assignment, draft=draft, **context)


def _version(assignment: CourseAssignment, number: int) -> AssignmentVersion:
    found = assignments.versions_of(db(), assignment, [number]) if 0 < number <= assignment.version else []
    return found[0] if found else abort(404)


def _zone() -> ZoneInfo:
    return ZoneInfo(current_course().time_zone)
