"""A course's own page about its LMS: connections, grade columns, the roster, and what went wrong."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.lms.lti import columns, contexts, linking
from grader.lms.lti.platforms import all_platforms
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiContext
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.sessions import is_launched

blueprint = Blueprint("course", __name__, url_prefix="/courses/<course>/integrations/lms")


@blueprint.get("")
@allow(Who.INSTRUCTOR)
def page(code: str | None = None) -> ResponseReturnValue:
    course = current_course()
    return render_template(
        "lti/course.html",
        connections=[(one, columns.progress_of(db(), one)) for one in contexts.contexts_of(db(), course)],
        failures=columns.failures_by_cause(db(), course),
        matches=linking.likely_matches(db(), course),
        has_platforms=bool(all_platforms(db())),
        code=code,
    )


@blueprint.post("/code")
@allow(Who.INSTRUCTOR)
def make_code() -> ResponseReturnValue:
    # Only a password proves the account: else one LMS could hand it to another.
    own = "own" in request.form and not is_launched()
    code = linking.issue_code(db(), current_course(), current_user(), own=own)
    db().commit()
    return page(code)


@blueprint.post("/<int:number>/sync")
@allow(Who.INSTRUCTOR)
def sync(number: int) -> ResponseReturnValue:
    _context_or_404(number).sync_due_at = now()
    return _done("The roster and the grade columns are being fetched. Reload in a moment.")


@blueprint.post("/<int:number>/disconnect")
@allow(Who.INSTRUCTOR)
def disconnect(number: int) -> ResponseReturnValue:
    contexts.disconnect(db(), _context_or_404(number), current_user())
    db().commit()
    flash("Disconnected. People and their work are still here.", "success")
    return redirect(url_for("home.index") if is_launched() else url_for(".page"), 303)


@blueprint.post("/columns/<int:number>/forget")
@allow(Who.INSTRUCTOR)
def forget_column(number: int) -> ResponseReturnValue:
    column = db().get(LtiColumn, number) or abort(404)
    _context_or_404(column.context_id)
    columns.forget_column(db(), column)
    return _done("No more scores go to that column, unless the LMS tells us of it again.")


@blueprint.post("/matches")
@allow(Who.INSTRUCTOR)
def confirm_matches() -> ResponseReturnValue:
    count = linking.confirm_matches(db(), current_course(), request.form.getlist("match"), current_user())
    return _done(f"Students joined to their LMS accounts: {count}.")


def _context_or_404(number: int) -> LtiContext:
    context = db().get(LtiContext, number)
    return context if context and context.course_id == current_course().id else abort(404)


def _done(message: str) -> ResponseReturnValue:
    db().commit()
    flash(message, "success")
    return redirect(url_for(".page"), 303)
