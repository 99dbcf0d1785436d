"""The OpenAPI document against the routes and their real replies.

For a long search, on both databases: API_FUZZ_EXAMPLES=300 pytest tests/web/api/test_openapi.py
"""

import os
import re
from collections import Counter
from contextlib import suppress
from io import BytesIO
from unittest import SkipTest

import hypothesis
import jsonschema_rs
import pytest
import schemathesis
from hypothesis.errors import Unsatisfiable
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks
from sqlalchemy import select
from standardwebhooks import Webhook
from werkzeug import Request

from grader.courses.grades.adjustments import override_grade
from grader.courses.integrations.webhooks import add_webhook, renew_inbound_secret, send_test
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from tests.support.classroom import WRONG

LONG_SEARCH = int(os.environ.get("API_FUZZ_EXAMPLES", 0))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
    checks.negative_data_rejection,
]


@pytest.fixture
def document(app):
    return app.test_client().get("/api/v1/openapi.json").json


def test_the_document_is_valid_and_lists_exactly_the_routes(app, document):
    schemathesis.openapi.from_dict(document).validate()
    served = {
        (method.lower(), re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule))
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith("/api/")
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    assert served == {(method, path) for path, methods in document["paths"].items() for method in methods}
    assert ("post", "/api/v1/courses/{course}/assignments/{slug}/submissions") in served


def test_events_match_their_schemas(document, classroom, session):
    send_test(
        session, classroom.course, add_webhook(session, classroom.course, "https://hooks.invalid/", None)
    )
    assignment, student = classroom.assignment(), classroom.person()
    classroom.graded(assignment, student, WRONG)
    override_grade(session, assignment, student, 1, "", classroom.person("instructor").user)
    events = session.scalars(select(Delivery.payload)).all()
    assert len(events) == 3
    for event in events:
        schema = document["webhooks"][event["type"]]["post"]["requestBody"]["content"]["application/json"][
            "schema"
        ]
        validator = jsonschema_rs.validator_for({**schema, "components": document["components"]})
        validator.validate(event)
        assert not validator.is_valid({**event, "data": 1})


def signing(wsgi_app, signer):
    """Signs each request, so that the search gets past the signature."""

    def sign_and_pass_on(environ, start_response):
        body, moment = Request(environ).get_data(), now()
        environ["wsgi.input"] = BytesIO(body)
        if "HTTP_WEBHOOK_TIMESTAMP" in environ:
            environ["HTTP_WEBHOOK_TIMESTAMP"] = str(int(moment.timestamp()))
        environ["HTTP_WEBHOOK_SIGNATURE"] = signer.sign(environ.get("HTTP_WEBHOOK_ID"), moment, body)
        return wsgi_app(environ, start_response)

    return sign_and_pass_on


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"] if LONG_SEARCH else ["sqlite"])
def test_generated_requests_get_documented_replies(app, caller, classroom, session):
    real = {"course": "theory", "slug": "cnf", "id": caller.submit("s1", WRONG).json["id"]}
    app.wsgi_app = signing(app.wsgi_app, Webhook(renew_inbound_secret(session, classroom.course, None)))
    classroom.work_off_queue()
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", app)
    schema.config.generation.update(with_security_parameters=False)
    statuses = Counter()

    def search(operation, mode, path):
        @hypothesis.settings(max_examples=LONG_SEARCH or 4)
        @hypothesis.given(operation.as_strategy(mode, path_parameters=path))
        def call(case):
            reply = case.call_and_validate(headers={"Authorization": f"Bearer {caller.token}"}, checks=CHECKS)
            statuses[reply.status_code] += 1

        # Some operations have no input that could be wrong.
        with suppress(Unsatisfiable, SkipTest):
            call()

    for found in schema.get_all_operations():
        operation = found.ok()
        known = {name: value for name, value in real.items() if f"{{{name}}}" in operation.path}
        for mode in schemathesis.GenerationMode:
            search(operation, mode, known)
        if LONG_SEARCH:
            search(operation, schemathesis.GenerationMode.POSITIVE, None)
    print(statuses)
    assert statuses.keys() >= {200, 202, 422}
