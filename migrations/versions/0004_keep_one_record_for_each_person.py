"""Keep one record for each person"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    for table in ("api_tokens", "webhooks", "inbound_secrets"):
        op.add_column(table, sa.Column("grantor_id", sa.Integer()))
    op.add_column("enrolments", sa.Column("address_source", sa.Text()))
    op.add_column(
        "enrolments", sa.Column("is_visit", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    # Students who joined by code and already get answers through the API must not be split in two.
    op.execute(
        "UPDATE enrolments SET address_source = 'staff' WHERE self_joined AND id IN "
        "(SELECT enrolment_id FROM submissions WHERE request_key IS NULL OR request_key NOT LIKE 'page:%')"
    )
    _create(
        "sign_ins",
        _part_of("users", "sign_ins", "user_id"),
        sa.Column("key_hash", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.UniqueConstraint("key_hash", name=op.f("uq_sign_ins_key_hash")),
        indexed=["user_id"],
    )
    _create(
        "place_requests",
        _part_of("enrolments", "place_requests", "enrolment_id"),
        sa.Column("email", sa.Text(), nullable=False),
        _part_of("users", "place_requests", "user_id", nullable=True),
        sa.Column("password_hash", sa.Text()),
        sa.Column("code_hash", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        indexed=["enrolment_id", "user_id"],
    )
    _create(
        "other_accounts",
        _part_of("courses", "other_accounts", "course_id"),
        _part_of("users", "other_accounts", "user_id"),
        _part_of("enrolments", "other_accounts", "enrolment_id"),
        sa.UniqueConstraint("course_id", "user_id", name=op.f("uq_other_accounts_course_id_user_id")),
        indexed=["enrolment_id", "user_id"],
    )
    _create(
        "other_ids",
        _part_of("courses", "other_ids", "course_id"),
        sa.Column("value", sa.Text(), nullable=False),
        _part_of("enrolments", "other_ids", "enrolment_id"),
        sa.UniqueConstraint("course_id", "value", name=op.f("uq_other_ids_course_id_value")),
        indexed=["enrolment_id"],
    )
    _create(
        "answered_variants",
        _part_of("submissions", "answered_variants", "submission_id"),
        sa.Column("variant", sa.JSON(none_as_null=True), nullable=False),
        indexed=[],
    )
    op.create_index("ix_answered_variants_submission_id", "answered_variants", ["submission_id"], unique=True)


def _part_of(owner: str, table: str, column: str, *, nullable: bool = False) -> sa.Column[int]:
    key = sa.ForeignKey(f"{owner}.id", name=op.f(f"fk_{table}_{column}"), ondelete="CASCADE")
    return sa.Column(column, sa.Integer(), key, nullable=nullable)


def _create(table: str, *parts: sa.schema.SchemaItem, indexed: list[str]) -> None:
    key = sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{table}"))
    op.create_table(table, sa.Column("id", sa.Integer(), nullable=False), *parts, key)
    for column in indexed:
        op.create_index(f"ix_{table}_{column}", table, [column])
