"""Generated keys. They live in the database, so every machine and every backup has the same ones."""

from secrets import token_hex

from grader.store.database import Database, get_or_create
from grader.store.tables.service import Secret


def generated_secret(database: Database, name: str) -> str:
    with database.session.begin() as session:
        return get_or_create(session, Secret, {"value": token_hex(32)}, name=name).value
