"""Performability: how a network fares while its servers fail and are repaired."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Self

from pydantic import Field, Strict

from queuecast.contract.base import NonNegative, Probability, Reply, Whole, example
from queuecast.contract.limits import Limits
from queuecast.contract.metrics import WEIGHTY_WARNINGS, Headline, Reading, Subject, readings_of
from queuecast.contract.objectives import ObjectiveOutcome, Objectives
from queuecast.contract.outcomes import Outcome, outcome_from
from queuecast.contract.problems import InvalidInputError, Path
from queuecast.contract.wording import joined, listed, percent
from queuecast.jobs.base import Effort, JobKind
from queuecast.jobs.plans.common import PlanRequest, PlanResult, TargetShare, plan_readings
from queuecast.jobs.plans.zones import Zone, Zones, check_zones
from queuecast.models.kinds import PerformanceModel, PerformanceResult, kind_of
from queuecast.registry.catalog import Catalog

USUAL_TOLERANCE = 1e-9
USUAL_MAX_STATES = 5_000


def require_failures(model: PerformanceModel, zones: Sequence[Zone], *, at: Path) -> None:
    if not any(one.mttf for one in zones) and not any(
        one.mttf for one in kind_of(model).resources(model)
    ):
        raise InvalidInputError(
            "No station of the model ever fails. Give mttf and mttr to those that do, or to zones.",
            at=at,
            code="incomplete_model",
        )


class PerformabilityRequest(PlanRequest):
    """Find the share of the time for which the objectives hold, as servers fail."""

    model_config = example(
        {
            "spec": {
                "kind": "queueing_network",
                "stations": [{"name": "web", "servers": 4, "mttf": 2_592_000, "mttr": 14_400}],
                "classes": [{"name": "page", "arrival_rate": 50, "demands": {"web": 0.05}}],
            },
            "objectives": [{"metric": "response_time", "max": 0.2}],
            "target_share": 0.999,
        }
    )

    objectives: Objectives
    """The limits that a state must keep to."""
    target_share: TargetShare | None = None
    """The share of the time for which they should hold, such as 0.999."""
    zones: Zones | None = None
    """Groups of servers that are lost together, beside the servers that fail one by one."""
    times: Annotated[list[NonNegative], Field(max_length=1_000)] | None = None
    """Also give the chance that they hold so many seconds after a start with everything up."""
    tolerance: Probability = USUAL_TOLERANCE
    """No more states are looked at once those left are no likelier than this."""
    max_states: Annotated[int, Strict(), Field(ge=1, le=100_000), Whole] = USUAL_MAX_STATES
    """The most states to solve one by one for a share. Raising it narrows a sampled interval."""

    def in_the_long_run(self) -> Self:
        """The question that each state is solved for."""
        return self.model_copy(update={"times": None})

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        model, zones = self.performance_model(catalog), self.zones or ()
        resources = kind_of(model).resources(model)
        check_zones(zones, resources)
        if self.target_share or not zones:
            require_failures(model, zones, at=["model" if self.model else "spec"])
        seconds = self.in_the_long_run().seconds_to_solve(model, limits)
        self.in_the_long_run().check_objectives(model, limits)
        states = 2 ** len(zones) * math.prod(1 + one.units for one in resources if one.mttf)
        return Effort(seconds * min(states, self.max_states) * (1 + len(self.times or ())))


class ServersDown(Reply):
    """The failed servers of one station."""

    station: str
    down: int
    up: int


class FailureState(Reply):
    """One combination of failed servers."""

    stations: list[ServersDown]
    """The stations that have a server down."""
    probability: float
    """The share of the time spent in it."""
    objectives_met: bool
    limited_by: list[ObjectiveOutcome]
    """What fails in it, the worst first; ten at most."""
    throughput: float
    """Requests served per second in it, over all classes."""
    lost_throughput: float
    """What it takes from the expected throughput: its probability times its shortfall."""
    outcome: str | None = None
    zones_down: list[str] | None = None
    """If any. Their servers are among those down."""


class WeakStation(Reply):
    """A station whose own failures can break the objectives, while all others are whole."""

    station: str
    servers: int
    servers_needed: int
    share_short: float
    """The share of the time for which it has too few up, the loss of zones aside."""


class ZoneLoss(Reply):
    """How the model fares with one zone down, and every other server up."""

    name: str
    stations: list[ServersDown]
    objectives_met: bool
    outcome: str
    limited_by: list[ObjectiveOutcome]
    throughput: float


class ShareAtTime(Reply):
    """The chance that the objectives hold, at one time after a start with everything up."""

    time: float
    share_met: float
    share_met_low: float
    share_met_high: float
    share_missed: float
    expected_throughput: float


class ExpectedThroughput(Reply):
    """One class's requests served per second."""

    name: str
    expected_throughput: float
    """In the long run."""
    full_throughput: float
    """With every server up."""


