"""One submission, and the list of those that await review."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.grades import outdated, regrading
from grader.courses.grades.adjustments import KEEP, score_submissions
from grader.courses.grades.rows import find_grade
from grader.courses.grades.terms import terms_of
from grader.courses.grades.visibility import released_rubric
from grader.courses.reports import submissions
from grader.courses.reports.paging import page_of_query
from grader.store.tables.work import Submission
from grader.web.access import Who, allow
from grader.web.context import assignment_or_404, current_course, current_user, db, service
from grader.web.navigation import tab
from grader.web.views.arguments import asked_page, row_or_404
from grader.web.views.dashboards.shared import blueprint, carry_out, typed_score


@blueprint.get("/review/")
@allow(Who.STAFF)
@tab("Review", order=30)
def review() -> str:
    page = page_of_query(db(), submissions.awaiting_review(current_course().id), asked_page())
    submissions.load_in_full(db(), page.items)
    grades = submissions.grades_behind(db(), page.items)
    return render_template(
        "dashboards/review.html", page=page, grades=grades, can_grade_again=regrading.can_grade_again
    )


@blueprint.post("/review/grade-again")
@allow(Who.STAFF)
def grade_failed_again() -> ResponseReturnValue:
    def change() -> str:
        query = submissions.awaiting_review(current_course().id).where(Submission.status == "failed")
        failed = db().scalars(query).all()
        for one in failed:
            _grade_again(one)
        return f"Submissions back in the queue: {len(failed)}."

    return carry_out(change, lambda: url_for(".review"), review)


@blueprint.get("/results/<slug>/submissions/<int:number>")
@allow(Who.STAFF)
def submission(slug: str, number: int) -> str:
    shown = _submission_or_404(slug, number)
    grade = find_grade(db(), shown.assignment_id, shown.enrolment_id)
    return render_template(
        "dashboards/submission.html",
        submission=shown,
        assignment=shown.assignment,
        grade=grade,
        terms=terms_of(shown.assignment, grade),
        task=submissions.variant_behind(db(), shown).task(),
        attempts=[
            one.id for one in submissions.submissions_by(db(), shown.assignment_id, shown.enrolment_id)
        ],
        earlier=submissions.earlier_results(db(), shown),
        outdated=outdated.matches(db(), shown, outdated.edited_since(db(), shown.assignment)),
        older_marking=outdated.matches(db(), shown, outdated.marked_by_older_rules(shown.assignment)),
        can_grade_again=regrading.can_grade_again(shown),
        rubric=released_rubric(shown),
    )


@blueprint.post("/results/<slug>/submissions/<int:number>")
@allow(Who.STAFF)
def score_submission(slug: str, number: int) -> ResponseReturnValue:
    scored = _submission_or_404(slug, number)
    reviewing = "next" in request.form

    def change() -> str:
        if scored.is_written:
            raise RefusalError("A written answer is marked with its rubric.")
        score, comment = typed_score(scored.assignment, scored.staff_score), request.form.get("comment", KEEP)
        if request.form.get("seen", str(scored.staff_score)) != str(scored.staff_score):
            raise RefusalError("Someone else has just scored this answer. Save again to replace their score.")
        if reviewing and score is None:
            raise RefusalError("Give the answer its points, to settle it.")
        score_submissions(db(), [scored], score, comment, current_user())
        return "Saved."

    def onward() -> str:
        if not reviewing:
            return url_for(".submission", slug=slug, number=number)
        if waiting := db().scalar(submissions.awaiting_review(scored.course_id).limit(1)):
            return url_for(".submission", slug=waiting.assignment.slug, number=waiting.id)
        return url_for(".review")

    return carry_out(change, onward, lambda: submission(slug, number))


@blueprint.post("/results/<slug>/submissions/<int:number>/grade-again")
@allow(Who.STAFF)
def grade_again(slug: str, number: int) -> ResponseReturnValue:
    def change() -> str:
        _grade_again(_submission_or_404(slug, number))
        return "The submission is back in the queue."

    return carry_out(
        change, lambda: url_for(".submission", slug=slug, number=number), lambda: submission(slug, number)
    )


def _grade_again(submission: Submission) -> None:
    regrading.grade_again(db(), submission, current_user())
    db().commit()
    service().broker.wake_workers()


def _submission_or_404(slug: str, number: int) -> Submission:
    return row_or_404(Submission, number, assignment_id=assignment_or_404(slug).id)
