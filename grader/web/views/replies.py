"""The usual reply to a form that has made its change."""

from flask import flash, redirect
from flask.typing import ResponseReturnValue

from grader.web.context import db


def commit_and_redirect(message: str, url: str) -> ResponseReturnValue:
    """Commit, and send the browser to `url`, where `message` is shown as a success."""
    db().commit()
    flash(message, "success")
    return redirect(url, 303)
