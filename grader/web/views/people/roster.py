"""Uploading a roster. The preview carries the rows in its form, so nothing is stored before saving."""

from typing import Annotated, get_args

from flask import abort, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import Field, TypeAdapter, ValidationError

from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.roster.applying import Doubts, apply_roster
from grader.courses.people.roster.planning import plan_roster
from grader.courses.people.roster.reading import Row, read_roster
from grader.courses.people.roster.sheets import ENCODINGS, MOST_LINES
from grader.web.access import Who, allow
from grader.web.context import current_course, current_user, db
from grader.web.forms import Form, chosen
from grader.web.views.people.base import blueprint
from grader.web.views.replies import commit_and_redirect

_ROWS: TypeAdapter[list[Row]] = TypeAdapter(Annotated[list[Row], Field(max_length=MOST_LINES)])


@blueprint.route("/roster", methods=["GET", "POST"])
@allow(Who.INSTRUCTOR)
def upload() -> ResponseReturnValue:
    form = Form()
    if request.method == "POST":
        with form:
            return _preview(form, _uploaded_rows())
    return form.page("people/upload.html", encodings=[("", "Find out from the file"), *ENCODINGS.items()])


@blueprint.post("/roster/confirm")
@allow(Who.INSTRUCTOR)
def confirm() -> ResponseReturnValue:
    form, sent = Form(), request.form
    try:
        rows = _ROWS.validate_json(sent["rows"])
    except ValidationError:
        abort(400, "The roster did not arrive whole. Upload it again.")
    with form:
        # Save only what was previewed: a changed domain leads to a new preview.
        if "save" not in sent or sent.get("domain", "") != sent.get("shown_domain", ""):
            return _preview(form, rows, sent.get("domain", ""))
        summary = apply_roster(
            db(),
            current_course(),
            rows,
            current_user(),
            domain=sent.get("domain", ""),
            doubts=chosen("doubts", get_args(Doubts)) if "doubts" in sent else None,
            remove_absent="remove_absent" in sent,
        )
        return commit_and_redirect(summary, url_for(".index"))
    return _preview(form, rows, "" if "domain" in form.errors else sent.get("domain", ""))


def _uploaded_rows() -> list[Row]:
    file = request.files.get("file")
    if not (file or request.form.get("pasted", "").strip()):
        raise FieldError("file", "Choose a file, or paste a list below.")
    try:
        if file:
            return read_roster(file.read(), chosen("encoding", ["", *ENCODINGS]) or None)
        return read_roster(request.form["pasted"].encode(errors="replace"))
    except RefusalError as refusal:
        raise FieldError("file" if file else "pasted", str(refusal)) from refusal


def _preview(form: Form, rows: list[Row], domain: str = "") -> ResponseReturnValue:
    return form.page(
        "people/preview.html",
        plan=plan_roster(db(), current_course(), rows, current_user(), domain),
        rows=_ROWS.dump_json(rows, exclude_defaults=True).decode(),
        domain=domain,
        takes_domain=any(row.login and not row.email and not row.fault for row in rows),
    )
