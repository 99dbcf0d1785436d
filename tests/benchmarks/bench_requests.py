"""The costliest web requests that we can invent. None may take 1 CPU second, 200 MB or a page of 1 MB.

Each goes through the whole application, in a child process that is killed at a cap on memory and time.
The templates are compiled, and nothing else is warm. Memory is the peak of the whole process, idle size
included. Arguments pick the cases whose names hold them.
"""

import gc
import os
import pickle
import resource
import shutil
import sys
import traceback
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.web.app import create_app
from tests.benchmarks.measuring import print_head, print_row, timed
from tests.support.classroom import Classroom
from tests.support.costly_requests import CASES, COURSE

MOST_SECONDS, MOST_MEGABYTES, MOST_KILOBYTES = 1, 200, 1000
CAP_SECONDS, CAP_BYTES = 20, 1_500_000_000


def in_capped_child(work, *arguments):
    """The result of the work, or None if it crashed or met a cap."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS, CAP_SECONDS))
            resource.setrlimit(resource.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(work(*arguments), pipe)
        except Exception:
            traceback.print_exc(limit=-3)
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        result = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(result) if result else None


def set_up(app, prepare, arguments):
    """Fill the database. Returns the cookie of the visitor, and the path and form of their request."""
    with app.extensions["grader"].database.session() as session:
        room = Classroom(session)
        room.visitor = room.person("instructor")
        path, form = prepare(room, *arguments)
        return signed_in(app, room.visitor).get_cookie("grader").value, path, form


def signed_in(app, enrolment):
    client = app.test_client()
    with client.session_transaction() as cookie:
        cookie["_user_id"] = enrolment.user.session_key
    return client


def measure(app, cookie, path, form):
    client = app.test_client()
    client.set_cookie("grader", cookie)
    client.get(f"{COURSE}/practice")
    options = {"method": "POST", "data": form, "content_type": "multipart/form-data"} if form else {}
    seconds, reply = timed(lambda: client.open(path, **options))
    unit = 1 if sys.platform == "darwin" else 1024
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    return seconds, megabytes, len(reply.data) / 1000, reply.status_code


def warm_app(folder):
    settings = Settings(data=folder)
    open_database(settings).engine.dispose()
    app = create_app(settings)
    app.config.update(WTF_CSRF_ENABLED=False)
    for name in app.jinja_env.list_templates(["html"]):
        app.jinja_env.get_template(name)
    app.extensions["grader"].database.engine.dispose()
    gc.freeze()  # as the server does
    return app


def main():
    print_head("Request", "Input", "Status", "CPU", "Memory", "Reply")
    faults, costs = [], []
    with TemporaryDirectory() as scratch:
        data, empty = Path(scratch, "data"), Path(scratch, "empty")
        app = warm_app(data)
        shutil.copytree(data, empty)
        for (group, name), case in CASES.items():
            if sys.argv[1:] and not any(word in f"{group} {name}" for word in sys.argv[1:]):
                continue
            shutil.rmtree(data)
            shutil.copytree(empty, data)
            request = in_capped_child(set_up, app, *case)
            if not (measured := request and in_capped_child(measure, app, *request)):
                print_row(group, name, "stopped", "", "", "")
                faults.append(name)
                continue
            seconds, megabytes, kilobytes, status = measured
            print_row(group, name, status, f"{seconds:.2f} s", f"{megabytes:.0f} MB", f"{kilobytes:,.0f} KB")
            costs.append(measured[:3])
            if status not in (200, 303, 400) or megabytes > MOST_MEGABYTES or kilobytes > MOST_KILOBYTES:
                faults.append(name)
    seconds, megabytes, kilobytes = map(max, zip(*costs, strict=True))
    print(
        f"\nAt most {seconds:.2f} s (limit {MOST_SECONDS}), {megabytes:.0f} MB (limit {MOST_MEGABYTES}) "
        f"and {kilobytes:,.0f} KB (limit {MOST_KILOBYTES:,})."
    )
    sys.exit(f"Failed, or too large: {'; '.join(faults)}" if faults else 0)


if __name__ == "__main__":
    main()
