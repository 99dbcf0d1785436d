"""The course at a glance: first whatever needs attention."""

from flask import render_template

from grader.courses.grades.regrading import unfinished_regrades
from grader.courses.reports.dashboards import attention
from grader.courses.reports.gradebook import gradebook_of
from grader.courses.reports.marking import marking_progress
from grader.courses.reports.submissions import count_awaiting_review, latest_submissions
from grader.monitoring.health import queue_health
from grader.outboxes.deliveries import count_failing
from grader.web.access import Who, allow
from grader.web.context import current_course, db, visit
from grader.web.navigation import tab
from grader.web.views.dashboards.shared import blueprint

_LISTED = 6


@blueprint.get("/overview/")
@allow(Who.STAFF)
@tab("Overview", order=10, covers=("results/",))
def overview() -> str:
    course, moment = current_course(), visit().received_at
    # The page reloads itself while jobs wait. Reading the queue before the grades means that it cannot
    # stop reloading while a result is still missing from it.
    health = queue_health(db())
    book = gradebook_of(db(), course)
    written = [column.assignment.id for column in book.columns if column.assignment.kind == "written"]
    return render_template(
        "dashboards/overview.html",
        book=book,
        health=health,
        to_review=count_awaiting_review(db(), course.id),
        marking=list(marking_progress(db(), written).values()) if written else [],
        stuck=attention.stuck_students(book, moment),
        idle=attention.idle_students(book),
        due_soon=attention.due_soon(book, moment),
        regrades=unfinished_regrades(db(), course.id),
        undelivered=count_failing(db(), course),
        latest=latest_submissions(db(), course.id, _LISTED),
        listed=_LISTED,
    )
