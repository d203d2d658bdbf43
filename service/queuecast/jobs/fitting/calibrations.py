"""A calibration: estimate a model's demands from a workload's windows."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from queuecast.contract.base import Flag, Notice, Reply, example
from queuecast.contract.classes import ClassLoad
from queuecast.contract.limits import Limits
from queuecast.contract.load_used import LoadUsed, PeakPercentile
from queuecast.contract.metrics import Headline, Reading, Subject, first_sentence
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.wording import counted, duration, figure, listed
from queuecast.contract.workloads import Window
from queuecast.jobs.base import Effort, JobKind
from queuecast.jobs.fitting.measured import (
    MOST_WINDOWS_READ_AT_SUBMISSION,
    MeasuredRequest,
    MeasuredResult,
    unusable,
)
from queuecast.jobs.fitting.trust import Capacity, LoadCurve, NextMeasurement
from queuecast.models.kinds import PerformanceModel
from queuecast.models.network.spec import Network
from queuecast.models.services.spec import ServiceGraph
from queuecast.registry.catalog import Catalog

Estimator = Literal["auto", "service_demand_law", "response_time_share", "regression", "model_fit"]


class CalibrationRequest(MeasuredRequest):
    """Estimate a model's demands from measurements."""

    model_config = example({"model": "orders-db", "workload": "monday", "save": True})

    estimator: Estimator = "auto"
    """`auto` takes, of those that the data allow, the one that best predicts windows left out."""
    background_load: Flag | None = None
    """Whether to look for utilization that no class causes. If left out: where that helps."""
    load: Literal["peak", "mean"] | None = None
    """The measured load to put in the model, in place of any that it has. If left out, a class
    with a load of its own keeps it, and the others get the busy hour's if the windows cover a
    day, or else the mean."""
    peak_percentile: PeakPercentile | None = None
    """Take as the peak the hour at this percentile of all hours, such as 95."""
    bends: Flag | None = None
    """Whether to bend the busiest station where the windows call for it. If left out: with the
    estimators `auto` and `model_fit`."""
    ranges: Flag = True
    """Whether the model keeps what was measured, so that its answers come with ranges. Only
    a network does."""
    save: Flag = False
    """Store the result as the model's next version."""

    @model_validator(mode="after")
    def _check_save(self) -> Self:
        if self.save and self.model is None:
            raise InvalidInputError(
                "An inline spec has no name to be saved under. Store it, and give model.",
                at=["save"],
            )
        return self

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        if isinstance(graph := self.given_model(catalog), ServiceGraph):
            self._check_options_for_graph()
            if catalog.window_count(self.workload) <= MOST_WINDOWS_READ_AT_SUBMISSION:
                self.check_graph(graph, self.windows(catalog))
        self.check_early(catalog)
        return Effort(seconds=2.0)

    def _check_options_for_graph(self) -> None:
        if self.bends:
            raise InvalidInputError("Only a network's stations bend. Leave this out.", at=["bends"])
        if self.estimator in ("response_time_share", "model_fit"):
            raise InvalidInputError(
                "A service graph's demands come from its hosts' utilization. Use 'auto', "
                "'regression' or 'service_demand_law'.",
                at=["estimator"],
            )

    def check_graph(self, graph: ServiceGraph, windows: Sequence[Window]) -> None:
        hosts = graph.hosts_by_name
        used = {n for w in windows for n, of in w.stations.items() if of.utilization is not None}
        if not used & hosts.keys():
            has = f"Its hosts are {listed([*hosts])}" if hosts else "It has no host"
            raise unusable(
                f"A service graph's demands come from its hosts' utilization. {has}, and the "
                f"windows have the utilization of {listed(sorted(used)) or 'nothing'}."
            )

    def check_windows(self, network: Network, windows: Sequence[Window]) -> None:
        super().check_windows(network, windows)
        queues = [station.name for station in network.stations if station.type == "queue"]
        classes = network.classes_by_name
        has_utilization = any(
            name in window.stations and window.stations[name].utilization is not None
            for window in windows
            for name in queues
        )
        has_response_time = any(
            name in classes and measured.response_time
            for window in windows
            for name, measured in window.classes.items()
        )
        has_load = any(work.population or work.arrival_rate for work in network.classes) or any(
            name in classes and (measured.throughput or measured.population)
            for window in windows
            for name, measured in window.classes.items()
        )
        if not has_load:
            raise unusable(
                f"No window has a throughput or a population for {listed(list(classes))}, and the "
                "model gives no load. Measure the requests too, under the model's class names."
            )
        if self.estimator not in ("auto", "model_fit") and not has_utilization:
            raise unusable(
                f"Estimator '{self.estimator}' needs utilization, and no window has that of "
                f"{listed(queues) or 'a queue'}. Measure it, or use 'model_fit' or 'auto'."
            )
        if self.estimator == "response_time_share" and not has_response_time:
            raise unusable(
                "Estimator 'response_time_share' needs response times, and no window has one for "
                f"{listed(list(classes))}. Measure them, or use 'auto'."
            )


