"""Which enrolments an account opens: its own, and any that its own was merged into."""

from collections.abc import Collection

from sqlalchemy import ColumnElement, Select, select, union_all

from grader.store.tables.merges import OtherAccount
from grader.store.tables.people import Enrolment


def opened_by(user_id: int | ColumnElement[int]) -> ColumnElement[bool]:
    """The condition that the account opens an enrolment. An administrator's visit is no place in a course."""
    merged = select(OtherAccount.enrolment_id).where(OtherAccount.user_id == user_id)
    own = select(Enrolment.id).where(Enrolment.user_id == user_id, ~Enrolment.is_visit).correlate(None)
    return Enrolment.id.in_(union_all(own, merged))


def places_of(user_ids: Collection[int]) -> Select[int, Enrolment]:
    """A query for each account's id with each enrolment that it opens."""
    pairs = union_all(
        select(Enrolment.user_id, Enrolment.id).where(Enrolment.user_id.in_(user_ids), ~Enrolment.is_visit),
        select(OtherAccount.user_id, OtherAccount.enrolment_id).where(OtherAccount.user_id.in_(user_ids)),
    ).subquery()
    return select(pairs.c.user_id, Enrolment).join(pairs, pairs.c.id == Enrolment.id)
