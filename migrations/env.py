"""Alembic runs this inside the transaction that `queuecast.store.schema.migrate` opened."""

from alembic import context

from queuecast.store.tables import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    render_as_batch=True,  # SQLite alters a table by copying it
)
context.run_migrations()
