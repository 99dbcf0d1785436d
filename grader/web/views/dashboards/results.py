"""One assignment: how the class did, its mistakes and its submissions."""

from zoneinfo import ZoneInfo

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.grades.adjustments import KEEP, Keep, score_submissions
from grader.courses.grades.outdated import count_older_marking, count_outdated
from grader.courses.grades.regrading import latest_regrade
from grader.courses.grades.terms import terms_of
from grader.courses.people.students import sections_of, students_of
from grader.courses.reports import statistics
from grader.courses.reports.dashboards.mistake_groups import (
    MistakeGroup,
    examples_of,
    mistake_groups,
    submissions_in,
)
from grader.courses.reports.gradebook import gradebook_for
from grader.courses.reports.paging import page_of_list, page_of_query
from grader.courses.reports.submissions import Filters, grades_behind, submissions_to
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment
from grader.web.access import Who, allow
from grader.web.charts.assignment import activity_chart, attempts_chart, score_chart
from grader.web.context import assignment_or_404, current_course, current_user, db
from grader.web.views.arguments import asked, asked_page
from grader.web.views.dashboards.shared import blueprint, carry_out, typed_score

_MISTAKES_PER_PAGE = 8


@blueprint.get("/results/<slug>")
@allow(Who.STAFF)
def results(slug: str) -> str:
    assignment, course = assignment_or_404(slug), current_course()
    book = gradebook_for(db(), students_of(db(), course.id), [assignment])
    [column] = book.columns
    sent = statistics.answers_sent(db(), assignment.id)
    mistakes = page_of_list(mistake_groups(db(), assignment.id), asked_page(), _MISTAKES_PER_PAGE)
    charts = []
    if sent:
        activity = statistics.activity(sent, ZoneInfo(course.time_zone))
        over_time = activity_chart(activity, column.terms.due, course.time_zone)
        charts = [score_chart(column.scores), attempts_chart(sent), over_time]
    return render_template(
        "dashboards/results.html",
        assignment=assignment,
        book=book,
        column=column,
        submissions=len(sent),
        charts=charts,
        mistakes=mistakes,
        examples=examples_of(db(), mistakes.items),
        outdated=count_outdated(db(), assignment),
        older_marking=count_older_marking(db(), assignment),
    )


@blueprint.get("/results/<slug>/submissions/")
@allow(Who.STAFF)
def submission_list(slug: str) -> str:
    assignment = assignment_or_404(slug)
    filters = Filters(
        asked("q"), asked("section"), asked("outcome"), asked("mistake"), bool(asked("counted"))
    )
    page = page_of_query(db(), submissions_to(db(), assignment, filters), asked_page())
    grades = grades_behind(db(), page.items)
    return render_template(
        "dashboards/submission_list.html",
        assignment=assignment,
        filters=filters,
        sections=sections_of(db(), assignment.course_id),
        page=page,
        grades=grades,
        terms={number: terms_of(assignment, grade) for number, grade in grades.items()},
    )


@blueprint.get("/results/<slug>/mistakes/<key>")
@allow(Who.STAFF)
def mistake(slug: str, key: str) -> str:
    assignment = assignment_or_404(slug)
    group = _group(assignment, key)
    [example] = examples_of(db(), [group])
    return render_template(
        "dashboards/mistake.html",
        assignment=assignment,
        terms=terms_of(assignment),
        group=group,
        example=example,
        task=example.variant.task(),
    )


@blueprint.post("/results/<slug>/mistakes/<key>")
@allow(Who.STAFF)
def score_mistake(slug: str, key: str) -> ResponseReturnValue:
    assignment = assignment_or_404(slug)

    def change() -> str:
        score, comment, replace = _asked_of_group(assignment)
        # Only those that the page showed: an answer that was being graded may have joined the group since.
        shown = set(request.form.get("shown", "").split())
        members = submissions_in(db(), _group(assignment, key), shown)
        if not members:
            raise RefusalError(
                "The submissions that you saw are no longer in this group. Nothing was changed."
            )
        changed = score_submissions(db(), members, score, comment, current_user(), replace=replace)
        return f"Changed {changed} of {counted(len(shown), 'submission')}."

    return carry_out(change, lambda: url_for(".mistake", slug=slug, key=key), lambda: mistake(slug, key))


def _asked_of_group(assignment: CourseAssignment) -> tuple[float | Keep | None, str | Keep, bool]:
    """The score, the comment, and whether they replace staff's earlier ones. A blank changes nothing."""
    if "automatic" in request.form:
        return None, KEEP, True
    if "uncomment" in request.form:
        return KEEP, "", True
    score, comment = typed_score(assignment), request.form.get("comment", "").strip()
    if score is None and not comment:
        raise RefusalError("Give points, a comment or both.")
    return KEEP if score is None else score, comment or KEEP, "replace" in request.form


def _group(assignment: CourseAssignment, key: str) -> MistakeGroup:
    """Find the group. If a regrade may have emptied it, go to the groups as they are now."""
    found = next((group for group in mistake_groups(db(), assignment.id) if group.key == key), None)
    if found is None and latest_regrade(db(), assignment):
        flash("Since the regrade, no submission is in that group. These are the results now.", "info")
        abort(redirect(url_for(".results", slug=assignment.slug), 303))
    return found or abort(404, "No submission has this mistake.")
