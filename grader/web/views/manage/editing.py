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
from grader.courses.coursework.authoring.parts import create_assignment, without_usual_feedback
from grader.courses.coursework.authoring.sources import difference, with_keys
from grader.courses.coursework.homework import find_homework
from grader.courses.errors import RefusalError
from grader.courses.grades.outdated import count_outdated
from grader.courses.reports.paging import page_of_list
from grader.exercises.homework import USUAL_FEEDBACK
from grader.exercises.registry import KINDS
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment, Homework
from grader.store.tables.base import storable
from grader.web import editor
from grader.web.access import Who, allow
from grader.web.assignment_form.draft import Draft
from grader.web.assignment_form.subjects import summaries_by_subject
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.stale_forms.checking import StaleFormError, require_current
from grader.web.views.arguments import asked_page
from grader.web.views.manage.base import blueprint, list_url

_SAMPLES = 100
_VERSIONS_PER_PAGE = 10


@blueprint.route("/new", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def new() -> ResponseReturnValue:
    """Open the editor on a blank `kind`, an exercise of the `library`, or a `copy` of an assignment.

    It becomes a part of the `homework` that the address names.
    """
    asked, homework = request.args, _homework(None)
    if request.method == "POST":
        return _respond(None)
    if asked.get("kind") in KINDS:
        source = with_keys("", {"title": "", "kind": asked["kind"], "feedback": USUAL_FEEDBACK})
    elif asked.get("library") in library():
        source = library()[asked["library"]].source
    elif "copy" in asked:
        original = assignment_or_404(asked["copy"])
        source = with_keys(original.source, {"title": f"{original.title[:190]} (copy)"})
    else:
        return render_template("manage/kinds.html", subjects=summaries_by_subject(), homework=homework)
    if homework and "copy" not in asked:
        source = without_usual_feedback(source)
    return _page(None, Draft.in_fields(source, _zone(), homework))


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
    return _page(assignment, Draft.in_fields(source, _zone(), _homework(assignment)))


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
    draft, action = (
        Draft.sent(request.form, _zone(), _homework(assignment)),
        request.form.get("action", "preview"),
    )
    sample = (request.form.get("sample", 0, type=int) + (action == "another")) % _SAMPLES
    try:
        if action in ("save", "publish"):
            return _save(assignment, draft, publish=action == "publish")
        if action in ("as-text", "as-fields"):
            return _page(assignment, _in_other_view(assignment, draft))
        return _page(assignment, draft, **_preview(assignment, draft, sample, action))
    except StaleFormError as stale:
        db().rollback()
        return _page(assignment, draft, changes=stale.changes), 409
    except assignments.EditConflictError:
        db().rollback()
        return _conflict_page(assignment or abort(404), draft), 409
    except RefusalError as refusal:
        db().rollback()
        flash(str(refusal), "error")
        return _page(assignment, draft, **_preview(assignment, draft, sample, "preview")), 400


def _in_other_view(assignment: CourseAssignment | None, draft: Draft) -> Draft:
    if draft.errors:
        raise RefusalError("Fix the marked fields first.")
    return (
        Draft(draft.source) if draft.fields else Draft.in_fields(draft.source, _zone(), _homework(assignment))
    )


def _save(assignment: CourseAssignment | None, draft: Draft, *, publish: bool) -> ResponseReturnValue:
    require_current()
    found = _with_term_faults(inspect_source(draft.source), draft.source, assignment)
    if draft.fields:
        draft.errors = {**draft.fields.blame(found.errors, draft.typed), **draft.errors}
    if found.errors or draft.errors:
        raise RefusalError("Not saved yet. Everything you typed is still here, and the faults are marked.")
    course, author = current_course(), current_user()
    if assignment is None:
        assignment = create_assignment(db(), course, draft.source, author, _homework(None))
    else:
        based_on = request.form.get("version", 0, type=int)
        assignments.save_assignment(db(), course, assignment.slug, draft.source, author, based_on=based_on)
    if publish:
        set_published(db(), assignment, True, author)
    db().commit()
    flash(f"Version {assignment.version} is saved{' and published' if publish else ''}.", "success")
    # Stay in the editor if it has a warning to show or a regrade to offer.
    is_new_part = assignment.homework is not None and assignment.version == 1
    is_done = (publish or is_new_part) and not (found.concerns or count_outdated(db(), assignment))
    return redirect(list_url(assignment.homework) if is_done else url_for(".edit", slug=assignment.slug), 303)


def _with_term_faults(found: Inspection, source: str, assignment: CourseAssignment | None) -> Inspection:
    """Add the errors that the file alone does not show, since they depend on its homework."""
    faults = (
        assignments.faults_in_terms(source, _homework(assignment), current_course()) if found.task else []
    )
    return found._replace(concerns=[*found.concerns, *Inspection.failed("\n".join(faults)).concerns])


def _preview(assignment: CourseAssignment | None, draft: Draft, sample: int, action: str) -> dict[str, Any]:
    source = draft.previewed_source
    found = _with_term_faults(inspect_source(source, sample), source, assignment)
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
        blamed = draft.fields.blame([message], draft.typed) if draft.fields else {}
        faults[next(iter(blamed.items()), (None, message))] = None
    return list(faults)


def _conflict_page(assignment: CourseAssignment, draft: Draft) -> str:
    began_from = _version(assignment, request.form.get("version", 0, type=int))
    newest = _version(assignment, assignment.version)
    merged = draft.on_top_of(began_from.source, newest.source, _zone(), _homework(assignment))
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
    return render_template(
        "manage/edit.html", assignment=assignment, homework=_homework(assignment), draft=draft, **context
    )


def _version(assignment: CourseAssignment, number: int) -> AssignmentVersion:
    found = assignments.versions_of(db(), assignment, [number]) if 0 < number <= assignment.version else []
    return found[0] if found else abort(404)


def _homework(assignment: CourseAssignment | None) -> Homework | None:
    """The homework that the assignment is in, or that a new one is written into."""
    if assignment:
        return assignment.homework
    return find_homework(db(), current_course(), storable(request.values.get("homework", "")))


def _zone() -> ZoneInfo:
    return ZoneInfo(current_course().time_zone)
