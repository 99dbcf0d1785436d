"""Send homework totals to an LMS"""

from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa
from alembic import op
from alembic.operations import BatchOperations

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("lti_contexts", sa.Column("bare_links", sa.JSON(none_as_null=True)))
    op.add_column("lti_members", sa.Column("launch_role", sa.Text()))
    op.add_column("lti_members", sa.Column("roster_role", sa.Text()))
    op.add_column("lti_members", _flag("is_overruled"))
    op.add_column("lti_members", _flag("is_missing"))
    op.add_column("lti_cells", _flag("is_submitted"))
    op.add_column("lti_cells", sa.Column("queued_pending", sa.Integer(), nullable=False, server_default="0"))
    with _altering("lti_columns") as table:
        table.alter_column("assignment_id", existing_type=sa.Integer(), nullable=True)
        table.add_column(sa.Column("maximum", sa.Double()))
        _add_owner(table, "lti_columns", "homework_id", "homeworks")
    with _altering("deliveries") as table:
        _add_owner(table, "deliveries", "cell_id", "lti_cells")

    op.execute("UPDATE lti_members SET launch_role = role WHERE launched_at IS NOT NULL")
    op.execute("UPDATE lti_members SET roster_role = role WHERE launched_at IS NULL")
    # Canvas sends this for everyone who has no student number.
    op.execute("UPDATE lti_identities SET student_id = NULL WHERE student_id = '$Person.sourcedId'")
    # It stays on a student whom the API made under that name, since nothing else leads to their work.
    op.execute(
        "UPDATE enrolments SET external_id = NULL WHERE external_id = '$Person.sourcedId' AND user_id IN "
        "(SELECT user_id FROM lti_identities UNION SELECT id FROM users WHERE email IS NOT NULL)"
    )


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def _add_owner(table: BatchOperations, name: str, column: str, owner: str) -> None:
    table.add_column(sa.Column(column, sa.Integer()))
    table.create_foreign_key(op.f(f"fk_{name}_{column}"), owner, [column], ["id"], ondelete="CASCADE")
    table.create_index(op.f(f"ix_{name}_{column}"), [column])


@contextmanager
def _altering(name: str) -> Iterator[BatchOperations]:
    """SQLite copies the table to alter it, and the copy would reuse the ids of deleted rows."""
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    if is_sqlite:
        op.execute(f"UPDATE sqlite_sequence SET name = 'earlier' WHERE name = '{name}'")
    with op.batch_alter_table(name, table_kwargs={"sqlite_autoincrement": True}) as table:
        yield table
    if is_sqlite:
        op.execute(f"DELETE FROM sqlite_sequence WHERE name = '{name}'")
        op.execute(f"UPDATE sqlite_sequence SET name = '{name}' WHERE name = 'earlier'")
