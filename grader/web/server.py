"""The application under gunicorn."""

import gc
import logging

from flask import Flask
from gunicorn.app.base import BaseApplication

from grader.store.settings import Settings
from grader.web.app import create_app

_THREADS = 6


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, options: dict[str, object]) -> None:
        self._app, self._options = app, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        return self._app


def _log_like_the_rest(_arbiter: object) -> None:
    errors = logging.getLogger("gunicorn.error")
    errors.handlers.clear()
    errors.propagate = True


def run_web(settings: Settings, *, listener: int, demo: bool) -> None:
    app = create_app(settings, demo=demo)
    app.extensions["grader"].database.engine.dispose()  # forked workers must not share connections
    gc.freeze()  # or each full collection walks every imported module, in the middle of a request
    _Gunicorn(app, gunicorn_options(settings, listener)).run()


def gunicorn_options(settings: Settings, listener: int) -> dict[str, object]:
    return {
        "bind": f"fd://{listener}",
        "workers": settings.web_processes,
        "worker_class": "gthread",
        "threads": _THREADS,
        "limit_request_line": 8190,  # its highest; an LTI login can come as a long query
        "graceful_timeout": 5,
        "loglevel": "warning",
        "control_socket_disable": True,
        "on_starting": _log_like_the_rest,
    }
