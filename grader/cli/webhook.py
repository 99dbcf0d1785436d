"""`grader webhook`."""

import click

from grader.cli.connecting import say_where, transaction
from grader.cli.course_argument import course_argument, named_course
from grader.courses.integrations.grants import is_in_force
from grader.courses.integrations.webhooks import (
    add_webhook,
    find_webhook,
    remove_webhook,
    renew_inbound_secret,
    webhooks_of,
)
from grader.lms.outgoing import OutgoingError, check_url, foreseen_refusal
from grader.store.settings import Settings
from grader.store.tables.base import LARGEST_ID


@click.group()
def webhook() -> None:
    """Manage a course's webhooks."""


@webhook.command()
@course_argument
@click.argument("url")
def add(slug: str, url: str) -> None:
    """Send COURSE's events to URL, and print the secret that signs them."""
    try:
        check_url(url)
    except OutgoingError as error:
        raise click.ClickException(str(error)) from error
    with transaction(sets_up=True) as session:
        added = add_webhook(session, named_course(session, slug, may_be_first=True), url, None)
    # Only a warning: it is the worker's settings that count, and they may differ from this shell's.
    if refusal := foreseen_refusal(url, Settings.from_environment()):
        click.echo(f"Warning: {refusal}", err=True)
    click.echo(added.secret)


@webhook.command("list")
@course_argument
def list_webhooks(slug: str) -> None:
    """Print each webhook's id, state and address."""
    with transaction() as session:
        say_where()
        for row in webhooks_of(session, named_course(session, slug)):
            click.echo(f"{row.id}\t{'on' if row.active and is_in_force(session, row) else 'off'}\t{row.url}")


@webhook.command()
@course_argument
@click.argument("webhook_id", metavar="ID", type=click.IntRange(1, LARGEST_ID))
def remove(slug: str, webhook_id: int) -> None:
    """Remove a webhook, with whatever it has not been sent yet."""
    with transaction() as session:
        found = find_webhook(session, named_course(session, slug), webhook_id)
        if found is None:
            raise click.ClickException(f"The course has no webhook {webhook_id}.")
        remove_webhook(session, found, None)
    click.echo(f"Webhook {webhook_id} is removed.")


@webhook.command()
@course_argument
def inbound(slug: str) -> None:
    """Print a new secret for submissions that arrive as webhooks. It replaces any earlier one."""
    with transaction(sets_up=True) as session:
        secret = renew_inbound_secret(session, named_course(session, slug, may_be_first=True), None)
    click.echo(secret)
