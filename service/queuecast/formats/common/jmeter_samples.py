"""JMeter's samples, from CSV or XML, as requests and counts of threads."""

import numpy as np
import polars as pl

from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.nested_samples import TRANSACTION, counted_twice
from queuecast.formats.common.outcomes import failed_rows
from queuecast.formats.common.request_logs import (
    RequestLog,
    all_users,
    log_of,
    requests_of,
    response_times_in,
    users_of,
)
from queuecast.formats.common.routes import without_ids
from queuecast.formats.notes import listed
from queuecast.formats.tables.cells import Column, Labels, read_counts, read_numbers
from queuecast.formats.windows.intervals import Floats, Mask, TimeIntervals, in_parts, snapped
from queuecast.formats.windows.time_series import TimeSeries

LABELS = ("label", "message", "thread", "success")
_LONGEST_IDLE_MS = 86_400_000


def series_of_samples(file: InputFile, frame: pl.DataFrame) -> list[TimeSeries]:
    """It takes the frame apart as it goes, since a long test's would not fit in memory twice."""
    if "samples" in frame:
        samples = file.column(frame, "samples")
        samples.refuse(
            read_counts(samples) > 1,
            "so it sums up several requests. Run JMeter in a mode other than Statistical.",
            "unreadable_file",
        )
    labels, threads = Labels.in_column(frame, "label", file.stem), Labels.in_column(frame, "thread")
    is_transaction, failed = _transactions(frame), failed_rows(file, frame)
    _discard(frame, *LABELS)
    stamps = file.times(frame)
    _discard(frame, "time")
    seconds, _ = response_times_in(file, file.column(frame, "elapsed"), "ms", failed)
    _discard(frame, "elapsed")
    log = log_of(file, stamps, seconds, "ms", "start", failed)
    if "idle" in frame and (file.options.stamp or "start") == "start":
        # A transaction's elapsed time leaves out its timers, which may come before any sample.
        for part in in_parts(frame.height):
            idle = np.nan_to_num(read_numbers(file.column(frame[part], "idle"))[0])
            log.ends[part] = snapped(log.ends[part] + idle.clip(0, _LONGEST_IDLE_MS) / 1000)
    twice = counted_twice(file, log, labels, threads, is_transaction)
    labels = without_ids(file, labels, chosen_by_hand=True)
    classes = file.classes_of(labels, ~twice)
    if not (all_series := requests_of(file, log, labels, classes)):
        return []
    counts = {key: file.column(frame, key) for key in ("users", "group_users") if key in frame}
    return all_series + _populations(file, log, threads, classes, counts, all_series)


def _discard(frame: pl.DataFrame, *keys: str) -> None:
    for key in set(keys) & set(frame.columns):
        frame.drop_in_place(key)


def _transactions(frame: pl.DataFrame) -> Mask | None:
    """None if there are no messages to tell them by."""
    messages = Labels.in_column(frame, "message")
    if not any(messages.names):
        return None
    return messages.rows_with([TRANSACTION in text.lower() for text in messages.names])


def _populations(
    file: InputFile,
    log: RequestLog,
    threads: Labels,
    classes: Labels,
    counts: dict[str, Column],
    requests: list[TimeSeries],
) -> list[TimeSeries]:
    group_names = Labels.of(pl.Series(threads.names).str.replace(r"-\d+$", ""))
    groups = Labels(group_names.names, group_names.codes[threads.codes])
    all_series: list[TimeSeries] = []
    steps = []
    if "group_users" in counts and 1 < len(groups.names) <= 1_000:
        steps = [
            _steps(log, counts["group_users"], groups.codes == group)
            for group in range(len(groups.names))
        ]
        served = {series.origin.subject for series in requests}
        is_counted = classes.rows_with([name in served for name in classes.names])
        pairs = pl.DataFrame({"group": groups.codes, "class": classes.codes}).filter(is_counted)
        pairs = pairs.unique().with_columns(is_alone=pl.len().over("group") == 1)
        for group, code, _ in (
            pairs.filter(pl.col("is_alone").all().over("class")).sort("group").rows()
        ):
            source = f"grpThreads of {groups.names[group]}"
            all_series.append(users_of(file, classes.names[code], source, *steps[group]))
    if "users" in counts:
        intervals, users = _steps(log, counts["users"], np.ones(len(log.ends), dtype=bool))
        # In a distributed test, allThreads counts only the machine that took the sample.
        in_groups = sum(each.integral(intervals, values) for each, values in steps)
        are_enough = len(threads.names) >= sum(values.max(initial=0) for _, values in steps)
        if are_enough and np.sum(in_groups) > 1.2 * np.sum(users * intervals.lengths):
            file.notes.warn(
                "machines_added",
                f"The threads of {listed(groups.names, 4)} are more than allThreads, and were "
                "added up, as those of several machines. If they are not, give the load in spec.",
            )
            for name, step in zip(groups.names, steps, strict=True):
                all_series.append(users_of(file, None, f"grpThreads of {name}", *step))
        else:
            all_series += all_users(
                file, [] if all_series else requests, "allThreads", intervals, users
            )
    return all_series


def _steps(log: RequestLog, counts: Column, rows: Mask) -> tuple[TimeIntervals, Floats]:
    """A count of threads is taken when a sample ends, and holds until the next one does."""
    found = []
    for part in in_parts(len(rows)):
        users = read_counts(counts._replace(cells=counts.cells[part], rows=counts.rows[part]))
        is_known = rows[part] & (users > 0)
        found.append(_changes(log.ends[part][is_known], users[is_known]))
    ends, users = _changes(*np.concatenate(found, axis=1))
    if not len(ends):
        return TimeIntervals.between(0, 0), users
    changes = np.diff(users, prepend=-1) != 0
    edges = np.append(ends[changes], ends[-1] + log.resolution)
    edges[0] = log.starts.min(where=rows, initial=np.inf)
    return TimeIntervals(edges[:-1], edges[1:]), users[changes]


def _changes(ends: Floats, users: Floats) -> Floats:
    """In order of time, and only the first and the last of each run of equal counts."""
    order = np.argsort(ends, kind="stable")
    differs = np.diff(users[order], prepend=-1, append=-1) != 0
    kept = order[differs[:-1] | differs[1:]]
    return np.array([ends[kept], users[kept]])
