"""The connection, and the few operations that SQLite and PostgreSQL spell differently.

On both, a read sees whatever is committed at that moment. Code that reads, decides and then writes
first calls `lock` on the row that stands for the decision.
"""

import sqlite3
from collections.abc import Mapping
from typing import TypeVar

from sqlalchemy import URL, create_engine, event, make_url, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session, sessionmaker

from grader.store.settings import ServiceError, Settings
from grader.store.tables.base import Table

Row = TypeVar("Row", bound=Table)

_SQLITE_WAIT_SECONDS = 30


class Database:
    def __init__(self, settings: Settings) -> None:
        url = _database_url(settings)
        if url.get_backend_name() == "sqlite":
            # The driver begins a transaction at the first write. IMMEDIATE makes that wait its turn.
            options = {"isolation_level": "IMMEDIATE", "timeout": _SQLITE_WAIT_SECONDS}
            self.engine = create_engine(url, connect_args=options, max_overflow=-1, hide_parameters=True)
            event.listen(self.engine, "connect", _prepare_sqlite)
        else:
            self.engine = create_engine(
                url, connect_args={"connect_timeout": 5}, pool_pre_ping=True, hide_parameters=True
            )
        self.session = sessionmaker(self.engine, expire_on_commit=False)

    def require_reachable(self) -> None:
        try:
            self.engine.connect().close()
        except DBAPIError as error:
            place = self.engine.url.set(query={}).render_as_string(hide_password=True)
            cause = str(error.orig).splitlines()[0]
            raise ServiceError(f"Cannot reach the database at {place}: {cause}") from error


def _database_url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.make_data_folder() / "grader.sqlite3"))
    try:
        url = make_url(settings.database_url)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database:
            return url
    except (ArgumentError, ValueError):
        pass
    raise ServiceError("GRADER_DATABASE_URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE.")


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")  # a receipt must outlast a power cut
    connection.execute("PRAGMA foreign_keys = ON")


def lock(session: Session, row: Table) -> None:
    """Hold the row until the transaction ends, and reload it."""
    table = type(row)
    # SQLite has no SELECT FOR UPDATE; an update that changes nothing locks on both databases.
    touch = update(table).where(table.id == row.id).values(id=table.id)
    session.execute(touch, execution_options={"synchronize_session": False})
    session.refresh(row)


def get_or_create(
    session: Session, table: type[Row], defaults: Mapping[str, object] | None = None, **unique: object
) -> Row:
    """The row with these values of a unique key, even when several processes create it at once."""
    query = select(table).filter_by(**unique)
    if found := session.scalar(query):
        return found
    _insert_unless_present(session, table, {**(defaults or {}), **unique})
    return session.scalars(query).one()


def lock_or_create(session: Session, table: type[Row], **unique: object) -> Row:
    """`get_or_create` and `lock` together, in one statement when the row exists."""
    touch = update(table).filter_by(**unique).values(id=table.id).returning(table)
    touch = touch.execution_options(synchronize_session=False, populate_existing=True)
    if found := session.scalar(touch):
        return found
    _insert_unless_present(session, table, unique)
    return session.scalars(touch).one()


def _insert_unless_present(session: Session, table: type[Table], values: Mapping[str, object]) -> None:
    dialect = sqlite if session.get_bind().dialect.name == "sqlite" else postgresql
    session.execute(dialect.insert(table).values(dict(values)).on_conflict_do_nothing())
