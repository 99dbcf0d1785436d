"""Marking written answers, one problem across the class, and releasing the marks."""

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.rubrics import delete_item
from grader.courses.errors import RefusalError
from grader.courses.grades.marking import queue
from grader.courses.grades.marking.marks import mark_of, save_mark, written_in
from grader.courses.grades.marking.releasing import release_marks, withdraw_marks
from grader.courses.grades.rows import find_grade
from grader.courses.grades.terms import terms_of
from grader.courses.reports import marking
from grader.courses.reports.paging import page_of_query
from grader.courses.reports.submissions import variant_behind
from grader.exercises.kinds.written.rubric import full_points
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.marks import RubricMark
from grader.store.tables.work import Submission
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db, visit
from grader.web.navigation import tab
from grader.web.views.arguments import asked, asked_page, row_or_404
from grader.web.views.dashboards.shared import carry_out

blueprint = Blueprint("marking", __name__, url_prefix="/courses/<course>/marking")

_HIDES_NAMES = "hides names"


@blueprint.context_processor
def _page_context() -> dict[str, bool]:
    return {"hides_names": session.get(_HIDES_NAMES, False)}


@blueprint.get("/")
@allow(Who.STAFF)
@tab("Marking", order=31, when=lambda: marking.has_written_assignments(db(), current_course().id))
def index() -> str:
    problems = [one for one in assignments_of(db(), current_course()) if one.kind == "written"]
    progress = marking.marking_progress(db(), [one.id for one in problems])
    return render_template("marking/index.html", problems=problems, progress=progress, terms_of=terms_of)


@blueprint.get("/<slug>")
@allow(Who.STAFF)
def problem(slug: str) -> str:
    assignment = _problem_or_404(slug)
    rubric, ticking = written_in(assignment.source).rubric, marking.marks_ticking(db(), assignment)
    marks, item = marking.marks_on(assignment), next((i for i in rubric if i.id == asked("item")), None)
    if item:
        marks = marks.where(RubricMark.id.in_(ticking.get(item.id, [])))
    return render_template(
        "marking/problem.html",
        **_about(assignment),
        ticking=ticking,
        chosen_item=item,
        page=page_of_query(db(), marks, asked_page()),
    )


@blueprint.post("/<slug>/next")
@allow(Who.STAFF)
def take_next(slug: str) -> ResponseReturnValue:
    """Go on with the answer that the marker holds, or with the first that is free."""
    assignment = _problem_or_404(slug)
    held = queue.held_by(db(), assignment, current_user())
    return redirect(_next_answer(assignment, held.submission_id - 1 if held else 0), 303)


@blueprint.get("/<slug>/answers/<int:number>")
@allow(Who.STAFF)
def answer(slug: str, number: int) -> str:
    mark = _mark_or_404(slug, number)
    submission, assignment = mark.submission, mark.submission.assignment
    return render_template(
        "marking/answer.html",
        **_about(assignment),
        mark=mark,
        task=variant_behind(db(), submission).task(),
        own_terms=terms_of(assignment, find_grade(db(), assignment.id, submission.enrolment_id)),
        holder=queue.other_holder(mark, current_user(), visit().received_at),
        previous=marking.marked_before(db(), mark, current_user()),
        comments=marking.reusable_comments(db(), assignment),
    )


@blueprint.post("/<slug>/answers/<int:number>")
@allow(Who.STAFF)
def save(slug: str, number: int) -> ResponseReturnValue:
    mark, form = _mark_or_404(slug, number), request.form

    def change() -> str:
        adjustment, comment = _typed_adjustment(), form.get("comment", "")
        save_mark(db(), mark, form.getlist("item"), current_user(), adjustment=adjustment, comment=comment)
        return "" if "next" in form else "Saved."

    def onward() -> str:
        if "next" in form:
            return _next_answer(mark.submission.assignment, number)
        return url_for(".answer", slug=slug, number=number)

    return carry_out(change, onward, lambda: answer(slug, number))


@blueprint.post("/<slug>/answers/<int:number>/leave")
@allow(Who.STAFF)
def leave(slug: str, number: int) -> ResponseReturnValue:
    """Give the answer back unmarked, and take the next or stop."""
    assignment = _mark_or_404(slug, number).submission.assignment
    if "next" in request.form:
        return redirect(_next_answer(assignment, number), 303)
    queue.give_back(db(), assignment, current_user())
    db().commit()
    return redirect(url_for(".problem", slug=slug), 303)


@blueprint.post("/<slug>/names")
@allow(Who.STAFF)
def show_names(slug: str) -> ResponseReturnValue:
    _problem_or_404(slug)
    session[_HIDES_NAMES] = request.form.get("names") == "hidden"
    return redirect(url_for(".problem", slug=slug), 303)


@blueprint.post("/<slug>/release")
@allow(Who.STAFF)
def release(slug: str) -> ResponseReturnValue:
    def change() -> str:
        assignment = _problem_or_404(slug)
        if "withdraw" in request.form:
            return f"Took back {counted(withdraw_marks(db(), assignment, current_user()), 'mark')}."
        return f"Released {counted(release_marks(db(), assignment, current_user()), 'mark')}."

    return carry_out(change, lambda: url_for(".problem", slug=slug), lambda: problem(slug))


@blueprint.post("/<slug>/delete-item")
@allow(Who.INSTRUCTOR)
def delete_rubric_item(slug: str) -> ResponseReturnValue:
    def change() -> str:
        delete_item(db(), _problem_or_404(slug), request.form.get("item", ""), current_user())
        return "The item is deleted, and the marks are worked out without it."

    return carry_out(change, lambda: url_for(".problem", slug=slug), lambda: problem(slug))


def _next_answer(assignment: CourseAssignment, after: int) -> str:
    """Claim an answer and commit. Returns its address, or the problem's if none is free."""
    claimed = queue.claim_next(db(), assignment, current_user(), visit().received_at, after=after)
    db().commit()
    if claimed:
        return url_for(".answer", slug=assignment.slug, number=claimed.submission_id)
    left = marking.marking_progress(db(), [assignment.id])[assignment.id].to_mark
    flash("Others are marking the answers that are left." if left else "Every answer is marked.", "success")
    return url_for(".problem", slug=assignment.slug)


def _about(assignment: CourseAssignment) -> dict[str, object]:
    written = written_in(assignment.source)
    return {
        "assignment": assignment,
        "written": written,
        "full": full_points(written.rubric),
        "terms": terms_of(assignment),
        "progress": marking.marking_progress(db(), [assignment.id])[assignment.id],
    }


def _typed_adjustment() -> float:
    try:
        return float(request.form.get("adjustment", "").replace(",", ".").replace("−", "-").strip() or 0)
    except ValueError:
        raise RefusalError("Give the adjustment as a number of points, such as -0.5.") from None


def _problem_or_404(slug: str) -> CourseAssignment:
    assignment = assignment_or_404(slug)
    return assignment if assignment.kind == "written" else abort(404)


def _mark_or_404(slug: str, number: int) -> RubricMark:
    submission = row_or_404(Submission, number, assignment_id=_problem_or_404(slug).id, is_written=True)
    return mark_of(db(), submission)
