"""Group assignments into homework"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "homeworks",
        sa.Column("id", sa.Integer(), nullable=False),
        _part_of("courses", "homeworks", "course_id"),
        sa.Column("slug", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("introduction", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("imported_source", sa.Text()),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("published", sa.Boolean(), nullable=False),
        sa.Column("solutions_released", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_homeworks")),
        sa.UniqueConstraint("course_id", "slug", name=op.f("uq_homeworks_course_id_slug")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "homework_allowances",
        sa.Column("id", sa.Integer(), nullable=False),
        _part_of("homeworks", "homework_allowances", "homework_id"),
        _part_of("enrolments", "homework_allowances", "enrolment_id"),
        sa.Column("extended_due", sa.DateTime()),
        sa.Column("extra_attempts", sa.Integer(), nullable=False),
        sa.Column("covered", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_homework_allowances")),
        sa.UniqueConstraint(
            "homework_id", "enrolment_id", name=op.f("uq_homework_allowances_homework_id_enrolment_id")
        ),
    )
    op.create_index("ix_homework_allowances_enrolment_id", "homework_allowances", ["enrolment_id"])

    # SQLite copies the table to add a foreign key, and the copy would reuse the ids of deleted rows.
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    if is_sqlite:
        op.execute("UPDATE sqlite_sequence SET name = 'earlier' WHERE name = 'assignments'")
    with op.batch_alter_table("assignments", table_kwargs={"sqlite_autoincrement": True}) as table:
        table.add_column(sa.Column("homework_id", sa.Integer()))
        table.create_foreign_key(
            op.f("fk_assignments_homework_id"), "homeworks", ["homework_id"], ["id"], ondelete="SET NULL"
        )
    if is_sqlite:
        op.execute("DELETE FROM sqlite_sequence WHERE name = 'assignments'")
        op.execute("UPDATE sqlite_sequence SET name = 'assignments' WHERE name = 'earlier'")


def _part_of(owner: str, table: str, column: str) -> sa.Column[int]:
    key = sa.ForeignKey(f"{owner}.id", name=op.f(f"fk_{table}_{column}"), ondelete="CASCADE")
    return sa.Column(column, sa.Integer(), key, nullable=False)
