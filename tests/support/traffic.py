"""A class that keeps submitting through the API, and the count of what became of its answers."""

import threading
from collections import Counter
from contextlib import contextmanager
from itertools import count
from uuid import uuid4

import requests
from sqlalchemy import select

from grader.courses.integrations.tokens import create_token
from grader.courses.integrations.webhooks import add_webhook
from grader.store.tables.integrations import Delivery
from grader.store.tables.work import Result, Submission
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.receiver import receiving
from tests.support.service import STALL_SECONDS, eventually


class Traffic:
    def __init__(self, url, session, receiver):
        self.url, self.session, self.receiver = url, session, receiver
        self.classroom = Classroom(session, f"c{uuid4().hex}")
        self.course, self.assignment = self.classroom.course, self.classroom.assignment()
        self._authorization = {"Authorization": f"Bearer {create_token(session, self.course, '', None)}"}
        add_webhook(session, self.course, receiver.url, None)
        session.commit()
        self.receipts = {}  # the verdict that each id is owed
        self.refusals = 0

    def post(self, student, answer, key=None):
        return requests.post(
            f"{self.url}/api/v1/courses/{self.course.slug}/assignments/cnf/submissions",
            json={"student": student, "answer": answer},
            headers={**self._authorization, "Idempotency-Key": key or uuid4().hex},
            timeout=STALL_SECONDS,
        )

    def send(self, student, answer, verdict):
        """Like a careful client, repeat the request under one key until there is a receipt."""
        key = uuid4().hex

        def receipt():
            try:
                reply = self.post(student, answer, key)
                assert reply.status_code in (202, 503), reply.text
                if reply.ok:
                    return int(reply.json()["id"])
            except requests.RequestException:
                pass
            self.refusals += 1
            return None

        number = eventually(receipt)
        assert number not in self.receipts
        self.receipts[number] = verdict
        return number

    @contextmanager
    def flowing(self, pause=0.15):
        """Answers arrive before, during and after the block."""
        stop, faults = threading.Event(), []

        def keep_sending():
            try:
                for n in count():
                    self.send(f"s{n % 7}", *((RIGHT, "correct") if n % 2 else (WRONG, "incorrect")))
                    if stop.wait(pause):
                        return
            except BaseException as fault:
                faults.append(fault)

        sender = threading.Thread(target=keep_sending)
        sender.start()
        try:
            self.wait_for_receipts(3)
            yield
            self.wait_for_receipts(3)
        finally:
            stop.set()
            sender.join()
            assert not faults

    def wait_for_receipts(self, more):
        wanted = len(self.receipts) + more
        eventually(lambda: len(self.receipts) >= wanted)

    def rows(self, query):
        found = self.session.execute(query).all()
        self.session.commit()
        return found

    def assert_each_graded_once(self, *, may_resend=False):
        """A killed sender cannot know what arrived, so it resends under the same id."""
        ours = Submission.course_id == self.course.id
        deliveries = select(Delivery.state).filter_by(course_id=self.course.id)
        settled = [("delivered",)] * len(self.receipts)
        eventually(lambda: self.rows(deliveries) == settled, progress=lambda: sorted(self.rows(deliveries)))

        assert dict(self.rows(select(Submission.id, Submission.verdict).where(ours))) == self.receipts
        results = self.rows(select(Result.submission_id).join(Submission).where(ours))
        assert Counter(number for (number,) in results) == Counter(
            n for n, owed in self.receipts.items() if owed
        )
        assert self.rows(deliveries) == settled
        arrived = [(message.id, int(message.event["data"]["id"])) for message in self.receiver.messages]
        distinct = set(arrived) if may_resend else arrived
        assert sorted(number for _, number in distinct) == sorted(self.receipts)


@contextmanager
def traffic_to(url, database):
    with database.session() as session, receiving() as receiver:
        yield Traffic(url, session, receiver)
