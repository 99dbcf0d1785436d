"""What the pages of a launch share."""

from flask import Blueprint, Response, after_this_request, g, render_template, request
from flask.typing import ResponseReturnValue

from grader.lms.lti.addresses import ToolAddresses
from grader.lms.lti.errors import OPEN_AGAIN, LaunchError
from grader.lms.lti.failures import record_failure
from grader.lms.lti.launch import KEPT_FOR
from grader.lms.lti.login import find_login
from grader.lms.lti.platforms import all_sites
from grader.store.tables.lti import LtiLogin
from grader.web.context import absolute_url, db
from grader.web.csrf import csrf
from grader.web.security import permit
from grader.web.sessions import delete_framed_cookie, set_framed_cookie

_PATH = "/lti"


def launch_blueprint(name: str) -> Blueprint:
    """A blueprint without CSRF checks. There is no session yet; a secret in the URL or form protects it."""
    blueprint = Blueprint(name, __name__, url_prefix=_PATH)
    blueprint.register_error_handler(LaunchError, _explain_failure)
    csrf.exempt(blueprint)
    return blueprint


def tool_addresses() -> ToolAddresses:
    return ToolAddresses(*(absolute_url(f"lti.launching.{name}") for name in ToolAddresses._fields))


def is_framed() -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def login_for(state: str) -> LtiLogin:
    login = find_login(db(), state)
    g.platform = login.platform
    permit("frame-ancestors", login.platform.sites)
    return login


def _cookie_name(login: LtiLogin) -> str:
    return f"lti_{login.state[:12]}"  # one for each login, since a page can hold several frames


def browser_secret(login: LtiLogin) -> str:
    return request.cookies.get(_cookie_name(login), "")


def give_browser_secret(response: Response, login: LtiLogin, secret: str) -> None:
    set_framed_cookie(
        response, _cookie_name(login), secret, path=_PATH, seconds=int(KEPT_FOR.total_seconds())
    )


def finish_login(login: LtiLogin) -> None:
    name = _cookie_name(login)
    db().delete(login)
    db().commit()

    @after_this_request
    def forget(response: Response) -> Response:
        delete_framed_cookie(response, name, _PATH)
        return response


def notice(heading: str, advice: str, reference: int | None = None) -> str:
    return render_template("lti/notice.html", heading=heading, advice=advice, reference=reference)


def _explain_failure(error: LaunchError) -> ResponseReturnValue:
    db().rollback()
    platform = error.platform or g.get("platform")
    permit("frame-ancestors", platform.sites if platform else all_sites(db()))
    failure = record_failure(db(), str(error), platform)
    db().commit()
    return notice("This link could not be opened", error.advice, failure.id), 400


def reopen_notice() -> str:
    permit("frame-ancestors", all_sites(db()))
    return notice("Open this from your course", f"You are signed in here by your LMS. {OPEN_AGAIN}")
