"""Claiming rows of waiting work, so that only one process does each.

A claim is a lease: it writes a time into the row, and nobody else takes the row before that time. If the
process dies, the lease runs out and another does the work. So work is done at least once.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any, Generic

from sqlalchemy import ColumnElement, SQLColumnExpression, bindparam, or_, select, update
from sqlalchemy.orm import InstrumentedAttribute, Session

from grader.store.database import Row
from grader.store.tables.base import UtcTime

# Stands for the moment of the claim, in a condition that is built beforehand.
NOW = bindparam("now", type_=UtcTime)

LeaseColumn = InstrumentedAttribute[datetime | None]


def is_unleased(leased_until: LeaseColumn) -> ColumnElement[bool]:
    return or_(leased_until.is_(None), leased_until < NOW)


class Claimable(Generic[Row]):
    """The rows of `table` that meet `where`, which are claimed in `order`.

    A claim sets `lease_column` to the end of the lease, and `where` must keep others away until then.
    It also sets the columns in `also_set`.
    """

    def __init__(
        self,
        table: type[Row],
        lease_column: LeaseColumn,
        *,
        where: ColumnElement[bool],
        order: Sequence[SQLColumnExpression[Any]] = (),
        also_set: Mapping[InstrumentedAttribute[Any], object] | None = None,
    ) -> None:
        first = select(table.id).where(where).order_by(*order).limit(bindparam("most"))
        self._choose = first.with_for_update(skip_locked=True)
        self._lease = (
            update(table)
            .where(table.id.in_(bindparam("chosen")), where)
            .values({lease_column: bindparam("until"), **(also_set or {})})
            .returning(table)
            .execution_options(synchronize_session=False, populate_existing=True)
        )

    def claim(
        self, session: Session, at: datetime, lease: timedelta, *, most: int = 1, **parameters: object
    ) -> Sequence[Row]:
        """Lease up to `most` rows. Commit before working on them. With none waiting, nothing is written."""
        values = {"now": at, "until": at + lease, "most": most, **parameters}
        # On SQLite the select locks nothing, so another process may lease the chosen rows first.
        while chosen := session.scalars(self._choose, values).all():
            if claimed := session.scalars(self._lease, {**values, "chosen": chosen}).all():
                return claimed
        return []
