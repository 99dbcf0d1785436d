"""A webhook receiver on loopback, which keeps what it is sent."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from sqlalchemy import func, select

from grader.store.tables.integrations import Delivery
from grader.worker.delivery_sender import DeliverySender
from tests.support.service import STALL_SECONDS, eventually


class Message(NamedTuple):
    path: str
    headers: dict
    body: bytes

    @property
    def id(self):
        return self.headers["webhook-id"]

    @property
    def event(self):
        return json.loads(self.body)


class _Handler(BaseHTTPRequestHandler):
    def _take(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {name.lower(): value for name, value in self.headers.items()}
        self.server.messages.append(Message(self.path, headers, body))
        with suppress(OSError):  # the sender may have hung up
            self.server.respond(self)

    do_GET = do_POST = _take  # noqa: N815

    def reply(self, status=204, headers=(), body=b""):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **dict(headers)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """Answers 204, until `answer` or a `respond` function of the test's own says otherwise."""

    request_queue_size = 128

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.messages = []
        self.released = threading.Event()
        self.answer(204)

    def answer(self, status, headers=(), body=b""):
        self.respond = lambda request: request.reply(status, headers, body)

    def hang(self):
        """Keep each sender waiting until `released` is set."""
        self.respond = lambda request: self.released.wait(STALL_SECONDS) and request.reply()

    def events(self, kind):
        """The `data` of each message of this type, repeats included."""
        return [message.event["data"] for message in list(self.messages) if message.event["type"] == kind]


@contextmanager
def receiving(tls=None):
    with Receiver() as receiver:
        if tls:
            receiver.socket = tls.wrap_socket(receiver.socket, server_side=True)
        threading.Thread(target=receiver.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.released.set()
            receiver.shutdown()


def allowing_loopback(settings):
    return settings.model_copy(update={"allow_private_urls": True})


def deliver_what_is_due(settings, database):
    """Do in this process what the sweeper would."""
    sender = DeliverySender(settings, database)

    def count_tries():
        with database.session() as session:
            return session.scalar(select(func.sum(Delivery.tries)))

    eventually(lambda: sender.do_round() and sender.is_idle, progress=count_tries)
