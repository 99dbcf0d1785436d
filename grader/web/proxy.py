"""Recovers the service's public address and the visitor's IP address behind a reverse proxy."""

from collections.abc import Iterable
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from grader.store.settings import Settings


def init_app(app: Flask, settings: Settings) -> None:
    inner: WSGIApplication = app.wsgi_app
    if settings.public_url:
        inner = _always_at(settings.public_url, inner)
    if hops := settings.proxies:
        inner = ProxyFix(inner, x_for=hops, x_proto=hops)
    app.wsgi_app = inner  # type: ignore[method-assign, assignment]


def _always_at(public_url: str, inner: WSGIApplication) -> WSGIApplication:
    """Take host and scheme from `public_url`. Proxies rewrite the Host header, and clients can forge it."""
    site = urlsplit(public_url)

    def application(environment: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return inner(environment | {"HTTP_HOST": site.netloc, "wsgi.url_scheme": site.scheme}, start_response)

    return application
