"""The commands that run the service, whole or in parts."""

import os
import re
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress

import click
from sqlalchemy.exc import DBAPIError

from grader.cli.connecting import plain_errors
from grader.cli.running.listener import Listener
from grader.cli.running.logs import configure_logging
from grader.cli.running.supervisor import Part, supervise
from grader.courses.lifecycle.demo.seeding import seed_demo
from grader.courses.people.accounts import invite_first_administrator
from grader.monitoring.health import record_start_failures
from grader.store.database import Database
from grader.store.schema import open_database
from grader.store.settings import ServiceError, Settings

_host = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
_port = click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))


@click.command()
@click.option("--demo", is_flag=True, help="Use a made-up class in a data folder of its own.")
@_host
@_port
@plain_errors()
def serve(demo: bool, host: str, port: int) -> None:
    """Run the whole service: pages, worker, sweeper and broker."""
    settings = _settings_for_running()
    if demo:
        # One-click sign-in must never meet real data, so no other setting is taken over.
        settings = Settings(
            data=settings.data / "demo", allow_private_urls=settings.allow_private_urls, log_level="warning"
        )
    others = _background_parts(settings, ("worker", "sweeper"), _own_name())
    _run_with_pages(settings, Listener(host, port, loopback_only=demo), others, demo=demo)


@click.command()
@_host
@_port
@plain_errors()
def web(host: str, port: int) -> None:
    """Run only the pages and the API."""
    _run_with_pages(_settings_for_running(), Listener(host, port), [])


@click.command()
@click.option("--name", "label", help="What health checks and Celery call this worker, before @HOST.")
@plain_errors()
def worker(label: str | None) -> None:
    """Run only the background work: a Celery worker and a sweeper."""
    _run_without_pages("worker", ("worker", "sweeper"), _own_name(label))


@click.command()
@plain_errors()
def sweeper() -> None:
    """Run only a sweeper, for workers that were started with `celery`."""
    _run_without_pages("sweeper", ("sweeper",), _own_name())


@click.command()
@plain_errors()
def migrate() -> None:
    """Create the database's tables, or bring them up to date."""
    open_database(Settings.from_environment())
    click.echo("The database is up to date.")


def _settings_for_running() -> Settings:
    if os.name != "posix":
        raise ServiceError("The service needs Linux or macOS. On Windows, use WSL or Docker.")
    return Settings.from_environment()


def _own_name(label: str | None = None) -> str:
    """A name in Celery's form. The process id tells apart several on one machine."""
    if label is not None and not re.fullmatch(r"[\w.-]+", label):
        raise ServiceError("A worker's name has only letters, digits, dots, hyphens and underscores.")
    return f"{label or f'grader-{os.getpid()}'}@{socket.gethostname()}"


def _background_parts(settings: Settings, parts: Sequence[str], name: str) -> list[Part]:
    return [*([] if settings.broker_url else [Part("broker")]), *(Part(part, (name,)) for part in parts)]


def _run_without_pages(command: str, parts: Sequence[str], name: str) -> None:
    settings = _settings_for_running()
    open_database(settings).engine.dispose()
    click.echo(f"The {command} is starting. Ctrl-C stops it.")
    _run(_background_parts(settings, parts, name), settings, name, lambda: True)


def _run_with_pages(
    settings: Settings, listener: Listener, others: list[Part], *, demo: bool = False
) -> None:
    database = open_database(settings)
    with database.session() as session:
        if demo:
            seed_demo(session)
        token = invite_first_administrator(session)
        session.commit()
    database.engine.dispose()
    url = settings.public_url or f"http://{listener.address}"

    def announce() -> bool:
        if served := listener.is_served():
            click.echo(f"grader is running at {url} (Ctrl-C stops it)")
            if token:
                click.echo(f"Create the administrator with this one-time link: {url}/setup/{token}")
        return served

    descriptor = listener.socket.fileno()
    pages = Part("web", (str(descriptor), *(["demo"] if demo else [])), inherits=(descriptor,))
    _run([*others, pages], settings, _own_name(), announce)


def _run(parts: list[Part], settings: Settings, name: str, announce: Callable[[], bool]) -> None:
    database = Database(settings, pool_size=0)

    def report(causes: dict[str, str]) -> None:
        # The database may be the very cause. The terminal has been told in any case.
        with suppress(DBAPIError), database.session.begin() as session:
            record_start_failures(session, name, causes)

    configure_logging(settings.log_level)
    supervise(parts, settings, announce, report)
