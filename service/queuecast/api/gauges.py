"""What Prometheus scrapes. It is read from SQL and the broker, so every API process agrees."""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import accumulate
from typing import NamedTuple, get_args

import redis
import sqlalchemy as sa
from prometheus_client.metrics_core import GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from queuecast.api.services import Services
from queuecast.broker import QUEUES, SOLVE_TIME_BUCKETS, Broker
from queuecast.contract.outcomes import Outcome
from queuecast.contract.problems import ProblemError
from queuecast.store import heartbeats, parts
from queuecast.store.scheduling import history, outbox
from queuecast.store.scheduling.schedules import timetable_of
from queuecast.store.tables import Row, now

MOST_SERIES = 50
"""For each schedule and gauge. Those with the highest values are kept."""
SCHEDULER_SILENT_SECONDS = 15


class Prediction(NamedTuple):
    gauge: str
    help: str
    per: str | None = None
    """`class` or `station`, if it has a value for each."""


PREDICTIONS = {
    "utilization": Prediction("utilization_ratio", "Predicted utilization.", "station"),
    "response_time": Prediction("response_time_seconds", "Predicted mean response time.", "class"),
    "response_time_p95": Prediction("response_time_p95_seconds", "Predicted p95.", "class"),
    "throughput": Prediction("throughput", "Predicted requests per second.", "class"),
    "headroom": Prediction("headroom_ratio", "The share of the largest load that is unused."),
    "validation_error": Prediction("validation_error_ratio", "The model's error against data."),
    "valid": Prediction("model_valid", "1 if the model is within its tolerances, else 0."),
    "objectives_met": Prediction("objectives_met", "1 if all objectives hold, else 0."),
    "availability": Prediction("availability_ratio", "Predicted long-run availability."),
}


class ServiceCollector(Collector):
    def __init__(self, services: Services) -> None:
        self._services = services

    def collect(self) -> Iterator[Metric]:
        vitals, from_sql = self._services.probe.vitals(), []
        if not vitals.unreadable:
            with suppress(ProblemError), self._services.database.read() as connection:
                from_sql = [
                    _scheduler(connection),
                    *_queues(connection),
                    _notifications(connection, self._services.settings.destinations()),
                    *_standings(connection),
                    *_predictions(connection),
                ]
        try:
            from_broker = list(_workers(self._services.broker))
        except redis.RedisError:
            from_broker = []
        yield GaugeMetricFamily("queuecast_database_up", "1 if it answers.", bool(from_sql))
        yield GaugeMetricFamily("queuecast_broker_up", "1 if it answers.", bool(from_broker))
        yield GaugeMetricFamily(
            "queuecast_database_writable", "1 if it takes writes.", not vitals.unwritable
        )
        yield from [*from_sql, *from_broker, *_disks(self._services)]


def _gauge(name: str, help: str, *labels: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"queuecast_{name}", help, labels=labels)


def _scheduler(connection: sa.Connection) -> Metric:
    swept = heartbeats.last_sweep(connection)
    is_up = swept is not None and (now() - swept).total_seconds() < SCHEDULER_SILENT_SECONDS
    return GaugeMetricFamily("queuecast_scheduler_up", "1 if one is at work.", is_up)


def _notifications(connection: sa.Connection, destinations: Collection[str]) -> Metric:
    help = "The age of the oldest that is pending, or is under an hour old and was given up."
    age, moment = _gauge("oldest_notification_age_seconds", help, "destination"), now()
    oldest = outbox.oldest_undelivered(connection, failed_since=moment - timedelta(hours=1))
    for destination, made in (dict.fromkeys(destinations, moment) | oldest).items():
        age.add_metric([destination], (moment - made).total_seconds())
    return age


def _disks(services: Services) -> list[Metric]:
    free = _gauge("disk_free_bytes", "The room left in a folder of this API process.", "folder")
    size = _gauge("disk_size_bytes", "The size of that folder's disk.", "folder")
    usage = {"temporary": (0, 0)}  # Python finds no temporary folder if all are full
    with suppress(OSError):
        usage["temporary"] = _room_in(tempfile.gettempdir())
    if file := services.database.sqlite_file:
        with suppress(OSError):
            usage["database"] = _room_in(str(file.parent))
    for folder, (free_bytes, total_bytes) in usage.items():
        free.add_metric([folder], free_bytes)
        size.add_metric([folder], total_bytes)
    return [free, size]


