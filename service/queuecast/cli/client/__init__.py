"""Commands that call a running service through its public API."""

import typer

from queuecast.cli.client.commands import (
    fitting,
    jobs,
    models,
    plans,
    questions,
    schedules,
    workloads,
)
from queuecast.cli.client.flags import QUESTIONS, RECORDS


def add_commands(app: typer.Typer) -> None:
    """Add the client commands to the `queuecast` command."""
    app.add_typer(questions.commands)
    app.add_typer(plans.commands, name="plan", rich_help_panel=QUESTIONS)
    app.add_typer(fitting.commands)
    for name, group in (
        ("models", models.commands),
        ("workloads", workloads.commands),
        ("jobs", jobs.commands),
        ("schedules", schedules.commands),
        ("jmva", models.jmva_commands),
    ):
        app.add_typer(group, name=name, rich_help_panel=RECORDS)
