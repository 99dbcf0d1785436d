"""Importing a file again, or going back to an earlier version, keeps what was set in the browser."""

import io
import tomllib

import pytest
from click.testing import CliRunner

from grader.cli.course import course
from grader.courses.coursework.assignments import find_assignment, save_assignment
from grader.courses.coursework.authoring.sources import with_keys
from tests.support.classroom import CNF_TASK, RIGHT, source
from tests.support.forms import form_of
from tests.support.reading import COURSE, hidden_fields, read

SETTINGS = {"due": "2027-03-01", "closes": "2027-03-08", "late_penalty": 10, "attempts": 3}


@pytest.fixture
def run_import(classroom, settings, tmp_path, monkeypatch):
    monkeypatch.setenv("GRADER_DATA", str(settings.data))
    monkeypatch.delenv("GRADER_DATABASE_URL", raising=False)

    def run(**keys):
        (tmp_path / "cnf.toml").write_text(source(**keys))
        return CliRunner().invoke(course, ["import", "theory", str(tmp_path)])

    return run


def stored(classroom):
    classroom.session.expire_all()
    return find_assignment(classroom.session, classroom.course, "cnf")


def edit(classroom, **keys):
    edited = with_keys(stored(classroom).source, keys)
    save_assignment(classroom.session, classroom.course, "cnf", edited, classroom.person("instructor").user)
    classroom.session.commit()


def test_what_was_set_in_the_browser_stays_unless_the_file_states_it(classroom, run_import):
    run_import(points=5)
    edit(classroom, **SETTINGS, length=9)
    assert run_import(points=5).stdout.startswith("cnf: version 2\n")

    assert run_import(attempts=5, prompt="New.").stdout.splitlines() == [
        "cnf: version 3",
        "  Changed: points (from 5 to unset), attempts (from 3 to 5), prompt.",
        "  Kept as set in the browser: due, closes, late_penalty, length.",
    ]
    assert tomllib.loads(stored(classroom).source) == CNF_TASK | SETTINGS | {
        "attempts": 5,
        "prompt": "New.",
        "length": 9,
    }


@pytest.mark.parametrize(
    ("in_browser", "in_file"),
    [(SETTINGS, {"due": "2027-04-01"}), ({"solution": RIGHT}, {"grammar": "S -> x S | z"})],
)
def test_a_file_that_contradicts_what_is_kept_is_refused(classroom, run_import, in_browser, in_file):
    run_import()
    edit(classroom, **in_browser)
    refused = run_import(**in_file)
    assert refused.exit_code == 1
    assert "does not fit what was set in the browser" in refused.output + str(refused.exception)
    assert stored(classroom).version == 2


def test_a_date_with_an_offset_can_join_dates_without(classroom, run_import):
    run_import()
    edit(classroom, **SETTINGS)
    run_import(due="2027-03-02T12:00:00+02:00")
    keys = tomllib.loads(stored(classroom).source)
    assert (str(keys["due"]), str(keys["closes"])) == ("2027-03-02 10:00:00", "2027-03-08")


def test_an_upload_keeps_the_settings_and_lists_the_changes(classroom, client_for):
    classroom.assignment(**SETTINGS)
    client, url = client_for(classroom.person("instructor")), f"{COURSE}/manage/import"

    def upload(**typed):
        file = io.BytesIO(source(attempts=5).encode()), "cnf.toml"
        return client.post(url, data=hidden_fields(client.get(url)) | typed | {"files": file})

    assert "it differs in attempts (from 3 to 5)" in upload().text
    upload(replace="on")
    assert "cnf.toml. Changed: attempts (from 3 to 5). Kept as set" in read(client, "manage/")
    assert tomllib.loads(stored(classroom).source) == CNF_TASK | SETTINGS | {"attempts": 5}


def test_restoring_a_version_keeps_todays_terms_and_lists_the_changes(classroom, client_for):
    classroom.assignment()
    classroom.assignment(**SETTINGS, title="Renamed")
    page = client_for(classroom.person("instructor")).get(f"{COURSE}/manage/edit/cnf?restore=1")
    assert "Changed: title. Kept as set in the browser: due, closes" in page.text
    assert tomllib.loads(form_of(page)["base"]) == CNF_TASK | SETTINGS
