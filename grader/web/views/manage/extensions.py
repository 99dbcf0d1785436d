"""Giving a student more time or attempts on a whole homework."""

from flask import request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.coursework.homework import parts_of
from grader.courses.grades.homework_allowances import allowances_on, grant_homework_allowance
from grader.courses.grades.terms import homework_terms, read_deadline, terms_of
from grader.courses.people.students import students_of
from grader.store.tables.assignments import Homework
from grader.store.tables.people import Enrolment
from grader.web.access import Who, allow
from grader.web.context import current_user, db
from grader.web.forms import Form
from grader.web.views.arguments import asked, row_or_404
from grader.web.views.manage.base import blueprint, homework_or_404
from grader.web.views.replies import commit_and_redirect

_MOST_FOUND = 30


@blueprint.get("/homework/<slug>/extensions")
@allow(Who.INSTRUCTOR)
def homework_allowances(slug: str) -> ResponseReturnValue:
    """List them, with a form for the `student` in the address, or for the only one whom `q` finds."""
    return _page(homework_or_404(slug), request.args.get("student", type=int), Form())


@blueprint.post("/homework/<slug>/extensions/<int:student>")
@allow(Who.INSTRUCTOR)
def grant_on_homework(slug: str, student: int) -> ResponseReturnValue:
    homework, form = homework_or_404(slug), Form()
    enrolment = row_or_404(Enrolment, student, course_id=homework.course_id)
    sent, takes_back = request.form, "remove" in request.form
    with form:
        due = None if takes_back else read_deadline(sent.get("due", ""), homework.course.time_zone)
        extra = (
            sent.get("extra_attempts", -1, type=int) if sent.get("extra_attempts") and not takes_back else 0
        )
        grant_homework_allowance(
            db(), homework, enrolment, due=due, extra_attempts=extra, actor=current_user()
        )
        return commit_and_redirect(
            f"Saved for {enrolment.user.name}.", url_for(".homework_allowances", slug=slug)
        )
    return _page(homework, student, form)


def _page(homework: Homework, student_id: int | None, form: Form) -> ResponseReturnValue:
    students = students_of(db(), homework.course_id)
    found = [one for one in students if one.id == student_id] or [
        one for one in students if one.matches(asked("q"))
    ]
    terms = [homework_terms(homework), *map(terms_of, parts_of(db(), homework))]
    return form.page(
        "manage/extensions.html",
        homework=homework,
        terms=terms[0],
        has_due=any(one.due for one in terms),
        has_limit=any(one.attempts for one in terms),
        students=students,
        allowances={one.enrolment_id: one for one in allowances_on(db(), homework)},
        found=found[:_MOST_FOUND],
        more=len(found) - _MOST_FOUND,
    )
