"""Reading and setting a table's id counter, so that a restored copy reuses no deleted row's id."""

from sqlalchemy import Connection, Table, text


def last_id(connection: Connection, table: Table) -> int:
    if connection.dialect.name == "sqlite":
        query = "SELECT seq FROM sqlite_sequence WHERE name = :name"
    else:
        query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(:name, 'id'))"
    return connection.scalar(text(query), {"name": table.name}) or 0


def set_last_id(connection: Connection, table: Table, at_least: int) -> None:
    highest = connection.scalar(
        table.select().with_only_columns(table.c.id).order_by(table.c.id.desc()).limit(1)
    )
    values = {"name": table.name, "id": max(at_least, highest or 0)}
    if not values["id"]:
        return
    if connection.dialect.name == "sqlite":
        connection.execute(text("DELETE FROM sqlite_sequence WHERE name = :name"), values)
        connection.execute(text("INSERT INTO sqlite_sequence VALUES (:name, :id)"), values)
    else:
        connection.execute(text("SELECT setval(pg_get_serial_sequence(:name, 'id'), :id)"), values)
