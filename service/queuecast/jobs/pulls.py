"""A pull: windows of measurements from the operator's Prometheus, by PromQL."""

import math
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Annotated, NamedTuple, Self

from pydantic import Field, Strict, model_validator

from queuecast.contract.base import (
    Document,
    Flag,
    Label,
    Name,
    PositiveCount,
    Prose,
    Timestamp,
    Whole,
    example,
    require_unique_names,
)
from queuecast.contract.limits import MAX_CLASSES, MAX_STATIONS, Limits
from queuecast.contract.metrics import JobResult, Reading, first_sentence, readings_of
from queuecast.contract.problems import InvalidInputError, Path, located
from queuecast.contract.wording import counted
from queuecast.contract.workloads import LONGEST_WINDOW_SECONDS
from queuecast.jobs.base import Effort, JobKind, JobRequest
from queuecast.registry.catalog import Catalog
from queuecast.registry.imports.options import MAX_IMPORTED_MEASUREMENTS, MAX_IMPORTED_WINDOWS
from queuecast.registry.imports.reports import Measured
from queuecast.registry.imports.units import Metric, Unit, checked_unit

DEFAULT_DELAY_SECONDS = 60
SECONDS_PER_QUERY = 0.2
CLASS_METRICS: tuple[Metric, ...] = ("throughput", "response_time", "population", "think_time")

Seconds = Annotated[int, Strict(), Field(ge=0, le=10 * LONGEST_WINDOW_SECONDS), Whole]
Step = Annotated[int, Strict(), Field(ge=1, le=LONGEST_WINDOW_SECONDS), Whole]


def require_prometheus(limits: Limits) -> None:
    if limits.prometheus_url is None:
        raise InvalidInputError(
            "This service knows no Prometheus. Its operator sets QUEUECAST_PROMETHEUS_URL.",
            code="prometheus_not_configured",
        )


class PromQuery(Document):
    """PromQL that gives one series. Its value at a time stands for the step that ends then."""

    query: Annotated[Prose, Field(min_length=1)]
    """`$step` in it stands for the step, as in `sum(rate(requests_total[$step]))`."""
    unit: Unit | None = None
    """Needed for all but a population."""


class ClassQueries(Document):
    """How to measure one class."""

    name: Label
    throughput: PromQuery | None = None
    response_time: PromQuery | None = None
    population: PromQuery | None = None
    think_time: PromQuery | None = None


class StationQueries(Document):
    """How to measure one station."""

    name: Label
    utilization: PromQuery
    servers: PositiveCount | None = None
    """The unit `busy_servers` is divided by it."""


class Wanted(NamedTuple):
    """One query of a pull, with what it measures and where in the request it stands."""

    subject: str | None
    metric: Metric
    promql: PromQuery
    servers: int | None
    at: Path

    @property
    def title(self) -> str:
        return f"{self.metric} of '{self.subject}'" if self.subject else self.metric

    @property
    def unit(self) -> Unit:
        return checked_unit(self.metric, self.promql.unit, self.servers, f"The {self.title}")


