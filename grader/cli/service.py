"""The commands that run the service, whole or in parts."""

import os
from collections.abc import Callable

import click

from grader.cli.connecting import plain_errors
from grader.cli.running.listener import Listener
from grader.cli.running.logs import configure_logging
from grader.cli.running.supervisor import Part, supervise
from grader.courses.lifecycle.demo.seeding import seed_demo
from grader.courses.people.accounts import invite_first_administrator
from grader.monitoring.readiness import states_of_parts
from grader.outboxes.waking import Doorbell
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
    """Run the whole service: pages, worker and broker."""
    settings = _settings_for_running()
    if demo:
        # One-click sign-in must never meet real data, so no other setting is taken over.
        settings = Settings(
            data=settings.data / "demo", allow_private_urls=settings.allow_private_urls, log_level="warning"
        )
    _run_with_pages(settings, Listener(host, port, loopback_only=demo), _grading_parts(settings), demo=demo)


@click.command()
@_host
@_port
@plain_errors()
def web(host: str, port: int) -> None:
    """Run only the pages and the API."""
    _run_with_pages(_settings_for_running(), Listener(host, port), [])


@click.command()
@plain_errors()
def worker() -> None:
    """Run only grading and deliveries."""
    settings = _settings_for_running()
    open_database(settings).engine.dispose()
    click.echo("The worker is starting. Ctrl-C stops it.")
    _run(_grading_parts(settings), settings, lambda: True)


@click.command()
@plain_errors()
def migrate() -> None:
    """Create the database's tables, or bring them up to date."""
    open_database(Settings.from_environment())
    click.echo("The database is up to date.")


@click.command()
@plain_errors()
def status() -> None:
    """Say whether the database, the broker and a worker are up. Exit 1 if one is not."""
    settings = Settings.from_environment()
    database = open_database(settings)
    parts = states_of_parts(database, Doorbell(settings, database))
    for name, state in parts.items():
        click.echo(f"{name}: {state}")
    raise SystemExit(any(state != "up" for state in parts.values()))


def _settings_for_running() -> Settings:
    if os.name != "posix":
        raise ServiceError("The service needs Linux or macOS. On Windows, use WSL or Docker.")
    return Settings.from_environment()


def _grading_parts(settings: Settings) -> list[Part]:
    return [*([] if settings.broker_url else [Part("broker")]), Part("worker"), Part("sweeper")]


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
    _run([*others, pages], settings, announce)


def _run(parts: list[Part], settings: Settings, announce: Callable[[], bool]) -> None:
    configure_logging(settings.log_level)
    supervise(parts, settings, announce)
