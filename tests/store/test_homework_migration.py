from alembic import command

from grader.store.database import Database
from grader.store.id_counters import last_id, set_last_id
from grader.store.schema import alembic_config, migrate, sole_transaction
from grader.store.settings import Settings
from grader.store.tables.assignments import CourseAssignment


def test_sqlite_reuses_no_deleted_assignments_id_after_copying_the_table(tmp_path):
    database = Database(Settings(data=tmp_path), pool_size=0)
    with database.engine.connect() as connection, sole_transaction(connection):
        command.upgrade(alembic_config(connection), "0004")
        set_last_id(connection, CourseAssignment.__table__, 41)
    migrate(database)
    with database.engine.connect() as connection:
        assert last_id(connection, CourseAssignment.__table__) == 41
