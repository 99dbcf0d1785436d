import json
from datetime import timedelta

import pytest
from sqlalchemy import select
from standardwebhooks import Webhook

from grader.courses.integrations.webhooks import add_webhook, remove_inbound_secret, renew_inbound_secret
from grader.store.tables.base import now
from grader.store.tables.work import Result, Submission
from tests.support.api import refusal
from tests.support.classroom import RIGHT, WRONG, Classroom


@pytest.fixture
def secret(caller, session, classroom):
    secret = renew_inbound_secret(session, classroom.course, None)
    session.commit()
    return secret


def signed(secret, answer=RIGHT, *, age=0, kind="submission.created"):
    data = {"assignment": "cnf", "student": "s1", "answer": answer}
    body, moment = (
        json.dumps({"type": kind, "timestamp": str(now()), "data": data}),
        now() - timedelta(seconds=age),
    )
    headers = {
        "webhook-id": "msg_1",
        "webhook-timestamp": str(int(moment.timestamp())),
        "webhook-signature": Webhook(secret).sign("msg_1", moment, body),
    }
    return {"data": body, "headers": headers}


@pytest.fixture
def post(app):
    return lambda message, course="theory": app.test_client().post(
        f"/api/v1/courses/{course}/inbound", **message
    )


def test_a_repeat_is_graded_once(post, secret, caller, classroom, session):
    first = post(signed(secret, age=200))
    classroom.work_off_queue()
    rotating = signed(secret)
    rotating["headers"]["webhook-signature"] = "v1,AAAA " + rotating["headers"]["webhook-signature"]
    again = post(rotating)
    classroom.work_off_queue()
    assert (first.status_code, again.status_code, again.json["id"]) == (202, 202, first.json["id"])
    assert session.scalars(select(Result.verdict)).all() == ["correct"]
    assert refusal(post(signed(secret, WRONG))) == (422, "key-reused")
    assert caller.submit("s1", RIGHT, key="msg_1").json["id"] != first.json["id"]


def test_a_message_that_is_stale_altered_or_signed_by_another_is_refused(post, secret, classroom, session):
    outgoing = add_webhook(session, classroom.course, "https://hooks.invalid/", None).secret
    elsewhere = renew_inbound_secret(session, Classroom(session, "other").course, None)
    session.commit()
    good = signed(secret)
    changes = [("webhook-id", "msg_2"), ("webhook-signature", ""), ("webhook-signature", "v1,é")]
    changes += [("webhook-timestamp", value) for value in (str(int(now().timestamp()) + 9), "nan", "1e99")]
    for message in [
        *(signed(other) for other in (outgoing, elsewhere)),
        *(signed(secret, age=age) for age in (330, -330)),
        *({**good, "headers": {**good["headers"], name: value}} for name, value in changes),
        {**good, "data": good["data"].replace("s1", "s2")},
    ]:
        assert refusal(post(message)) == (401, "bad-signature")
    assert "too old" in post(signed(secret, age=330)).json["error"]["message"]
    assert refusal(post(signed(secret, kind="submission.graded"))) == (422, "invalid")
    assert session.scalar(select(Submission)) is None


def test_a_replaced_or_removed_secret_is_refused_as_for_a_course_that_does_not_exist(
    post, secret, classroom, session
):
    unknown = post(signed(secret), "unknown")
    newer = renew_inbound_secret(session, classroom.course, None)
    session.commit()
    assert (unknown.status_code, post(signed(secret)).json) == (401, unknown.json)
    remove_inbound_secret(session, classroom.course, None)
    session.commit()
    assert post(signed(newer)).json == unknown.json
