"""The page that an LMS opens, in a frame, when its administrator pastes our registration link."""

from flask import render_template, request
from flask.typing import ResponseReturnValue

from grader.courses.errors import RefusalError
from grader.lms.lti.addresses import site_of, sites_of
from grader.lms.lti.dynamic_registration import register, require_invitation
from grader.lms.lti.failures import record_failure
from grader.web.access import Who, allow
from grader.web.context import db, service
from grader.web.security import permit
from grader.web.views.lti import shared

blueprint = shared.launch_blueprint("registration")


@blueprint.route("/register/<invitation>", methods=["GET", "POST"])
@allow(Who.ANYONE)
def page(invitation: str) -> ResponseReturnValue:
    configuration_url = request.args.get("openid_configuration", "")
    lms_page = site_of(
        request.form.get("lms_page", "") if request.method == "POST" else request.referrer or ""
    )
    lms_page = None if lms_page == site_of(shared.tool_addresses().launch) else lms_page
    permit("frame-ancestors", sites_of(configuration_url, lms_page))
    try:
        require_invitation(db(), invitation)
    except RefusalError as refusal:
        return shared.notice("This link no longer works", str(refusal)), 404
    if site_of(configuration_url) is None:
        advice = "Paste its address into your LMS, where that asks for a Dynamic Registration URL."
        return shared.notice("This link is for your LMS to open", advice)
    shown = {"lms": lms_page or site_of(configuration_url), "lms_page": lms_page}
    if request.method == "GET":
        return render_template("lti/register.html", **shown)
    try:
        platform = register(
            db(),
            service().settings,
            invitation,
            shared.tool_addresses(),
            configuration_url=configuration_url,
            token=request.args.get("registration_token", ""),
            page_url=lms_page or "",
        )
    except RefusalError as refusal:
        db().rollback()
        record_failure(db(), f"Registering {shown['lms']} failed. {refusal}", None)
        db().commit()
        return render_template("lti/register.html", refusal=str(refusal), **shown), 400
    db().commit()
    return render_template("lti/registered.html", platform=platform)
