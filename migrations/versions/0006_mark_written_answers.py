"""Mark written answers"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "rubric_marks",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("submission_id", sa.Integer(), nullable=False),
        sa.Column("assignment_id", sa.Integer(), nullable=False),
        sa.Column("is_replaced", sa.Boolean(), nullable=False),
        sa.Column("ticks", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("adjustment", sa.Double(), nullable=False),
        sa.Column("comment", sa.Text(), nullable=False),
        sa.Column("score", sa.Double(), nullable=True),
        sa.Column("is_complete", sa.Boolean(), nullable=False),
        sa.Column("is_released", sa.Boolean(), nullable=False),
        sa.Column("marker_id", sa.Integer(), nullable=True),
        sa.Column("marked_at", sa.DateTime(), nullable=True),
        sa.Column("holder_id", sa.Integer(), nullable=True),
        sa.Column("leased_until", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["assignment_id"],
            ["assignments.id"],
            name=op.f("fk_rubric_marks_assignment_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["holder_id"], ["users.id"], name=op.f("fk_rubric_marks_holder_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["marker_id"], ["users.id"], name=op.f("fk_rubric_marks_marker_id"), ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["submission_id"],
            ["submissions.id"],
            name=op.f("fk_rubric_marks_submission_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rubric_marks")),
        sa.UniqueConstraint("submission_id", name=op.f("uq_rubric_marks_submission_id")),
    )
    op.create_index(op.f("ix_rubric_marks_assignment_id"), "rubric_marks", ["assignment_id"])
    for table, name in (("grades", "awaits_marking"), ("submissions", "is_written")):
        op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))

    unsettled = sa.text("(status <> 'graded' OR (verdict = 'undecided' AND NOT is_written))")
    op.drop_index("ix_submissions_unsettled", "submissions")
    op.create_index(
        "ix_submissions_unsettled",
        "submissions",
        ["status"],
        sqlite_where=unsettled,
        postgresql_where=unsettled,
    )
