"""A capacity report: its gist for the terminal, and its file."""

from pathlib import Path
from typing import Annotated

import typer

from queuecast.cli.client.following import Job
from queuecast.cli.client.outcome import CommandError, UsageError
from queuecast.cli.client.service import Client
from queuecast.cli.client.tables import Row, exactly, picked, show_table
from queuecast.cli.client.terminal import say, show_list

HtmlFile = Annotated[
    Path | None,
    typer.Option("--html", metavar="FILE", dir_okay=False, help="Save a report to this file."),
]


def show_report(result: Row, detail: bool) -> None:
    if (plan := result["plan"]) and result["trust"]["level"] != "contradicted":
        is_dated, is_priced = plan["until"] is not None, plan["cost"] is not None
        show_table(
            ({"order by": row["order_by"][:10]} if is_dated else {})
            | picked(row, "station", "add", "servers")
            | ({"cost": exactly(row["cost"])} if is_priced else {})
            for row in plan["purchases"]
        )
    show_list("What to do", result["advice"])
    show_list("How far to trust it", result["trust"]["notes"])


def save_html(service: Client, job: Job, file: Path) -> None:
    if job["kind"] != "report":
        raise UsageError(f"--html: This job is a {job['kind']}, and only a report has a file.")
    content = service.request("GET", f"/v1/reports/{job['id']}/html").content
    try:
        file.write_bytes(content)
    except OSError as error:
        raise CommandError(
            f"{file}: {error.strerror}. `queuecast jobs get {job['id']} --html FILE` tries again."
        ) from None
    say(f"Saved the report as {file}.")
