"""Joining a course by its link or code."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import FieldError, RefusalError
from grader.courses.lifecycle.merging import merge_own_placeholders
from grader.courses.people import joining
from grader.courses.people.accounts import find_user
from grader.courses.people.enrolments import find_enrolment
from grader.courses.people.invitations import request_mail
from grader.courses.people.place_requests import REQUEST_LIFETIME
from grader.outboxes.mail import can_mail
from grader.store.tables.people import Course, User
from grader.web.access import Who, allow
from grader.web.context import db, service, visit
from grader.web.forms import Form
from grader.web.sessions import begin_session

blueprint = Blueprint("joining", __name__, url_prefix="/join")

_UNKNOWN = "No course has this code. It may have been replaced: ask your instructor."


@blueprint.route("", methods=["GET", "POST"])
@allow(Who.ANYONE)
def enter_code() -> ResponseReturnValue:
    form = Form()
    if request.method == "POST":
        with form:
            if course := joining.course_with_code(db(), request.form["code"]):
                return redirect(url_for(".join", code=course.join_code), 303)
            raise FieldError("code", _UNKNOWN)
    return form.page("accounts/code.html")


@blueprint.route("/<code>", methods=["GET", "POST"])
@allow(Who.ANYONE)
def join(code: str) -> ResponseReturnValue:
    """Join the course. If the server can send mail, a newcomer must first prove their address."""
    course, user, sent = _course(code), visit().user, request.form
    if user and find_enrolment(db(), course, user):
        return redirect(url_for("home.course", course=course.slug), 303)
    form, mailing = Form(), can_mail(service().settings)
    if request.method == "POST":
        with form:
            if user:
                return _welcome(course, None, joining.join(db(), course, user))
            if not mailing:
                signed_up = joining.sign_up(db(), course, sent["name"], sent["email"], sent["password"])
                return _welcome(course, signed_up.user, signed_up.request_code)
            request_mail(db(), "sign-up", sent["email"], course)
            db().commit()
            return render_template("accounts/mailed.html")
    return form.page("accounts/join.html", joined=course, can_mail=mailing)


@blueprint.route("/<code>/<token>", methods=["GET", "POST"])
@allow(Who.ANYONE)
def finish(code: str, token: str) -> ResponseReturnValue:
    course, sent = _course(code), request.form
    try:
        email = joining.mailed_address(db(), token)
    except RefusalError as refusal:
        return render_template("accounts/spent.html", reason=str(refusal), code=course.join_code), 404
    form = Form()
    if request.method == "POST":
        with form:
            user = joining.sign_up_by_mail(db(), course, token, sent.get("name", ""), sent["password"])
            merge_own_placeholders(db(), user)
            return _welcome(course, user)
    return form.page("accounts/choose.html", joined=course, owner=find_user(db(), email), email=email)


def _course(code: str) -> Course:
    return joining.course_with_code(db(), code) or abort(404, _UNKNOWN)


def _welcome(course: Course, newcomer: User | None, request_code: str | None = None) -> ResponseReturnValue:
    db().commit()
    if newcomer:
        begin_session(newcomer)
    if request_code:
        return render_template(
            "accounts/requested.html",
            joined=course,
            code=request_code,
            lifetime=REQUEST_LIFETIME,
            can_mail=can_mail(service().settings),
        )
    flash(f"You have joined {course.title}.", "success")
    return redirect(url_for("home.course", course=course.slug), 303)
