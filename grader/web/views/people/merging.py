"""Students who are in the course twice, and merging them."""

from flask import abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.lifecycle.merge_preview import preview_merge
from grader.courses.lifecycle.merging import kept_first, merge_students
from grader.courses.people.accounts import is_address_in_doubt
from grader.courses.people.duplicates import likely_duplicates
from grader.courses.people.listing import list_enrolments
from grader.courses.reports.paging import page_of_list
from grader.store.tables.people import Enrolment
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.views.arguments import asked, asked_page, row_or_404
from grader.web.views.people.base import blueprint
from grader.web.views.replies import commit_and_redirect


@blueprint.get("/duplicates")
@allow(Who.INSTRUCTOR)
def duplicates() -> ResponseReturnValue:
    page = page_of_list(likely_duplicates(db(), current_course()), asked_page())
    return render_template("people/duplicates.html", page=page)


@blueprint.get("/<int:number>/merge")
@allow(Who.INSTRUCTOR)
def find_other(number: int) -> ResponseReturnValue:
    student, search = _student(number), asked("q")
    others = [
        one for one in list_enrolments(db(), current_course()) if one.role == "student" and one.id != number
    ]
    page = page_of_list([one for one in others if one.matches(search)], asked_page())
    return render_template("people/find_other.html", student=student, search=search, page=page)


@blueprint.route("/<int:number>/merge/<int:student>", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def merge(number: int, student: int) -> ResponseReturnValue:
    """Merge the second student into the first. The preview picks the order, unless `?keep=first`."""
    kept, merged = _student(number), _student(student)
    if request.method == "POST":
        merge_students(db(), kept, merged, current_user())
        return commit_and_redirect("The two are now one student.", url_for(".person", number=number))
    if kept is merged:
        return find_other(number)
    if asked("keep") != "first":
        kept, merged = kept_first(kept, merged)
    preview = preview_merge(db(), kept, merged)
    in_doubt = [one for one in (kept, merged) if is_address_in_doubt(one)]
    return render_template("people/merge.html", kept=kept, merged=merged, preview=preview, in_doubt=in_doubt)


def _student(number: int) -> Enrolment:
    enrolment = row_or_404(Enrolment, number, course_id=current_course().id)
    return enrolment if enrolment.role == "student" else abort(404)
