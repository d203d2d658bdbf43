"""A validation: a model's predictions beside a workload's windows."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from pydantic import Field

from queuecast.contract.base import Document, Positive, Reply, example
from queuecast.contract.classes import PERCENTILES
from queuecast.contract.limits import Limits
from queuecast.contract.metrics import Headline, Reading, Subject
from queuecast.contract.outcomes import Outcome, outcome_from
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.wording import listed
from queuecast.contract.workloads import Window
from queuecast.jobs.base import Effort, JobKind
from queuecast.jobs.fitting.measured import MeasuredRequest, MeasuredResult
from queuecast.models.network.spec import Network
from queuecast.registry.catalog import Catalog


class Tolerances(Document):
    """The largest relative errors with which a model is still valid; 0.1 is 10%."""

    throughput: Positive = 0.1
    utilization: Positive = 0.1
    response_time: Positive = 0.3
    percentiles: Positive | None = None
    """Of measured percentiles of response time. If left out: that of the mean."""

    def of(self, metric: str) -> float:
        if metric in PERCENTILES:
            return self.percentiles or self.response_time
        return float(getattr(self, metric))


class ValidationRequest(MeasuredRequest):
    """Compare a model's predictions with measurements."""

    model_config = example({"model": "orders-db", "workload": "monday", "last_seconds": 86_400})

    tolerances: Tolerances | None = None
    """If left out: 10% for throughput and utilization, and 30% for response time."""

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        self.check_early(catalog)
        return Effort(seconds=1.0)

    def check_windows(self, network: Network, windows: Sequence[Window]) -> None:
        super().check_windows(network, windows)
        bare = [
            work.name
            for work in network.classes
            if work.demands is None and work.service_times is None
        ]
        if len(bare) < len(network.classes):
            bare = [
                name
                for name in bare
                if any(name in one.classes and one.classes[name].throughput for one in windows)
            ]
        if bare:
            raise InvalidInputError(
                f"The model has no demands for {listed(bare)}. Calibrate it first.",
                at=["model" if self.model else "spec"],
                code="incomplete_model",
            )


class Compared(Reply):
    metric: str
    """`throughput`, `utilization`, `response_time` or one of its percentiles. More may come."""
    class_name: str | None = Field(alias="class")
    station: str | None
    measured: float
    predicted: float | None
    """Null where the model is overloaded."""


class ValidationCheck(Compared):
    """One metric of one class or station: its means and its error over all windows."""

    error: float
    """The mean size of the windows' relative errors. Too high and too low do not cancel."""
    tolerance: float
    within_tolerance: bool
    window_count: int
    """In how many windows it was compared."""


class ValidationPoint(Compared):
    """One metric of one class or station in one window."""

    start: datetime
    population: float | None
    """The users of all closed classes then; null if there were none."""
    error: float | None
    """(predicted - measured) / measured; null if either is missing or nothing was measured."""


class ValidationResult(MeasuredResult):
    """Measured beside predicted, and whether they agree."""

    valid: bool
    """Whether every check is within its tolerance."""
    verdict: str
    """The same in a sentence, which names what is furthest off."""
    error: float
    """The largest error of any check."""
    tolerances: Tolerances
    checks: list[ValidationCheck]
    points: list[ValidationPoint]
    """For charts, in order of time. Of a long workload, an even sample of its windows."""

    def headline(self) -> Headline:
        return Headline("validation_error", self.error)

    def readings(self) -> Iterator[Reading]:
        yield Reading(Subject("valid"), float(self.valid))
        yield Reading(Subject("validation_error"), self.error)
        for check in self.checks:
            subject = Subject(f"{check.metric}_error", check.class_name, check.station)
            yield Reading(subject, check.error)

    def answer(self) -> str:
        return self.verdict

    def derived_outcome(self) -> Outcome:
        """The tolerances are a validation's objectives."""
        return outcome_from(self.valid)


VALIDATION = JobKind(
    "validation",
    "/v1/validations",
    ValidationRequest,
    ValidationResult,
    "Compare a model with measurements",
)
