"""Checks for load balancers and monitors."""

from hmac import compare_digest

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue
from prometheus_client import CONTENT_TYPE_LATEST
from sqlalchemy import select

from grader.monitoring.health import QueueHealth, queue_health
from grader.monitoring.metrics import metrics_text
from grader.monitoring.readiness import check_readiness
from grader.store.tables.work import Job
from grader.web.access import Who, allow
from grader.web.context import db, service

blueprint = Blueprint("health", __name__)


@blueprint.app_template_global()
def service_health() -> QueueHealth:
    return queue_health(db())


@blueprint.get("/healthz")
@allow(Who.ANYONE)
def alive() -> ResponseReturnValue:
    """Answer 200 if a submission can be taken, which needs only the database."""
    db().execute(select(Job.id).limit(1))
    return {"status": "ok"}


@blueprint.get("/readyz")
@allow(Who.ANYONE)
def ready() -> ResponseReturnValue:
    parts = check_readiness(service().database, service().broker).states()
    down = [name for name, state in parts.items() if state == "down"]
    return {"down": down, "parts": parts}, 503 if down else 200


@blueprint.get("/metrics")
@allow(Who.CALLER)
def metrics() -> ResponseReturnValue:
    token = service().settings.metrics_token
    sent = request.headers.get("Authorization", "")
    if not (token and compare_digest(sent.encode(), f"Bearer {token}".encode())):
        message = "Set GRADER_METRICS_TOKEN on the server, and send it as a bearer token.\n"
        return Response(message, 401, {"WWW-Authenticate": "Bearer"}, mimetype="text/plain")
    return Response(metrics_text(db()), content_type=CONTENT_TYPE_LATEST)
