"""Calling the API: through Flask's test client, or over a socket."""

import threading
from contextlib import contextmanager

from werkzeug.serving import make_server

from grader.courses.integrations.tokens import create_token


class Caller:
    """Holds a token of the classroom's course. It can be shared between threads."""

    def __init__(self, app, classroom):
        self.app, self.course = app, f"/api/v1/courses/{classroom.course.slug}"
        self.token = create_token(classroom.session, classroom.course, "Tests", None)
        classroom.session.commit()

    def open(self, method, path, headers=(), **options):
        """A path with no leading slash is within the course."""
        url = path if path.startswith("/") else f"{self.course}/{path}"
        headers = {"Authorization": f"Bearer {self.token}", **dict(headers)}
        return self.app.test_client().open(url, method=method, headers=headers, **options)

    def get(self, path, **query):
        return self.open("GET", path, query_string=query)

    def submit(self, student, answer, *, slug="cnf", key=None, **more):
        body = {"student": student, "answer": answer, **more}
        headers = {} if key is None else {"Idempotency-Key": key}
        return self.open("POST", f"assignments/{slug}/submissions", headers, json=body)

    def read(self, receipt, part=""):
        return self.get(receipt.headers["Location"] + part).json


def refusal(response):
    """The status and the error's code."""
    return response.status_code, response.json["error"]["code"]


@contextmanager
def serving(app):
    """The address of the application, served from a thread. Much cheaper than `grader serve`."""
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()
