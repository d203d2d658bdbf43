"""The choice between a table, JSON and CSV."""

import json
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal

import typer

from queuecast.cli.client.tables import Row, picked, show_table
from queuecast.cli.client.terminal import say, show_file, show_json

Format = Annotated[
    Literal["table", "json", "csv"],
    typer.Option("--format", help="JSON and CSV keep every digit."),
]
TableOrJson = Annotated[
    Literal["table", "json"], typer.Option("--format", help="JSON is the API's reply.")
]
YamlOrJson = Annotated[
    Literal["yaml", "json"],
    typer.Option("--format", help="YAML is what push reads; JSON is the API's whole reply."),
]
Detail = Annotated[
    bool, typer.Option("--detail", help="Fuller tables, such as each class at each station.")
]
Metrics = Annotated[
    list[str] | None, typer.Option("--metric", help="Only this metric. It may be repeated.")
]
Limit = Annotated[int | None, typer.Option(min=1, help="The most rows to list.")]


def show_rows(
    rows: Sequence[Row],
    output: str,
    for_people: Callable[[Row], Row] | None = None,
    *,
    columns: Sequence[str] = (),
    if_none: str = "There are none.",
) -> None:
    """A list as a table, a JSON array or CSV. CSV has `columns` first, even without a row."""
    if output == "json":
        show_json(rows)
    elif output == "csv":
        show_csv(rows, columns)
    elif rows:
        show_table(map(for_people or _all_fields, rows), gap=False)
    if not rows:
        say(if_none)


def _all_fields(row: Row) -> Row:
    margins = {f"{field}_margin" for field in row}
    return picked(row, *(field for field in row if field not in margins))


def show_csv(rows: Sequence[Row], columns: Sequence[str] = ()) -> None:
    from queuecast.formats.csv_rows import to_csv

    flat = [{field: _flat(value) for field, value in row.items()} for row in rows]
    if fields := list(dict.fromkeys([*columns, *(field for row in flat for field in row)])):
        show_file(to_csv(fields, flat))


def _flat(value: Any) -> Any:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value
