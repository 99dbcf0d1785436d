"""One student: their grades, their attempts, and the exceptions made for them."""

from collections.abc import Callable
from dataclasses import replace

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.assignments import assignments_of
from grader.courses.errors import RefusalError
from grader.courses.grades import adjustments
from grader.courses.grades.adjustments import KEEP
from grader.courses.grades.rows import find_grade, grades_of
from grader.courses.grades.terms import read_deadline, terms_of
from grader.courses.people.students import Student
from grader.courses.reports.dashboards.changes import changes_between
from grader.courses.reports.gradebook import gradebook_for
from grader.courses.reports.paging import page_of_list
from grader.courses.reports.submissions import load_in_full, submissions_by
from grader.store.tables.people import Enrolment
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.views.arguments import asked_page, row_or_404
from grader.web.views.dashboards.shared import blueprint, carry_out, typed_score

_ATTEMPTS_PER_PAGE = 20


@blueprint.get("/students/<int:student>")
@allow(Who.STAFF)
def student(student: int) -> str:
    enrolment = _enrolment_or_404(student)
    book = gradebook_for(db(), [Student.of(enrolment)], assignments_of(db(), current_course()))
    return render_template(
        "dashboards/student.html",
        enrolment=enrolment,
        book=replace(book, by_homework=True).without_idle_drafts(),
        grades=grades_of(db(), enrolment.id),
    )


@blueprint.get("/students/<int:student>/<slug>")
@allow(Who.STAFF)
def attempts(student: int, slug: str) -> str:
    enrolment, assignment = _enrolment_or_404(student), assignment_or_404(slug)
    grade = find_grade(db(), assignment.id, enrolment.id)
    history = submissions_by(db(), assignment.id, enrolment.id)
    page = page_of_list(range(len(history)), asked_page(), _ATTEMPTS_PER_PAGE)
    if history:
        load_in_full(db(), history[max(0, page.items[0] - 1) : page.items[-1] + 1])
    return render_template(
        "dashboards/attempts.html",
        enrolment=enrolment,
        assignment=assignment,
        grade=grade,
        cell=gradebook_for(db(), [Student.of(enrolment)], [assignment]).columns[0].cell(enrolment.id),
        terms=terms_of(assignment, grade),
        class_terms=terms_of(assignment),
        history=history,
        page=page,
        changes={i: changes_between(history[i - 1].answer, history[i].answer) for i in page.items if i},
    )


@blueprint.post("/students/<int:student>/<slug>/override")
@allow(Who.INSTRUCTOR)
def override(student: int, slug: str) -> ResponseReturnValue:
    enrolment, assignment = _enrolment_or_404(student), assignment_or_404(slug)

    def change() -> str:
        grade = find_grade(db(), assignment.id, enrolment.id)
        score = typed_score(assignment, grade.override_score if grade else None)
        comment = "" if score is None else request.form.get("comment", "")
        if score is None and "automatic" not in request.form:
            raise RefusalError("Give the points that the grade should be.")
        adjustments.override_grade(db(), assignment, enrolment, score, comment, current_user())
        return "The grade follows the attempts again." if score is None else "The grade is set."

    return _carry_out(change, student, slug)


@blueprint.post("/students/<int:student>/<slug>/allowance")
@allow(Who.INSTRUCTOR)
def allowance(student: int, slug: str) -> ResponseReturnValue:
    enrolment, assignment = _enrolment_or_404(student), assignment_or_404(slug)

    def change() -> str:
        sent = request.form
        extra = sent.get("extra_attempts", -1, type=int) if sent.get("extra_attempts") else 0
        adjustments.grant_allowance(
            db(),
            assignment,
            enrolment,
            due=read_deadline(sent["due"], current_course().time_zone) if "due" in sent else KEEP,
            extra_attempts=extra if "extra_attempts" in sent else KEEP,
            actor=current_user(),
        )
        return "Saved."

    return _carry_out(change, student, slug)


def _carry_out(change: Callable[[], str], student: int, slug: str) -> ResponseReturnValue:
    here = url_for(".attempts", student=student, slug=slug)
    return carry_out(change, lambda: here, lambda: attempts(student, slug))


def _enrolment_or_404(number: int) -> Enrolment:
    return row_or_404(Enrolment, number, course_id=current_course().id)
