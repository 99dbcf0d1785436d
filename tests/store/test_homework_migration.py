from alembic import command
from sqlalchemy import String, column, inspect, select, table, text

from grader.store.database import Database
from grader.store.id_counters import last_id, set_last_id
from grader.store.schema import alembic_config, migrate, sole_transaction
from grader.store.settings import Settings
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.lti import LtiCell, LtiIdentity
from grader.store.tables.people import Enrolment


def test_sqlite_reuses_no_deleted_assignments_id_after_copying_the_table(tmp_path):
    database = Database(Settings(data=tmp_path), pool_size=0)
    with database.engine.connect() as connection, sole_transaction(connection):
        command.upgrade(alembic_config(connection), "0004")
        set_last_id(connection, CourseAssignment.__table__, 41)
    migrate(database)
    with database.engine.connect() as connection:
        assert last_id(connection, CourseAssignment.__table__) == 41


def test_only_canvass_unexpanded_variable_is_cleared_from_student_numbers(tmp_path):
    variable, database = "$Person.sourcedId", Database(Settings(data=tmp_path), pool_size=0)
    # A course, a student number, and whether they came from the LMS. The last has no other name in the API.
    people = [(1, variable, True), (1, "$123", True), (1, variable.lower(), True), (2, variable, False)]
    with database.engine.connect() as connection, sole_transaction(connection):
        command.upgrade(alembic_config(connection), "0006")
        for name in ("courses", "courses", "assignments", "lti_platforms", "lti_contexts", "lti_columns"):
            add_row(connection, name)
        for course, number, has_launched in people:
            user = add_row(connection, "users")
            add_row(connection, "enrolments", course_id=course, user_id=user, external_id=number)
            if has_launched:
                add_row(connection, "lti_identities", user_id=user, student_id=number)
        add_row(connection, "lti_members")
        add_row(connection, "lti_cells", queued_score=0.5)
    migrate(database)
    with database.session() as session:
        numbers = session.scalars(select(Enrolment.external_id).order_by(Enrolment.id)).all()
        assert numbers == [None, "$123", variable.lower(), variable]
        assert session.scalars(select(LtiIdentity.student_id).order_by(LtiIdentity.id)).all() == numbers[:3]
        assert session.scalars(select(LtiCell.queued_score)).all() == [0.5]  # though its column was copied


def add_row(connection, name, **values):
    """Insert a row, and return its id. Other required columns get 1, or the id if they are text."""
    number = connection.scalar(text(f"SELECT count(*) + 1 FROM {name}"))
    required = [one for one in inspect(connection).get_columns(name) if not one["nullable"]]
    row = {one["name"]: number if isinstance(one["type"], String) else 1 for one in required}
    row |= values | {"id": number}
    connection.execute(table(name, *map(column, row)).insert().values(row))
    return number
