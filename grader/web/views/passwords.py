"""Changing a password, asking for a link, and using one."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.courses.lifecycle.merging import merge_own_placeholders
from grader.courses.people.accounts import change_password
from grader.courses.people.invitations import request_mail
from grader.courses.people.recovery import choose_password, open_link
from grader.outboxes.mail import can_mail
from grader.web.access import Who, allow
from grader.web.context import current_user, db, service
from grader.web.forms import Form
from grader.web.sessions import begin_session

blueprint = Blueprint("passwords", __name__)


@blueprint.post("/account/password")
@allow(Who.SIGNED_IN)
def change() -> ResponseReturnValue:
    user = current_user()
    form = Form(name=user.name)
    with form:
        change_password(db(), user, request.form["current"], request.form["password"])
        db().commit()
        begin_session(user)
        flash("Your password is changed, and you are signed out everywhere else.", "success")
        return redirect(url_for("accounts.profile"), 303)
    return form.page("accounts/profile.html")


@blueprint.route("/forgot-password", methods=["GET", "POST"])
@allow(Who.ANYONE)
def forgot() -> ResponseReturnValue:
    form, mailing = Form(), can_mail(service().settings)
    if request.method == "POST" and mailing:
        with form:
            request_mail(db(), "reset", request.form["email"])
            db().commit()
            return render_template("accounts/mailed.html", needs_account=True)
    return form.page("accounts/forgot.html", can_mail=mailing)


@blueprint.route("/password/<token>", methods=["GET", "POST"])
@allow(Who.ANYONE)
def choose(token: str) -> ResponseReturnValue:
    """Set a password from a link. Only the POST uses the link up, since mail filters open links too."""
    try:
        _, owner = open_link(db(), token)
    except RefusalError as refusal:
        return render_template("accounts/spent.html", reason=str(refusal)), 404
    form = Form()
    if request.method == "POST":
        with form:
            choose_password(db(), token, request.form["password"], request.form.get("email", ""))
            merge_own_placeholders(db(), owner)
            db().commit()
            begin_session(owner)
            flash(f"Your password is set. From now on, sign in as {owner.email}.", "success")
            return redirect(url_for("home.index"), 303)
    return form.page("accounts/choose.html", owner=owner)
