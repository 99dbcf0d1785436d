from io import BytesIO
from urllib.parse import urlencode

import pytest
from sqlalchemy import select

from grader.store.tables.base import now
from grader.store.tables.work import Submission
from tests.support.classroom import RIGHT

TASK = "/courses/theory/work/cnf"
BODY = urlencode({"answer": RIGHT}).encode()
FORM = "application/x-www-form-urlencoded"


class WatchedBody(BytesIO):
    def readinto(self, buffer):
        self.read_at = now()
        return super().readinto(buffer)


def test_an_answer_is_received_when_its_last_byte_is(classroom, client_for, session):
    classroom.assignment()
    body = WatchedBody(BODY)
    client_for(classroom.person()).post(TASK, input_stream=body, content_type=FORM)
    assert session.scalars(select(Submission.received_at)).one() >= body.read_at


@pytest.mark.parametrize("server", [{}, {"wsgi.input_terminated": True}], ids=["plain", "gunicorn"])
def test_an_answer_that_is_cut_off_on_the_way_is_not_submitted(classroom, client_for, session, server):
    classroom.assignment()
    promised = {"CONTENT_LENGTH": str(len(BODY) + 10), **server}
    reply = client_for(classroom.person()).post(
        TASK, data=BODY, content_type=FORM, environ_overrides=promised
    )
    assert reply.status_code == 400
    assert session.scalar(select(Submission.id)) is None
