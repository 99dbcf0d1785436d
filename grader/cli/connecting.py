"""What the commands that use the database share."""

from collections.abc import Iterator
from contextlib import contextmanager

import click
from sqlalchemy.orm import Session

from grader.cli.terminal import say
from grader.courses.errors import RefusalError
from grader.store.database import place_of
from grader.store.schema import existing_database, is_set_up, open_database
from grader.store.settings import ServiceError, Settings

_NAMED = "grader.named_database"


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
    with plain_errors():
        settings = Settings.from_environment()
        if sets_up and not is_set_up(settings):
            _name_database(f"There was no database at {place_of(settings)}, so a new one is made there.")
        database = open_database(settings) if sets_up else existing_database(settings)
        say_where()
        with database.session() as session:
            yield session
            session.commit()


def say_where() -> None:
    """Name the database on standard error, so that nobody uses the wrong one unawares."""
    _name_database(f"The database is at {place_of(Settings.from_environment())}.")


def _name_database(sentence: str) -> None:
    """Say the sentence, unless this command has named the database already."""
    shared = click.get_current_context().meta
    if _NAMED not in shared:
        shared[_NAMED] = True
        say(sentence, wrap=False, err=True)
