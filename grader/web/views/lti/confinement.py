"""Limits on a session that began with an LMS launch, beyond those of its role."""

from flask import abort, request
from flask.typing import ResponseReturnValue

from grader.lms.lti.contexts import course_ids_vouched_for
from grader.lms.lti.members import is_local
from grader.web.context import db, visit
from grader.web.sessions import launched_identity
from grader.web.views.lti import shared

_HARMLESS = ("home.index", "accounts.sign_in", "accounts.sign_out")


def confine() -> ResponseReturnValue | None:
    """Keep a launched session on a local account to the courses that its LMS lists the person in."""
    if request.endpoint in (None, "static"):
        return None
    if request.endpoint == "accounts.sign_in" and shared.is_framed():
        return shared.reopen_notice()  # a password is never typed in a frame
    here = visit()
    if not (here.user and is_local(here.user) and (identity := launched_identity())):
        return None
    if here.course:
        allowed = here.course.id in db().scalars(course_ids_vouched_for(identity)).all()
    else:
        allowed = request.endpoint in _HARMLESS or request.path.startswith("/lti/")
    if not allowed:
        abort(
            403, "Your LMS signs you in to its own courses only. For this page, sign in with your password."
        )
    return None
