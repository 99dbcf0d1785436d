"""An empty database, and the `grader` command to run on it."""

import os
import sqlite3
from contextlib import closing, contextmanager, nullcontext

import psycopg
from click.testing import CliRunner

from grader.cli import main
from tests.release.stored import METRICS_TOKEN, read_dump
from tests.support.databases import scratch_postgres


@contextmanager
def installation(backend, folder):
    """The environment variables of a service whose database has no tables yet."""
    with scratch_postgres() if backend == "postgresql" else nullcontext("") as url:
        yield {"GRADER_DATA": str(folder), "GRADER_DATABASE_URL": url, "GRADER_METRICS_TOKEN": METRICS_TOKEN}


def run(environment, *arguments):
    unset = {name: None for name in os.environ if name.startswith("GRADER_")}
    result = CliRunner().invoke(main, arguments, env=unset | environment, catch_exceptions=False)
    assert result.exit_code == 0, result.output


def sqlite_file(environment):
    return f"{environment['GRADER_DATA']}/grader.sqlite3"


def load_dump(environment):
    """Make the database as the release left it, with none of today's code."""
    if url := environment["GRADER_DATABASE_URL"]:
        with psycopg.connect(url) as connection:
            connection.execute(read_dump("postgresql"))
    else:
        with closing(sqlite3.connect(sqlite_file(environment))) as connection:
            connection.executescript(read_dump("sqlite"))
