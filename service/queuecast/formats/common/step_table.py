"""A table without times, with one row for each level of load, or for each class at each level."""

import re
from collections import Counter

import numpy as np
import polars as pl

from queuecast.formats.common.compared_systems import Level, refuse_compared_systems
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.measures import Measure, load_measures
from queuecast.formats.common.roles import Roles
from queuecast.formats.common.steps import Step, series_of_steps
from queuecast.formats.common.totals import without_totals
from queuecast.formats.notes import UnreadableError, shown
from queuecast.formats.tables.cells import Labels, read_counts, read_numbers
from queuecast.formats.tables.table import ROW
from queuecast.formats.tables.vocabulary import word
from queuecast.formats.windows.intervals import Floats
from queuecast.formats.windows.time_series import Origin, TimeSeries, in_base_unit

_OF_FAILURES = word(r"err(?:or)?s?|fail\w*|timeouts?|non.?2xx|[45]xx")


def read_steps(file: InputFile, roles: Roles) -> list[TimeSeries]:
    frame, measures = load_measures(file, roles)
    if "series" in frame:
        raise UnreadableError("A table without times needs a column for each metric.")
    population = next((each for each in measures if each.mapped.metric == "population"), None)
    users = read_counts(population.column) if population else np.full(frame.height, np.nan)
    classes, stations = (Labels.in_column(frame, key) for key in ("class", "station"))
    if population:
        _require_one_system(file, frame, measures, list(zip(users, classes.codes, strict=True)))
    # A table that has a row for each class repeats the users of their step.
    has_parts = population and len(classes.names) * len(stations.names) > 1
    seconds = _lengths(file, frame)
    steps: dict[object, Step] = {}
    seen: Counter[object] = Counter()
    step_of_row = []
    for row, count in enumerate(np.nan_to_num(users)):
        seen[subject := (count, classes.codes[row], stations.codes[row])] += 1
        key = (count, seen[subject]) if has_parts else row
        step_of_row.append(steps.setdefault(key, Step(seconds[row] or None, count or None)))
    succeeded = _shares_that_succeeded(file, frame)
    for measure in (each for each in measures if each is not population):
        mapped, column, _ = measure
        numbers, unit = measure.numbers(file)
        if unit == "counter" or (unit == "count" and not seconds.all()):
            raise UnreadableError(
                f"{shown(column.name)} counts, but its steps have no length. Set interval, with "
                "the unit count.",
                code="interval_needed",
            )
        form = Origin(None, mapped.metric, unit, file.name, column.name, mapped.servers)
        values = in_base_unit(numbers, form, column.place) / (seconds if unit == "count" else 1)
        values *= succeeded if mapped.metric == "throughput" else 1
        subjects = stations if mapped.metric == "utilization" else classes
        origins = [mapped.origin(file, unit, column.name, name) for name in subjects.names]
        for step, code, value in zip(step_of_row, subjects.codes, values, strict=True):
            if (origin := origins[code]) and not np.isnan(value):
                step.values[origin] = value
    return without_totals(file, series_of_steps(file, list(steps.values())))


def _require_one_system(
    file: InputFile, frame: pl.DataFrame, measures: list[Measure], levels: list[Level]
) -> None:
    of_metric = {each.mapped.metric: each for each in reversed(measures)}
    if result := of_metric.get("throughput") or of_metric.get("response_time"):
        rows = zip(frame[ROW], levels, result.numbers(file)[0], strict=True)
        refuse_compared_systems(file, {row: (at, value) for row, at, value in rows if value > 0})


def _lengths(file: InputFile, frame: pl.DataFrame) -> Floats:
    """0 where unknown."""
    if file.options.interval or "length" not in frame:
        return np.full(frame.height, file.options.interval or 0.0)
    column = file.column(frame, "length")
    seconds = np.nan_to_num(file.quantities(column, "think_time", "s")[0])
    column.refuse((seconds != 0) & ~((seconds > 0.001) & (seconds < 3e7)), "which is no length.")
    return seconds


def _shares_that_succeeded(file: InputFile, frame: pl.DataFrame) -> Floats:
    """From a column of errors in percent. Any other column of errors is only warned of."""
    shares = np.ones(frame.height)
    if file.options.keep_failed:
        return shares
    if "failed_share" in frame:
        column = file.column(frame, "failed_share")
        failed = np.nan_to_num(read_numbers(column)[0]) / 100
        column.refuse((failed < 0) | (failed > 1), "which is no percentage.")
        if failed.any():
            detail = f"{shown(column.name)} was taken off the throughput. Or set keep_failed."
            file.notes.warn("failures_subtracted", detail)
        return shares - failed
    for position, name in enumerate(file.table.names):
        cells = file.table.first_cells(position)
        if _OF_FAILURES.search(name) and any(re.search("[1-9]", cell) for cell in cells):
            detail = f"{shown(name)} shows failures, which were not taken off the throughput."
            file.notes.warn("failures_counted", detail)
    return shares
