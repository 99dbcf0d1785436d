"""Locks for a decision that is about no single row."""

from collections.abc import Iterable
from hashlib import blake2b

from sqlalchemy import func, select
from sqlalchemy.orm import Session


def lock_names(session: Session, names: Iterable[str]) -> None:
    """Hold these names until the transaction ends.

    The transaction must have written already: on SQLite, that alone keeps every other writer out.
    """
    if session.get_bind().dialect.name == "postgresql":
        keys = {int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), signed=True) for name in names}
        for key in sorted(keys):
            session.execute(select(func.pg_advisory_xact_lock(key)))
