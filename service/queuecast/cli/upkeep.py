"""Commands that work on the database itself."""

import typer

from queuecast.cli.options import DataDir, settings_for

PANEL = "Looking after it"

commands = typer.Typer()


@commands.command(rich_help_panel=PANEL)
def migrate(data_dir: DataDir = None) -> None:
    """Create the database's tables, or bring them up to this release."""
    from queuecast.store.schema import latest_revision, open_database

    open_database(settings_for("migrate", data_dir=data_dir), upgrade=True).close()
    print(f"The database has schema {latest_revision()}.")


@commands.command(rich_help_panel=PANEL)
def openapi() -> None:
    """Print the OpenAPI document."""
    from queuecast.api.app import describe_api
    from queuecast.api.openapi import as_yaml

    print(as_yaml(describe_api().openapi()), end="")
