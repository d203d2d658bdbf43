"""Tables that follow no tool's layout, and Grafana's: wide, long, or with one row a request."""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from queuecast.formats.common.counted_rows import counts_in, series_of_counts
from queuecast.formats.common.input_file import InputFile, normal_name
from queuecast.formats.common.measures import Measure, check_series_count, load_measures
from queuecast.formats.common.outcomes import failed_rows, warn_of_unread_outcomes
from queuecast.formats.common.request_logs import read_log, requests_of, warn_of_counts
from queuecast.formats.common.roles import Roles, find_roles, surely_counts_requests
from queuecast.formats.common.routes import relabelled, without_ids
from queuecast.formats.common.step_table import read_steps
from queuecast.formats.common.totals import with_whole_cpus, without_totals
from queuecast.formats.notes import listed, mapping_needed
from queuecast.formats.tables.cells import Labels, read_counts
from queuecast.formats.tables.headings import plain, says_mean
from queuecast.formats.windows.intervals import Floats, snapped, usual
from queuecast.formats.windows.time_series import Samples, TimeSeries, series_of
from queuecast.registry.imports.units import PERCENTILES, SERVER_UNITS

_GRAFANA = re.compile(r'\s*(sep=.\s*)?("Time"|"?Series"?;"?Time)')
_PART_OF_A_TIME = re.compile(r"upstream|backend|target|connect|queue|db|first|ttfb")
EVEN_SHARE = 0.8
"""A monitor's rows are evenly spaced at least this often, and requests are not."""


def detect(file: InputFile) -> bool:
    """A table whose columns the options explain is read as they say, whichever tool wrote it."""
    return bool(file.options.columns or file.options.metric)


def read(file: InputFile) -> list[TimeSeries]:
    if file.options.format is None and _GRAFANA.match(file.text.head):
        file.format = "grafana"
    roles = find_roles(file)
    if roles.positions["time"] is None:
        file.format, file.default_name = "steps", "all"
        return read_steps(file, roles)
    frame, measures = load_measures(file, roles)
    if "date" in frame:
        frame = frame.with_columns(time=pl.concat_str("date", "time", separator=" "))
    times = file.times(frame)
    if _is_request_log(file, frame, times, measures):
        file.format = "requests"
        return _requests(file, roles, frame, times, measures)
    starts = None
    if "start" in frame:
        column = file.column(frame, "start")
        starts = file.clock.read(column)
        column.refuse(starts >= times, "which is not before the row's end. Or set interval.")
    all_series: list[TimeSeries] = []
    if "count" in frame:
        of_requests = [each for each in measures if each.mapped.metric.startswith("response_time")]
        measures = [each for each in measures if not each.mapped.metric.startswith("response_time")]
        all_series = series_of_counts(
            file, frame, times, starts, roles.stamp == "start", of_requests
        )
    for measure in measures:
        all_series += _series(file, roles, frame, times, starts, measure)
        check_series_count(len(all_series))
    return with_whole_cpus(file, without_totals(file, all_series))


def _is_request_log(
    file: InputFile, frame: pl.DataFrame, times: Floats, measures: list[Measure]
) -> bool:
    if file.options.format or file.options.interval:
        return file.options.format == "requests"
    metrics = {each.mapped.metric for each in measures}
    if (
        "series" in frame
        or "response_time" not in metrics
        or metrics & {"throughput", "utilization"}
    ):
        return False
    if "count" in frame:
        return "start" not in frame and not _even_step(np.unique(times), None)
    if metrics & set(PERCENTILES) or any(says_mean(each.column.name) for each in measures):
        return False
    if not (step := _even_step(times, frame.get_column("class", default=None))):
        return True
    if "success" in frame or "error" in frame:
        if 10 <= step < np.inf:
            file.notes.warn(
                "read_as_requests",
                "Each row was read as one request, though they are evenly spaced. If they are "
                "means, set format to table, or call their count of requests count.",
            )
        return True
    file.notes.warn(
        "read_as_means",
        "Its rows are evenly spaced, so they were read as mean response times, which give no "
        "throughput. If each row is one request, set format to requests.",
    )
    return False


def _even_step(times: Floats, classes: pl.Series | None) -> float | None:
    """The step at which each class's rows come, if it is steady and a second or more."""
    rows = pl.DataFrame({"time": times[:100_000]})
    distance = pl.col("time").diff()
    if classes is not None:
        rows, distance = rows.with_columns(classes.head(rows.height)), distance.over("class")
    distances = rows.sort("time").select(distance)
    if rows["time"].n_unique() > 3 and distances["time"].count() < rows.height / 3:
        return None  # its names hardly repeat, as with paths that hold ids
    if distances.drop_nulls().is_empty():
        return np.inf
    apart = snapped(distances["time"].drop_nulls().to_numpy())
    if (step := usual(apart)) < 0.9:
        return None
    is_on_time = np.abs(apart / step - np.rint(apart / step).clip(min=1)) <= 0.1
    return step if is_on_time.mean() >= EVEN_SHARE else None


