"""The pages for a form that is out of date, has expired, or was sent after signing out."""

import re
from urllib.parse import urlsplit

from flask import Flask, current_app, render_template, request, template_rendered
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.test import EnvironBuilder

from grader.courses.errors import RefusalError
from grader.lms.lti.platforms import all_sites
from grader.web.access import Who, rule_of
from grader.web.context import db, visit
from grader.web.security import permit
from grader.web.stale_forms import checking, stamping
from grader.web.stale_forms.markup import Form, refilled
from grader.web.stale_forms.typed import changed_fields, fields_to_resend, texts_to_copy
from grader.web.stale_forms.version import FormVersion, sent_version

_MAIN = re.compile(r"<main\b[^>]*>")


def init_app(app: Flask) -> None:
    """Call this after the views are registered, so that their own guards come first."""
    app.before_request(checking.check_before_view)
    app.after_request(stamping.stamp_response)
    template_rendered.connect(stamping.hold_rows, app)
    app.register_error_handler(checking.StaleFormError, _stale)
    app.register_error_handler(checking.ForeignFormError, lambda _: _unsent("foreign", None, 400))
    app.jinja_env.globals.update(texts_to_copy=texts_to_copy)


def signed_out() -> ResponseReturnValue:
    """Keep the form while its owner signs in elsewhere. With no CSRF token, it comes back as expired."""
    is_framed = request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")
    if is_framed:
        permit("frame-ancestors", all_sites(db()))
    return _unsent("signed-out", sent_version(), 401, is_framed=is_framed)


def expired() -> ResponseReturnValue:
    """Offer the form again with a new CSRF token, but only if we drew it for this same person.

    Otherwise another site could have us offer a button that does what that site chose.
    """
    version, user = sent_version(), visit().user
    if version is None or request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
        return _unsent("expired", None, 400)
    is_public = user is None and rule_of(request.endpoint or "") is Who.ANYONE
    if is_public or (user and user.id == version.user_id):
        return _unsent("expired", version, 400)
    return _unsent("foreign", None, 400)


def _stale(error: checking.StaleFormError) -> ResponseReturnValue:
    """Draw the form's page as it is now, with the person's own changes typed in."""
    db().rollback()
    version = error.version
    page = _drawn_again(version.page) if version.page else None
    if page is None:
        current = version.model_copy(update={"facts": {request.path: error.facts}})
        return _unsent("stale", current, 409, changes=error.changes)
    html, numbered = page
    typed = changed_fields(version)
    left_over = set(typed)
    if form := numbered.get((request.path, version.number)):
        html, left_over = refilled(html, form, typed)
    notice = render_template("stale_forms/notice.html", changes=error.changes, left_over=left_over)
    return _MAIN.sub(lambda main: main[0] + notice, html, count=1), 409


def _drawn_again(address: str) -> tuple[str, dict[tuple[str, int], Form]] | None:
    """The page at one of our addresses as this person would get it now, and its forms. None if it is gone."""
    parts = urlsplit(address)
    asked = EnvironBuilder(
        parts.path.removeprefix(request.script_root),
        request.root_url,
        parts.query,
        headers=[("Cookie", request.headers.get("Cookie", ""))],
        environ_base={"REMOTE_ADDR": request.remote_addr},
    )
    with current_app.app_context(), current_app.request_context(asked.get_environ()):
        try:
            reply = current_app.make_response(
                current_app.preprocess_request() or current_app.dispatch_request()
            )
        except (HTTPException, RefusalError):
            return None
        if reply.status_code != 200:
            return None
        html = stamping.stamped(reply.get_data(as_text=True))
        return html, {(path, number): form for form, path, number in stamping.numbered_forms(html)}


def _unsent(cause: str, version: FormVersion | None, status: int, **context: object) -> ResponseReturnValue:
    fields = fields_to_resend(version) if version else None
    return render_template(
        "stale_forms/unsent.html", cause=cause, version=version, fields=fields, **context
    ), status
