"""A roster sync and a full passback of homework totals, against the test platform as Canvas, on loopback.

The platform runs in a process of its own, so the CPU seconds are grader's alone. All people are made up.
"""

import logging
import sys
import time
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import requests
from sqlalchemy import insert, select
from werkzeug.serving import make_server

from grader.lms.lti.keys import key_set
from grader.lms.lti.upkeep import catch_up_next_column, sync_next_context
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.lti import LtiContext, LtiIdentity, LtiMember
from grader.store.tables.work import Grade
from grader.web.app import create_app
from grader.worker.delivery_sender import DeliverySender
from tests.benchmarks.measuring import print_head, print_row
from tests.support.classroom import Classroom
from tests.support.homework import make_homework
from tests.support.lms.campus import register, tool_at
from tests.support.lms.services import READ_COLUMNS, Lms

POINTS = (5, 5, 10, 10, 10, 20)  # of each homework's problems


@contextmanager
def measured(step):
    wall, cpu = time.monotonic(), time.process_time()
    yield
    print_row(step, f"{time.monotonic() - wall:.2f}", f"{time.process_time() - cpu:.2f}")


@contextmanager
def platform_process(lms):
    lms.app.get("/gradebook")(
        lambda: {column.resource_id: column.scores for _, column in lms.columns.values()}
    )
    server = make_server("127.0.0.1", 0, lms.app, threaded=True)
    lms.url = f"http://127.0.0.1:{server.port}"
    process = get_context("fork").Process(target=server.serve_forever, daemon=True)
    process.start()
    try:
        yield
    finally:
        process.terminate()
        server.server_close()


def add_grades(session, homeworks):
    """Give everyone a score on every problem. Returns the gradebook that the LMS should end up with."""
    chance, grades, expected = Random(0), [], {}
    students = session.execute(select(LtiMember.enrolment_id, LtiIdentity.subject).join(LtiIdentity)).all()
    for key, parts in homeworks.items():
        for student, subject in students:
            earned = [chance.randint(0, points) for points in POINTS]
            expected.setdefault(key, {})[subject] = sum(earned)
            grades += [
                {"assignment_id": part.id, "enrolment_id": student, "score": got / points, "attempts_used": 1}
                for part, got, points in zip(parts, earned, POINTS, strict=True)
            ]
    session.execute(insert(Grade), grades)
    session.commit()
    return expected


def send_all(sender):
    """Do rounds at the sweeper's pace. The tests' own loop polls so often that it would be measured too."""
    while (seconds := sender.do_round()) and not sender.is_idle:
        time.sleep(seconds)


def time_pages(settings, classroom):
    client = create_app(settings).test_client()
    with client.session_transaction() as cookie:
        cookie["_user_id"] = classroom.person("instructor").user.session_key
    for page in ("lms", "deliveries"):
        url = f"/courses/{classroom.course.slug}/integrations/{page}"
        client.get(url)  # compiles its templates
        with measured(f"The page integrations/{page}"):
            assert client.get(url).status_code == 200


def run(settings, database, session, students, weeks):
    classroom, lms, homeworks = Classroom(session), Lms("canvas"), {}
    course, keys = lms.course(), key_set(session)
    lms.tool, lms.fetch = tool_at("http://localhost"), lambda _url: keys
    for number in range(students):
        course.add(f"Student{number}")
    for week in range(weeks):
        parts = [classroom.assignment(f"week-{week}-{n}", points=points) for n, points in enumerate(POINTS)]
        make_homework(classroom, parts, f"week-{week}")
        homeworks[key := f"homework:week-{week}"] = parts
        lms.link(course, maximum=sum(POINTS), resource_id=key)

    def sync(**addresses):
        for name, path in addresses.items():
            setattr(context, name, f"{lms.url}/courses/{course.id}/{path}")
        context.sync_due_at = now()
        session.commit()
        with database.session() as sweeping:
            sync_next_context(sweeping, settings)
        session.refresh(context)
        assert not context.sync_error, context.sync_error

    with platform_process(lms):
        names = {"deployment_id": lms.deployment, "lms_id": course.id, "title": course.title}
        context = LtiContext(platform=register(session, settings, lms), course=classroom.course, **names)
        context.columns_scope = READ_COLUMNS
        session.add(context)
        with measured(f"First roster sync, {students:,} new students"):
            sync(roster_url="roster")
        expected = add_grades(session, homeworks)
        with measured(f"Later sync: the same roster, and {weeks} new columns"):
            sync(columns_url="columns")
        with (
            measured(f"Working out and queueing {students * weeks:,} totals"),
            database.session() as sweeping,
        ):
            while catch_up_next_column(sweeping):
                pass
        with measured("Sending them"):
            send_all(DeliverySender(settings, database))
        assert requests.get(f"{lms.url}/gradebook", timeout=60).json() == expected
    time_pages(settings, classroom)
    print("\nEvery total in the platform's gradebook is the sum of its problems' points.")


def main(students=1000, weeks=12):
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    print_head("Step, on SQLite", "Seconds", "CPU seconds")
    with TemporaryDirectory() as folder:
        settings = Settings(data=Path(folder), allow_private_urls=True)
        database = open_database(settings)
        with database.session() as session:
            run(settings, database, session, students, weeks)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
