"""A cookie that shows that this browser has had an account's present password: a device cookie.

It signs nobody in. It only keeps the browser out of the limits that strangers' wrong passwords use up.
"""

import hmac
from datetime import timedelta

from flask import Response, after_this_request, current_app, request

from grader.store.tables.people import User

_LIFETIME = timedelta(days=365)
_MOST_ACCOUNTS = 20  # a lab computer is shared


def remember_browser(user: User) -> None:
    if user.password_hash is None:
        return
    marks = list(dict.fromkeys([_mark_of(user), *_marks()]))[:_MOST_ACCOUNTS]

    @after_this_request
    def set_cookie(response: Response) -> Response:
        secure = current_app.config["SESSION_COOKIE_SECURE"]
        response.set_cookie(_name(), ".".join(marks), _LIFETIME, secure=secure, httponly=True, samesite="Lax")
        return response


def is_known_browser(user: User | None) -> bool:
    if user is None or user.password_hash is None:
        return False
    own = _mark_of(user)
    return any(hmac.compare_digest(own, mark) for mark in _marks())


def _name() -> str:
    return f"{current_app.config['SESSION_COOKIE_NAME']}_known"


def _marks() -> list[str]:
    marks = request.cookies.get(_name(), "").split(".")[:_MOST_ACCOUNTS]
    return [mark for mark in marks if mark.isascii() and len(mark) == 32]


def _mark_of(user: User) -> str:
    message = f"known browser {user.password_hash}"
    return hmac.new(current_app.config["SECRET_KEY"].encode(), message.encode(), "sha256").hexdigest()[:32]
