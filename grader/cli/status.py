"""`grader status`."""

import socket

import click

from grader.cli.connecting import plain_errors, say_where
from grader.cli.terminal import say
from grader.monitoring.health import QueueHealth
from grader.monitoring.readiness import check_readiness
from grader.outboxes.waking import Broker
from grader.store.schema import existing_database
from grader.store.settings import Settings


@click.command()
@click.option(
    "--worker",
    is_flag=False,
    flag_value=socket.gethostname(),
    metavar="[NAME]",
    help="Count only the worker with this name or host. With no NAME, this machine's.",
)
@plain_errors()
def status(worker: str | None) -> None:
    """Say whether the database, the broker, a worker and the sweeper are up. Exit 1 if one is not."""
    settings = Settings.from_environment()
    database = existing_database(settings)
    readiness = check_readiness(database, Broker(settings, database))
    states = readiness.states(worker)
    for part, state in states.items():
        click.echo(f"{part}: {state}")
    # Details go to standard error, so that scripts find one line for each part on standard output.
    say_where()
    details = _describe(readiness.health) if readiness.health else []
    for line in filter(None, [readiness.broker_error, *details]):
        say(line, wrap=False, err=True)
    raise SystemExit(any(state != "up" for state in states.values()))


def _describe(health: QueueHealth) -> list[str]:
    seen = [("Worker", worker) for worker in health.workers]
    seen += [("Sweeper", health.sweeper)] if health.sweeper else []
    return [
        f"{part} {one.name} is {'alive' if one.is_alive else f'silent since {one.seen_at:%F %T} UTC'}."
        for part, one in seen
    ] + [
        f"The {failure.part} process of {failure.name} keeps failing to start. {failure.cause}"
        for failure in health.start_failures
    ]
