"""Run by Alembic, on the connection that `grader.store.schema` hands it."""

from alembic import context
from sqlalchemy import TypeDecorator

from grader.store.tables.base import Table


def render_plain_type(kind, item, _context):
    """A migration must not import the product's column types: they may change after it is written."""
    if kind == "type" and isinstance(item, TypeDecorator):
        return f"sa.{item.impl_instance!r}"
    return False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Table.metadata,
    render_as_batch=True,
    render_item=render_plain_type,
)
with context.begin_transaction():
    context.run_migrations()
