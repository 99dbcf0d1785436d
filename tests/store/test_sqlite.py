import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import URL
from sqlalchemy.exc import IntegrityError, OperationalError

from grader.store import sqlite


@pytest.fixture
def new_engine(tmp_path):
    """Each engine stands for a process."""
    engines = []

    def make():
        engines.append(sqlite.sqlite_engine(URL.create("sqlite", database=str(tmp_path / "file"))))
        return engines[-1]

    with make().begin() as connection:
        connection.exec_driver_sql("CREATE TABLE counter (value INTEGER NOT NULL)")
        connection.exec_driver_sql("INSERT INTO counter VALUES (0)")
    yield make
    for engine in engines:
        engine.dispose()


def add_one(engine):
    with engine.begin() as connection:
        value = connection.exec_driver_sql("UPDATE counter SET value = value RETURNING value").scalar()
        connection.exec_driver_sql("UPDATE counter SET value = ?", (value + 1,))
    return value


def test_writers_in_many_threads_and_processes_go_one_at_a_time(new_engine):
    with ThreadPoolExecutor(12) as pool:
        seen = pool.map(add_one, [new_engine() for _ in range(3)] * 50)
    assert sorted(seen) == list(range(150))


def test_a_writer_that_fails_or_vanishes_passes_its_turn_on(new_engine, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "_WAIT_SECONDS", 0)
    engine = new_engine()
    with closing(sqlite3.connect(tmp_path / "file")) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(OperationalError, match="locked"):
            add_one(engine)
    with pytest.raises(IntegrityError), engine.begin() as connection:
        connection.exec_driver_sql("UPDATE counter SET value = NULL")
    with engine.connect() as connection:
        connection.exec_driver_sql("UPDATE counter SET value = 7")
        connection.invalidate()
    assert add_one(engine) == 0
    with engine.connect() as connection:
        assert not connection.connection.dbapi_connection.turn.locked()
