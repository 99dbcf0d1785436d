"""The data of release d3ace23 is unchanged after an upgrade or a restore, on SQLite and on PostgreSQL."""

import csv
import io
import json
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

import pytest
from flask import Flask
from markupsafe import Markup
from sqlalchemy import MetaData, NullPool, create_engine, make_url, select

from grader.store.settings import Settings
from grader.web.app import create_app
from tests.release.installing import installation, load_dump, run, sqlite_file
from tests.release.stored import API, BACKUP, COURSE, FOLDER, PASSWORD, changes, read_json, released_rows

FACTS = read_json("facts.json")
ROWS = released_rows()
BEARER = {"Authorization": f"Bearer {FACTS['made-up token']}"}
SLUGS = {row["id"]: row["slug"] for row in ROWS["assignments"]}
STUDENTS = {row["id"]: row["external_id"] for row in ROWS["enrolments"] if row["role"] == "student"}
WAYS = ["upgrade-sqlite", "upgrade-postgresql", "restore-sqlite", "restore-postgresql"]


class Upgraded(NamedTuple):
    app: Flask
    rows: dict  # read before any request, since using a token changes its row


@contextmanager
def brought_up_to_date(way, folder):
    how, backend = way.split("-")
    with installation(backend, folder) as environment:
        if how == "upgrade":
            load_dump(environment)
            run(environment, "migrate")
        else:
            run(environment, "restore", str(BACKUP))
        rows = rows_in(environment)
        app = create_app(Settings.from_environment(environment))
        app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
        yield Upgraded(app, rows)


def rows_in(environment):
    """The tables that the release had, in the form that a backup gives them."""
    if url := environment["GRADER_DATABASE_URL"]:
        url = make_url(url).set(drivername="postgresql+psycopg")
    schema = MetaData()
    with create_engine(url or f"sqlite:///{sqlite_file(environment)}", poolclass=NullPool).connect() as db:
        schema.reflect(db)
        rows = {
            name: [dict(row) for row in db.execute(select(table).order_by(table.c.id)).mappings()]
            for name, table in schema.tables.items()
            if name in ROWS
        }
    return json.loads(json.dumps(rows, default=datetime.isoformat))


@pytest.fixture(scope="module", params=WAYS)
def upgraded(request, tmp_path_factory):
    """Shared between tests, so they only read."""
    with brought_up_to_date(request.param, tmp_path_factory.mktemp("release")) as service:
        yield service


def signed_in(app, name):
    client = app.test_client()
    reply = client.post("/sign-in", data={"email": f"{name}@school.invalid", "password": PASSWORD})
    assert reply.status_code in (302, 303)
    return client


def page(client, path):
    reply = client.get(f"/courses/{COURSE}/{path}")
    assert reply.status_code == 200, path
    return reply.text


def test_every_stored_row_is_unchanged(upgraded):
    """A table may gain rows, as when a migration writes to the audit trail."""

    def by_id(tables):
        return {name: {row["id"]: row for row in rows} for name, rows in tables.items() if ROWS[name]}

    assert changes(by_id(ROWS), by_id(upgraded.rows)) == []


def test_the_old_token_reads_the_same_scores_and_reports(upgraded):
    client = upgraded.app.test_client()
    replies = {path: client.get(path, headers=BEARER).json for path in FACTS["replies"]}
    assert changes(FACTS["replies"], replies) == []
    assert client.get(f"{API}/assignments", headers={"Authorization": "Bearer another"}).status_code == 401


def test_the_gradebook_is_unchanged(upgraded):
    def table(content):
        return list(csv.DictReader(io.StringIO(content.decode())))

    exported = upgraded.app.test_client().get(f"{API}/gradebook.csv", headers=BEARER).data
    assert changes(table((FOLDER / "gradebook.csv").read_bytes()), table(exported)) == []


def test_each_student_keeps_their_personal_problem(upgraded):
    client, path = upgraded.app.test_client(), f"{API}/assignments/49-your-own-conversion/task"
    for student, old in FACTS["personal tasks"].items():
        new = client.post(path, headers=BEARER, json={"student": student}).json
        assert changes(old["exhibits"], new["exhibits"]) == []


@pytest.mark.parametrize("upgraded", WAYS[:2], indirect=True)  # a restore gives the same rows
def test_result_pages_open_with_the_old_passwords(upgraded):
    teacher = signed_in(upgraded.app, "ida")
    students = {number: signed_in(upgraded.app, name) for number, name in STUDENTS.items()}
    titles = {row["id"]: row["title"] for row in ROWS["assignments"]}
    summaries = {row["submission_id"]: row["report_json"]["summary"] for row in ROWS["results"]}
    for sent in ROWS["submissions"]:
        path = f"{SLUGS[sent['assignment_id']]}/submissions/{sent['id']}"
        for html in (page(teacher, f"results/{path}"), page(students[sent["enrolment_id"]], f"work/{path}")):
            shown = Markup(html).striptags()
            assert titles[sent["assignment_id"]] in shown, path
            assert sent["staff_comment"] in shown, path
            if sent["verdict"] in ("correct", "incorrect"):
                assert letters(summaries[sent["id"]]) in letters(shown), path
    [overridden] = [row for row in ROWS["grades"] if row["override_comment"]]
    task = page(students[overridden["enrolment_id"]], f"work/{SLUGS[overridden['assignment_id']]}")
    assert overridden["override_comment"] in task


def letters(text):
    """Without the spaces and marks, which typesetting changes."""
    return "".join(filter(str.isalpha, text))


@pytest.mark.parametrize("way", WAYS)
def test_submitting_carries_on_where_the_release_stopped(way, tmp_path):
    old = next(row for row in ROWS["submissions"] if row["request_key"])
    path = f"{API}/assignments/{SLUGS[old['assignment_id']]}/submissions"
    body = {"student": STUDENTS[old["enrolment_id"]], "answer": old["answer"]}
    old_key = {"Idempotency-Key": old["request_key"].removeprefix("api ")}
    with brought_up_to_date(way, tmp_path) as service:
        client = service.app.test_client()
        repeated = client.post(path, headers=BEARER | old_key, json=body)
        fresh = client.post(path, headers=BEARER, json=body)
    assert (repeated.status_code, fresh.status_code) == (202, 202)
    assert repeated.json["id"] == old["id"]
    assert fresh.json["id"] > max(row["id"] for row in ROWS["submissions"])
