"""JMeter's CSV results, with one row a sample."""

import re

import numpy as np
import polars as pl

from queuecast.formats.measurements.cells import Column, read_counts, read_numbers
from queuecast.formats.measurements.findings import UnreadableError, listed
from queuecast.formats.measurements.reading import Reading
from queuecast.formats.measurements.request_logs import (
    Labels,
    Log,
    classes_of,
    read_log,
    requests_of,
    sole_class,
    users_of,
)
from queuecast.formats.measurements.shape import is_figure
from queuecast.formats.measurements.stretches import Floats, Integers, Mask, Stretches, snapped
from queuecast.formats.measurements.table import Table
from queuecast.formats.measurements.tracks import Track

_DEFAULT_WIDTHS = (16, 17)
_COLUMNS = {
    "time": ("timeStamp", 0),
    "elapsed": ("elapsed", 1),
    "label": ("label", 2),
    "message": ("responseMessage", 4),
    "thread": ("threadName", 5),
    "success": ("success", 7),
    "group_users": ("grpThreads", 11),
    "users": ("allThreads", 12),
    "idle": ("IdleTime", -2),
    "samples": ("SampleCount", max(_DEFAULT_WIDTHS)),
}
"""Each one's name, and its position in a file without a header."""
_LONGEST_IDLE_MS = 86_400_000
_TRANSACTION = "number of samples in transaction"


def is_jmeter(table: Table) -> bool:
    if table.shape.header:
        own = ("label", "responseCode", "threadName", "allThreads")
        return None not in (table.find("timeStamp"), table.find("elapsed")) and (
            sum(table.find(name) is not None for name in own) > 1
            or ({"timeStamp", "elapsed"} <= set(table.names))
        )
    return any(
        is_figure(row.cell(1)) and row.cell(7).lower() in ("true", "false")
        for row in table.shape.sample[:1]
    )


def read_jmeter(reading: Reading) -> list[Track]:
    positions = _positions(reading)
    frame = reading.table.load(positions, labels=("label", "message", "thread", "success"))

    def column(key: str) -> Column:
        return reading.column(frame, key, positions[key])

    def labels_in(key: str, otherwise: str) -> Labels:
        if key in frame:
            return Labels.of(frame[key])
        return Labels([otherwise], np.zeros(frame.height, dtype=np.int64))

    if "samples" in frame:
        column("samples").refuse(
            read_counts(column("samples"), reading.notation) > 1,
            "so it sums up several requests. Run JMeter in a mode other than Statistical.",
        )
    success = column("success") if "success" in frame else None
    times = reading.times(column("time"))
    log = read_log(reading, times, column("elapsed"), success, unit="ms", stamp="start")
    if "idle" in frame and (reading.options.stamp or "start") == "start":
        # A transaction's elapsed time leaves out its timers, which may come before any sample.
        idle = np.nan_to_num(read_numbers(column("idle"), reading.notation).values)
        log = log._replace(ends=snapped(log.ends + idle.clip(0, _LONGEST_IDLE_MS) / 1000))
    labels, threads = labels_in("label", reading.stem), labels_in("thread", "")
    messages = labels_in("message", "")
    is_transaction = messages.rows_with([_TRANSACTION in text.lower() for text in messages.names])
    twice = _counted_twice(reading, log, labels, threads, is_transaction)
    classes = classes_of(reading, labels, ~twice)
    tracks = requests_of(reading, log, labels, classes)
    counts = {
        key: read_counts(column(key), reading.notation)
        for key in ("users", "group_users")
        if key in frame
    }
    if not tracks:
        return []
    return tracks + _populations(reading, log, threads, classes, counts, tracks)


def _positions(reading: Reading) -> dict[str, int | None]:
    table = reading.table
    if table.shape.header:
        positions = {key: table.find(name) for key, (name, _) in _COLUMNS.items()}
        positions |= {key: table.require(_COLUMNS[key][0]) for key in ("time", "elapsed")}
    elif is_jmeter(table):
        known = table.shape.width if table.shape.width in _DEFAULT_WIDTHS else 8
        positions = {key: at if 0 <= at < known else None for key, (_, at) in _COLUMNS.items()}
        if known in _DEFAULT_WIDTHS:
            positions["idle"] = known + _COLUMNS["idle"][1]
    else:
        raise UnreadableError(
            "It has neither a header nor JMeter's default columns. Add the header, or read it "
            "with format requests and columns."
        )
    if reading.options.class_column:
        positions["label"] = table.require(reading.options.class_column)
    return positions


