"""How the files in `d3ace23/` were made. THIS RUNS ONLY AGAINST COMMIT d3ace23.

It imports that commit's internals, so do not update it when modules move. No test imports it.
"""

# ruff: noqa: I001 (the modules below exist only in that commit)
import gzip
import json
import re
import sqlite3
import subprocess
import tempfile
import tomllib
from datetime import UTC, datetime
from pathlib import Path

import tomlkit

import grader
from grader.courses.adjustments import grant_allowance, override_grade, score_submissions
from grader.courses.assignments import save_assignment
from grader.courses.integrations.tokens import create_token
from grader.courses.integrations.webhooks import add_webhook, renew_inbound_secret
from grader.courses.mail.outbox import queue_mail
from grader.courses.people.accounts import set_password, user_for_email
from grader.courses.people.membership import enrol
from grader.courses.problems import problem_for
from grader.store.backup import restore_backup, write_backup
from grader.store.database import Database
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.store.tables.lti import LtiColumn, LtiContext, LtiPlatform
from grader.web.app import create_app
from tests.release import record
from tests.release.stored import API, BACKUP, COURSE, FOLDER, METRICS_TOKEN, PASSWORD, released_rows
from tests.support.classroom import Classroom
from tests.support.databases import scratch_postgres
from tests.support.lms_rows import add_lms_identity
from tests.support.receiver import deliver_what_is_due, receiving

ROOT = Path(grader.__file__).parent.parent
LMS = "https://lms.invalid"
DATES = {"due": "2024-03-01", "closes": "2024-03-08", "late_penalty": 10, "attempts": 3}
# By the number of a ready-made assignment: a wrong answer, or None for the model answer cut short.
WRONG = {
    "02": "in: ac, aacc, abc\nout: a, b, abbc",
    "03": "S => ( L ) => ( S , L ) => ( x , L ) => ( x , x )",
    "07": "S -> a S b b | ε",
    "19": "start: p\nfinal: r\np -0-> r\np -1-> p\nr -0-> r\nr -1-> r",
    "22": "S -> a S b | b S a | A\nA -> a A | a | c A | ε",
    "26": "E => E - E => n - E => n - n\n\nE => E - E => E - n => n - n",
    "36": "{A, B, C}",
    "40": None,
    "41": "S -> X T | c\nT -> S U\nU -> Y A\nA -> Y A X | X X\nX -> a\nY -> b",
    "49": None,
    "51": None,
    "54": "no",
}
SETTINGS = {
    "DATA": "elsewhere",
    "DATABASE_URL": "postgresql://grader@database.invalid/grader",
    "BROKER_URL": "redis://broker.invalid:6379/0",
    "SECRET_KEY": "a-made-up-secret-key",
    "PUBLIC_URL": "https://grader.invalid",
    "PROXIES": "1",
    "ALLOW_PRIVATE_URLS": "1",
    "SMTP_URL": "smtp+starttls://mail.invalid:587",
    "MAIL_FROM": "grader@school.invalid",
    "WEB_PROCESSES": "99",
    "WORKER_PROCESSES": "99",
    "TASK_SECONDS": "99",
    "TASK_MEGABYTES": "999",
    "METRICS_TOKEN": METRICS_TOKEN,
    "LOG_LEVEL": "error",
}


def march(day):
    return datetime(2024, 3, day, 12, tzinfo=UTC)


def person(room, name, role="student"):
    user = user_for_email(room.session, f"{name.lower()}@school.invalid", f"{name} Made-Up")
    set_password(room.session, user, PASSWORD)
    enrolment = enrol(room.session, room.course, user, role)
    enrolment.external_id = name.lower()
    return enrolment


