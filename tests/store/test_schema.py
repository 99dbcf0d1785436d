from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from grader.store.schema import migrate
from grader.store.settings import ServiceError, Settings
from grader.store.tables.base import Table
from tests.support.databases import on_both_databases, scratch_postgres
from tests.support.service import run_grader


@on_both_databases
def test_the_migrations_build_exactly_the_tables_in_the_code(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Table.metadata) == []


@on_both_databases
def test_several_processes_can_migrate_an_empty_database_at_once(backend, tmp_path):
    with scratch_postgres() if backend == "postgresql" else nullcontext() as url:
        settings = Settings(data=tmp_path, database_url=url)
        with ThreadPoolExecutor() as pool:
            runs = list(pool.map(lambda _: run_grader(settings, "migrate"), range(3)))
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 3


def test_a_newer_releases_database_is_left_alone(database):
    with database.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(ServiceError, match="newer release"):
        migrate(database)


def test_sqlite_runs_in_wal_mode(database):
    with database.engine.connect() as connection:
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
