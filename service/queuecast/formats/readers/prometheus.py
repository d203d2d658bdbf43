"""A saved reply of Prometheus. Only counters of CPU seconds say by their names what they are."""

import re
from collections import defaultdict

import numpy as np

from queuecast.formats.common.candidates import CandidateSeries
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import whole_text
from queuecast.formats.common.named_series import read_named
from queuecast.formats.notes import UnreadableError, listed, no_measurements
from queuecast.formats.prometheus_reply import RangeSeries, read_matrix
from queuecast.formats.tables.headings import Heading, percentile_metric, read_heading
from queuecast.formats.windows.intervals import snapped
from queuecast.formats.windows.time_series import LATEST_TIME, TimeSeries

_CPU_SECONDS = re.compile(r"\w*cpu(_usage)?_seconds_total")
_STATUS_LABELS = ("code", "status", "status_code", "response_code")


def detect(file: InputFile) -> bool:
    opening = file.text.opening
    is_error = re.match(r'\s*\{\s*"status"\s*:\s*"error"', opening)
    return '"resultType"' in opening[:1000] or bool(is_error)


def read(file: InputFile) -> list[TimeSeries]:
    options = file.options
    matrix = read_matrix(whole_text(file.text), file.notes)
    file.rows = sum(len(series.times) for series in matrix)
    if not file.rows:
        raise no_measurements("The query found no series.")
    # Its times lie on an exact grid, so the closest two are one step apart.
    distances = np.diff(np.unique(np.concatenate([series.times for series in matrix])))
    step = float(snapped(distances).min()) if len(distances) else None
    may_be_machines = options.metric in (None, "utilization") and not options.columns
    if may_be_machines and (machines := _machines(file, matrix)) is not None:
        return machines
    if not (options.columns or options.keep_failed):
        matrix = _without_failures(file, matrix)
    if not options.columns and any(series.labels.get("le") == "+Inf" for series in matrix):
        parts = [each for each in matrix if each.labels.get("le", "+Inf") != "+Inf"]
        file.notes.drop("totals", len(parts), "series", "The bucket +Inf holds the other buckets.")
        matrix = [each for each in matrix if each.labels.get("le", "+Inf") == "+Inf"]
    if not (options.columns or options.only):
        matrix = _without_pod_totals(file, matrix)
    naming = [label for label in (options.class_column, options.station_column) if label]
    telling = [key for key in naming or _labels_that_differ(matrix) if key != "quantile"]
    named = [
        (_candidate(series, number, telling), _shifted(file, series).samples())
        for number, series in enumerate(matrix, start=1)
    ]
    return read_named(file, named, step=step)


def _candidate(series: RangeSeries, number: int, keys: list[str]) -> CandidateSeries:
    values = " ".join(series.labels[key] for key in keys if key in series.labels)
    heading = Heading(None, None, values.encode(errors="replace").decode())
    metric = series.labels.get("__name__", "")
    if "quantile" in series.labels:
        percentile = percentile_metric(series.labels["quantile"])
        heading = heading._replace(metric=percentile, is_no_mean=True)
    elif _CPU_SECONDS.fullmatch(metric):
        heading = heading._replace(metric="utilization", unit="counter")
    else:
        heading = heading._replace(unlike=read_heading(metric).unlike)
    name = series.name.encode(errors="replace").decode()
    return CandidateSeries(name, number, heading, list(series.labels.values()))


def _shifted(file: InputFile, series: RangeSeries) -> RangeSeries:
    times = snapped(series.times + (file.options.time_shift or 0))
    if ((times < 0) | (times >= LATEST_TIME)).any():
        raise UnreadableError("time_shift moves its times out of 1970 to 2286.")
    return series._replace(times=times)


def _without_failures(file: InputFile, matrix: list[RangeSeries]) -> list[RangeSeries]:
    def has_failed(series: RangeSeries) -> bool:
        statuses = (series.labels.get(key, "") for key in _STATUS_LABELS)
        return any(re.fullmatch(r"[45](\d\d|xx)", status) for status in statuses)

    failed = [series.name for series in matrix if has_failed(series)]
    if len(failed) == len(matrix):
        return matrix
    detail = f"{listed(failed, 3)} are of failed requests. Set keep_failed to count them."
    file.notes.drop("failed_requests", len(failed), "series", detail)
    return [series for series in matrix if not has_failed(series)]


def _without_pod_totals(file: InputFile, matrix: list[RangeSeries]) -> list[RangeSeries]:
    """cAdvisor reports each pod beside its containers, and its idle sandbox as container POD."""

    def is_container(series: RangeSeries) -> bool:
        return series.labels.get("container", "") not in ("", "POD")

    pods = {series.labels.get("pod") for series in matrix if is_container(series)} - {None}
    kept = [each for each in matrix if is_container(each) or each.labels.get("pod") not in pods]
    detail = "They are of whole pods, whose containers are there too. To keep them, set only."
    file.notes.drop("totals", len(matrix) - len(kept), "series", detail)
    return kept


def _machines(file: InputFile, matrix: list[RangeSeries]) -> list[TimeSeries] | None:
    """A node exporter counts the seconds of each processor in each mode. Busy is all but free."""
    free: dict[str, list[RangeSeries]] = defaultdict(list)
    for series in matrix:
        labels = series.labels
        is_counter = _CPU_SECONDS.fullmatch(labels.get("__name__", ""))
        if labels.get("mode") in ("idle", "iowait") and (
            is_counter or file.options.unit == "counter"
        ):
            free[labels.get("instance", "cpu")].append(_shifted(file, series))
    if not any(series.labels["mode"] == "idle" for own in free.values() for series in own):
        return None
    all_series = []
    options = file.options
    for number, (instance, own) in enumerate(free.items(), start=1):
        cpus = len({series.labels["cpu"] for series in own if "cpu" in series.labels})
        times = np.unique(np.concatenate([series.times for series in own]))
        seconds = np.full((len(own), len(times)), np.nan)
        for row, series in zip(seconds, own, strict=True):
            row[np.searchsorted(times, series.times)] = series.values
        gains = np.diff(seconds)
        free_servers = np.where(gains < 0, np.nan, gains).sum(axis=0) / np.diff(times)
        servers = cpus or options.servers
        busy = RangeSeries({}, times[1:], ((servers or 0) - free_servers).clip(min=0))
        heading = Heading("utilization", "busy_servers", instance if len(free) > 1 else "cpu")
        if not servers:
            file.proposal = {"servers": max(round(np.nanmax(free_servers, initial=0) + 0.49), 1)}
            detail = "It sums up the idle time of processors. Set servers to how many there are."
            raise UnreadableError(detail, code="unit_needed")
        file.options = options.model_copy(update={"servers": servers, "unit": None})
        named = [(CandidateSeries(instance, number, heading), busy.samples())]
        all_series += read_named(file, named, step=float(np.diff(times).min(initial=LATEST_TIME)))
    file.options = options
    return all_series


def _labels_that_differ(matrix: list[RangeSeries]) -> list[str]:
    keys = sorted({key for series in matrix for key in series.labels})
    differing = [key for key in keys if len({series.labels.get(key) for series in matrix}) > 1]
    return differing or (keys if len(keys) == 1 and keys != ["__name__"] else [])
