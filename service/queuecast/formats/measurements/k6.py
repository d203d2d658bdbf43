"""k6's CSV output, with one row for each sample of each metric."""

import polars as pl

from queuecast.formats.measurements.cells import read_counts
from queuecast.formats.measurements.findings import UnreadableError
from queuecast.formats.measurements.reading import Reading
from queuecast.formats.measurements.request_logs import (
    Labels,
    classes_of,
    named_with_methods,
    read_log,
    requests_of,
    sole_class,
    users_of,
)
from queuecast.formats.measurements.stretches import Stretches
from queuecast.formats.measurements.tracks import Track

_DURATIONS = ["http_req_duration", "grpc_req_duration"]


def read_k6(reading: Reading) -> list[Track]:
    table, class_column = reading.table, reading.options.class_column
    positions = {
        "metric": table.require("metric_name"),
        "time": table.require("timestamp"),
        "value": table.require("metric_value"),
        "label": table.require(class_column) if class_column else table.find("name", "url"),
        "method": None if class_column else table.find("method"),
        "success": table.find("expected_response", "status"),
    }
    metric = pl.col("metric").cast(pl.String).str.to_lowercase()
    frame = table.load(
        positions,
        labels=("metric", "label", "method", "success"),
        keep=metric.is_in([*_DURATIONS, "vus"]),
    )
    detail = "They are of other metrics than http_req_duration and vus."
    reading.findings.drop("other_metrics", table.rows_read - frame.height, "rows", detail)
    requests, users = frame.filter(metric != "vus"), frame.filter(metric == "vus")
    if requests.is_empty():
        raise UnreadableError("It has no row of http_req_duration.", code="no_measurements")
    if "success" in requests:  # gRPC has no expected_response, and 0 as the status of success
        outcome = pl.when(metric == _DURATIONS[0]).then(pl.col("success").cast(pl.String))
        requests = requests.with_columns(success=outcome.otherwise(pl.lit("true")))
    if "label" not in requests:
        requests = requests.with_columns(label=pl.lit(reading.stem))
    time, value = (reading.column(requests, key, positions[key]) for key in ("time", "value"))
    success = (
        reading.column(requests, "success", positions["success"]) if "success" in frame else None
    )
    log = read_log(reading, reading.times(time), value, success, unit="ms", stamp="end")
    labels = Labels.of(named_with_methods(requests))
    classes = classes_of(reading, labels)
    tracks = requests_of(reading, log, labels, classes)
    if tracks and not users.is_empty():
        time, value = (reading.column(users, key, positions[key]) for key in ("time", "value"))
        gauge = pl.DataFrame(
            {"time": reading.times(time), "users": read_counts(value, reading.notation)}
        )
        gauge = gauge.group_by("time").mean().sort("time")
        # It is read once a second, the first time a second into the test.
        ends = gauge.select(pl.col("time") + log.resolution)["time"]
        starts = ends.shift(fill_value=min(ends[0] - 1, log.starts.min()))
        spans = Stretches(starts.to_numpy(), ends.to_numpy())
        subjects = [None, *sole_class(tracks)]
        tracks += users_of(reading, subjects, "vus", spans, gauge["users"].to_numpy())
    return tracks