def _requests(
    file: InputFile, roles: Roles, frame: pl.DataFrame, times: Floats, measures: list[Measure]
) -> list[TimeSeries]:
    durations = [each for each in measures if each.mapped.metric == "response_time"]
    whole = [each for each in durations if not _PART_OF_A_TIME.search(plain(each.column.name))]
    if not file.options.columns and len(whole) == 1 and "series" not in frame:
        unused = [each.column.name for each in measures if each is not whole[0]]
        detail = f"Not read: {listed(unused)}. A log of requests takes one column of times."
        file.notes.drop("unused_columns", len(unused), "series", detail)
        measures = whole
    if "series" in frame or [each.mapped.metric for each in measures] != ["response_time"]:
        first = [each.mapped.candidate.reference for each in (whole or durations)[:1]]
        entries = [each for each in file.proposal.get("columns", ()) if each["column"] in first]
        file.proposal = {"columns": entries} if entries else {"format": "table"}
        raise mapping_needed(
            "A log of requests takes one column, of response times, and it has "
            f"{listed(each.column.name for each in measures)}. Name the one in columns, or set "
            "format to table if its rows are means."
        )
    mapped, column, _ = measures[0]
    log = read_log(file, frame, times, column, mapped.unit, roles.stamp)
    count = file.table.loaded_names["count"] if "count" in frame else None
    if count:
        warn_of_counts(file, count, are_read=surely_counts_requests(count))
    if count and surely_counts_requests(count):
        counts, failures = counts_in(file, frame)
        log = log._replace(counts=counts, failures=failures)
    elif "failures" in frame:
        failed = read_counts(file.column(frame, "failures")) > 0
        log = log._replace(failures=np.logical_or(log.failures, failed))
    elif "success" not in frame and not file.options.keep_failed:
        warn_of_unread_outcomes(file)
    labels = Labels.in_column(frame, "class", mapped.candidate.heading.subject or file.stem)
    labels = without_ids(file, labels, chosen_by_hand=False)
    return requests_of(file, log, labels, file.classes_of(labels, given=mapped.subject))


def _series(
    file: InputFile,
    roles: Roles,
    frame: pl.DataFrame,
    times: Floats,
    starts: Floats | None,
    measure: Measure,
) -> Iterator[TimeSeries]:
    mapped, column, positions = measure
    numbers, unit = measure.numbers(file)
    key = "station" if mapped.metric == "utilization" else "class"
    is_counted = np.ones(len(positions), dtype=bool)
    if key == "class" and "class" in frame and roles.has_statuses and not file.options.keep_failed:
        is_counted = ~failed_rows(file, frame)[positions]
        detail = f"They give {listed([column.name])} of failed requests. Or set keep_failed."
        file.notes.drop("failed_requests", (~is_counted).sum(), "rows", detail)
    if key not in frame and roles.is_subject_generic:
        key = "class"
    subjects = Labels([""], np.zeros(len(positions), dtype=np.int64))
    if key in frame:
        subjects = Labels.of(frame[key].gather(positions).cast(pl.String))
        subjects = relabelled(subjects, map(normal_name, subjects.names))
        check_series_count(len(subjects.names))
    for of_row, rows in zip(subjects.names, subjects.groups(), strict=True):
        rows = rows[is_counted[rows]]
        if not len(rows) or (len(subjects.names) > 1 and np.isnan(numbers[rows]).all()):
            continue
        if len(subjects.names) > 1 and not of_row and mapped.metric != "population":
            raise column.fault_at(rows[~np.isnan(numbers[rows])][0], f"but the row names no {key}.")
        name, heading = of_row, mapped.candidate.heading
        is_container = bool(of_row) and unit in SERVER_UNITS and roles.are_stations_containers
        if heading.metric == "utilization" and heading.subject and not is_container:
            # As with hosts that each have a cpu and a disk.
            name = f"{of_row}/{heading.subject}" if len(subjects.names) > 1 else heading.subject
        source = f"{column.name} of {of_row}" if of_row else column.name
        if origin := mapped.origin(file, unit, source, name):
            place = column._replace(rows=column.rows.gather(rows)).place
            yield series_of(
                origin,
                Samples(times[positions[rows]], numbers[rows], place),
                file.notes,
                interval=file.options.interval,
                stamp_is_start=roles.stamp == "start",
                starts=None if starts is None else starts[positions[rows]],
            )
