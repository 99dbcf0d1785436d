"""Fixtures that give a test an empty database.

`database` is SQLite. Mark a test or module `on_both_databases` to run it on PostgreSQL too.
"""

import atexit
import os
import shutil
import uuid
from contextlib import ExitStack, contextmanager
from functools import cache

import psycopg
import pytest
from sqlalchemy import make_url

from grader.store.database import Database
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.store.tables.base import Table
from tests.support.servers import own_postgres, own_redis

on_both_databases = pytest.mark.parametrize("backend", ["sqlite", "postgresql"])

_until_exit = ExitStack()
atexit.register(_until_exit.close)


@cache
def postgres_url():
    return os.environ.get("TEST_POSTGRES_URL") or _until_exit.enter_context(own_postgres()).url


@cache
def redis_url():
    return os.environ.get("TEST_REDIS_URL") or _until_exit.enter_context(own_redis()).url


@contextmanager
def scratch_postgres():
    """The URL of a new database, dropped afterwards."""
    name = f"grader_test_{uuid.uuid4().hex}"
    with psycopg.connect(postgres_url(), autocommit=True, connect_timeout=5) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(postgres_url()).set(database=name).render_as_string(hide_password=False)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(scope="session")
def migrated_sqlite_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    open_database(Settings(data=folder)).engine.dispose()
    return folder


@pytest.fixture(scope="session")
def migrated_postgres():
    with scratch_postgres() as url:
        database = open_database(Settings(database_url=url))
        yield url, database
        database.engine.dispose()


@pytest.fixture
def settings(request, backend, tmp_path):
    folder = tmp_path / "data"
    if backend == "sqlite":
        shutil.copytree(request.getfixturevalue("migrated_sqlite_folder"), folder)
        return Settings(data=folder)
    url, database = request.getfixturevalue("migrated_postgres")
    with database.engine.begin() as connection:
        for table in reversed(Table.metadata.sorted_tables):
            connection.execute(table.delete())
    return Settings(data=folder, database_url=url)


@pytest.fixture
def database(settings):
    database = Database(settings)
    yield database
    database.engine.dispose()


@pytest.fixture
def session(database):
    with database.session() as session:
        yield session