class PerformabilityResult(PlanResult):
    """The share of the time for which the objectives hold, and what takes the rest."""

    share_met: float
    """The best estimate. A state that was not solved does not count as failing."""
    share_met_low: float | None = None
    share_met_high: float | None = None
    """The ends of its interval: bounds, or if the states were sampled, three standard errors."""
    share_missed: float
    """The rest of the time. It keeps its digits when tiny."""
    probability_left_out: float
    """What is undecided: the most by which either end of the interval differs from `share_met`."""
    objectives_met: bool
    """Whether `share_met` reaches `target_share`; without one, whether they hold with all up."""
    expected_throughput: float
    """Over all classes."""
    classes: list[ExpectedThroughput]
    states_solved: int
    """One by one or in batches. A few may settle the share, where the structure does the rest."""
    costliest_states: list[FailureState]
    """Up to 20: those that fail the objectives, likeliest first, then by `lost_throughput`."""
    weakest_stations: list[WeakStation] | None = None
    """Up to 10, the weakest first. Empty if finding them would take too many solves."""
    zones: list[ZoneLoss] | None = None
    over_time: list[ShareAtTime] | None = None
    """At each of the request's `times`."""
    solution: PerformanceResult
    """With every server up."""

    def headline(self) -> Headline:
        return Headline() if self.share_met is None else Headline("share_met", self.share_met)

    def readings(self) -> Iterator[Reading]:
        for work in self.classes:
            yield from readings_of(work, ("expected_throughput",), class_name=work.name)
        for point in self.over_time or ():
            yield Reading(Subject("share_met", time=point.time), point.share_met)
        yield from plan_readings(
            self.solution,
            share_met=self.share_met,
            probability_left_out=self.probability_left_out,
            objectives_met=self.objectives_met,
        )

    def derived_outcome(self) -> Outcome | None:
        is_whole = all(warning.code != "states_left_out" for warning in self.warnings)
        certain = self.exact and (is_whole or self.objectives_met)
        return outcome_from(self.objectives_met, certain=certain)

    def answer(self) -> str:
        words = f"As servers fail, the objectives hold for {percent(self.share_met)} of the time"
        if not self.solution.objectives_met:
            words += ", and fail even with every server up"
        elif self.outcome != "met":
            words += {"missed": ", short of the target"}.get(
                self.outcome or "", ", which is in doubt"
            )
        worst = next((state for state in self.costliest_states if not state.objectives_met), None)
        weakest = self.weakest_stations[0] if self.weakest_stations else None
        if worst and worst.zones_down:
            zones = listed(worst.zones_down, 3)
            words += f"; the likeliest miss is with zone {zones} down"
        elif worst and 0 < len(worst.stations) <= 3:
            down = joined([f"{one.down:,} down at '{one.station}'" for one in worst.stations])
            words += f"; the likeliest miss is with {down}"
        elif weakest:
            needed = f"{weakest.servers_needed:,} of its {weakest.servers:,} servers"
            words += f"; the weakest station is '{weakest.station}', which needs {needed}"
        return f"{words}."

    def doubt(self) -> str | None:
        codes, low, high = (
            {one.code for one in self.warnings},
            self.share_met_low,
            self.share_met_high,
        )
        if "states_sampled" in codes and codes.isdisjoint(WEIGHTY_WARNINGS) and low and high:
            return (
                f"By a sample of the states, it lies from {percent(low, 4)} to {percent(high, 4)}."
            )
        return super().doubt()


PERFORMABILITY = JobKind(
    "performability",
    "/v1/plans/performability",
    PerformabilityRequest,
    PerformabilityResult,
    "Find the share of the time for which the objectives hold, as servers fail",
)
