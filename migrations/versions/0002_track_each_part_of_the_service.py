"""Track each part of the service"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "leaders",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("part", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("seen_at", sa.DateTime(), nullable=False),
        sa.Column("leased_until", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_leaders")),
        sa.UniqueConstraint("part", name=op.f("uq_leaders_part")),
    )
    op.create_table(
        "start_failures",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("part", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
        sa.Column("seen_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_start_failures")),
        sa.UniqueConstraint("part", "name", name=op.f("uq_start_failures_part_name")),
    )
    op.create_table(
        "row_counts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("table_name", sa.Text(), nullable=False),
        sa.Column("last_id", sa.Integer(), nullable=False),
        sa.Column("total", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_row_counts")),
        sa.UniqueConstraint("table_name", name=op.f("uq_row_counts_table_name")),
    )
    unsettled = sa.text("(status <> 'graded' OR verdict = 'undecided')")
    op.create_index(
        "ix_submissions_unsettled",
        "submissions",
        ["status"],
        sqlite_where=unsettled,
        postgresql_where=unsettled,
    )
