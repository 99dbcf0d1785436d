"""Hints for the database's query planner."""

from sqlalchemy import ColumnElement, Select, any_, func, text
from sqlalchemy.orm import InstrumentedAttribute, Session


def skip_compiling(session: Session) -> None:
    """Keep PostgreSQL from compiling this transaction's queries to machine code.

    It does so for any query that looks costly, and that can take a second where the query takes a tenth.
    The setting is not made on connecting, since PgBouncer would refuse it.
    """
    if session.get_bind().dialect.name == "postgresql":
        session.execute(text("SET LOCAL jit = off"))


def is_among_few(session: Session, key: InstrumentedAttribute[int], few: Select[int]) -> ColumnElement[bool]:
    """`key IN few`, written so that the rows are looked up by key, however many PostgreSQL expects."""
    if session.get_bind().dialect.name == "postgresql":
        return key == any_(func.array(few.scalar_subquery()))
    return key.in_(few)
