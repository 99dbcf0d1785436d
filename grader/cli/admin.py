"""`grader admin`."""

import click

from grader.cli.connecting import transaction
from grader.courses.errors import RefusalError
from grader.courses.people.accounts import find_user
from grader.courses.people.recovery import link_for_anyone, path_of_link
from grader.store.settings import Settings


@click.group()
def admin() -> None:
    """Look after accounts."""


@admin.command("reset-link")
@click.argument("email")
def reset_link(email: str) -> None:
    """Print a one-time link that sets the password of the account with this EMAIL."""
    with transaction() as session:
        user = find_user(session, email)
        if user is None:
            raise RefusalError(f"No account has the address {email}.")
        path = path_of_link(link_for_anyone(session, user, None))
    site = Settings.from_environment().public_url
    if site is None:
        click.echo("GRADER_PUBLIC_URL is not set, so put the site's address in front of this:", err=True)
    click.echo(f"{site or ''}{path}")
