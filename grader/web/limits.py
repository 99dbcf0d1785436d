"""Rate limits.

People who are signed in are counted by account, since a whole lecture hall may share one IP address.
Each web process counts in its own memory, so an outage of another server cannot delay a request.

Wrong passwords are counted apart for the browsers that have had the right one, and for each other network.
So a stranger's guesses use up only their own share.
"""

import time
from collections.abc import Callable
from hashlib import sha256
from ipaddress import ip_address, ip_network
from math import ceil
from typing import Any, NamedTuple

from flask import Flask, Response, g, request
from flask_limiter import ApplicationLimit, Limiter, RequestLimit
from werkzeug.exceptions import TooManyRequests

from grader.courses.people.accounts import find_user
from grader.web.context import db, visit
from grader.web.known_browsers import is_known_browser

_PER_PERSON = "1200/minute"
_PER_PROGRAM_OR_ADDRESS = "30000/minute"


def _address() -> str:
    return f"address {request.remote_addr}"


def _caller() -> str:
    user = visit().user
    return f"user {user.id}" if user else _address()


def _named_account() -> str:
    return sha256(request.form.get("email", "").strip().lower().encode(errors="replace")).hexdigest()


def _network() -> str:
    """The caller's address or, since one IPv6 host has a great many, its /64."""
    try:
        address = ip_address(request.remote_addr or "")
    except ValueError:
        return _address()
    if address.version == 4 or getattr(address, "ipv4_mapped", None):
        return _address()
    return str(ip_network((address, 64), strict=False))


def _account_on_network() -> str:
    return f"{_named_account()} {_network()}"


def _unless_known(key: Callable[[], str]) -> Callable[[], str]:
    """Count by `key`, but count the browsers that the named account has used by themselves."""

    def counted_as() -> str:
        if "is_known_browser" not in g:
            g.is_known_browser = is_known_browser(find_user(db(), request.form.get("email", "")))
        return f"known to {_named_account()}" if g.is_known_browser else key()

    return counted_as


def _was_refused(response: Response) -> bool:
    return response.status_code in (400, 404)


class _Rate(NamedTuple):
    limit: str
    key: Callable[[], str] = _caller
    counts: Callable[[Response], bool] | None = None
    methods: tuple[str, ...] = ("POST",)


_WRONG_CODES = _Rate("600/minute", _address, _was_refused, ("GET", "POST"))

# By endpoint.
RATES = {
    "accounts.sign_in": [
        _Rate("10/minute;100/hour", _unless_known(_account_on_network), _was_refused),
        _Rate("50/minute;500/hour", _unless_known(_named_account), _was_refused),
        _Rate("600/minute", _unless_known(_address), _was_refused),
    ],
    "passwords.forgot": [
        _Rate("10/hour", _account_on_network),
        _Rate("50/hour", _named_account),
        _Rate("1200/hour", _address),
    ],
    "passwords.change": [_Rate("10/minute;100/hour", _caller, _was_refused)],
    "joining.enter_code": [_WRONG_CODES],
    "joining.join": [_WRONG_CODES, _Rate("1200/minute", _address)],
    "joining.finish": [_WRONG_CODES],
    "lti.launching.login": [_Rate("3000/minute", _address, methods=("GET", "POST"))],
    "manage.new": [_Rate("120/minute")],
    "manage.edit": [_Rate("120/minute")],
    "machines.preview": [_Rate("240/minute")],
    "manage.import_files": [_Rate("30/minute")],
    "student.send": [_Rate("30/minute")],
    "student.preview": [_Rate("240/minute")],
    "practice.page": [_Rate("20/minute")],
    "practice.game": [_Rate("40/minute", methods=("GET", "HEAD"))],
}


def init_app(app: Flask) -> None:
    """Call this last: it wraps registered views, and must run after the visitor is known."""
    overall = ApplicationLimit(lambda: _PER_PERSON if visit().user else _PER_PROGRAM_OR_ADDRESS)
    limiter = Limiter(
        _caller, app=app, storage_uri="memory://", application_limits=[overall], on_breach=_refuse
    )
    for endpoint, rates in RATES.items():
        for rate in rates:
            limit = limiter.limit(
                rate.limit, key_func=rate.key, methods=[*rate.methods], deduct_when=rate.counts
            )
            view: Callable[..., Any] = limit(app.view_functions[endpoint])
            app.view_functions[endpoint] = view


def _refuse(breached: RequestLimit) -> None:
    seconds = max(1, ceil(breached.reset_at - time.time()))
    wait = f"{seconds} seconds" if seconds < 120 else f"{ceil(seconds / 60)} minutes"
    message = f"That is too many requests in a short time. Try again in {wait}."
    if request.endpoint == "accounts.sign_in" and not g.get("is_known_browser"):
        message += " To get in now, use a browser that you have signed in with before, or a password link."
    raise TooManyRequests(message, retry_after=seconds)
