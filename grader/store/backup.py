"""Backups: all data in one file, which can be restored into SQLite or PostgreSQL.

The file is a zip of `manifest.json` and a JSON Lines file for each table. The list of tables comes from the
database, not from the code, so a later release can restore an old backup as it was and then migrate it.
"""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import islice
from pathlib import Path
from tempfile import mkstemp
from typing import Any, Literal
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from alembic import command
from pydantic import BaseModel
from sqlalchemy import JSON, Connection, DateTime, MetaData, Table, select

from grader.store.database import Database
from grader.store.id_counters import last_id, set_last_id
from grader.store.schema import alembic_config, require_known, revision_of, sole_transaction
from grader.store.settings import ServiceError
from grader.store.tables.base import now

_MANIFEST = "manifest.json"
_BATCH = 500
_DAMAGE = (BadZipFile, EOFError, KeyError, NotImplementedError, ValueError, zlib.error)


class _TableCopy(BaseModel):
    rows: int
    last_id: int


class Manifest(BaseModel):
    format: Literal["grader-backup-1"]
    made_at: datetime
    revision: str
    tables: dict[str, _TableCopy]


def write_backup(database: Database, path: Path, *, force: bool = False) -> Manifest:
    """Save a snapshot while the service runs.

    It is written beside `path` and read back before it takes that name. Without `force`, it replaces nothing
    but an earlier backup of the same installation.
    """
    try:
        target = path.resolve()  # a link goes on pointing at the backup
        _require_ordinary_file(database, target)
        with _draft_beside(target) as draft:
            _write_snapshot(database, draft)
            try:
                manifest = _read_whole(draft)
            except _DAMAGE as error:
                raise ServiceError(
                    f"The new backup did not read back whole, so {path} is as it was."
                ) from error
            if not force:
                _require_replaceable(target, draft)
            draft.replace(target)
            _sync_folder(target.parent)
    except OSError as error:
        raise ServiceError(f"Cannot write {path}: {error.strerror}.") from error
    return manifest


def check_backup(path: Path) -> Manifest:
    """Read the backup to its end, and refuse one that is damaged. This needs no database."""
    with _explaining_damage(path):
        return _read_whole(path)


def restore_backup(database: Database, path: Path) -> Manifest:
    """Restore in one transaction, into a database that has no users or courses."""
    with (
        _explaining_damage(path),
        ZipFile(path) as archive,
        database.engine.connect() as connection,
        sole_transaction(connection),
    ):
        manifest = _manifest_of(archive)
        config = alembic_config(connection)
        require_known(config, manifest.revision, "The backup")
        _clear_unused(connection)
        command.upgrade(config, manifest.revision)
        for table in _tables(connection):
            _copy_in(connection, table, archive, manifest.tables[table.name])
        command.upgrade(config, "head")
    return manifest


@contextmanager
def _explaining_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise ServiceError(f"{path} is damaged or is not a grader backup. Nothing was changed.") from error
    except OSError as error:
        raise ServiceError(f"Cannot read {path}: {error.strerror}.") from error


def _manifest_of(archive: ZipFile) -> Manifest:
    return Manifest.model_validate_json(archive.read(_MANIFEST))


def _rows_of(archive: ZipFile, table: str) -> Iterator[dict[str, Any]]:
    with archive.open(f"{table}.jsonl") as lines:
        yield from map(json.loads, lines)


def _read_whole(path: Path) -> Manifest:
    """Parse and count every row. Reading a member to its end also checks its checksum."""
    with ZipFile(path) as archive:
        manifest = _manifest_of(archive)
        for table, copy in manifest.tables.items():
            if sum(1 for _ in _rows_of(archive, table)) != copy.rows:
                raise ValueError(f"{table} does not have {copy.rows} rows")
    return manifest


def _require_ordinary_file(database: Database, target: Path) -> None:
    own = database.engine.url.database if database.engine.dialect.name == "sqlite" else None
    if own and str(target) in (f"{Path(own).resolve()}{ending}" for ending in ("", "-wal", "-shm")):
        raise ServiceError(f"{target} is the database itself and not a backup, so it was left alone.")
    if target.exists() and not target.is_file():
        raise ServiceError(f"{target} is not an ordinary file, so it was left alone.")


def _require_replaceable(target: Path, draft: Path) -> None:
    if not (target.exists() and target.stat().st_size):
        return
    advice = "so it was left alone. Choose another name, or replace it with --force."
    try:
        earlier = _fingerprints(target)
    except _DAMAGE as error:
        raise ServiceError(f"{target} exists and is damaged or not a backup, {advice}") from error
    if earlier and earlier.isdisjoint(_fingerprints(draft)):
        raise ServiceError(f"{target} is a backup of another installation, {advice}")


def _fingerprints(path: Path) -> set[object]:
    """Values that two backups share only if they are of one installation. Every release has stored them."""
    with ZipFile(path) as archive:
        _manifest_of(archive)
        keys = {row["value"] for row in _rows_of(archive, "secrets")}
        # A service that was set up but never started has no keys yet.
        rows = (row for table in ("courses", "users") for row in _rows_of(archive, table))
        return keys | {(row["id"], datetime.fromisoformat(row["created_at"])) for row in rows}


@contextmanager
def _draft_beside(path: Path) -> Iterator[Path]:
    descriptor, draft = mkstemp(dir=path.parent, prefix=f".{path.name}.")  # readable by its owner only
    os.close(descriptor)
    try:
        yield Path(draft)
    finally:
        Path(draft).unlink(missing_ok=True)


def _write_snapshot(database: Database, path: Path) -> None:
    with path.open("wb") as file:
        with ZipFile(file, "w", ZIP_DEFLATED) as archive, database.engine.connect() as connection:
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
        file.flush()
        os.fsync(file.fileno())


def _sync_folder(folder: Path) -> None:
    """Make a rename outlast a power cut, where the file system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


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
