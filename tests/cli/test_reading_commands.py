"""Commands that set nothing up never create or migrate a database, and say where they looked."""

from contextlib import nullcontext

import pytest
from alembic import command
from click.testing import CliRunner
from sqlalchemy import inspect

from grader.cli import main
from grader.monitoring.health import record_heartbeat
from grader.store.database import Database
from grader.store.schema import alembic_config, revision_of, sole_transaction
from grader.store.settings import Settings
from tests.support.databases import on_both_databases, scratch_postgres

COMMANDS = [
    "status",
    "backup copy.zip",
    "token list theory",
    "token revoke theory 1",
    "webhook list theory",
    "webhook remove theory 1",
    "admin reset-link nobody@school.invalid",
]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def invoke(settings, line):
    return CliRunner().invoke(main, line.split(), env=settings.as_environment())


@pytest.mark.parametrize("line", COMMANDS)
def test_in_the_wrong_folder_nothing_is_made_and_a_good_backup_stays(settings, tmp_path, line):
    assert invoke(settings, "backup copy.zip").exit_code == 0
    good = (tmp_path / "copy.zip").read_bytes()
    result = invoke(Settings(data=tmp_path / "wrong"), line)
    assert result.exit_code == 1
    assert f"no grader database at {tmp_path / 'wrong' / 'grader.sqlite3'}" in result.stderr
    assert not (tmp_path / "wrong").exists()
    assert (tmp_path / "copy.zip").read_bytes() == good


@on_both_databases
def test_an_empty_or_older_database_is_left_as_it_is(backend, tmp_path):
    with scratch_postgres() if backend == "postgresql" else nullcontext() as url:
        settings = Settings(data=tmp_path / "data", database_url=url)
        engine = Database(settings, pool_size=0).engine
        engine.connect().close()
        assert all("no grader database" in invoke(settings, line).stderr for line in COMMANDS)
        assert inspect(engine).get_table_names() == []

        with engine.connect() as connection, sole_transaction(connection):
            command.upgrade(alembic_config(connection), "0001")
        refused = [line for line in COMMANDS if "earlier release" in invoke(settings, line).stderr]
        assert refused == [line for line in COMMANDS if not line.startswith("backup")]
        assert (tmp_path / "copy.zip").exists()
        with engine.connect() as connection:
            assert revision_of(connection) == "0001"


@pytest.mark.parametrize("line", ["status", "backup copy.zip", "token list theory", "webhook list theory"])
def test_the_database_is_named_apart_from_the_output(settings, classroom, line):
    result, place = invoke(settings, line), str(settings.data / "grader.sqlite3")
    assert place in result.stderr
    assert place not in result.stdout


@pytest.mark.parametrize(
    ("option", "state"),
    [
        ("", "up"),
        ("--worker one", "up"),
        ("--worker a.invalid", "up"),
        ("--worker two", "down"),
        ("--worker", "down"),
    ],
)
def test_status_can_ask_about_one_worker(settings, session, option, state):
    record_heartbeat(session, "one@a.invalid")
    session.commit()
    lines = invoke(settings, f"status {option}").stdout.splitlines()
    assert lines == ["database: up", "broker: down", f"worker: {state}", "sweeper: down"]
