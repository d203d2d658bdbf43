"""CloudWatch: the console's CSV, and the JSON of `get-metric-statistics` and `get-metric-data`.

A time is the start of its period.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from queuecast.formats.common.candidates import CandidateSeries
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import documents_in, is_json_with, laid_out_as
from queuecast.formats.common.named_series import read_named
from queuecast.formats.common.report_times import stamp_column
from queuecast.formats.notes import UnreadableError, listed, no_measurements
from queuecast.formats.tables.cells import read_numbers
from queuecast.formats.tables.headings import Heading, percentile_metric, read_heading, unit_named
from queuecast.formats.tables.shape import first_rows
from queuecast.formats.windows.time_series import Samples, TimeSeries
from queuecast.registry.imports.units import Metric, Unit

_METRICS: dict[str, tuple[Metric, Unit | None]] = {
    "CPUUtilization": ("utilization", "percent"),
    "cpu_usage_active": ("utilization", "percent"),
    "cpu_usage_idle": ("utilization", "idle_percent"),
    "RequestCount": ("throughput", "count"),
    "Invocations": ("throughput", "count"),
    "Count": ("throughput", "count"),
    "TargetResponseTime": ("response_time", "s"),
    "Duration": ("response_time", "ms"),
    "Latency": ("response_time", None),
}
_LATENCY_UNITS: dict[str, Unit] = {"AWS/ELB": "s", "AWS/ApiGateway": "ms"}
_STATISTIC = re.compile(r"\b(Average|Sum|Maximum|Minimum|SampleCount|p\d\d[\d.]*)\b(?: (\d+)$)?")


class _Series(NamedTuple):
    label: str
    details: str
    """What else is known of it: its namespace, dimensions, statistic and period."""
    unit: Unit | None
    samples: Samples


def detect(file: InputFile) -> bool:
    is_csv = re.search(r'(?im)^"?(Full label|StatusCode)"?\s*[,;\t]', file.text.opening[:20_000])
    return bool(is_csv) or is_json_with(file, "Datapoints", "MetricDataResults")


def read(file: InputFile) -> list[TimeSeries]:
    if is_json_with(file, "Datapoints", "MetricDataResults"):
        with laid_out_as("a reply of CloudWatch"):
            found = [each for reply in documents_in(file.text) for each in _of_reply(file, reply)]
        file.rows = sum(len(each.samples.times) for each in found)
    else:
        found = list(_of_console(file))
    if not found:
        raise no_measurements("It has no data points.")
    headings = [_heading(each) for each in found]
    named = []
    for number, (each, heading) in enumerate(zip(found, headings, strict=True), start=1):
        if sum(other[:3] == heading[:3] for other in headings) > 1:
            heading = heading._replace(subject=_resource(each))
        candidate = CandidateSeries(
            f"{each.details} {each.label}".strip(), number, heading, [each.label]
        )
        named.append((candidate, each.samples))
    pairs = zip(found, headings, strict=True)
    if unknown := [
        s.label for s, h in pairs if h.metric and not _STATISTIC.search(s.details + s.label)
    ]:
        detail = (
            f"{listed(unknown)} state no statistic. Counts were read as Sum, others as Average."
        )
        file.notes.warn("statistic_assumed", detail)
    periods = {m[2] for each in found if (m := _STATISTIC.search(each.details))}
    step = float(periods.pop() or 0) if len(periods) == 1 else None
    return read_named(file, named, step=step or None, stamp="start")


def _heading(series: _Series) -> Heading:
    text = f"{series.details} {series.label}"
    statistic = "".join(found[1] for found in [_STATISTIC.search(text)] if found)
    known = next((word for word in re.findall(r"\w+", text) if word in _METRICS), None)
    if known is None:
        heading = read_heading(series.label)
        heading = heading._replace(unit=heading.unit or series.unit)
    else:
        metric, unit = _METRICS[known]
        of_latency = (unit for space, unit in _LATENCY_UNITS.items() if space in text)
        unit = (
            (series.unit if metric == "response_time" else None) or unit or next(of_latency, None)
        )
        heading = Heading(metric, unit, "cpu" if metric == "utilization" else "all")
    if statistic.startswith("p") and heading.metric == "response_time":
        return heading._replace(metric=percentile_metric(statistic[1:]), is_no_mean=True)
    if statistic not in ("", "Sum" if heading.unit == "count" else "Average"):
        return heading._replace(metric=None, is_no_mean=True)
    return heading


def _resource(series: _Series) -> str:
    """What tells it from another of the same metric."""
    words = _STATISTIC.sub("", series.label).split()
    own = [word for word in words if word not in _METRICS and not word.startswith("AWS/")]
    return " ".join(own or re.findall(r"\w+:(\S+)", series.details) or [series.details])


def _of_reply(file: InputFile, reply: dict[str, Any]) -> Iterator[_Series]:
    def samples(stamps: list[Any], values: list[Any]) -> Samples:
        if len(stamps) != len(values):
            raise UnreadableError("A series has more or fewer Timestamps than Values.")
        times = file.clock.read(stamp_column([(1, str(stamp)) for stamp in stamps]))
        return Samples(times, np.array(values, dtype=float), lambda at: f"data point {at + 1}")

    for result in reply.get("MetricDataResults", ()):
        if result.get("StatusCode", "Complete") != "Complete":
            file.notes.warn("partial_data", "CloudWatch says that its answer is not complete.")
        if result["Timestamps"]:
            own = samples(result["Timestamps"], result["Values"])
            yield _Series(str(result.get("Label") or ""), str(result.get("Id", "")), None, own)
    points = [point | point.get("ExtendedStatistics", {}) for point in reply.get("Datapoints", ())]
    for statistic in filter(_STATISTIC.fullmatch, points[0] if points else ()):
        own = samples([p["Timestamp"] for p in points], [p.get(statistic) for p in points])
        unit = unit_named(str(points[0].get("Unit")))
        yield _Series(str(reply.get("Label") or ""), statistic, unit, own)


def _of_console(file: InputFile) -> Iterator[_Series]:
    """Five rows say what each column is. The last of them, `Label`, is above the times."""
    table = file.table
    above = {
        row.cells[0].lower(): row
        for row in first_rows(file.text.head, table.shape.separator, 0)[:12]
    }
    if "label" not in above:
        raise UnreadableError("It lacks the row Label, which the console writes above the times.")
    labels = above["label"]
    details = above.get("full label", labels)
    table.use_header(labels)
    positions = {str(at): at for at in range(1, len(labels.cells)) if labels.cells[at]}
    frame: pl.DataFrame = table.load({"time": 0} | positions)
    times = file.times(frame)
    for key, at in positions.items():
        column = file.column(frame, key)
        samples = Samples(times, read_numbers(column)[0], column.place)
        yield _Series(labels.cell(at), details.cell(at), None, samples)
