"""SQLite with many writers.

SQLite allows one writer at a time. The others wait in sleeps of up to 100 ms, which leaves the lock idle and
can starve a writer for half a minute. So here the threads of a process queue for a lock of their own, and
the thread at the front asks SQLite every 2 ms.
"""

import sqlite3
import threading
import time
from typing import Any, Self

from sqlalchemy import URL, Engine, create_engine, event

_WAIT_SECONDS = 30
_PAUSE_SECONDS = 0.002
_WRITES = ("INSERT", "UPDATE", "DELETE")


class _Cursor(sqlite3.Cursor):
    connection: "_Connection"

    def execute(self, statement: str, parameters: Any = (), /) -> Self:
        self.connection.begin_if_writing(statement)
        return super().execute(statement, parameters)

    def executemany(self, statement: str, parameters: Any, /) -> Self:
        self.connection.begin_if_writing(statement)
        return super().executemany(statement, parameters)


class _Connection(sqlite3.Connection):
    """A transaction begins at its first write, so reading never waits."""

    turn: threading.Lock
    _has_turn = False

    def cursor(self, factory: Any = _Cursor) -> Any:
        return super().cursor(factory)

    def begin_if_writing(self, statement: str) -> None:
        if self.in_transaction or not statement.startswith(_WRITES):
            return
        deadline = time.monotonic() + _WAIT_SECONDS
        self._has_turn = self._has_turn or self.turn.acquire(timeout=_WAIT_SECONDS)
        try:
            self.execute("PRAGMA busy_timeout = 0")
            while not self._try_to_begin(deadline):
                time.sleep(_PAUSE_SECONDS)
        finally:
            self.execute(f"PRAGMA busy_timeout = {_WAIT_SECONDS * 1000}")
            self._pass_turn_on()

    def _try_to_begin(self, deadline: float) -> bool:
        try:
            self.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                raise
        return self.in_transaction

    def _pass_turn_on(self, *, closing: bool = False) -> None:
        if self._has_turn and (closing or not self.in_transaction):
            self._has_turn = False
            self.turn.release()

    def commit(self) -> None:
        try:
            super().commit()
        finally:
            self._pass_turn_on()

    def rollback(self) -> None:
        try:
            super().rollback()
        finally:
            self._pass_turn_on()

    def close(self) -> None:
        self._pass_turn_on(closing=True)
        super().close()


def sqlite_engine(url: URL, **pool_options: Any) -> Engine:
    options = {"factory": _Connection, "isolation_level": "IMMEDIATE", "timeout": _WAIT_SECONDS}
    engine = create_engine(url, connect_args=options, hide_parameters=True, **pool_options)
    turn = threading.Lock()

    @event.listens_for(engine, "connect")
    def prepare(connection: _Connection, _record: object) -> None:
        connection.turn = turn
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")  # a receipt must outlast a power cut
        connection.execute("PRAGMA foreign_keys = ON")

    return engine
