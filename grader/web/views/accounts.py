"""Signing in and out, one's own account, and creating the first administrator."""

import re

from flask import Blueprint, abort, current_app, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from grader.courses.lifecycle.demo.seeding import DEMO_COURSE, DEMO_EMAILS
from grader.courses.people import accounts
from grader.courses.people.administration import correct_account
from grader.courses.people.links import SPENT, find_link
from grader.store.tables.people import User
from grader.web.access import Who, allow
from grader.web.context import current_user, db
from grader.web.forms import Form
from grader.web.sessions import begin_session, end_session
from grader.web.views.replies import commit_and_redirect

blueprint = Blueprint("accounts", __name__)


def _onward(default: str) -> str:
    """The page that the visitor was going to if it is on this site, or else `default`."""
    wanted = request.args.get("next", "")
    return wanted if re.fullmatch(r"/(?![/\\])[^\s\\\x00-\x1f]+", wanted) else default


def _sign_in_page() -> str:
    return render_template("accounts/sign_in.html", is_set_up=accounts.has_administrator(db()))


@blueprint.route("/sign-in", methods=["GET", "POST"])
@allow(Who.ANYONE)
def sign_in() -> ResponseReturnValue:
    if request.method == "GET":
        return _sign_in_page()
    if user := accounts.authenticate(db(), request.form["email"], request.form["password"]):
        begin_session(user)
        return redirect(_onward(url_for("home.index")))
    flash("That e-mail address and password do not match.", "error")
    return _sign_in_page(), 400


@blueprint.post("/sign-in/demo")
@allow(Who.ANYONE)
def sign_in_to_demo() -> ResponseReturnValue:
    email = DEMO_EMAILS.get(request.form.get("role", "")) if current_app.config["DEMO"] else None
    user = db().scalar(select(User).filter_by(email=email)) if email else None
    begin_session(user or abort(404))
    return redirect(_onward(url_for("home.course", course=DEMO_COURSE)))


@blueprint.post("/sign-out")
@allow(Who.ANYONE)
def sign_out() -> ResponseReturnValue:
    end_session()
    return redirect(url_for(".sign_in"))


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@allow(Who.ANYONE)
def setup(token: str) -> ResponseReturnValue:
    if not find_link(db(), accounts.SETUP, token):
        return render_template("accounts/spent.html", reason=SPENT), 404
    form, sent = Form(), request.form
    if request.method == "POST":
        with form:
            user = accounts.create_first_administrator(
                db(), token, sent["name"], sent["email"], sent["password"]
            )
            db().commit()
            begin_session(user)
            return redirect(url_for("home.index"))
    return form.page("accounts/setup.html")


@blueprint.route("/account", methods=["GET", "POST"])
@allow(Who.SIGNED_IN)
def profile() -> ResponseReturnValue:
    user = current_user()
    form = Form(name=user.name)
    if request.method == "POST":
        with form:
            correct_account(db(), user, request.form["name"], "", actor=user)
            return commit_and_redirect("Saved.", url_for(".profile"))
    return form.page("accounts/profile.html")
