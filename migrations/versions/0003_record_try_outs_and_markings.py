"""Record try-outs and markings"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    for table in ("submissions", "results", "regrades"):
        op.add_column(table, sa.Column("marking_version", sa.Integer(), nullable=False, server_default="1"))
    for table, name in (
        ("submissions", "is_try_out"),
        ("grades", "scored_by_staff"),
        ("regrades", "drops_staff_scores"),
    ):
        op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("grades", sa.Column("extended_closes", sa.DateTime(), nullable=True))
    op.add_column("grades", sa.Column("revised_at", sa.DateTime(), nullable=True))
    op.add_column("grades", sa.Column("revised_from", sa.Double(), nullable=True))
    op.add_column("grades", sa.Column("revision_cause", sa.Text(), nullable=True))
    op.add_column("assignments", sa.Column("imported_source", sa.Text(), nullable=True))

    # Staff's answers are try-outs, unless the audit trail shows that they were a student afterwards.
    op.execute(
        """
        UPDATE submissions SET is_try_out = TRUE
        WHERE enrolment_id IN (SELECT id FROM enrolments WHERE role <> 'student')
        AND NOT EXISTS (
            SELECT 1 FROM audit_entries AS entry
            WHERE entry.course_id = submissions.course_id AND entry.enrolment_id = submissions.enrolment_id
            AND entry.action = 'person.role' AND entry.detail LIKE '% from student to %'
            AND entry.at > submissions.received_at
        )
        """
    )
    op.execute(
        """
        UPDATE grades SET scored_by_staff = TRUE
        WHERE counted_submission_id IN (SELECT id FROM submissions WHERE staff_score IS NOT NULL)
        """
    )
    # A version with no author came from `grader course import`.
    op.execute(
        """
        UPDATE assignments SET imported_source = (
            SELECT source FROM assignment_versions
            WHERE assignment_id = assignments.id AND author_id IS NULL ORDER BY number DESC LIMIT 1
        )
        """
    )
