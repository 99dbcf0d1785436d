"""Backups: all data in one file, which can be restored into SQLite or PostgreSQL.

The file is a zip of `manifest.json` and a JSON Lines file for each table. The list of tables comes from the
database, not from the code, so a later release can restore an old backup as it was and then migrate it.
"""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import islice
from pathlib import Path
from tempfile import mkstemp
from typing import Any, Literal
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from alembic import command
from pydantic import BaseModel, ValidationError
from sqlalchemy import JSON, Connection, DateTime, MetaData, Table, select

from grader.store.database import Database
from grader.store.id_counters import last_id, set_last_id
from grader.store.schema import alembic_config, require_known, revision_of, sole_transaction
from grader.store.settings import ServiceError
from grader.store.tables.base import now

_MANIFEST = "manifest.json"
_BATCH = 500


class _TableCopy(BaseModel):
    rows: int
    last_id: int


class Manifest(BaseModel):
    format: Literal["grader-backup-1"]
    made_at: datetime
    revision: str
    tables: dict[str, _TableCopy]


def write_backup(database: Database, path: Path) -> Manifest:
    """Save a snapshot while the service runs. An earlier backup is replaced only once this one is whole."""
    if path.exists() and path.stat().st_size and not _is_backup(path):
        raise ServiceError(f"{path} exists and is not a backup, so it was left alone.")
    try:
        with _replacing(path) as archive, database.engine.connect() as connection:
            if connection.dialect.name == "sqlite":
                connection.exec_driver_sql("BEGIN")
            else:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            manifest = Manifest(
                format="grader-backup-1",
                made_at=now(),
                revision=str(revision_of(connection)),
                tables={table.name: _copy_out(connection, table, archive) for table in _tables(connection)},
            )
            archive.writestr(_MANIFEST, manifest.model_dump_json(indent=2))
    except OSError as error:
        raise ServiceError(f"Cannot write {path}: {error.strerror}.") from error
    return manifest


def restore_backup(database: Database, path: Path) -> Manifest:
    """Restore in one transaction, into a database that has no users or courses."""
    try:
        with ZipFile(path) as archive, database.engine.connect() as connection, sole_transaction(connection):
            manifest = Manifest.model_validate_json(archive.read(_MANIFEST))
            config = alembic_config(connection)
            require_known(config, manifest.revision, "The backup")
            _clear_unused(connection)
            command.upgrade(config, manifest.revision)
            for table in _tables(connection):
                _copy_in(connection, table, archive, manifest.tables[table.name])
            command.upgrade(config, "head")
    except (BadZipFile, KeyError, ValueError, zlib.error) as error:
        raise ServiceError(f"{path} is damaged or is not a grader backup. Nothing was changed.") from error
    except OSError as error:
        raise ServiceError(f"Cannot read {path}: {error.strerror}.") from error
    return manifest


def _is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            Manifest.model_validate_json(archive.read(_MANIFEST))
    except (BadZipFile, KeyError, OSError, ValidationError):
        return False
    return True


@contextmanager
def _replacing(path: Path) -> Iterator[ZipFile]:
    descriptor, draft = mkstemp(dir=path.parent, prefix=f".{path.name}.")  # readable by its owner only
    try:
        with os.fdopen(descriptor, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                yield archive
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _tables(connection: Connection) -> list[Table]:
    """List the database's tables, each after those that it refers to."""
    schema = MetaData()
    schema.reflect(connection)
    return [table for table in schema.sorted_tables if table.name != "alembic_version"]


def _clear_unused(connection: Connection) -> None:
    """Drop the tables of a service that was started but never used. Refuse any other tables."""
    tables = _tables(connection)
    if tables and revision_of(connection) is None:
        raise ServiceError("This database holds another program's tables. Restore into an empty one.")
    if any(
        connection.scalar(select(one.c.id).limit(1)) for one in tables if one.name in ("users", "courses")
    ):
        raise ServiceError(
            "This database is in use, so it was left alone. "
            "Restore into a new data folder (GRADER_DATA) or an empty database (GRADER_DATABASE_URL)."
        )
    for table in reversed(tables):
        table.drop(connection)
    connection.exec_driver_sql("DROP TABLE IF EXISTS alembic_version")


def _copy_out(connection: Connection, table: Table, archive: ZipFile) -> _TableCopy:
    count = 0
    rows = connection.execute(select(table).order_by(table.c.id), execution_options={"yield_per": _BATCH})
    with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as lines:
        for row in rows.mappings():
            lines.write(json.dumps(dict(row), default=datetime.isoformat).encode() + b"\n")
            count += 1
    return _TableCopy(rows=count, last_id=last_id(connection, table))


def _copy_in(connection: Connection, table: Table, archive: ZipFile, expected: _TableCopy) -> None:
    for column in table.columns:
        if isinstance(column.type, JSON):
            column.type.none_as_null = True
    times = [column.name for column in table.columns if isinstance(column.type, DateTime)]

    def read(line: bytes) -> dict[str, Any]:
        row: dict[str, Any] = json.loads(line)
        return row | {name: datetime.fromisoformat(row[name]) for name in times if row[name]}

    count = 0
    with archive.open(f"{table.name}.jsonl") as lines:
        while batch := [read(line) for line in islice(lines, _BATCH)]:
            connection.execute(table.insert(), batch)
            count += len(batch)
    if count != expected.rows:
        raise ValueError(f"{table.name} has {count} rows, not {expected.rows}")
    set_last_id(connection, table, expected.last_id)
