"""A course's homeworks and assignments, and every version that an assignment has had."""

from datetime import datetime
from secrets import randbits

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Json, Table, mention_of, now, part_of
from grader.store.tables.people import Course, User


class Homework(Table):
    """A sheet of assignments, its parts. `source` is its TOML text, and states the terms that they share."""

    __tablename__ = "homeworks"
    __table_args__ = (UniqueConstraint("course_id", "slug"), NEVER_REUSE_IDS)

    course_id: Mapped[int] = part_of("courses", index=False)
    slug: Mapped[str]
    position: Mapped[int]
    title: Mapped[str]
    introduction: Mapped[str]
    source: Mapped[str]
    # The file as it was last imported. Whatever differs from it was set in the browser.
    imported_source: Mapped[str | None] = mapped_column(deferred=True)
    version: Mapped[int] = mapped_column(default=1)
    # Setting either sets that of every part, and it is the part's that decides what students see.
    published: Mapped[bool] = mapped_column(default=False)
    solutions_released: Mapped[bool] = mapped_column(default=False)

    course: Mapped[Course] = relationship()


class HomeworkAllowance(Table):
    """A student's extension and extra attempts on a whole homework. They are copied to each part's grade."""

    __tablename__ = "homework_allowances"
    __table_args__ = (UniqueConstraint("homework_id", "enrolment_id"),)

    homework_id: Mapped[int] = part_of("homeworks", index=False)
    enrolment_id: Mapped[int] = part_of("enrolments")
    extended_due: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    # What the student was given on single parts, by assignment id. It returns if this is taken back.
    covered: Mapped[Json] = mapped_column(default=dict)

    homework: Mapped[Homework] = relationship()


class CourseAssignment(Table):
    """An assignment in a course. `source` (its TOML text), `title` and `kind` are the newest version's."""

    __tablename__ = "assignments"
    __table_args__ = (UniqueConstraint("course_id", "slug"), NEVER_REUSE_IDS)

    course_id: Mapped[int] = part_of("courses", index=False)
    homework_id: Mapped[int | None] = mention_of("homeworks")
    slug: Mapped[str]
    position: Mapped[int]  # in the course, where the parts of a homework stand together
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
    # Joined, so that whoever reads the assignment afresh reads all of its terms afresh.
    homework: Mapped[Homework | None] = relationship(lazy="joined")


class AssignmentVersion(Table):
    __tablename__ = "assignment_versions"
    __table_args__ = (UniqueConstraint("assignment_id", "number"),)

    assignment_id: Mapped[int] = part_of("assignments", index=False)
    number: Mapped[int]
    source: Mapped[str]
    author_id: Mapped[int | None] = mention_of("users")
    created_at: Mapped[datetime] = mapped_column(default=now)

    author: Mapped[User | None] = relationship()
