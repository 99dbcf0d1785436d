"""The Integrations tab: API tokens, webhooks, and what has been sent to other systems."""

from functools import partial

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.courses.errors import FieldError, RefusalError
from grader.courses.integrations import grants, resending, tokens, webhooks
from grader.lms.outgoing import OutgoingError, foreseen_refusal
from grader.outboxes import deliveries as outbox
from grader.store.tables.base import LARGEST_ID, now
from grader.store.tables.integrations import Delivery, Webhook
from grader.web.access import Who, allow
from grader.web.context import absolute_url, current_course, current_user, db, service
from grader.web.navigation import tab

blueprint = Blueprint("integrations", __name__, url_prefix="/courses/<course>/integrations")

PAGE_SIZE = 50


@blueprint.get("/")
@allow(Who.INSTRUCTOR)
@tab("Integrations", 60)
def page() -> str:
    return _page()


def _page(error: FieldError | None = None, **new: object) -> str:
    """Render the tab. A new secret is shown with no redirect, to keep it out of cookies and URLs."""
    course = current_course()
    return render_template(
        "integrations/page.html",
        tokens=tokens.tokens_of(db(), course),
        webhooks=webhooks.webhooks_of(db(), course),
        inbound=webhooks.inbound_secret(db(), course),
        failing=outbox.count_failing(db(), course),
        is_in_force=partial(grants.is_in_force, db()),
        grantor_of=partial(grants.grantor_of, db()),
        assignments_url=absolute_url("api.list_assignments"),
        inbound_url=absolute_url("api.receive_webhook"),
        errors={error.field: str(error)} if error else {},
        **new,
    )


@blueprint.errorhandler(FieldError)
def _refused_form(error: FieldError) -> ResponseReturnValue:
    db().rollback()
    return _page(error), 400


@blueprint.errorhandler(RefusalError)
def _refused_action(error: RefusalError) -> ResponseReturnValue:
    db().rollback()
    flash(str(error), "error")
    return redirect(url_for(".page"))


def _done(message: str, endpoint: str = ".page") -> ResponseReturnValue:
    db().commit()
    flash(message, "success")
    return redirect(url_for(endpoint))


@blueprint.post("/tokens")
@allow(Who.INSTRUCTOR)
def create_token() -> str:
    token = tokens.create_token(db(), current_course(), request.form.get("label", ""), current_user())
    db().commit()
    return _page(new_token=token)


@blueprint.post("/tokens/<int:token_id>/revoke")
@allow(Who.INSTRUCTOR)
def revoke_token(token_id: int) -> ResponseReturnValue:
    tokens.revoke_token(db(), current_course(), token_id, current_user())
    return _done("The token no longer works.")


@blueprint.post("/webhooks")
@allow(Who.INSTRUCTOR)
def add_webhook() -> str:
    url = request.form.get("url", "").strip()
    try:
        refusal = foreseen_refusal(url, service().settings)
    except OutgoingError as error:
        refusal = str(error)
    if refusal:
        raise FieldError("url", refusal)
    webhook = webhooks.add_webhook(db(), current_course(), url, current_user())
    db().commit()
    return _page(new_webhook=webhook)


def _webhook(webhook_id: int) -> Webhook:
    return webhooks.find_webhook(db(), current_course(), webhook_id) or abort(404)


@blueprint.post("/webhooks/<int:webhook_id>/test")
@allow(Who.INSTRUCTOR)
def test_webhook(webhook_id: int) -> ResponseReturnValue:
    webhooks.send_test(db(), current_course(), _webhook(webhook_id))
    return _done("A test is on its way. Reload this page to see how it went.", ".deliveries")


@blueprint.post("/webhooks/<int:webhook_id>/switch")
@allow(Who.INSTRUCTOR)
def switch_webhook(webhook_id: int) -> ResponseReturnValue:
    active = request.form.get("to") == "on"
    webhooks.switch_webhook(db(), _webhook(webhook_id), active, current_user())
    return _done("The webhook is on." if active else "The webhook is off. It misses what happens meanwhile.")


@blueprint.post("/webhooks/<int:webhook_id>/remove")
@allow(Who.INSTRUCTOR)
def remove_webhook(webhook_id: int) -> ResponseReturnValue:
    webhooks.remove_webhook(db(), _webhook(webhook_id), current_user())
    return _done("The webhook is removed.")


@blueprint.post("/inbound")
@allow(Who.INSTRUCTOR)
def renew_inbound() -> str:
    secret = webhooks.renew_inbound_secret(db(), current_course(), current_user())
    db().commit()
    return _page(new_inbound=secret)


@blueprint.post("/inbound/remove")
@allow(Who.INSTRUCTOR)
def remove_inbound() -> ResponseReturnValue:
    webhooks.remove_inbound_secret(db(), current_course(), current_user())
    return _done("Inbound webhooks are refused from now on.")


@blueprint.get("/deliveries")
@allow(Who.INSTRUCTOR)
def deliveries() -> str:
    only_failing = bool(request.args.get("failing"))
    before = min(max(request.args.get("before", LARGEST_ID, type=int), 0), LARGEST_ID)
    found = outbox.deliveries_of(
        db(), current_course(), only_failing=only_failing, before=before, limit=PAGE_SIZE + 1
    )
    return render_template(
        "integrations/deliveries.html",
        deliveries=found[:PAGE_SIZE],
        has_older=len(found) > PAGE_SIZE,
        only_failing=only_failing,
        failing=outbox.count_failing(db(), current_course()),
        kept_days=outbox.KEPT_FOR.days,
        moment=now(),
    )


def _delivery(delivery_id: int) -> Delivery:
    return outbox.find_delivery(db(), current_course(), delivery_id) or abort(404)


@blueprint.get("/deliveries/<int:delivery_id>")
@allow(Who.INSTRUCTOR)
def delivery(delivery_id: int) -> str:
    return render_template("integrations/delivery.html", delivery=_delivery(delivery_id), moment=now())


@blueprint.post("/deliveries/<int:delivery_id>/resend")
@allow(Who.INSTRUCTOR)
def resend(delivery_id: int) -> ResponseReturnValue:
    resending.resend(db(), _delivery(delivery_id), current_user())
    return _done(f"Delivery {delivery_id} is being sent again.", ".deliveries")


@blueprint.post("/deliveries/resend")
@allow(Who.INSTRUCTOR)
def resend_failing() -> ResponseReturnValue:
    count = resending.resend_failing(db(), current_course(), current_user())
    return _done(
        f"{count:,} {'delivery is' if count == 1 else 'deliveries are'} being sent again.", ".deliveries"
    )
