"""A student's assignments: the task, the answer, its result and the worked solution."""

from contextlib import suppress

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.own_homework import by_homework, standing_on_homework
from grader.courses.coursework.own_work import history_of, most_pressing, standing_on, standings_of
from grader.courses.coursework.repeats import repeated_answer
from grader.courses.coursework.solutions import solution_for
from grader.courses.coursework.submitting import repeat_key, submit
from grader.courses.errors import RefusalError
from grader.courses.grades.variants import variant_for
from grader.courses.grades.visibility import visible_result
from grader.exercises.assignment import Assignment
from grader.exercises.drafts import excess_of
from grader.notation.errors import NotationError
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import Submission
from grader.web import editor
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_enrolment, db, service, visit
from grader.web.controls.plain_notation import jflap_as_plain_notation
from grader.web.controls.registry import CONTROLS
from grader.web.machine_editor import with_places_of
from grader.web.navigation import tab
from grader.web.stale_forms.checking import StaleFormError, require_current
from grader.web.stale_forms.facts import ANSWER_FIELDS
from grader.web.stale_forms.version import Change, has_version

blueprint = Blueprint("student", __name__, url_prefix="/courses/<course>/work")


@blueprint.get("/")
@allow(Who.MEMBER)
@tab("Assignments", order=80, covers=("homework/",), staff_label="Student view")
def assignments() -> ResponseReturnValue:
    standings = standings_of(db(), current_enrolment(), visit().received_at)
    sheets = by_homework(assignments_of(db(), current_course()), standings)
    return render_template(
        "student/assignments.html", standings=standings, sheets=sheets, pressing=most_pressing(standings)
    )


@blueprint.get("/<slug>")
@allow(Who.MEMBER)
def task(slug: str) -> ResponseReturnValue:
    """Show the task and the answer form, filled with the latest submission or the one that `from` names."""
    assignment = assignment_or_404(slug)
    earlier = request.args.get("from", type=int)
    return _task_page(assignment, shown_id=earlier)


@blueprint.post("/<slug>")
@allow(Who.MEMBER)
def send(slug: str) -> ResponseReturnValue:
    assignment, enrolment = assignment_or_404(slug), current_enrolment()
    variant = variant_for(db(), assignment, enrolment)
    shown = variant.task()
    answer = editor.typed_answer(shown)
    try:
        require_current()
        if (uploaded := _uploaded_answer(variant)) is not None:
            answer = uploaded
        elif editor.is_blank(shown):
            raise RefusalError("Write your answer first.")
        key = repeat_key(db(), assignment, enrolment, answer)
        if repeated := _unconfirmed_repeat(assignment, answer, key):
            refusal = "Not submitted. You have sent this same answer before."
            return _task_page(assignment, answer=answer, refusal=refusal, repeated=repeated), 409
        sent = submit(db(), assignment, enrolment, answer, received_at=visit().received_at, request_key=key)
    except StaleFormError as stale:
        return _changed_task_page(assignment, variant, stale.changes), 409
    except (NotationError, RefusalError) as error:
        return _task_page(assignment, answer=answer, refusal=f"Not submitted. {error}"), 400
    service().broker.wake_workers()
    return redirect(url_for(".submission", slug=slug, number=sent.id), 303)


@blueprint.post("/<slug>/preview")
@allow(Who.MEMBER)
def preview(slug: str) -> ResponseReturnValue:
    return editor.assist(variant_for(db(), assignment_or_404(slug), current_enrolment()))


@blueprint.get("/<slug>/submissions/<int:number>")
@allow(Who.MEMBER)
def submission(slug: str, number: int) -> ResponseReturnValue:
    return render_template("student/submission.html", **_own_work(assignment_or_404(slug), number))


@blueprint.get("/<slug>/submissions/<int:number>/status")
@allow(Who.MEMBER)
def status(slug: str, number: int) -> ResponseReturnValue:
    return {"status": _own_submission(assignment_or_404(slug), number).status}


@blueprint.get("/<slug>/solution")
@allow(Who.MEMBER)
def solution(slug: str) -> ResponseReturnValue:
    assignment, enrolment = assignment_or_404(slug), current_enrolment()
    standing = standing_on(db(), assignment, enrolment, visit().received_at)
    if not (standing.solution_shown or visit().is_staff):
        abort(404, "The solution is not open to you yet.")
    variant = variant_for(db(), assignment, enrolment)
    try:
        worked = solution_for(db(), assignment, enrolment)
    except RefusalError as refusal:
        abort(503, f"The solution of this large task could not be worked out. {refusal}")
    if worked is None:
        abort(404, "This assignment has no worked solution.")
    return render_template("student/solution.html", standing=standing, task=variant.task(), worked=worked)


def _uploaded_answer(variant: Assignment) -> str | None:
    """The request's file as text. A JFLAP file is stored as the answer box would show it."""
    text = editor.uploaded_answer()
    if not text or excess_of(text, variant.task()):
        return text
    return with_places_of(text, jflap_as_plain_notation(text, variant))


def _unconfirmed_repeat(assignment: CourseAssignment, answer: str, key: str) -> int | None:
    """The earlier submission that this one repeats, if the student has yet to be asked about it."""
    enrolment = current_enrolment()
    if not has_version() or "repeat" in request.form:
        return None
    repeated = repeated_answer(db(), assignment, enrolment, answer, key)
    if repeated and standing_on(db(), assignment, enrolment, visit().received_at).obstacle:
        return None
    return repeated


def _changed_task_page(assignment: CourseAssignment, variant: Assignment, changes: list[Change]) -> str:
    """The new task with the student's answer: in its fields if they are still the same, or else to copy."""
    fits = all(change.label != ANSWER_FIELDS for change in changes)
    answer = editor.typed_answer(variant.task()) if fits else ""
    with suppress(NotationError):
        answer = _uploaded_answer(variant) or answer
    left_over = [] if fits else [control.field for control in CONTROLS.values()]
    return _task_page(assignment, answer=answer, changes=changes, left_over=left_over)


def _own_submission(assignment: CourseAssignment, number: int) -> Submission:
    found = db().get(Submission, number)
    if found is None or (found.assignment_id, found.enrolment_id) != (assignment.id, current_enrolment().id):
        abort(404)
    return found


def _own_work(assignment: CourseAssignment, shown_id: int | None) -> dict[str, object]:
    """The task, the student's standing and history, and one submission: by default the latest."""
    enrolment, moment = current_enrolment(), visit().received_at
    variant = variant_for(db(), assignment, enrolment)
    # Read the history first. If grading ends just after, the page still says "queued" and refreshes itself.
    history = history_of(db(), assignment, enrolment, moment)
    standing = standing_on(db(), assignment, enrolment, moment)
    work: dict[str, object] = {"task": variant.task(), "standing": standing, "history": history}
    if homework := assignment.homework:
        work["sheet"] = standing_on_homework(db(), homework, enrolment, moment, for_staff=visit().is_staff)
    if history or shown_id is not None:
        entry = next((entry for entry in reversed(history) if shown_id in (None, entry.id)), None)
        if entry is None:
            abort(404)
        shown = _own_submission(assignment, entry.id)
        work |= {
            "entry": entry,
            "sent": shown.answer,
            "outcome": visible_result(shown, standing.terms, moment),
        }
    return work


def _task_page(
    assignment: CourseAssignment, shown_id: int | None = None, answer: str | None = None, **notices: object
) -> str:
    work = _own_work(assignment, shown_id)
    text = work.get("sent", "") if answer is None else answer
    return render_template("student/task.html", answer=text, **notices, **work)
