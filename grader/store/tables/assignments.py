"""A course's assignments, and every version that they have had."""

from datetime import datetime
from secrets import randbits

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Table, mention_of, now, part_of
from grader.store.tables.people import Course, User


class CourseAssignment(Table):
    """An assignment in a course. `source` (its TOML text), `title` and `kind` are the newest version's."""

    __tablename__ = "assignments"
    __table_args__ = (UniqueConstraint("course_id", "slug"), NEVER_REUSE_IDS)

    course_id: Mapped[int] = part_of("courses", index=False)
    slug: Mapped[str]
    position: Mapped[int]
    title: Mapped[str]
    kind: Mapped[str]
    source: Mapped[str]
    version: Mapped[int]
    # The file as it was last imported. Whatever differs from it was set in the browser.
    imported_source: Mapped[str | None] = mapped_column(deferred=True)
    published: Mapped[bool] = mapped_column(default=False)
    solution_released: Mapped[bool] = mapped_column(default=False)
    variant_seed: Mapped[int] = mapped_column(default=lambda: randbits(31))
    variants_drawn: Mapped[int] = mapped_column(default=0)

    course: Mapped[Course] = relationship()


class AssignmentVersion(Table):
    __tablename__ = "assignment_versions"
    __table_args__ = (UniqueConstraint("assignment_id", "number"),)

    assignment_id: Mapped[int] = part_of("assignments", index=False)
    number: Mapped[int]
    source: Mapped[str]
    author_id: Mapped[int | None] = mention_of("users")
    created_at: Mapped[datetime] = mapped_column(default=now)

    author: Mapped[User | None] = relationship()
