"""Headroom: the largest load that meets the objectives."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from pydantic import Field

from queuecast.contract.base import Flag, Label, example
from queuecast.contract.classes import ClassLoad
from queuecast.contract.findings import Finding
from queuecast.contract.limits import Limits
from queuecast.contract.metrics import Headline, JobResult, Reading
from queuecast.contract.objectives import ObjectiveOutcome, Objectives
from queuecast.contract.outcomes import Outcome
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.uncertainty import Uncertainty
from queuecast.contract.wording import counted, figure, in_words, joined, percent
from queuecast.jobs.base import Effort, JobKind
from queuecast.jobs.forecasts import LONGEST_HORIZON, check_history
from queuecast.jobs.plans.common import PlanRequest, PlanResult, plan_readings, proposed_readings
from queuecast.jobs.plans.growth import Forecast, Growth, measured_load
from queuecast.models.common.load import classes_named, with_classes
from queuecast.models.kinds import PerformanceModel, PerformanceResult
from queuecast.registry.catalog import Catalog

_USUAL_SOLVES = 100


class HeadroomRequest(PlanRequest):
    """Find the largest load that meets the objectives."""

    model_config = example(
        {
            "model": "orders-db",
            "class": "query",
            "objectives": [{"metric": "response_time", "class": "update", "max": 5}],
            "growth": {"rate": 0.05, "per": "month"},
        }
    )

    objectives: Objectives
    """The limits that the load must keep to."""
    class_name: Label | None = Field(default=None, alias="class")
    """The class whose load varies. If left out, all grow together, as by `scale_load`."""
    growth: Growth | None = None
    """Gives the date on which the headroom runs out."""
    stop_at_first_miss: Flag = False
    """Where the objectives fail above the base load and then hold again: stop at the failure."""

    def needs_peak(self) -> bool:
        return super().needs_peak() or (self.growth is not None and self.growth.rate is None)

    def growing(self, model: PerformanceModel) -> Sequence[ClassLoad]:
        """The classes whose load varies."""
        named = classes_named(model, self.class_name)
        able = [work for work in named if work.is_closed or work.is_open]
        loaded = [work for work in able if work.population or work.arrival_rate]
        if loaded or len(able) == 1:
            return loaded or able
        raise InvalidInputError(
            "There is no load to scale. Name a class that has a population or an arrival_rate.",
            at=["class"],
            code="incomplete_model",
        )

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        model = self.performance_model(catalog)
        seconds = self.seconds_to_solve(model, limits)
        growing = self.growing(model)
        if not (growing[0].population or growing[0].arrival_rate):
            field = "population" if growing[0].is_closed else "arrival_rate"
            model = with_classes(model, [growing[0].model_copy(update={field: 1})])
            self.seconds_to_solve(model, limits)
            if self.growth and self.growth.rate is not None:
                raise InvalidInputError(
                    "A load of 0 stays 0 at any rate of growth. Give the class its present load.",
                    at=("growth", "rate"),
                )
        self.check_objectives(model, limits)
        if self.growth and self.growth.forecast:
            check_history(catalog, self.growth_workload(catalog), LONGEST_HORIZON)
        elif self.growth and self.growth.trend:
            workload = self.growth_workload(catalog)
            windows = catalog.windows(workload)
            measured = {name for window in windows for name in window.classes}
            measured_load(windows, [work for work in growing if work.name in measured] or growing)
        # The load found may cost far more to solve than the base load, so this is never short.
        return Effort(max(0.2, _USUAL_SOLVES * seconds))


class HeadroomResult(PlanResult):
    """The largest load that meets the objectives, and what gives way beyond it."""

    feasible: bool
    """Whether any load above 0 meets them."""
    unbounded: bool
    """True if they hold at the largest load that can be asked for."""
    objectives_met: bool
    """Whether the base load meets them."""
    load_factor: float | None
    """The load found over the base load. Null if there is none, or the base load is 0."""
    load_factor_low: float | None = None
    """With `load_factor_high`, if the figures are not exact: where the true factor may lie."""
    load_factor_high: float | None = None
    """Null beside a `load_factor_low` if no upper end was found."""
    headroom: float
    """The unused share of the load found: 1 - 1 / load_factor. It is 1 if `unbounded` or the base
    load is 0, and -1 if not `feasible`."""
    classes: list[ClassLoad]
    """Every class's load at the limit, as in a workload. Empty if there is no limit."""
    limited_by: list[ObjectiveOutcome]
    """What fails just beyond the limit, the worst first. If not `feasible`: at the nearest miss."""
    reason: str
    """The same in words."""
    runs_out_at: datetime | None
    """With `growth`: when the load reaches the limit. Null if it never does."""
    forecast: Forecast | None
    solution: PerformanceResult | None
    """At the limit."""
    baseline: PerformanceResult
    """At the base load."""

    def headline(self) -> Headline:
        if self.feasible and self.load_factor is None and not self.unbounded:
            return Headline(runs_out_at=self.runs_out_at)  # the present load is 0
        return Headline("load_factor", self.load_factor if self.feasible else 0.0, self.runs_out_at)

    def readings(self) -> Iterator[Reading]:
        yield from plan_readings(
            self.baseline,
            load_factor=self.load_factor if self.feasible else 0,
            headroom=self.headroom,
            feasible=self.feasible,
            objectives_met=self.objectives_met,
            seconds_left=self.forecast.seconds_left if self.forecast else None,
        )
        yield from proposed_readings(self.solution, "at_limit")

    def derived_outcome(self) -> Outcome | None:
        outcome = self.baseline.derived_outcome()
        is_stale = any(warning.code == "date_passed" for warning in self.warnings)
        return "uncertain" if is_stale and outcome == "met" else outcome

    def answer(self) -> str:
        if self.unbounded:
            return "The objectives hold at any load that can be asked for."
        uncertainty = Uncertainty(self.solution or self.baseline)
        worst = [Finding.from_row(row, uncertainty) for row in self.limited_by[:1]]
        if not self.feasible:
            why = "".join(f": at the nearest miss, {one.in_words()}" for one in worst)
            return f"No load meets the objectives{why}."
        loads = joined([_load_in_words(load) for load in self.classes], most=2)
        cause = "".join(f", where {_giving_way(one)}" for one in worst)
        if part := getattr(self.solution, "limiting_part", None):
            cause += f" and the bottleneck is the {part[1]} of '{part[0]}'" * bool(worst)
        if self.load_factor is None:
            return f"The objectives hold up to {loads}{cause}."
        limit = f"{figure(self.load_factor, 4)} times the present load ({loads}){cause}"
        if self.outcome == "missed":
            lead = "Capacity has run out" if self.load_factor < 1 else "The present load misses"
            return f"{lead}: the objectives hold {'only ' * (self.load_factor < 1)}up to {limit}."
        date = f"; growth gets there on {self.runs_out_at.date()}" if self.runs_out_at else ""
        if self.outcome == "uncertain":
            return f"The headroom is uncertain: the objectives seem to hold up to {limit}{date}."
        room = f"The load can grow by {percent(self.load_factor - 1)}"
        return f"{room}, a headroom of {percent(self.headroom)}: up to {limit}{date}."

    def doubt(self) -> str | None:
        low, high = self.load_factor_low, self.load_factor_high
        # The range says more than the warning that the limit lies beyond the measured load.
        others = [one for one in self.warnings if one.code != "beyond_measured_load"]
        if low is None or JobResult.doubt(self.model_copy(update={"warnings": others})):
            return super().doubt()
        top = "or more" if high is None else f"to {figure(high)}"
        unmeasured = ": no such load was measured" * (len(others) < len(self.warnings))
        return f"The true limit may be {figure(low)} {top} times the present load{unmeasured}."


def _load_in_words(load: ClassLoad) -> str:
    if load.population is not None:
        return f"{counted(load.population, 'user')} of '{load.name}'"
    return f"{figure(load.arrival_rate or 0.0, 4)}/s of '{load.name}'"


def _giving_way(finding: Finding) -> str:
    if finding.subject.metric == "stable":
        return f"'{finding.subject.station}' saturates"
    return f"{in_words(finding.subject)} reaches its limit"


HEADROOM = JobKind(
    "headroom",
    "/v1/plans/headroom",
    HeadroomRequest,
    HeadroomResult,
    "Find the largest load that meets the objectives",
)
