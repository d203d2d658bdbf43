"""The windows that a replay goes through, and the clock on which it does."""

from dataclasses import replace

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.wording import counted, duration, joined, listed
from queuecast.jobs.fitting.measured import chosen_windows, unusable
from queuecast.jobs.plans.common import model_with_load
from queuecast.jobs.plans.replay.request import ReplayRequest
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.load.forecasting import forecast_load
from queuecast_workers.analyses.load.series import LoadSeries, load_series
from queuecast_workers.solvers.kernel import Floats
from queuecast_workers.solvers.replay.autoscaler import SYNC_SECONDS
from queuecast_workers.solvers.replay.course import Ticks

_TICKS_PER_WINDOW = 4, 120
"""Without autoscalers: at least and at most. Between these, a tick is a sync."""
_PHASE_SECONDS = 5.0
"""A replica starts to serve at the next multiple of this."""


def replayed_series(
    request: ReplayRequest, zone: str, context: Context
) -> tuple[LoadSeries, list[Notice]]:
    windows = chosen_windows(
        context.catalog, request.workload, request.since, request.until, request.last_seconds
    )
    given = model_with_load(request.model_copy(update={"changes": None}), context.catalog)
    series = load_series(windows, given)
    if series is None:
        names = listed([work.name for work in given.classes])
        raise unusable(f"No window has a throughput or a population for {names}.")
    warnings = []
    measured = {name for window in windows for name, of in window.classes.items() if of.throughput}
    if unknown := sorted(measured - set(series.names)):
        detail = (
            f"The windows measure {joined([repr(name) for name in unknown])}, which the model has "
            "no class for. Those requests are not in the replay."
        )
        warnings.append(Notice(code="unknown_class", detail=detail))
    if (span := request.forecast) is None:
        return series, warnings
    ahead = forecast_load(
        series.starts,
        series.durations,
        series.rates,
        horizon=span.horizon,
        step=span.step,
        zone=span.time_zone or zone,
        progress=context.progress,
    )
    series = replace(
        series,
        starts=ahead.starts,
        durations=np.full(len(ahead.starts), ahead.step),
        rates=ahead.high if span.high else ahead.expected,
        think_times=np.tile(np.median(series.think_times, axis=0), (len(ahead.starts), 1)),
    )
    return series, warnings + ahead.warnings


class Timeline:
    """The replay's clock runs from 0, and stands still in the gaps between windows."""

    def __init__(self, series: LoadSeries) -> None:
        self._starts = series.starts
        self.durations = np.maximum(series.durations, 1e-3)
        self.edges = np.concatenate([[0.0], np.cumsum(self.durations)]).round(6)
        self._gaps = np.diff(series.starts) - series.durations[:-1]
        is_long = self._gaps > np.maximum(series.durations[:-1], 60)
        self.starts_afresh = np.concatenate([[True], is_long])
        self._ticks: dict[frozenset[float], Ticks] = {}

    @property
    def seconds(self) -> float:
        return float(self.edges[-1])

    def ticks(self, startups: list[float], most: int) -> Ticks:
        """With an edge at each window's, at each sync, and wherever a replica can get ready."""
        phases = frozenset(
            float(np.ceil(seconds / _PHASE_SECONDS) * _PHASE_SECONDS % SYNC_SECONDS)
            for seconds in ([0.0, *startups] if startups else ())
        )
        counts = np.ceil(self.durations / SYNC_SECONDS).clip(*_TICKS_PER_WINDOW).astype(int)
        syncs = self.seconds / SYNC_SECONDS
        if (syncs * len(phases) + len(counts) if phases else counts.sum()) > most:
            raise InvalidInputError(
                f"A replay of {duration(self.seconds)} through this model needs more memory than "
                "one job may take. Choose fewer windows with from, to or last_seconds.",
                code="limit_exceeded",
            )
        if phases not in self._ticks:
            inner = [np.arange(phase, self.seconds, SYNC_SECONDS) for phase in phases]
            if not phases:
                place = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
                lengths = np.repeat(self.durations / counts, counts)
                inner = [np.repeat(self.edges[:-1], counts) + place * lengths]
            edges = np.unique(np.concatenate([self.edges, *inner]).round(6))
            windows = np.searchsorted(self.edges, edges[:-1], side="right") - 1
            self._ticks[phases] = Ticks(edges, windows, self.starts_afresh)
        return self._ticks[phases]

    def on_clock(self, epoch_seconds: Floats) -> Floats:
        """A moment in a gap counts as the start of the next window."""
        window = (np.searchsorted(self._starts, epoch_seconds, side="right") - 1).clip(0)
        since = np.clip(epoch_seconds - self._starts[window], 0, self.durations[window])
        clock: Floats = self.edges[window] + since
        return clock

    def in_epoch_seconds(self, clock: Floats) -> Floats:
        window = np.searchsorted(self.edges[:-1], clock, side="right") - 1
        times: Floats = self._starts[window] + clock - self.edges[window]
        return times

    def warnings(self) -> list[Notice]:
        gaps = self._gaps[self._gaps > 1]
        if gaps.sum() < 0.01 * self.seconds:
            return []
        detail = (
            f"The windows have {counted(len(gaps), 'gap')}, of {duration(gaps.sum())} in all. That "
            "time counts towards neither the shares nor the server-hours."
        )
        return [Notice(code="gaps_left_out", detail=detail)]
