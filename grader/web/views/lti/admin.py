"""The administrator's pages: platforms, our keys, and refused launches."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from grader.courses.errors import RefusalError
from grader.lms.lti import keys, platforms
from grader.lms.lti.dynamic_registration import invite
from grader.lms.lti.failures import recent_failures
from grader.lms.lti.messages import reason_for
from grader.lms.lti.vendors import VENDORS
from grader.store.tables.lti import LtiPlatform
from grader.store.tables.people import AccountEvent
from grader.web.access import Who, allow
from grader.web.context import absolute_url, current_user, db, service
from grader.web.views.arguments import row_or_404
from grader.web.views.lti.shared import tool_addresses

blueprint = Blueprint("admin", __name__, url_prefix="/admin/lms")


@blueprint.get("/")
@allow(Who.ADMIN)
def index(invitation: str | None = None) -> ResponseReturnValue:
    return render_template(
        "lti/admin.html",
        platforms=platforms.all_platforms(db()),
        vendors=VENDORS,
        tool=tool_addresses(),
        keys=keys.published_keys(db()),
        signing_key=keys.signing_key(db()),
        failures=recent_failures(db()),
        invitation=invitation,
    )


@blueprint.post("/invitations")
@allow(Who.ADMIN)
def make_invitation() -> ResponseReturnValue:
    invitation = absolute_url("lti.registration.page", invitation=invite(db(), current_user()))
    _record("Made a registration link for an LMS.")
    return index(invitation)


@blueprint.route("/new", methods=["GET", "POST"])
@allow(Who.ADMIN)
def add() -> ResponseReturnValue:
    return _edit(None)


@blueprint.route("/<int:number>", methods=["GET", "POST"])
@allow(Who.ADMIN)
def edit(number: int) -> ResponseReturnValue:
    return _edit(row_or_404(LtiPlatform, number))


@blueprint.post("/<int:number>/check")
@allow(Who.ADMIN)
def check(number: int) -> ResponseReturnValue:
    for works, finding in platforms.check_connection(
        db(), service().settings, row_or_404(LtiPlatform, number)
    ):
        flash(finding, "success" if works else "error")
    db().commit()
    return redirect(url_for(".edit", number=number), 303)


@blueprint.post("/<int:number>/switch")
@allow(Who.ADMIN)
def switch(number: int) -> ResponseReturnValue:
    platform = row_or_404(LtiPlatform, number)
    platform.enabled = request.form.get("to") == "on"
    return _done(f"Switched {platform.name} {'on' if platform.enabled else 'off'}.")


@blueprint.post("/<int:number>/remove")
@allow(Who.ADMIN)
def remove(number: int) -> ResponseReturnValue:
    platform = row_or_404(LtiPlatform, number)
    platforms.remove_platform(db(), platform)
    return _done(f"Removed {platform.name}.")


@blueprint.post("/keys")
@allow(Who.ADMIN)
def rotate_keys() -> ResponseReturnValue:
    at_once = "at_once" in request.form
    keys.rotate(db(), at_once=at_once)
    return _done(
        "Replaced the LTI key at once." if at_once else "Published a new LTI key, to sign from tomorrow."
    )


def _edit(platform: LtiPlatform | None) -> ResponseReturnValue:
    values = platforms.form_values(platform) if platform else {"vendor": request.args.get("vendor", "")}
    errors = {}
    if request.method == "POST":
        values = request.form.to_dict()
        try:
            saved = platforms.save_platform(
                db(), service().settings, platforms.Registration.with_preset(values), platform
            )
        except ValidationError as error:
            errors = {
                str(next(iter(fault["loc"]), "")): f"{reason_for(fault).capitalize()}."
                for fault in error.errors()
            }
        except RefusalError as refusal:
            errors = {"": str(refusal)}
        else:
            _record(f"Saved the registration of {saved.name}.")
            flash("Saved.", "success")
            return redirect(url_for(".edit", number=saved.id), 303)
    if values.get("vendor") not in VENDORS:
        values["vendor"] = "other"
    page = render_template(
        "lti/platform.html",
        platform=platform,
        vendor=VENDORS[values["vendor"]],
        values=values,
        errors=errors,
        tool=tool_addresses(),
    )
    return page, 400 if errors else 200


def _record(detail: str) -> None:
    db().add(AccountEvent(actor=current_user(), detail=detail))
    db().commit()


def _done(detail: str) -> ResponseReturnValue:
    _record(detail)
    flash(detail, "success")
    return redirect(url_for(".index"), 303)
