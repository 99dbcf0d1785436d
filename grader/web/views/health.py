"""Checks for load balancers and monitors."""

from flask import Blueprint
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from grader.store.tables.work import Job
from grader.web.access import Who, allow
from grader.web.context import db

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
@allow(Who.ANYONE)
def alive() -> ResponseReturnValue:
    """Only the database is needed to take a submission."""
    db().execute(select(Job.id).limit(1))
    return {"status": "ok"}