def _counted_twice(
    reading: Reading, log: Log, labels: Labels, threads: Labels, is_transaction: Mask
) -> Mask:
    """Transactions whose samples are there too, and parts of a sample: `home-0`, or a URL."""
    is_wanted = labels.rows_with([reading.wants(name) for name in labels.names])
    rows = pl.DataFrame({"thread": threads.codes, "start": log.starts, "end": log.ends})

    parents = is_transaction & is_wanted
    if parents.any():
        samples = rows.filter(is_wanted & ~is_transaction)
        following = _nearest(rows.filter(parents), samples, ["thread"], "forward")
        has_samples = (following["other_start"] < following["end"]).fill_null(False).to_numpy()
        parents &= _mostly(labels, parents, has_samples)
        names = listed(labels.names[code] for code in np.unique(labels.codes[parents]))
        detail = f"{names} sum up samples that are in the file too. To keep them instead, set only."
        reading.findings.drop("transaction_parents", parents.sum(), "rows", detail)

    codes = {name: code for code, name in enumerate(labels.names)}
    wholes = [codes.get(re.sub(r"(-\d+)+$", "", name), code) for name, code in codes.items()]
    numbered = labels.rows_with([whole != code for code, whole in enumerate(wholes)])
    by_address = labels.rows_with([bool(re.match(r"https?://", name)) for name in labels.names])
    parts = np.zeros(len(parents), dtype=bool)
    for named, by in ((numbered, ["thread", "whole"]), (by_address, ["thread"])):
        if (named := named & is_wanted & ~parents).any():
            rows = rows.with_columns(whole=np.array(wholes)[labels.codes])
            samples = rows.filter(is_wanted & ~parents & ~named)
            earlier = _nearest(rows.filter(named), samples, by, "backward")
            is_inside = (earlier["start"] < earlier["other_end"]) | (
                earlier["end"] <= earlier["other_end"]
            )
            parts |= _mostly(labels, named, is_inside.fill_null(False).to_numpy())
    detail = "They are redirects or embedded resources, which their sample's time includes."
    reading.findings.drop("sub_samples", parts.sum(), "rows", detail)
    return parents | parts


def _nearest(rows: pl.DataFrame, others: pl.DataFrame, by: list[str], way: str) -> pl.DataFrame:
    """Each row, in its place, with the other that starts next before or after it."""
    others = others.select(*by, other_start="start", other_end="end").sort("other_start")
    joined = (
        rows.with_row_index()
        .sort("start")
        .join_asof(
            others,
            left_on="start",
            right_on="other_start",
            by=by,
            strategy="forward" if way == "forward" else "backward",
            check_sortedness=False,
        )
    )
    return joined.sort("index")


def _mostly(labels: Labels, rows: Mask, holds: Mask) -> Mask:
    """The rows of each label for most of whose `rows` something holds."""
    votes = np.bincount(labels.codes[rows], holds - 0.5, len(labels.names))
    return labels.rows_with((votes > 0).tolist())


def _populations(
    reading: Reading,
    log: Log,
    threads: Labels,
    classes: Labels,
    counts: dict[str, Floats],
    requests: list[Track],
) -> list[Track]:
    group_names = Labels.of(pl.Series(threads.names).str.replace(r"-\d+$", ""))
    groups = Labels(group_names.names, group_names.codes[threads.codes])
    tracks: list[Track] = []
    steps = []
    if "group_users" in counts and 1 < len(groups.names) <= 1_000:
        steps = [_steps(log, counts["group_users"], rows) for rows in groups.groups()]
        served = {track.origin.subject for track in requests}
        is_counted = classes.rows_with([name in served for name in classes.names])
        pairs = pl.DataFrame({"group": groups.codes, "class": classes.codes}).filter(is_counted)
        pairs = pairs.unique().with_columns(is_alone=pl.len().over("group") == 1)
        for group, code, _ in (
            pairs.filter(pl.col("is_alone").all().over("class")).sort("group").rows()
        ):
            source = f"grpThreads of {groups.names[group]}"
            tracks += users_of(reading, [classes.names[code]], source, *steps[group])
    if "users" in counts:
        spans, users = _steps(log, counts["users"], slice(None))
        # In a distributed test, allThreads counts only the machine that took the sample.
        in_groups = sum(each.integral(spans, values) for each, values in steps)
        if steps and np.sum(in_groups) > 1.2 * np.sum(users * spans.lengths):
            for name, step in zip(groups.names, steps, strict=True):
                tracks += users_of(reading, [None], f"grpThreads of {name}", *step)
        else:
            subjects = [None] if tracks else [None, *sole_class(requests)]
            tracks += users_of(reading, subjects, "allThreads", spans, users)
    return tracks


def _steps(log: Log, users: Floats, rows: Integers | slice) -> tuple[Stretches, Floats]:
    """A count of threads is taken when a sample ends, and holds until the next one does."""
    order = np.argsort(log.ends[rows], kind="stable")
    ends, users = log.ends[rows][order], users[rows][order]
    is_known = users > 0
    ends, users = ends[is_known], users[is_known]
    if not len(ends):
        return Stretches.between(0, 0), users
    changes = np.diff(users, prepend=-1) != 0
    edges = np.append(ends[changes], ends[-1] + log.resolution)
    edges[0] = log.starts[rows].min()
    return Stretches(edges[:-1], edges[1:]), users[changes]
