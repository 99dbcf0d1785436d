"""The connection, and the few operations that SQLite and PostgreSQL spell differently.

On both, a read sees whatever is committed at that moment. Code that reads, decides and then writes must
first `lock` the row that the decision is about.

Building a statement costs more than running it, so those that every submission needs are built once, as
constants with bound parameters.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import URL, Executable, NullPool, create_engine, make_url, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session, sessionmaker
from sqlalchemy.sql.dml import ReturningUpdate

from grader.store.settings import ServiceError, Settings
from grader.store.sqlite import sqlite_engine
from grader.store.tables.base import Table

Row = TypeVar("Row", bound=Table)


class Database:
    """Connects on demand, and keeps up to `pool_size` connections open between transactions."""

    def __init__(self, settings: Settings, *, pool_size: int = 12) -> None:
        url = _database_url(settings)
        self.place = place_of(settings)
        if settings.database_url is None:
            settings.make_data_folder()
        if url.get_backend_name() == "sqlite":
            self.engine = sqlite_engine(url, **_pool_options(pool_size, overflow=-1))
        else:
            self.engine = create_engine(
                url,
                # No prepared statements, which PgBouncer before 1.21 loses between transactions.
                connect_args={"connect_timeout": 5, "prepare_threshold": None},
                pool_pre_ping=True,
                hide_parameters=True,
                **_pool_options(pool_size, overflow=3),
            )
        self.session = sessionmaker(self.engine, expire_on_commit=False)

    def require_reachable(self) -> None:
        try:
            self.engine.connect().close()
        except DBAPIError as error:
            cause = str(error.orig).splitlines()[0]
            raise ServiceError(f"Cannot reach the database at {self.place}: {cause}") from error


def _pool_options(size: int, overflow: int) -> dict[str, Any]:
    return {"pool_size": size, "max_overflow": overflow} if size else {"poolclass": NullPool}


def sqlite_file(settings: Settings) -> Path | None:
    """The database's file, or None if the database is PostgreSQL."""
    url = _database_url(settings)
    return Path(str(url.database)).absolute() if url.get_backend_name() == "sqlite" else None


def place_of(settings: Settings) -> str:
    """Where the database is, for a message: its file, or its URL without the password."""
    url = _database_url(settings).set(drivername="postgresql", query={})
    return str(sqlite_file(settings) or url.render_as_string(hide_password=True))


def _database_url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data / "grader.sqlite3"))
    try:
        url = make_url(settings.database_url)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database:
            return url
    except (ArgumentError, ValueError):
        pass
    raise ServiceError("GRADER_DATABASE_URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE.")


@cache
def locking(table: type[Row]) -> ReturningUpdate[Row]:
    """A statement that locks rows until the transaction ends, and loads them afresh. Add a `where` to it."""
    # SQLite has no SELECT FOR UPDATE; an update that changes nothing locks on both databases.
    touch = update(table).values(id=table.id).returning(table)
    return touch.execution_options(synchronize_session=False, populate_existing=True)


def lock(session: Session, row: Table) -> None:
    """Hold the row until the transaction ends, and reload it."""
    table = type(row)
    session.execute(locking(table).where(table.id == row.id)).close()
    session.refresh(row)  # also reloads what the row refers to, and raises if it was deleted


def get_or_create(
    session: Session, table: type[Row], defaults: Mapping[str, object] | None = None, **unique: object
) -> Row:
    """Find or insert the row with these values of a unique key. Safe when processes do so at once."""
    query = select(table).filter_by(**unique)
    found = session.scalar(query) or create_unless_present(session, table, {**(defaults or {}), **unique})
    return found or session.scalars(query).one()


def create_unless_present(session: Session, table: type[Row], values: Mapping[str, object]) -> Row | None:
    """Insert a row, which stays locked. Return None if another row has one of its unique keys."""
    created: Row | None = session.scalar(_insertion(session.get_bind().dialect.name, table), dict(values))
    return created


def create_missing(session: Session, table: type[Table], rows: Sequence[Mapping[str, object]]) -> None:
    """Insert the rows, leaving out any that has a unique key of another row."""
    if rows:
        session.execute(
            _insertion(session.get_bind().dialect.name, table), [dict(row) for row in rows]
        ).close()


@cache
def _insertion(dialect: str, table: type[Table]) -> Executable:
    insert = sqlite.insert if dialect == "sqlite" else postgresql.insert
    return insert(table).on_conflict_do_nothing().returning(table)
