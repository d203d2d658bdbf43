"""InfluxDB's annotated CSV: several tables, each with its own header below its annotations."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator

import polars as pl

from queuecast.formats.common.candidates import CandidateSeries
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import whole_text
from queuecast.formats.common.named_series import read_named
from queuecast.formats.notes import UnreadableError, no_measurements
from queuecast.formats.tables.cells import read_numbers
from queuecast.formats.tables.headings import Heading, read_heading
from queuecast.formats.tables.table import ROW
from queuecast.formats.windows.time_series import Samples, TimeSeries
from queuecast.registry.imports.units import Unit

_Tags = tuple[tuple[str, str], ...]
_OWN = ("", "result", "table", "_start", "_stop", "_time", "_value", "_field")
_OF_TELEGRAF: dict[tuple[str, str], Unit] = {
    ("cpu", "usage_active"): "percent",
    ("cpu", "usage_idle"): "idle_percent",
    ("docker_container_cpu", "usage_percent"): "core_percent",
}


def detect(file: InputFile) -> bool:
    return bool(
        re.search(
            r'(?im)^"?#datatype\W|^\W*result\W+table\W.*\b_time\b', file.text.opening[:10_000]
        )
    )


def read(file: InputFile) -> list[TimeSeries]:
    file.field_names = {"time": "_time", "value": "_value"}
    rows: dict[tuple[str, _Tags], list[tuple[int, str | None, str | None]]] = defaultdict(list)
    for row, values, numeric in _records(file):
        file.rows += 1
        fields = {values.get("_field", "_value"): values["_value"]} if "_value" in values else {}
        fields |= {name: values[name] for name in numeric if name not in _OWN}  # after a pivot
        tags = tuple((k, v) for k, v in values.items() if k not in _OWN and k not in fields)
        for field, value in fields.items():
            rows[field, (*tags, ("result", values.get("result", "")))].append(
                (row, values["_time"] or None, value or None)
            )
    if not rows:
        raise no_measurements("It has no rows with _time and a number.")
    keys = {key for _, tags in rows for key, _ in tags} - {"_measurement", "cpu", "result"}
    differing = sorted(k for k in keys if len({dict(t)[k] for _, t in rows if k in dict(t)}) > 1)
    named = []
    for number, ((field, tags), own) in enumerate(rows.items(), start=1):
        frame = pl.DataFrame(
            own, {ROW: pl.UInt32, "time": pl.String, "value": pl.String}, orient="row"
        )
        column = file.column(frame, "value")
        samples = Samples(file.times(frame), read_numbers(column)[0], column.place)
        tag = dict(tags)
        has_active = ("usage_active", tags) in rows
        heading = _heading(field, tag, " ".join(tag[k] for k in differing if k in tag), has_active)
        name = " ".join(
            filter(None, [tag.get("_measurement"), field, *map(tag.get, ["cpu", *differing])])
        )
        aliases = ["_value", field, *tag.values()]
        named.append((CandidateSeries(name, number, heading, aliases), samples))
    return read_named(file, named)


def _heading(field: str, tags: dict[str, str], subject: str, has_active: bool) -> Heading:
    measurement = tags.get("_measurement", "")
    unit = _OF_TELEGRAF.get((measurement, field))
    if (
        unit
        and tags.get("cpu", "cpu-total") == "cpu-total"
        and not (has_active and "idle" in field)
    ):
        heading = Heading("utilization", unit, tags.get("container_name") or subject or "cpu")
    elif measurement in ("cpu", "docker_container_cpu"):
        heading = Heading(None, "percent", subject or field, unlike=("utilization",))
    else:
        heading = read_heading(f"{measurement} {field}".replace("_value", ""))
        heading = heading._replace(subject=subject or heading.subject)
    if tags["result"] in ("max", "min", "median", "stddev"):  # the name of the query's aggregate
        return heading._replace(metric=None, is_no_mean=True)
    return heading


def _records(file: InputFile) -> Iterator[tuple[int, dict[str, str], list[str]]]:
    """Each row's number and values, and the names of its numeric columns."""
    text = whole_text(file.text)
    reader = csv.reader(
        io.StringIO(text), delimiter=max(",;\t|", key=text[:2_000].count), skipinitialspace=True
    )
    header: list[str] = []
    notes: dict[str, list[str]] = {}
    try:
        for cells in ([cell.strip() for cell in each] for each in reader):
            row = reader.line_num
            if not any(cells) or row in file.broken.rows:
                continue
            if cells[0].startswith("#"):
                notes[cells[0].lower()] = cells
            elif "_time" in (names := [cell.lower() for cell in cells]):
                header = [
                    low if low.startswith("_") or low in _OWN else own
                    for own, low in zip(cells, names, strict=True)
                ]
            elif header and len(cells) != len(header):
                file.broken.add([row], f"Row {row} has {len(cells)} cells, not {len(header)}.")
            elif header:
                defaults = dict(zip(header[1:], notes.get("#default", [""])[1:], strict=False))
                values = {k: v or defaults.get(k, "") for k, v in zip(header, cells, strict=True)}
                kinds = dict(zip(header, notes.get("#datatype", ()), strict=False))
                if kinds.get("_value") not in ("string", "boolean"):
                    yield (
                        row,
                        values,
                        [k for k, v in kinds.items() if v in ("double", "long", "unsignedLong")],
                    )
    except csv.Error:
        raise UnreadableError(
            f"Row {reader.line_num} opens a quote that it does not close."
        ) from None
