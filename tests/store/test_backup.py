import json
import threading
from contextlib import contextmanager, nullcontext
from zipfile import ZipFile

import pytest
from sqlalchemy import func, select

from grader.store.backup import restore_backup, write_backup
from grader.store.database import Database
from grader.store.schema import open_database
from grader.store.secrets import generated_secret
from grader.store.settings import ServiceError, Settings
from grader.store.tables.base import Table
from grader.store.tables.work import Grade, Submission
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.databases import on_both_databases, scratch_postgres


@contextmanager
def empty_database(backend, tmp_path):
    with scratch_postgres() if backend == "postgresql" else nullcontext() as url:
        database = Database(Settings(data=tmp_path / "restored", database_url=url))
        yield database
        database.engine.dispose()


def everything_in(database):
    with database.engine.connect() as connection:
        return {
            table.name: connection.execute(select(table).order_by(table.c.id)).all()
            for table in Table.metadata.sorted_tables
        }


@pytest.fixture
def copy(classroom, database, tmp_path):
    assignment, student = classroom.assignment(), classroom.person(name="Zoë \\ 'made-up'", password=True)
    classroom.graded(assignment, student, WRONG + "// → ε\r\n")
    classroom.submit(assignment, student, RIGHT)
    generated_secret(database, "session")
    write_backup(database, tmp_path / "copy.zip")
    return tmp_path / "copy.zip"


@on_both_databases
@pytest.mark.parametrize("target", ["sqlite", "postgresql"])
def test_either_database_gets_back_the_same_data_and_keys(classroom, database, copy, target, tmp_path):
    erased = classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    classroom.session.delete(erased)
    classroom.session.commit()
    write_backup(database, copy)
    assert copy.stat().st_mode & 0o077 == 0

    with empty_database(target, tmp_path) as restored, restored.session() as session:
        restore_backup(restored, copy)
        assert everything_in(restored) == everything_in(database)
        assert session.scalar(select(func.count()).where(Grade.variant.is_not(None))) == 0
        again = Classroom(session)
        assert again.graded(again.assignment(), again.person(), RIGHT).id > erased.id
        assert set(session.scalars(select(Submission.status))) == {"graded"}


@on_both_databases
def test_a_backup_taken_amid_submissions_is_of_one_moment(classroom, database, tmp_path):
    assignment, student, done = classroom.assignment(), classroom.person(), threading.Event()

    def keep_submitting():
        while not done.wait(0.002):
            classroom.submit(assignment, student, RIGHT)

    submitter = threading.Thread(target=keep_submitting)
    submitter.start()
    try:
        copies = []
        while len({copy["submissions"].rows for copy in copies}) < 4:
            assert submitter.is_alive()
            copies.append(write_backup(database, tmp_path / "copy.zip").tables)
    finally:
        done.set()
        submitter.join()
    assert [copy["jobs"].rows for copy in copies] == [copy["submissions"].rows for copy in copies]


def test_a_service_that_was_only_started_can_be_restored_into(database, copy, tmp_path):
    started = open_database(Settings(data=tmp_path / "started"))
    generated_secret(started, "session")
    restore_backup(started, copy)
    assert everything_in(started) == everything_in(database)


def test_nothing_of_value_is_overwritten(database, copy, settings):
    before = everything_in(database)
    with pytest.raises(ServiceError, match="in use"):
        restore_backup(database, copy)
    with pytest.raises(ServiceError, match="not a backup"):
        write_backup(database, settings.data / "grader.sqlite3")
    assert everything_in(database) == before


def rewritten(path, name, change):
    with ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for member, content in members.items():
            archive.writestr(member, change(content) if member == name else content)


DAMAGE = {
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:-200]), "damaged"),
    "rows missing": (lambda path: rewritten(path, "jobs.jsonl", lambda _: b""), "damaged"),
    "newer": (
        lambda path: rewritten(
            path, "manifest.json", lambda old: json.dumps(json.loads(old) | {"revision": "9"})
        ),
        "newer release",
    ),
}


@pytest.mark.parametrize("target", ["sqlite", "postgresql"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_bad_backup_is_refused_and_leaves_the_database_ready_for_a_good_one(
    database, copy, damage, target, tmp_path
):
    spoil, complaint = DAMAGE[damage]
    spoil(copy)
    with empty_database(target, tmp_path) as restored:
        with pytest.raises(ServiceError, match=complaint):
            restore_backup(restored, copy)
        write_backup(database, tmp_path / "good.zip")
        assert restore_backup(restored, tmp_path / "good.zip").tables["submissions"].rows == 2
