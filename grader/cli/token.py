"""`grader token`."""

import click

from grader.cli.connecting import say_where, transaction
from grader.cli.course_argument import course_argument, named_course
from grader.courses.integrations.grants import is_in_force
from grader.courses.integrations.tokens import create_token, revoke_token, tokens_of
from grader.store.tables.base import LARGEST_ID


@click.group()
def token() -> None:
    """Manage a course's API tokens."""


@token.command()
@course_argument
@click.option("--label", default="", help="What the token is for.")
def create(slug: str, label: str) -> None:
    """Print a new token for COURSE. It cannot be shown again."""
    with transaction(sets_up=True) as session:
        created = create_token(session, named_course(session, slug, may_be_first=True), label, None)
    click.echo(created)


@token.command("list")
@course_argument
def list_tokens(slug: str) -> None:
    """Print each token's id, ending, last use and label."""
    with transaction() as session:
        say_where()
        for row in tokens_of(session, named_course(session, slug)):
            used = f"used {row.used_at:%Y-%m-%d}" if row.used_at else "never used"
            state = used if is_in_force(session, row) else "stopped"
            click.echo(f"{row.id}\t...{row.ending}\t{state}\t{row.label}")


@token.command()
@course_argument
@click.argument("token_id", metavar="ID", type=click.IntRange(1, LARGEST_ID))
def revoke(slug: str, token_id: int) -> None:
    """Stop a token from working, at once."""
    with transaction() as session:
        revoke_token(session, named_course(session, slug), token_id, None)
    click.echo(f"Token {token_id} is revoked.")
