"""The connection, and the few operations that SQLite and PostgreSQL spell differently.

On both, a read sees whatever is committed at that moment. Code that reads, decides and then writes
first calls `lock` on the row that stands for the decision.

Building a statement costs more than running it, so those that every submission needs are built once, as
constants with bound parameters.
"""

from collections.abc import Mapping
from functools import cache
from typing import TypeVar

from sqlalchemy import URL, Executable, create_engine, make_url, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session, sessionmaker

from grader.store.settings import ServiceError, Settings
from grader.store.sqlite import sqlite_engine
from grader.store.tables.base import Table

Row = TypeVar("Row", bound=Table)

# One for each busy thread, since a connection beyond the pool is opened anew for every use.
_POOL_SIZE = 12


class Database:
    def __init__(self, settings: Settings) -> None:
        url = _database_url(settings)
        if url.get_backend_name() == "sqlite":
            self.engine = sqlite_engine(url, _POOL_SIZE)
        else:
            self.engine = create_engine(
                url,
                connect_args={"connect_timeout": 5},
                pool_size=_POOL_SIZE,
                max_overflow=3,
                pool_pre_ping=True,
                hide_parameters=True,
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
    found = session.scalar(query) or create_unless_present(session, table, {**(defaults or {}), **unique})
    return found or session.scalars(query).one()


def create_unless_present(session: Session, table: type[Row], values: Mapping[str, object]) -> Row | None:
    """The new row, which is locked; None if a row with one of its unique keys was there first."""
    created: Row | None = session.scalar(_insertion(session.get_bind().dialect.name, table), dict(values))
    return created


@cache
def _insertion(dialect: str, table: type[Table]) -> Executable:
    insert = sqlite.insert if dialect == "sqlite" else postgresql.insert
    return insert(table).on_conflict_do_nothing().returning(table)
