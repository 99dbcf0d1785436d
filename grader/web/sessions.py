"""Signing in and out, with Flask-Login.

A session that an LMS launched has a cookie of its own, which works inside that LMS's frames. The ordinary
cookie is never sent to a frame on another site.

A cookie names a row on the server, which sign-out deletes. Cookies of the first release name none, so signing
out of one ends all of that person's sessions.
"""

from datetime import timedelta
from secrets import token_hex

from flask import Flask, Request, Response, current_app, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin
from flask_login import LoginManager, UserMixin, current_user, login_user
from sqlalchemy import select, update

from grader.courses.people.sign_ins import end_sign_in, record_sign_in, user_signed_in_with
from grader.store.tables.base import now
from grader.store.tables.lti import LtiIdentity
from grader.store.tables.people import User
from grader.web.context import db
from grader.web.known_browsers import remember_browser
from grader.web.security import permit

# We are not told when someone signs out of the LMS, so a launched session expires.
LAUNCH_LIFETIME = timedelta(hours=24)

_LAUNCH = "launch"
_SIGN_IN = "sign_in"


class _Identity(UserMixin):  # type: ignore[misc]
    def __init__(self, user: User) -> None:
        self.user, self.id = user, user.session_key


class _LaunchedCookie(SecureCookieSessionInterface):
    salt = "launched-session"

    def get_cookie_name(self, app: Flask) -> str:
        return f"{super().get_cookie_name(app)}_lms"

    def get_cookie_secure(self, app: Flask) -> bool:
        return True

    def get_cookie_samesite(self, app: Flask) -> str:
        return "None"

    def get_cookie_partitioned(self, app: Flask) -> bool:
        return True


class _EitherCookie(SecureCookieSessionInterface):
    """Prefers the launched cookie. If a browser has both it is the newer, since signing in deletes it."""

    _launched = _LaunchedCookie()

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        return self._launched.open_session(app, request) or super().open_session(app, request)

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if _LAUNCH in session:
            self._launched.save_session(app, session, response)
            return
        super().save_session(app, session, response)
        if (name := self._launched.get_cookie_name(app)) in request.cookies:
            delete_framed_cookie(response, name)


def set_framed_cookie(response: Response, name: str, value: str, *, path: str, seconds: int) -> None:
    """Set a cookie that works in an LMS's frame.

    It is partitioned by the framing site, so browsers that block third-party cookies still keep it.
    """
    response.set_cookie(
        name, value, seconds, path=path, secure=True, httponly=True, samesite="None", partitioned=True
    )


def delete_framed_cookie(response: Response, name: str, path: str = "/") -> None:
    set_framed_cookie(response, name, "", path=path, seconds=0)


def _load(session_key: str) -> _Identity | None:
    if _SIGN_IN in session:
        user = user_signed_in_with(db(), session[_SIGN_IN])
    else:
        user = db().scalar(select(User).filter_by(session_key=session_key))
    if user and user.session_key != session_key:
        return None
    if user and is_launched():
        identity = launched_identity()
        if not (identity and identity.platform.enabled and identity.user_id == user.id) or user.is_admin:
            return None
        if now().timestamp() - session[_LAUNCH]["at"] > LAUNCH_LIFETIME.total_seconds():
            return None
        permit("frame-ancestors", [*identity.platform.sites, *session[_LAUNCH]["sites"]])
    return _Identity(user) if user else None


def init_app(app: Flask) -> None:
    app.session_interface = _EitherCookie()
    app.context_processor(lambda: {"launched": is_launched()})
    manager = LoginManager(app, add_context_processor=False)
    manager.session_protection = None  # it ties a session to an address, and phones change theirs
    manager.user_loader(_load)


def signed_in_user() -> User | None:
    user: User | None = current_user.user if current_user.is_authenticated else None
    return user


def is_launched() -> bool:
    return _LAUNCH in session


def launched_identity() -> LtiIdentity | None:
    return db().get(LtiIdentity, session[_LAUNCH]["identity"]) if is_launched() else None


def begin_session(user: User) -> None:
    """Sign in someone who has given or set their password. Commits."""
    _replace_session(user)
    remember_browser(user)


def _replace_session(user: User) -> None:
    if _SIGN_IN in session:
        end_sign_in(db(), session[_SIGN_IN])
    key = record_sign_in(db(), user)
    db().commit()
    session.clear()
    session[_SIGN_IN] = key
    login_user(_Identity(user))


def begin_launched_session(identity: LtiIdentity, sites: list[str]) -> None:
    """Sign in someone whom an LMS launched. `sites` may frame our pages, as the platform's own sites may."""
    if launched_identity() is identity and signed_in_user() is identity.user:
        # Keep the session, so that answers being typed in their other tabs can still be sent.
        sites = list(dict.fromkeys([*sites, *session[_LAUNCH]["sites"]]))[:5]
    else:
        _replace_session(identity.user)
    session[_LAUNCH] = {"identity": identity.id, "sites": sites, "at": now().timestamp()}


def end_session() -> None:
    """Sign out, on the server too. Commits."""
    if (user := signed_in_user()) and not is_launched():
        remember_browser(user)
    # A browser with a launched cookie may hold an ordinary one as well, and loses both.
    ordinary = SecureCookieSessionInterface().open_session(current_app, request)
    for cookie in (session, ordinary or SecureCookieSession()):
        if _SIGN_IN in cookie:
            end_sign_in(db(), cookie[_SIGN_IN])
        elif "_user_id" in cookie:
            db().execute(
                update(User).filter_by(session_key=cookie["_user_id"]).values(session_key=token_hex(16))
            )
    db().commit()
    session.clear()
