"""The audit trail."""

from flask import render_template, request

from grader.courses.audit import actions_in, trail
from grader.courses.coursework.assignments import assignments_of
from grader.courses.reports.paging import page_of_query
from grader.store.tables.base import LARGEST_ID
from grader.web.access import Who, allow
from grader.web.context import current_course, db
from grader.web.navigation import tab
from grader.web.views.arguments import asked, asked_page
from grader.web.views.dashboards.shared import blueprint


@blueprint.get("/audit/")
@allow(Who.INSTRUCTOR)
@tab("Audit", order=75)
def audit() -> str:
    course = current_course()
    entries = trail(
        course.id,
        action=asked("action"),
        assignment_id=_asked_id("assignment"),
        enrolment_id=_asked_id("student"),
    )
    return render_template(
        "dashboards/audit.html",
        page=page_of_query(db(), entries, asked_page()),
        actions=actions_in(db(), course.id),
        assignments=assignments_of(db(), course),
    )


def _asked_id(name: str) -> int:
    return max(0, min(request.args.get(name, 0, type=int), LARGEST_ID))
