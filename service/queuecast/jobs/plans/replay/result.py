"""What a replay answers."""

from collections.abc import Iterator
from datetime import datetime

from queuecast.contract.base import Reply
from queuecast.contract.metrics import Headline, Reading, Subject, first_sentence
from queuecast.contract.objectives import ObjectiveOutcome
from queuecast.contract.wording import duration, figure, joined, percent
from queuecast.jobs.base import JobKind
from queuecast.jobs.plans.common import PlanResult
from queuecast.jobs.plans.replay.request import ReplayRequest

MAX_LISTED_WINDOWS = 50_000
MAX_LISTED_STEPS = 2_000


class ReplayedWindow(Reply):
    """The means over one window."""

    start: datetime
    duration: float
    objectives_met: bool
    offered: float
    """Requests that arrive per second, over all classes."""
    throughput: float | None
    """Those served: fewer while a backlog builds, and more while it drains."""
    response_time: float | None
    """Of the requests that arrive in it. Null if there are none, or it has no finite value."""
    response_times: dict[str, float | None]
    """The same by class."""
    utilization: float | None
    """That of the `bottleneck`."""
    bottleneck: str | None
    backlog: float
    """The requests of open classes that wait at its end."""
    servers: dict[str, int]
    """Those that serve at its end, for each station with an autoscaler."""


class MissedStretch(Reply):
    """Windows in a row that miss the objectives."""

    start: datetime
    duration: float
    requests: float
    worst: ObjectiveOutcome
    """The furthest that any figure is beyond its limit."""
    worst_at: datetime


class StationUse(Reply):
    """A station's servers over a replay. Those that are still starting count."""

    name: str
    server_hours: float
    cost: float
    fewest_servers: int
    most_servers: int
    steps: int
    """How often its autoscaler changed the count."""


class ScalingStep(Reply):
    """One decision of an autoscaler."""

    at: datetime
    station: str
    previous_replicas: int
    replicas: int


class ReplaySummary(Reply):
    """How one policy fares over all windows."""

    objectives_met: bool
    """Whether `share_met` reaches the `target_share`."""
    share_met: float
    """The share of the time that lies in windows which meet the objectives."""
    share_of_requests_met: float | None
    """The share of the requests that arrive in those windows. Null if there are none at all."""
    seconds_missed: float
    server_hours: float
    cost: float
    stations: list[StationUse]
    worst_stretches: list[MissedStretch]
    """Up to ten, the longest first."""


class ReplayedScenario(ReplaySummary):
    """A scenario, beside the replay's own policy."""

    name: str
    outcome: str
    extra_cost: float


class AutoscalerSetting(Reply):
    """What a search found for one autoscaler."""

    station: str
    target_utilization: float
    min_replicas: int


class CheapestPolicy(ReplaySummary):
    """The cheapest settings found that meet the objectives. If none do: the most generous."""

    autoscalers: list[AutoscalerSetting]
    outcome: str
    extra_cost: float
    replays: int
    """How many settings were tried."""


class ReplayResult(ReplaySummary, PlanResult):
    """How the model fares in each window, and over all of them."""

    windows: list[ReplayedWindow]
    """Beyond 50,000, each row stands for several in a row, and has the figures of the worst."""
    scaling_steps: list[ScalingStep]
    """The first 2,000."""
    scenarios: list[ReplayedScenario]
    cheapest: CheapestPolicy | None
    """With `search`."""

    def headline(self) -> Headline:
        return Headline("share_met", self.share_met)

    def readings(self) -> Iterator[Reading]:
        policies: list[tuple[str | None, ReplaySummary | None]] = [(None, self)]
        policies += [*((one.name, one) for one in self.scenarios), ("cheapest", self.cheapest)]
        for name, policy in policies:
            for metric in _METRICS if policy else ():
                if (value := getattr(policy, metric)) is not None:
                    yield Reading(Subject(metric), float(value), scenario=name)
            for station in policy.stations if policy else ():
                subject = Subject("server_hours", station=station.name)
                yield Reading(subject, station.server_hours, scenario=name)

    def answer(self) -> str:
        held = "hold in every window"
        if self.worst_stretches:
            worst = self.worst_stretches[0]
            held = (
                f"hold for {percent(self.share_met)} of the time, and are missed longest for "
                f"{duration(worst.duration)} from {worst.start:%Y-%m-%d %H:%M} UTC"
            )
        hours = f"{figure(self.server_hours)} server-hours"
        seem = "seem to " if self.outcome == "uncertain" else ""
        return f"The objectives {seem}{held}, with {hours}{self._best_alternative()}."

    def _best_alternative(self) -> str:
        if found := self.cheapest:
            if not found.objectives_met:
                return "; no target and minimum meet them"
            settings = [
                f"a target of {percent(one.target_utilization)} and a minimum of "
                f"{one.min_replicas} at '{one.station}'"
                for one in found.autoscalers
            ]
            hours = figure(found.server_hours)
            return f"; the cheapest found to meet them is {joined(settings, 2)}, with {hours}"
        good = [one for one in self.scenarios if one.objectives_met]
        best = min(good, key=lambda one: one.cost, default=None)
        if best is None or (self.objectives_met and best.extra_cost >= 0):
            return ""
        return f"; '{best.name}' meets them at the lowest cost, with {figure(best.server_hours)}"

    def doubt(self) -> str | None:
        details = {warning.code: warning.detail for warning in self.warnings}
        own = details.get("objective_within_margin") or details.get("coarse_windows")
        return super(PlanResult, self).doubt() or (own and first_sentence(own))


_METRICS = (
    "objectives_met",
    "share_met",
    "share_of_requests_met",
    "seconds_missed",
    "server_hours",
    "cost",
)

REPLAY = JobKind(
    "replay",
    "/v1/plans/replay",
    ReplayRequest,
    ReplayResult,
    "Replay measured or forecast load through a model and its autoscalers",
)