class DemandEstimate(Reply):
    """The seconds of service that one request of a class needs at a station."""

    class_name: str = Field(alias="class")
    station: str
    value: float
    low: float
    """With `high`, a 95% interval. It spans all that the windows cannot tell apart."""
    high: float
    estimated: bool
    """False if the model's own demand was kept. `low` and `high` then equal it."""


class OperationEstimate(Reply):
    """The CPU seconds that one call of a service graph's operation needs."""

    name: str
    """`service/operation`."""
    host: str
    demand: float
    low: float
    """With `high`, a 95% interval, if operations that are always called together have the
    proportions that the model gave them."""
    high: float
    delay: float
    """What is left of its own time."""


class BackgroundLoad(Reply):
    """The utilization that a station has without any measured request."""

    station: str
    utilization: float
    low: float
    high: float


class Candidate(Reply):
    """How one estimator fared. Errors are relative, and on windows left out if there are two."""

    estimator: str
    utilization_error: float | None
    response_time_error: float | None
    ruled_out: str | None
    """Why the data do not allow it; null if they do."""


class CalibrationResult(MeasuredResult):
    """A model with its demands filled in, and how far they can be trusted."""

    spec: Annotated[PerformanceModel, Field(discriminator="kind")]
    """The model with these demands, and with `loads` where it had no load of its own."""
    demands: list[DemandEstimate]
    operations: list[OperationEstimate] | None = None
    """Of a service graph, whose `demands` are their sums by class and host."""
    estimator: str
    """The estimator that gave these demands. More may be added."""
    candidates: list[Candidate]
    """Each estimator that was considered, the chosen one included."""
    background_loads: list[BackgroundLoad]
    """In `spec`, these are the demands of an open class named `background`, or a host's
    `background_utilization`."""
    loads: list[ClassLoad]
    """The load of each measured class, as a workload's `classes` would give it: in the busy hour
    if the windows cover a day, and else the mean."""
    load: LoadUsed | None = None
    """Which load `spec` has, and the measured busy hour beside it."""
    findings: list[Notice] = Field(default_factory=list)
    """Each bend that the windows called for, in plain words."""
    capacity: Capacity | None = None
    curve: LoadCurve | None = None
    next_measurements: list[NextMeasurement] | None = None
    """What would narrow the range most, the best first."""
    saved_as: str | None
    """With `save`: the model version that holds `spec`, like `orders-db@4`."""

    def headline(self) -> Headline:
        return Headline("capacity", self.capacity.throughput) if self.capacity else Headline()

    def readings(self) -> Iterator[Reading]:
        for demand in self.demands:
            yield Reading(Subject("demand", demand.class_name, demand.station), demand.value)
        for load in self.background_loads:
            yield Reading(Subject("background_utilization", station=load.station), load.utilization)

    def answer(self) -> str:
        estimated = counted(sum(demand.estimated for demand in self.demands), "demand")
        windows, by = counted(self.window_count, "window"), self.estimator.replace("_", " ")
        saved = f", and saved as {self.saved_as}" if self.saved_as else ""
        bears = ""
        if (most := self.capacity) is not None:
            bears = (
                f"; '{most.station}' gives way at {figure(most.throughput)} requests a second "
                f"({figure(most.low)} to {figure(most.high)})"
            )
        return f"Estimated {estimated} from {windows} by {by}{saved}{bears}."

    def doubt(self) -> str | None:
        estimated = [demand for demand in self.demands if demand.estimated and demand.high]
        if (grave := super().doubt()) or not estimated:
            return grave
        codes = {notice.code for notice in (*self.warnings, *self.findings)}
        if self.next_measurements and codes & {"capacity_uncertain", "light_load"}:
            step = first_sentence(self.next_measurements[0].detail)
            return f"The measurements do not settle that capacity: {step[0].lower()}{step[1:]}"
        widest = max(estimated, key=lambda demand: 1 - demand.low / demand.high)
        return (
            f"The least certain is that of '{widest.class_name}' at '{widest.station}': "
            f"{duration(widest.low)} to {duration(widest.high)}."
        )


CALIBRATION = JobKind(
    "calibration",
    "/v1/calibrations",
    CalibrationRequest,
    CalibrationResult,
    "Estimate demands from measurements",
)
