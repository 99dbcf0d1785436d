"""What a student keeps of an enrolment that was merged into theirs."""

from sqlalchemy import Index, UniqueConstraint
from sqlalchemy.orm import Mapped, relationship

from grader.store.tables.base import Json, Table, part_of
from grader.store.tables.people import Enrolment, User


class OtherAccount(Table):
    """A further account that opens an enrolment. The accounts stay apart in every other course."""

    __tablename__ = "other_accounts"
    __table_args__ = (UniqueConstraint("course_id", "user_id"),)

    course_id: Mapped[int] = part_of("courses", index=False)
    user_id: Mapped[int] = part_of("users")
    enrolment_id: Mapped[int] = part_of("enrolments")

    user: Mapped[User] = relationship()


class OtherId(Table):
    """A further id or address by which the API can name an enrolment."""

    __tablename__ = "other_ids"
    __table_args__ = (UniqueConstraint("course_id", "value"),)

    course_id: Mapped[int] = part_of("courses", index=False)
    value: Mapped[str]
    enrolment_id: Mapped[int] = part_of("enrolments")

    enrolment: Mapped[Enrolment] = relationship()


class AnsweredVariant(Table):
    """The variant that a submission answers, where a merge has left its student with a different one."""

    __tablename__ = "answered_variants"
    __table_args__ = (Index(None, "submission_id", unique=True),)

    submission_id: Mapped[int] = part_of("submissions", index=False)
    variant: Mapped[Json]
