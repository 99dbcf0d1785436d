"""The sizes of the large tables, without counting them at every scrape.

The sweeper counts them every few minutes, and a reader adds the rows with higher ids. So a new row shows at
once, and a deleted one after the next count.
"""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.store.database import get_or_create
from grader.store.tables.integrations import Delivery
from grader.store.tables.service import RowCount
from grader.store.tables.work import Submission


def recount_rows(session: Session) -> None:
    counts = {
        table.__tablename__: session.execute(select(func.count(), func.coalesce(func.max(table.id), 0))).one()
        for table in (Submission, Delivery)
    }
    for name, (total, last_id) in counts.items():  # after counting, as a write holds SQLite's one lock
        stored = get_or_create(session, RowCount, {"total": total, "last_id": last_id}, table_name=name)
        stored.total, stored.last_id = total, last_id


def count_rows(session: Session, table: type[Submission | Delivery]) -> int:
    stored = select(RowCount.total, RowCount.last_id).filter_by(table_name=table.__tablename__)
    total, last_id = session.execute(stored).first() or (0, 0)
    return total + session.scalars(select(func.count()).where(table.id > last_id)).one()
