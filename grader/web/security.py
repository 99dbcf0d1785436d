"""The content security policy, other security headers and cookie flags."""

from collections.abc import Iterable
from typing import Literal

from flask import Flask, Response, g, request

from grader.store.settings import Settings

_POLICY = {
    "default-src": "'none'",
    "script-src": "'self'",
    "style-src": "'self'",
    "img-src": "'self'",
    "connect-src": "'self'",
    "base-uri": "'none'",
    "form-action": "'self'",
    "frame-ancestors": "'none'",
}


def init_app(app: Flask, settings: Settings) -> None:
    app.config.update(SESSION_COOKIE_SAMESITE="Lax", SESSION_COOKIE_SECURE=settings.is_https)
    app.after_request(_add_headers)


def permit(directive: Literal["frame-ancestors", "form-action"], sites: Iterable[str]) -> None:
    """Let these sites frame this one response, or receive its forms. They must have passed `site_of`."""
    g.setdefault("permitted", {}).setdefault(directive, set()).update(sites)


def _content_security_policy() -> str:
    policy = dict(_POLICY)
    for directive, sites in g.get("permitted", {}).items():
        if sites:
            policy[directive] = " ".join([policy[directive], *sorted(sites)]).removeprefix("'none' ")
    return "; ".join(f"{directive} {sources}" for directive, sources in policy.items())


def _add_headers(response: Response) -> Response:
    headers = response.headers
    headers["Content-Security-Policy"] = _content_security_policy()
    headers["X-Content-Type-Options"] = "nosniff"
    headers["Referrer-Policy"] = "same-origin"  # one-time links must not travel to other sites
    headers.setdefault("Cache-Control", "no-store")  # grades must not outlast a sign-out on a lab computer
    if request.is_secure:
        headers["Strict-Transport-Security"] = "max-age=31536000"
    return response
