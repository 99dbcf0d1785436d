"""Staff's marks on written answers."""

from datetime import datetime

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import Json, Table, mention_of, part_of
from grader.store.tables.people import User
from grader.store.tables.work import Submission


class RubricMark(Table):
    """The mark on one written answer. It is created blank, and the blank ones are the markers' queue.

    Only a release copies the score and comment to the submission, so until then no grade depends on them.
    Whatever changes the mark, apart from its lease, locks the student's grade first.
    """

    __tablename__ = "rubric_marks"
    __table_args__ = (UniqueConstraint("submission_id"),)

    submission_id: Mapped[int] = part_of("submissions", index=False)
    assignment_id: Mapped[int] = part_of("assignments")
    # A later answer stands in its place, so it need not be marked.
    is_replaced: Mapped[bool] = mapped_column(default=False)

    # For the id of each rubric item that the marker saw, whether they ticked it.
    ticks: Mapped[Json] = mapped_column(default=dict)
    adjustment: Mapped[float] = mapped_column(default=0)  # in the rubric's points
    comment: Mapped[str] = mapped_column(default="")
    score: Mapped[float | None]  # None while it is blank
    # False while it is blank, and once the rubric has gained an item that could add to it.
    is_complete: Mapped[bool] = mapped_column(default=False)
    is_released: Mapped[bool] = mapped_column(default=False)
    marker_id: Mapped[int | None] = mention_of("users")
    marked_at: Mapped[datetime | None]

    holder_id: Mapped[int | None] = mention_of("users")  # of the lease
    leased_until: Mapped[datetime | None]

    submission: Mapped[Submission] = relationship()
    marker: Mapped[User | None] = relationship(foreign_keys="RubricMark.marker_id")
    holder: Mapped[User | None] = relationship(foreign_keys="RubricMark.holder_id")
