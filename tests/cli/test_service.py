import socket
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import psutil
import pytest
import requests

from grader.courses.coursework.assignments import assignments_of
from grader.courses.lookup import find_course
from grader.outboxes.waking import embedded_socket
from grader.store.settings import Settings
from tests.support.classroom import RIGHT, source
from tests.support.databases import on_both_databases
from tests.support.service import eventually, is_gone, post_form, run_grader, running, until_none_left

# Each of these has a meaning in a URL, a shell or Valkey's configuration.
AWKWARD = "a \"b' #?%41;é"


def only_line(run):
    assert run.returncode == 1
    (line,) = (run.stdout + run.stderr).splitlines()
    return line


@on_both_databases
def test_serve_grades_in_a_worker_and_leaves_nothing_behind(service, classroom, session):
    link = service.wait_for(r"link: (\S+)")[1]
    account = {"name": "Admin", "email": "admin@school.invalid", "password": "correct horse battery"}
    with requests.Session() as browser:
        assert browser.post(link, data=account).status_code == 400  # no CSRF token
        assert "Sign out" in post_form(browser, link, **account).text
        assert browser.get(link).status_code == 404
        demo_sign_in = post_form(browser, f"{service.url}/sign-in/demo", service.url, role="instructor")
        assert demo_sign_in.status_code == 404

    submission = classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    eventually(lambda: session.refresh(submission) or submission.verdict == "correct")

    processes = psutil.Process(service.process.pid).children(recursive=True)
    assert len(processes) >= 7  # gunicorn and Celery with two children each, and the sweeper
    assert service.stop() == 0
    assert all(map(is_gone, processes))


def test_the_parts_end_when_their_supervisor_is_killed(service):
    processes = psutil.Process(service.process.pid).children(recursive=True)
    assert len(processes) >= 4
    service.process.kill()
    eventually(lambda: all(map(is_gone, processes)))


@pytest.fixture
def short_folder():
    """Short enough to hold the broker's socket, which pytest's own folder is only at times."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        yield Path(folder).resolve()


def test_the_demo_keeps_to_its_own_folder_and_its_answers_go_through_the_worker(short_folder):
    settings = Settings(data=short_folder / AWKWARD, database_url="postgresql://127.0.0.1:1/real")
    with running(settings, "serve", "--demo", "--port", 0) as demo, requests.Session() as browser:
        page = post_form(browser, f"{demo.url}/sign-in/demo", demo.url, role="student")
        assert "Convert to Chomsky normal form" in page.text
        with closing(sqlite3.connect(settings.data / "demo" / "grader.sqlite3")) as stored:
            until_none_left(lambda: stored.execute("SELECT count(*) FROM jobs").fetchall()[0][0])
            verdicts = {verdict for (verdict,) in stored.execute("SELECT verdict FROM results")}
        assert {"correct", "incorrect"} <= verdicts
        assert "one-time link" not in demo.output
        assert (settings.data / "demo" / "broker" / "socket").is_socket()


def test_a_part_that_keeps_dying_gets_one_line_and_shows_on_the_dashboards(settings, classroom, client_for):
    obstacle = embedded_socket(settings).with_name("lock")
    obstacle.mkdir(parents=True)
    assistant = client_for(classroom.person("assistant"))
    administrator = client_for(classroom.person("instructor", admin=True))
    notice = "The broker process keeps failing to start."
    with running(settings, "sweeper") as service:
        service.wait_for(notice)
        eventually(lambda: notice in assistant.get("/courses/theory/overview/").text)
        assert str(obstacle) not in assistant.get("/courses/theory/overview/").text
        assert str(obstacle) in administrator.get("/admin/").text
        assert str(obstacle) in run_grader(settings, "status").stderr
    (line,) = [line for line in service.output.splitlines() if notice in line]
    assert line == f"{notice} IsADirectoryError: [Errno 21] Is a directory: '{obstacle}'"
    assert notice not in administrator.get("/admin/").text


def test_the_demo_refuses_any_address_but_loopback(tmp_path):
    assert "loopback only" in only_line(
        run_grader(Settings(data=tmp_path), "serve", "--demo", "--host", "0.0.0.0")
    )


def test_a_port_in_use_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        line = only_line(run_grader(Settings(data=tmp_path), "serve", "--port", port))
    assert f"port {port}: Address already in use" in line


@pytest.mark.parametrize("command", ["migrate", "worker"])
def test_an_unreachable_database_gets_one_line_without_its_password(tmp_path, command):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgresql://grader:hunter2@127.0.0.1:{deaf.getsockname()[1]}/grades"
        line = only_line(run_grader(Settings(data=tmp_path, database_url=url), command))
    assert "Cannot reach the database" in line
    assert "hunter2" not in line


def test_course_import_saves_all_files_or_none(settings, session, tmp_path):
    (tmp_path / "one.toml").write_text(source())
    (tmp_path / "two.toml").write_text(source(froms=["cnf"]))
    refused = run_grader(settings, "course", "import", "logic", tmp_path)
    where, why = refused.stderr.splitlines()
    assert (refused.returncode, refused.stdout) == (1, "")
    assert where.startswith("The database is at ")
    assert "two.toml: Unknown key 'froms'. Did you mean 'forms'?" in why
    assert find_course(session, "logic") is None

    for title in ("First title", "Second title"):
        (tmp_path / "two.toml").write_text(source(title=title))
        assert run_grader(settings, "course", "import", "logic", tmp_path).returncode == 0
    saved = assignments_of(session, find_course(session, "logic"))
    assert [(one.slug, one.version, one.published) for one in saved] == [("one", 1, True), ("two", 2, True)]