def fill(room, settings, database):
    session, course, assignments = room.session, room.course, {}
    teacher = person(room, "Ida", "instructor").user
    ada, ben, cleo = (person(room, name) for name in ("Ada", "Ben", "Cleo"))
    for number, wrong in WRONG.items():
        [path] = ROOT.glob(f"assignments/{number}-*.toml")
        keys = tomllib.loads(path.read_text()) | {"feedback": "repair"} | (DATES if number == "07" else {})
        task = assignments[number] = save_assignment(
            session, course, path.stem, tomlkit.dumps(keys), teacher, publish=True
        )
        session.commit()
        model = problem_for(session, task, ben).solve().strip()
        shortened = re.sub(r"\b[AB]\b", "S", model, count=1) if number == "51" else model.rsplit("\n", 1)[0]
        room.graded(task, ada, problem_for(session, task, ada).solve(), at=march(1), key=f"api {number}")
        room.graded(task, ben, "-> ? ->", at=march(1))
        last = room.graded(task, ben, wrong or shortened, at=march(3))
    score_submissions(session, [last], 0.25, "A made-up comment on one answer.", teacher)
    grant_allowance(session, assignments["07"], cleo, due=march(5), extra_attempts=1, actor=teacher)
    room.graded(assignments["07"], cleo, "S -> a S b b | a b b // ε → made up", at=march(4))

    urls = {key: f"{LMS}/{key}" for key in ("authorization_url", "token_url", "token_audience", "keys_url")}
    names = {"name": "Made-up LMS", "vendor": "moodle", "issuer": LMS, "client_id": "made-up"}
    platform = LtiPlatform(**names, **urls, sites=[LMS], deployments=["1"])
    context = LtiContext(platform=platform, course=course, deployment_id="1", lms_id="7", title="Made up")
    session.add(LtiColumn(context=context, assignment=assignments["36"], url=f"{LMS}/item/1", path="/item/1"))
    session.flush()
    add_lms_identity(session, cleo, "made-up-subject", context)
    with receiving() as receiver:
        webhook = add_webhook(session, course, receiver.url, teacher)
        override_grade(session, assignments["41"], ben, 0.85, "A made-up reason for an override.", teacher)
        session.commit()
        deliver_what_is_due(settings, database)
    webhook.url = "https://receiver.invalid/hook"
    room.graded(assignments["36"], cleo, "{A, B, C, D, E}", at=march(4))  # its deliveries stay waiting
    room.submit(assignments["41"], cleo, "S -> c", at=march(4))  # and so does this job
    queue_mail(session, "invitation", "dan@school.invalid", course)
    renew_inbound_secret(session, course, teacher)
    token = create_token(session, course, "A made-up token", teacher)
    session.commit()
    return token


def write_json(name, sections):
    """One entry a line, so that the file can be searched."""

    def text(value):
        return json.dumps(value, ensure_ascii=False)

    def section(entries):
        if not isinstance(entries, dict):
            return text(entries)
        return "{\n" + ",\n".join(f"  {text(key)}: {text(one)}" for key, one in entries.items()) + "\n }"

    body = ",\n".join(f" {text(title)}: {section(entries)}" for title, entries in sections.items())
    (FOLDER / name).write_text("{\n" + body + "\n}\n")


def write_dumps(settings):
    dumps = {"sqlite": "\n".join(sqlite3.connect(settings.data / "grader.sqlite3").iterdump())}
    with scratch_postgres() as url:
        restore_backup(Database(Settings(database_url=url)), BACKUP)
        dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-acl", url], text=True)
    # Lines that only psql, or only a recent server, understands.
    dumps["postgresql"] = re.sub(r"(?m)^(\\(un)?restrict |SET transaction_timeout).*\n", "", dump)
    for backend, dump in dumps.items():
        (FOLDER / f"{backend}.sql.gz").write_bytes(gzip.compress(dump.encode(), mtime=0))


def finding_codes():
    tables = (ROOT / "docs/feedback.md").read_text().split("## Findings on")[1].split("### Repairs")[0]
    codes = {c for cell in re.findall(r"(?m)^\| ([^|]+)", tables) for c in re.findall("`(.+?)`", cell)}
    for path in ROOT.glob("grader/exercises/**/*.py"):
        for pair in re.findall(r'\bcode="([a-z-]+)"(?: if .* else "([a-z-]+)")?', path.read_text()):
            codes.update(filter(None, pair))
    return sorted(codes)


def main(folder):
    settings = Settings(data=folder, allow_private_urls=True, metrics_token=METRICS_TOKEN)
    database = open_database(settings)
    app = create_app(settings)
    with database.session() as session:
        token = fill(Classroom(session, COURSE), settings, database)
    write_backup(database, BACKUP)
    write_dumps(settings)

    rows, client, bearer = released_rows(), app.test_client(), {"Authorization": f"Bearer {token}"}
    paths = [f"{API}/assignments", f"{API}/submissions"]
    paths += [
        f"/api/v1/submissions/{row['id']}{end}" for row in rows["submissions"] for end in ("", "/feedback")
    ]
    replies = {path: client.get(path, headers=bearer).json for path in paths}
    personal = f"{API}/assignments/49-your-own-conversion/task"
    tasks = {who: client.post(personal, headers=bearer, json={"student": who}).json for who in ("ada", "ben")}
    write_json("facts.json", {"made-up token": token, "replies": replies, "personal tasks": tasks})
    (FOLDER / "gradebook.csv").write_bytes(client.get(f"{API}/gradebook.csv", headers=bearer).data)

    assert {f"GRADER_{name}" for name in SETTINGS} == set(settings.as_environment())
    document = client.get("/api/v1/openapi.json").json
    figures = client.get("/metrics", headers={"Authorization": f"Bearer {METRICS_TOKEN}"}).text
    sections = {
        "commands": record.commands(),
        "settings": {f"GRADER_{name}": value for name, value in SETTINGS.items()},
        "routes": record.routes(app),
        "api": record.api_fields(document),
        "webhooks": record.webhook_events(document),
        "assignment keys": record.assignment_keys(row["source"] for row in rows["assignments"]),
        "report": record.report_fields(),
        "finding codes": finding_codes(),
        "metrics": record.metrics(figures),
        "python": record.python_api(),
    }
    write_json("record.json", sections)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