def _room_in(folder: str) -> tuple[int, int]:
    usage = shutil.disk_usage(folder)
    return usage.free, usage.free + usage.used


def _queues(connection: sa.Connection) -> list[Metric]:
    depth = _gauge("queue_depth", "Jobs, or parts of split jobs, waiting for a worker.", "queue")
    age = _gauge("oldest_job_age_seconds", "The age of the oldest job that waits.", "queue")
    moment = now()
    waiting = parts.backlog(connection, queued_before=moment)
    for queue in QUEUES:
        count, oldest = waiting.get(queue, (0, moment))
        depth.add_metric([queue], count)
        age.add_metric([queue], (moment - oldest).total_seconds())
    return [depth, age]


def _workers(broker: Broker) -> Iterator[Metric]:
    workers = _gauge("workers", "Worker pools that take jobs from the queue.", "queue")
    for queue in QUEUES:
        workers.add_metric([queue], broker.live_workers(queue))
    yield workers
    seconds = HistogramMetricFamily(
        "queuecast_solve_duration_seconds", "The solver's own time.", labels=["method"]
    )
    for method, counts in sorted(broker.solve_times().items()):
        running = accumulate(counts.get(str(bound), 0) for bound in SOLVE_TIME_BUCKETS)
        buckets = list(zip(map(floatToGoString, SOLVE_TIME_BUCKETS), running, strict=True))
        seconds.add_metric([method], buckets, counts.get("sum", 0))
    yield seconds


def _standings(connection: sa.Connection) -> list[Metric]:
    failed = _gauge("schedule_last_firing_failed", "1 if the last firing failed.", "schedule")
    succeeded = _gauge(
        "schedule_last_success_timestamp_seconds", "When a firing last succeeded.", "schedule"
    )
    overdue = _gauge(
        "schedule_overdue_seconds", "How long a newer result has been due; 0 if paused.", "schedule"
    )
    outcomes = _gauge(
        "schedule_outcome", "1 for the outcome of the newest result, else 0.", "schedule", "outcome"
    )
    for schedule in history.standings(connection):
        for outcome in get_args(Outcome) if schedule.outcome else ():
            outcomes.add_metric([schedule.name, outcome], schedule.outcome == outcome)
        failed.add_metric([schedule.name], schedule.last_status == "failed")
        if schedule.succeeded_at:
            succeeded.add_metric([schedule.name], schedule.succeeded_at.timestamp())
        late = 0.0
        if schedule.next_due_at:
            fresh_at = max(filter(None, (schedule.success_due_at, schedule.updated_at)))
            due = min(timetable_of(schedule).next_after(fresh_at), schedule.next_due_at)
            late = max((now() - due).total_seconds(), 0.0)
        overdue.add_metric([schedule.name], late)
    return [failed, succeeded, overdue, outcomes]


def _predictions(connection: sa.Connection) -> list[Metric]:
    gauges = {
        metric: _gauge(f"schedule_{name}", help, "schedule", "scenario", *filter(None, [per]))
        for metric, (name, help, per) in PREDICTIONS.items()
    }
    left_out = _gauge("schedule_series_left_out", "Series over the bound.", "schedule", "metric")
    for schedule in history.standings(connection):  # one at a time, as each may have thousands
        for metric, values in _series_of(connection, schedule).items():
            # The baseline first, then the highest: those are the ones that alerts are about.
            ranked = sorted(values, key=lambda labels: (labels[1] != "", -values[labels]))
            for labels in ranked[:MOST_SERIES]:
                gauges[metric].add_metric(labels, values[labels])
            if len(ranked) > MOST_SERIES:
                left_out.add_metric([schedule.name, metric], len(ranked) - MOST_SERIES)
    return [*gauges.values(), left_out]


def _series_of(connection: sa.Connection, schedule: Row) -> dict[str, dict[tuple[str, ...], float]]:
    """By metric and labels, from its newest success."""
    series: dict[str, dict[tuple[str, ...], float]] = defaultdict(dict)
    if schedule.success_id is None:
        return series
    for row in history.general_readings(connection, schedule.success_id, PREDICTIONS):
        station = f"{row.station}/{row.element}" if row.element else row.station
        subject = {"class": row.class_name, "station": station}
        per = PREDICTIONS[row.metric].per
        if [label for label, name in subject.items() if name] == ([per] if per else []):
            labels = (schedule.name, row.scenario or "", *filter(None, subject.values()))
            series[row.metric][labels] = row.value  # a later job's replaces it
    return series
