"""What the commands that use the database share."""

from collections.abc import Iterator
from contextlib import contextmanager

import click
from sqlalchemy.orm import Session

from grader.cli.terminal import say
from grader.courses.errors import RefusalError
from grader.store.database import place_of
from grader.store.schema import existing_database, open_database
from grader.store.settings import ServiceError, Settings


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn the errors that are meant for a person into a message with no traceback."""
    try:
        yield
    except (ServiceError, RefusalError) as error:
        raise click.ClickException(str(error)) from error


@contextmanager
def transaction(*, sets_up: bool = False) -> Iterator[Session]:
    """A session that is committed if the block ends well. Only `sets_up` creates or migrates a database."""
    connect = open_database if sets_up else existing_database
    with plain_errors(), connect(Settings.from_environment()).session() as session:
        yield session
        session.commit()


def say_where() -> None:
    """Name the database on standard error, so that nobody reads the wrong one unawares."""
    say(f"The database is at {place_of(Settings.from_environment())}.", wrap=False, err=True)
