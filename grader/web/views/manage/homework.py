"""A homework as a whole: its page and its form, publishing it, exporting it and deleting it."""

from collections.abc import Callable
from zoneinfo import ZoneInfo

from flask import redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring import arranging, parts
from grader.courses.coursework.authoring.exchange import as_zip
from grader.courses.coursework.authoring.merging import changes_to
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.coursework.homework import parts_of, save_homework
from grader.courses.errors import RefusalError
from grader.courses.grades.homework_allowances import allowances_on
from grader.courses.grades.terms import homework_terms, own_terms, terms_of
from grader.exercises.assignment import AssignmentError
from grader.exercises.homework import USUAL_FEEDBACK, parse_homework
from grader.store.tables.assignments import Homework
from grader.web.access import Who, allow
from grader.web.assignment_form.draft import Draft
from grader.web.assignment_form.fields import Fields
from grader.web.assignment_form.shared_terms import homework_layout
from grader.web.context import current_course, current_user, db
from grader.web.forms import Form, chosen, download
from grader.web.views.manage.base import MOVES, blueprint, homework_or_404, list_url
from grader.web.views.manage.listing import unclosed_to_ask_about
from grader.web.views.replies import commit_and_redirect

_SWITCHES = {
    "publish": (arranging.set_homework_published, True, "Published “{}”."),
    "unpublish": (arranging.set_homework_published, False, "Hid “{}” from students. Their work is kept."),
    "release": (arranging.set_solutions_released, True, "Released the solutions of “{}”."),
    "withhold": (arranging.set_solutions_released, False, "Hid the solutions of “{}”."),
}


@blueprint.get("/homework/<slug>")
@allow(Who.INSTRUCTOR)
def homework(slug: str) -> ResponseReturnValue:
    shown = homework_or_404(slug)
    return render_template(
        "manage/homework.html",
        homework=shown,
        terms=homework_terms(shown),
        listed=[(part, terms_of(part), own_terms(part)) for part in parts_of(db(), shown)],
        started=arranging.students_started(db(), shown.course),
        allowances=len(allowances_on(db(), shown)),
    )


@blueprint.route("/new-homework", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def new_homework() -> ResponseReturnValue:
    """Make a homework, of the assignments in the address if it names any."""
    course, slugs = current_course(), request.args.getlist("slug")
    picked = [assignment for assignment in assignments_of(db(), course) if assignment.slug in slugs]

    def save(source: str) -> Homework:
        keep_terms = "keep_terms" in request.form
        return parts.start_homework(db(), course, source, picked, current_user(), keep_terms=keep_terms)

    return _form(with_keys("", {"title": "", "feedback": USUAL_FEEDBACK}), save, homework=None, picked=picked)


@blueprint.route("/homework/<slug>/edit", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def edit_homework(slug: str) -> ResponseReturnValue:
    edited = homework_or_404(slug)

    def save(source: str) -> Homework:
        save_homework(db(), edited, source, current_user(), changes_to(edited, source))
        return edited

    return _form(edited.source, save, homework=edited)


def _form(source: str, save: Callable[[str], Homework], **context: object) -> ResponseReturnValue:
    fields, form = Fields(source, ZoneInfo(current_course().time_zone), layout=homework_layout()), Form()
    draft = Draft(source, fields, fields.filled)
    if request.method == "POST":
        changes, errors = fields.changes(request.form)
        draft = Draft(fields.changed(changes), fields, request.form, changes, errors)
        with form:
            try:
                parse_homework(draft.source)
            except AssignmentError as error:
                draft.errors = fields.blame(str(error).splitlines()) | errors
                raise RefusalError(
                    "Not saved yet. " + ("The faults are marked." if draft.errors else str(error))
                ) from error
            if errors:
                raise RefusalError("Not saved yet. The faults are marked.")
            saved = save(draft.source)
            return commit_and_redirect(f"“{saved.title}” is saved.", list_url(saved))
    return form.page("manage/homework_form.html", draft=draft, **context)


@blueprint.post("/homework/<slug>/arrange")
@allow(Who.INSTRUCTOR)
def arrange_homework(slug: str) -> ResponseReturnValue:
    arranged, action = homework_or_404(slug), chosen("action", [*_SWITCHES, *MOVES])
    if action in MOVES:
        arranging.move_homework(db(), arranged, MOVES[action])
        db().commit()
        return redirect(url_for(".index", moved=f"{action}-homework-{arranged.id}"), 303)
    picked = parts_of(db(), arranged)
    if action == "release" and (unclosed := unclosed_to_ask_about(picked)):
        again = url_for(".arrange_homework", slug=slug, action=action)
        return render_template(
            "manage/release.html", picked=picked, unclosed=unclosed, again=again, homework=arranged
        )
    switch, state, message = _SWITCHES[action]
    switch(db(), arranged, state, current_user())
    url = list_url(None if "listed" in request.args else arranged)
    return commit_and_redirect(message.format(arranged.title), url)


@blueprint.get("/homework/<slug>/export")
@allow(Who.INSTRUCTOR)
def export_homework(slug: str) -> ResponseReturnValue:
    exported = homework_or_404(slug)
    return download(as_zip(parts_of(db(), exported), [exported]), f"{slug}.zip", "application/zip")


@blueprint.post("/homework/<slug>/delete")
@allow(Who.INSTRUCTOR)
def delete_homework(slug: str) -> ResponseReturnValue:
    deleted = homework_or_404(slug)
    with Form():
        parts.delete_homework(db(), deleted, current_user(), with_parts="with_parts" in request.form)
        return commit_and_redirect(f"Deleted “{deleted.title}”.", list_url(None))
    return redirect(list_url(deleted), 303)
