"""Uploading a roster. The preview carries the sheet in its form, so nothing is stored before saving."""

from flask import abort, flash, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import FieldError, RefusalError
from grader.courses.lifecycle.merging import merge_placeholders
from grader.courses.people.roster.applying import UNANSWERED, apply_plan
from grader.courses.people.roster.carrying import pack, unpack
from grader.courses.people.roster.columns import Uses, guess_uses
from grader.courses.people.roster.planning import plan_roster
from grader.courses.people.roster.reading import question_about, rows_of, statuses_in
from grader.courses.people.roster.sheets import ENCODINGS
from grader.courses.people.roster.tables import Table, read_table
from grader.store.database import lock
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.forms import Form, chosen
from grader.web.views.people import roster_preview
from grader.web.views.people.base import blueprint
from grader.web.views.people.roster_preview import MOST_STATUSES_SHOWN, Outcome, uses_in, with_verdicts_in
from grader.web.views.replies import commit_and_redirect

# A refused list is shown again, and escaping can make it five times as large.
_LONGEST_PASTE_SHOWN = 150_000


@blueprint.route("/roster", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def upload() -> ResponseReturnValue:
    form = Form()
    if request.method == "POST":
        with form:
            return _first_preview(form)
    pasted = request.form.get("pasted", "")
    return form.page(
        "people/upload.html",
        encodings=[("", "Find out from the file"), *ENCODINGS.items()],
        pasted=pasted if len(pasted) <= _LONGEST_PASTE_SHOWN else None,
    )


@blueprint.post("/roster/confirm")
@allow(Who.INSTRUCTOR)
def confirm() -> ResponseReturnValue:
    form, sent = Form(), request.form
    try:
        table = unpack(sent.get("sheet", ""))
    except ValueError:
        abort(400, "The roster did not arrive whole. Upload it again.")
    preview = _Preview(table, sent["sheet"], uses_in(sent, table))
    with form:
        if "save" in sent:
            lock(db(), current_course())
        outcome = preview.work_out(sent.get("domain", ""))
        if "save" in sent and outcome:
            # Save only what was shown, whether staff changed a choice or someone changed the course.
            if outcome.digest == sent.get("shown") and not preview.is_asking:
                return _save(outcome)
            flash(
                "Nothing is saved yet, since the outcome has changed. Look it over, and save again.", "error"
            )
        db().commit()  # only to release the lock
        return preview.page(form, outcome)
    outcome = None
    with form:
        outcome = preview.work_out("" if "domain" in form.errors else sent.get("domain", ""))
    return preview.page(form, outcome)


def _first_preview(form: Form) -> ResponseReturnValue:
    file = request.files.get("file")
    if not (file or request.form.get("pasted", "").strip()):
        raise FieldError("file", "Choose a file, or paste a list below.")
    try:
        if file:
            table = read_table(file.read(), chosen("encoding", ["", *ENCODINGS]) or None)
        else:
            table = read_table(request.form["pasted"].encode(errors="replace"))
        uses = guess_uses(table)
        table, packed = pack(table, uses)
        preview = _Preview(table, packed, {column.place: uses[column.place] for column in table.columns})
        return preview.page(form, preview.work_out(""))
    except RefusalError as refusal:
        raise FieldError("file" if file else "pasted", str(refusal)) from refusal


def _save(outcome: Outcome) -> ResponseReturnValue:
    sent, shown = request.form, outcome.doubtful.shown
    ticked = {index for index in shown if f"same{index}" in sent}
    accepted = {"accept": set(shown), "ticked": ticked, "skip": set()}.get(sent.get("doubts", ""))
    if shown and accepted is None:
        raise FieldError("doubts", UNANSWERED)
    summary = apply_plan(
        db(),
        current_course(),
        outcome.plan,
        current_user(),
        accepted=accepted or (),
        remove_absent="remove_absent" in sent,
    )
    if left := merge_placeholders(db(), current_course(), current_user()):
        summary += (
            f" The API’s answers still wait for {left:,} more. Upload the roster again to pass them on."
        )
    return commit_and_redirect(summary, url_for(".index"))


class _Preview:
    def __init__(self, table: Table, packed: str, uses: Uses) -> None:
        self.table, self.packed, self.uses = table, packed, uses
        self.question = question_about(uses)
        self._statuses = with_verdicts_in(request.form, statuses_in(table, uses))
        self.statuses = self._statuses[:MOST_STATUSES_SHOWN]
        self.is_asking = any(status.is_current is None for status in self.statuses)
        self.takes_domain = False

    def work_out(self, domain: str) -> Outcome | None:
        """What saving would do. None while a column is in question."""
        if self.question:
            return None
        rows = rows_of(self.table, self.uses, self._statuses)
        self.takes_domain = any(row.login and not row.email and not row.fault for row in rows)
        return Outcome(plan_roster(db(), current_course(), rows, current_user(), domain))

    def page(self, form: Form, outcome: Outcome | None) -> ResponseReturnValue:
        # What staff said about people holds only for the outcome that they said it about.
        said = request.form if outcome and outcome.digest == request.form.get("shown") else {}
        return form.page("people/preview.html", preview=self, outcome=outcome, said=said, show=roster_preview)
