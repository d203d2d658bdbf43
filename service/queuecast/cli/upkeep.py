"""Commands that work on the database itself. They need no running service."""

from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated

import typer

from queuecast.cli import keys
from queuecast.cli.options import DataDir, settings_for

PANEL = "Looking after it"

commands = typer.Typer()
commands.add_typer(keys.commands, name="keys", rich_help_panel=PANEL)


@commands.command(rich_help_panel=PANEL)
def migrate(data_dir: DataDir = None) -> None:
    """Create the database's tables, or bring them up to this release."""
    from queuecast.store.schema import latest_revision, open_database

    open_database(settings_for("migrate", data_dir=data_dir), upgrade=True).close()
    print(f"The database has schema {latest_revision()}.")


@commands.command(rich_help_panel=PANEL)
def backup(
    file: Annotated[Path, typer.Argument(help="The file to write.")], data_dir: DataDir = None
) -> None:
    """Copy the database to a file. The service may be running."""
    from queuecast.store.backups import back_up
    from queuecast.store.schema import existing_database

    with closing(existing_database(settings_for("backup", data_dir=data_dir))) as database:
        back_up(database, file)
    print(f"Wrote {file}.")


@commands.command(rich_help_panel=PANEL)
def restore(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A backup.")],
    data_dir: DataDir = None,
) -> None:
    """Fill a new data directory, or an empty PostgreSQL database, from a backup."""
    from queuecast.store import backups
    from queuecast.store.database import Database, database_url

    with closing(Database(database_url(settings_for("restore", data_dir=data_dir)))) as database:
        backups.restore(database, file)
    print(f"Restored {file}.")


@commands.command(rich_help_panel=PANEL)
def prune(
    older_than_days: Annotated[
        float, typer.Option(min=0, max=36_500, help="Delete jobs that ended longer ago than this.")
    ],
    history: Annotated[
        bool, typer.Option("--history", help="Delete schedules' firings and history too.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only count them.")] = False,
    data_dir: DataDir = None,
) -> None:
    """Delete old jobs. Versions, unfinished jobs and each schedule's latest result stay."""
    from queuecast.store.pruning import prune_firings, prune_jobs
    from queuecast.store.schema import open_database

    cutoff = datetime.now(UTC) - timedelta(days=older_than_days)
    with closing(open_database(settings_for("prune", data_dir=data_dir))) as database:
        counts = [f"{prune_jobs(database, cutoff, dry_run=dry_run)} jobs"]
        if history:
            counts.append(f"{prune_firings(database, cutoff, dry_run=dry_run)} firings")
    print(f"{'Would delete' if dry_run else 'Deleted'} {' and '.join(counts)}.")


@commands.command(rich_help_panel=PANEL)
def openapi() -> None:
    """Print the OpenAPI document."""
    from queuecast.api.app import describe_api
    from queuecast.api.openapi import as_yaml

    print(as_yaml(describe_api().openapi()), end="")
