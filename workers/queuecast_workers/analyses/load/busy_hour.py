"""The busy hour: the sixty minutes in which the mean utilization of the bottleneck is highest."""

from collections.abc import Iterator, Sequence

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.classes import ClassLoad
from queuecast.contract.load_used import BusyHour, LoadUsed
from queuecast.contract.wording import figure, joined, percent
from queuecast.contract.workloads import DAY, HOUR
from queuecast.models.kinds import PerformanceModel
from queuecast_workers.analyses.load.series import (
    Demands,
    LoadSeries,
    moment,
    stated_loads,
)
from queuecast_workers.solvers.kernel import Floats, Integers

# All four are judgements.
_GLITCH = 1.25
"""A window this many times as busy as every other one is taken for a fault in the measuring."""
_FEWEST_WINDOWS_TO_TELL_A_GLITCH = 12
_SAME_LOAD = 1.02
_BUSIER_ELSEWHERE = 1.1


def covers_a_day(series: LoadSeries) -> bool:
    """Two short load tests on different days span a day, but do not cover one."""
    hours = max(len(np.unique(series.starts // HOUR)), series.durations.sum() / HOUR)
    return bool(series.end - series.starts[0] >= 0.95 * DAY and hours >= 12)


class BusyHours:
    """How busy each of a model's queues is in the hour from each window's start."""

    def __init__(
        self, series: LoadSeries, model: PerformanceModel, percentile: float | None = None
    ) -> None:
        self.series, self.percentile = series, percentile
        self._demands = Demands(model)
        by_window = self._demands.utilizations(self._demands.rates_under(series))
        if not by_window.any():  # no queue is used, so the requests themselves decide
            by_window = by_window + series.rates.sum(axis=1, keepdims=True)
        self.glitch = None if percentile == 100 else _glitch(by_window.max(axis=1))
        self._rows = np.flatnonzero(np.arange(len(by_window)) != self.glitch)
        starts, durations = series.starts[self._rows], series.durations[self._rows]
        span = series.end - series.starts[0]
        length = HOUR if span >= 2 * HOUR else span / 12
        firsts = np.arange(len(starts))
        ends = np.maximum(np.searchsorted(starts + durations / 2, starts + length), firsts + 1)
        seconds, work = _sums(durations, ends), _sums(by_window[self._rows].T * durations, ends)
        # The few minutes before a gap would pass for a whole hour.
        is_whole = seconds >= 0.9 * np.median(seconds)
        self._hours = np.column_stack([firsts, ends])[is_whole]
        self._utilizations = (work / seconds).T[is_whole]
        self._highest = self._utilizations.max(axis=1)
        self._chosen = self._at_percentile(self._highest)

    @property
    def loads(self) -> list[ClassLoad]:
        return self._loads_in(self._chosen)

    @property
    def rows(self) -> Integers:
        """The windows of the busy hour."""
        return self._rows[slice(*self._hours[self._chosen])]

    def of_other_queues(self, by: float = 1.0) -> dict[str, list[ClassLoad]]:
        """The loads in the own busy hour of each queue that is busier, by this factor, in that."""
        own = [self._at_percentile(column) for column in self._utilizations.T]
        return {
            queue.name: self._loads_in(own[k])
            for k, queue in enumerate(self._demands.queues)
            if self._utilizations[own[k], k] > (by + 1e-9) * self._utilizations[self._chosen, k]
        }

    def report(self, basis: str, model: PerformanceModel, workload: str) -> LoadUsed:
        """For a model that differs from this one in its load alone."""
        used = self._demands.utilizations(Demands(model).stated_rates()).max()
        first, last = self.rows[[0, -1]]
        utilizations = self._utilizations[self._chosen]
        bottleneck = self._demands.queues[int(utilizations.argmax())]
        is_queued = bottleneck.servers is not None and utilizations.any()
        starts, durations = self.series.starts, self.series.durations
        return LoadUsed(
            basis=basis,
            classes=stated_loads(model),
            workload=workload,
            percentile=self.percentile,
            busy_hour=BusyHour(
                start=moment(starts[first]),
                duration=starts[last] - starts[first] + durations[last],
                bottleneck=bottleneck.name if is_queued else None,
                classes=self.loads,
            ),
            share_of_peak=used / self._highest.max() if is_queued else None,
        )

    def warnings(self, used: LoadUsed, *, serves_every_queue: bool = False) -> Iterator[Notice]:
        if is_below_peak(used):
            assert used.share_of_peak is not None
            busiest = int(self._highest.argmax())
            start = moment(self.series.starts[self._rows[self._hours[busiest, 0]]])
            mend = "leave out peak_percentile" if self.percentile else "give load: peak"
            detail = (
                f"This load is only {percent(used.share_of_peak, 2)} of the measured busy hour's: "
                f"{mend} to plan for that hour. From {start:%Y-%m-%dT%H:%MZ}, '{used.workload}' "
                f"has {_in_words(self._loads_in(busiest))}."
            )
            yield Notice(code="load_below_peak", detail=detail)
        if self.glitch is not None:
            start = moment(self.series.starts[self.glitch])
            loads = _in_words(self.series.mean_loads(np.array([self.glitch])))
            detail = (
                f"The window from {start:%Y-%m-%dT%H:%MZ}, with {loads}, is far above every other "
                "and was left out of the busy hour as a glitch. If it was real, give "
                "peak_percentile: 100."
            )
            yield Notice(code="glitch_left_out", detail=detail)
        others = [] if serves_every_queue else list(self.of_other_queues(_BUSIER_ELSEWHERE))
        if others and used.basis == "peak":
            detail = (
                f"The class mix of other hours loads {joined([f'{name!r}' for name in others])} "
                "more than the bottleneck's busy hour does. A replay judges every hour."
            )
            yield Notice(code="other_busy_hour", detail=detail)

    def _loads_in(self, hour: int) -> list[ClassLoad]:
        return self.series.mean_loads(self._rows[slice(*self._hours[hour])])

    def _at_percentile(self, values: Floats) -> int:
        order = np.argsort(values, kind="stable")
        return int(order[int(np.ceil((self.percentile or 100) / 100 * len(order))) - 1])


def is_below_peak(used: LoadUsed) -> bool:
    return used.share_of_peak is not None and used.share_of_peak * _SAME_LOAD < 1


def is_at_peak(used: LoadUsed) -> bool:
    return 1 / _SAME_LOAD <= (used.share_of_peak or 0.0) <= _SAME_LOAD


def _glitch(utilizations: Floats) -> int | None:
    if len(utilizations) < _FEWEST_WINDOWS_TO_TELL_A_GLITCH:
        return None
    second, top = np.argsort(utilizations)[-2:]
    return int(top) if utilizations[top] > _GLITCH * utilizations[second] > 0 else None


def _sums(values: Floats, ends: Integers) -> Floats:
    """Along the last axis, from each position to before its end."""
    totals = np.cumsum(np.insert(values, 0, 0.0, axis=-1), axis=-1)
    return totals[..., ends] - totals[..., :-1]


def _in_words(loads: Sequence[ClassLoad]) -> str:
    return joined(
        [
            f"{figure(load.arrival_rate or 0.0)}/s of '{load.name}'"
            if load.is_open
            else f"{load.population:,} users of '{load.name}'"
            for load in loads
        ]
    )
