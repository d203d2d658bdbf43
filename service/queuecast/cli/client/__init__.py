"""Commands that call a running service through its public API."""

import typer


def add_commands(app: typer.Typer) -> None:
    """Add the client commands to the `queuecast` command."""
