"""What the commands that use the database share."""

from collections.abc import Iterator
from contextlib import contextmanager

import click
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.store.schema import open_database
from grader.store.settings import ServiceError, Settings


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn the errors that are meant for a person into a message with no traceback."""
    try:
        yield
    except (ServiceError, RefusalError) as error:
        raise click.ClickException(str(error)) from error


@contextmanager
def transaction() -> Iterator[Session]:
    """A session on the migrated database, committed if the block ends well."""
    with plain_errors(), open_database(Settings.from_environment()).session() as session:
        yield session
        session.commit()
