"""A course's own page about its LMS: connections, grade columns, the roster, and what went wrong."""

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.lms.lti import columns, contexts, linking, members, progress, roster
from grader.lms.lti.platforms import all_platforms
from grader.lms.lti.vendors import VENDORS
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiContext
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.sessions import is_launched
from grader.web.views.arguments import row_or_404
from grader.web.views.replies import commit_and_redirect

blueprint = Blueprint("course", __name__, url_prefix="/courses/<course>/integrations/lms")


@blueprint.get("")
@allow(Who.INSTRUCTOR)
def page(code: str | None = None) -> ResponseReturnValue:
    course = current_course()
    return render_template(
        "lti/course.html",
        connections=[_connection(context) for context in contexts.contexts_of(db(), course)],
        failures=progress.failures_by_cause(db(), course),
        matches=linking.likely_matches(db(), course),
        has_platforms=bool(all_platforms(db())),
        code=code,
    )


def _connection(context: LtiContext) -> dict[str, object]:
    return {
        "context": context,
        "vendor": VENDORS[context.platform.vendor],
        "progress": progress.progress_of(db(), context),
        "counted_twice": progress.counted_twice(db(), context),
        "missing": roster.missing_students(db(), context),
        "doubted": members.listed_only_as_students(db(), context),
    }


@blueprint.post("/code")
@allow(Who.INSTRUCTOR)
def make_code() -> ResponseReturnValue:
    # Linking the account needs a password session, or one LMS could hand the account to another.
    own = "own" in request.form and not is_launched()
    code = linking.issue_code(db(), current_course(), current_user(), own=own)
    db().commit()
    return page(code)


@blueprint.post("/<int:number>/sync")
@allow(Who.INSTRUCTOR)
def sync(number: int) -> ResponseReturnValue:
    _context_or_404(number).sync_due_at = now()
    message = "The roster and the grade columns are being fetched. Reload in a moment."
    return commit_and_redirect(message, url_for(".page"))


@blueprint.post("/<int:number>/leavers")
@allow(Who.INSTRUCTOR)
def confirm_leavers(number: int) -> ResponseReturnValue:
    ticked = set(request.form.getlist("leaver"))
    count = roster.confirm_leavers(db(), _context_or_404(number), ticked, current_user())
    return commit_and_redirect(f"Students removed: {count}. Their work is kept.", url_for(".page"))


@blueprint.post("/<int:number>/disconnect")
@allow(Who.INSTRUCTOR)
def disconnect(number: int) -> ResponseReturnValue:
    contexts.disconnect(db(), _context_or_404(number), current_user())
    onward = url_for("home.index") if is_launched() else url_for(".page")
    return commit_and_redirect("Disconnected. People and their work are still here.", onward)


@blueprint.post("/columns/<int:number>/forget")
@allow(Who.INSTRUCTOR)
def forget_column(number: int) -> ResponseReturnValue:
    column = row_or_404(LtiColumn, number)
    _context_or_404(column.context_id)
    columns.forget_column(db(), column)
    message = "No more scores go to that column, unless the LMS tells us of it again."
    return commit_and_redirect(message, url_for(".page"))


@blueprint.post("/matches")
@allow(Who.INSTRUCTOR)
def confirm_matches() -> ResponseReturnValue:
    # Pairs in doubt have a field of their own, so that "All of them" does not tick them.
    keys = request.form.getlist("match") + request.form.getlist("doubted")
    count = linking.confirm_matches(db(), current_course(), keys, current_user())
    message = f"Students joined to their LMS accounts: {count}."
    return commit_and_redirect(message, url_for(".page"))


def _context_or_404(number: int) -> LtiContext:
    return row_or_404(LtiContext, number, course_id=current_course().id)