class PullRequest(JobRequest):
    """Store measurements from Prometheus as a workload's next version."""

    model_config = example(
        {
            "into": "checkout",
            "step": 300,
            "lookback": 86_400,
            "append": True,
            "classes": [
                {
                    "name": "order",
                    "throughput": {"query": "sum(rate(orders_total[$step]))", "unit": "per_second"},
                }
            ],
            "stations": [
                {
                    "name": "cpu",
                    "utilization": {
                        "query": 'avg(rate(node_cpu_seconds_total{mode="idle"}[$step]))',
                        "unit": "idle_fraction",
                    },
                }
            ],
        }
    )

    into: Name
    """The workload to store them in. The first version creates it."""
    classes: list[ClassQueries] = Field(default_factory=list, max_length=MAX_CLASSES)
    stations: list[StationQueries] = Field(default_factory=list, max_length=MAX_STATIONS)
    population: PromQuery | None = None
    """The users of all classes together."""
    step: Step
    """The seconds in a window."""
    start: Timestamp | None = None
    """When the first window starts."""
    end: Timestamp | None = None
    """When the last window ends, at the latest. Time that has not passed yet is left out."""
    lookback: Seconds | None = None
    """Instead of `start` and `end`: this many seconds up to now, in whole steps counted from 1970.
    It becomes `start` and `end` when the job is accepted."""
    delay: Seconds | None = None
    """With `lookback`: the latest seconds to leave out, as not fully scraped; 60 if left out."""
    append: Flag = False
    """Keep the latest version's load and windows, and add the times that it lacks."""
    message: Prose | None = None

    @model_validator(mode="after")
    def _check_queries(self) -> Self:
        require_unique_names(self.classes, "classes")
        require_unique_names(self.stations, "stations")
        for field in ("model", "workload"):
            if getattr(self, field) is not None:
                raise InvalidInputError(
                    f"A pull reads no {field}. Name the workload to store in with into.", at=[field]
                )
        for position, queries in enumerate(self.classes):
            if not any(getattr(queries, metric) for metric in CLASS_METRICS):
                raise InvalidInputError(
                    f"Class '{queries.name}' needs a query.", at=["classes", position]
                )
        if not (self.classes or self.stations):
            raise InvalidInputError("Give queries for classes, stations or both.", at=["classes"])
        for wanted in self.queries():
            with located(*wanted.at):
                _ = wanted.unit
        return self

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        relative = self.lookback is not None
        if (self.start is None, self.end is None) != (relative, relative):
            raise InvalidInputError("Give either start and end, or lookback.", at=["lookback"])
        if self.delay is not None and not relative:
            raise InvalidInputError("delay goes with lookback only.", at=["delay"])
        if self.steps < 1:
            raise InvalidInputError("The range must hold at least one step.", at=["step"])
        subjects = len(self.classes) + len(self.stations)
        most = min(MAX_IMPORTED_WINDOWS, MAX_IMPORTED_MEASUREMENTS // max(subjects, 1))
        if self.steps > most:
            raise InvalidInputError(
                f"The range holds {self.steps:,} steps, and this pull may have {most:,}. "
                "Use a longer step, or append several ranges.",
                at=["step"],
                code="limit_exceeded",
            )
        return self

    @property
    def steps(self) -> int:
        if self.start and self.end:
            return math.floor((self.end - self.start).total_seconds() / self.step)
        return (self.lookback or 0) // self.step

    def steps_passed(self) -> int:
        """How many of the steps lie in the past. Prometheus answers for the future too."""
        now = time.time()
        if self.start is None or self.start.timestamp() + self.steps * self.step <= now:
            return self.steps
        return max(
            math.floor((now - DEFAULT_DELAY_SECONDS - self.start.timestamp()) / self.step), 0
        )

    def queries(self) -> Iterator[Wanted]:
        for position, queries in enumerate(self.classes):
            for metric in CLASS_METRICS:
                if promql := getattr(queries, metric):
                    yield Wanted(queries.name, metric, promql, None, ("classes", position, metric))
        for position, station in enumerate(self.stations):
            at = ("stations", position, "utilization")
            yield Wanted(station.name, "utilization", station.utilization, station.servers, at)
        if self.population:
            yield Wanted(None, "population", self.population, None, ("population",))

    def pinned(self, catalog: Catalog) -> Self:
        if self.lookback is None:
            return self
        delay = DEFAULT_DELAY_SECONDS if self.delay is None else self.delay
        end = (time.time() - delay) // self.step * self.step
        return self.model_copy(
            update={
                "start": datetime.fromtimestamp(end - self.steps * self.step, UTC),
                "end": datetime.fromtimestamp(end, UTC),
                "lookback": None,
                "delay": None,
            }
        )

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        require_prometheus(limits)
        if not self.steps_passed():
            raise InvalidInputError(
                "The range ends in the future, and none of its steps has been measured yet. "
                "Check the time zone of start and end, or give lookback instead.",
                at=["end"],
                code="range_in_future",
            )
        return Effort(SECONDS_PER_QUERY * len(list(self.queries())))


class PullResult(Measured, JobResult):
    """What came of a pull. The means are over the whole range, stored before or not."""

    def readings(self) -> Iterator[Reading]:
        for row in self.classes:
            yield from readings_of(row, ("throughput", "response_time"), class_name=row.name)
        for station in self.stations:
            yield from readings_of(station, ("utilization",), station=station.name)

    def answer(self) -> str:
        parts = (
            f"{counted(len(self.classes), 'class')} and {counted(len(self.stations), 'station')}"
        )
        saved = f"into {self.saved_as}" if self.saved_as else "without storing them"
        return f"Pulled {counted(self.window_count, 'window')} of {parts} {saved}."

    def doubt(self) -> str | None:
        return first_sentence(self.warnings[0].detail) if self.warnings else None


PULL = JobKind("pull", "/v1/pulls", PullRequest, PullResult, "Pull measurements from Prometheus")
