"""How a plan's load will grow: at a rate, along its trend, or as it is forecast."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.classes import ClassLoad
from queuecast.contract.wording import listed
from queuecast.contract.workloads import DAY, HOUR
from queuecast.jobs.fitting.measured import unusable
from queuecast.jobs.forecasts import LONGEST_HORIZON
from queuecast.jobs.plans.growth import PERIOD_SECONDS, Forecast, Growth, measured_load
from queuecast.models.kinds import PerformanceModel
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.load.busy_hour import BusyHours, covers_a_day
from queuecast_workers.analyses.load.forecasting import distant_forecast, forecast_load
from queuecast_workers.analyses.load.series import Demands, load_series, moment
from queuecast_workers.analyses.load.trends import (
    Outlook,
    outlook_by_rate,
    outlook_by_trend,
    trend_factors,
)
from queuecast_workers.solvers.kernel import Floats

_WEEK = 7 * DAY


class Curves(NamedTuple):
    """The growing classes' forecast load, as multiples of their load in the busy hour."""

    times: Floats  # epoch seconds
    expected: Floats
    low: Floats
    high: Floats
    by_class: dict[str, Floats]
    method: str
    warnings: list[Notice]


class MeasuredGrowth:
    """What a workload's windows say of the growth of some of a model's classes."""

    def __init__(
        self, workload: str, model: PerformanceModel, growing: Sequence[ClassLoad], context: Context
    ) -> None:
        self._context, self._windows = context, context.catalog.windows(workload)
        self._zone = context.catalog.workload(workload).time_zone or "UTC"
        series = load_series(self._windows, model)
        # A class that nobody measured, such as a calibration's background, has no trend.
        self.growing = [work for work in growing if series and work.name in series.names]
        if series is None or not self.growing:
            raise unusable(f"No window has the load of {listed([one.name for one in growing])}.")
        self._series, self._hours = series, BusyHours(series, model)
        demands, busy = Demands(model), {load.name: load for load in self._hours.loads}
        self._busy = [busy[work.name] for work in self.growing]
        self._peak = sum(map(demands.offered, self._busy))
        base = sum(map(demands.offered, self.growing))
        self.peak_over_base = self._peak / base if base and self._peak else 1.0
        """A plan for another load than the busy hour's has that load grow in step with it."""

    def points(self) -> tuple[str, list[tuple[float, float]], float]:
        """The measure; (epoch seconds, load) for each hour or longer window; the busy hour's."""
        series, glitch = self._series, self._hours.glitch
        odd = None if glitch is None else series.starts[glitch]
        windows = [one for one in self._windows if one.start.timestamp() != odd]
        measure, points = measured_load(windows, self.growing)
        times, loads = np.array(points).T
        first, last = self._hours.rows[[0, -1]]
        within = (times >= series.starts[first]) & (
            times < series.starts[last] + series.durations[last]
        )
        peak = float(loads[within].mean() if within.any() else loads.max())
        if covers_a_day(series) and np.median(series.durations) < HOUR / 2:
            _, hours, counts = np.unique((times - times[0]) // HOUR, False, True, True)
            means = [np.bincount(hours, each) / counts for each in (times, loads)]
            points = list(zip(*means, strict=True))
        return measure, points, peak

    def curves(self, horizon: float) -> Curves:
        """A forecast is of a usual week, whose peak is below the busiest hour on record. So the
        expected load is raised until the two agree."""
        series = self._series
        columns = [series.names.index(work.name) for work in self.growing]
        step = max(HOUR, float(np.median(series.durations)))
        ahead = forecast_load(
            series.starts,
            series.durations,
            series.rates[:, columns],
            horizon=max(horizon, _WEEK, step),
            step=step,
            zone=self._zone,
            progress=self._context.between(0, 0).progress,
            is_listed=False,
        )
        expected, low, high = (
            each.sum(axis=1) / (self._peak or 1) for each in (ahead.expected, ahead.low, ahead.high)
        )
        days = (ahead.starts + step / 2 - series.end) / ahead.row_seconds
        growth = np.column_stack([each.trend.factors(days) for each in ahead.predictions])
        first_week = ahead.starts < series.end + _WEEK
        now = float((ahead.expected / growth)[first_week].sum(axis=1).max()) / (self._peak or 1)
        expected = expected / min(now or 1, 1)
        return Curves(
            ahead.starts + step / 2,
            expected,
            low,
            np.maximum(high, expected),
            {work.name: max(now, 1) * growth[:, r] for r, work in enumerate(self.growing)},
            ahead.predictions[int(ahead.expected.sum(axis=0).argmax())].method.name,
            [warning for warning in ahead.warnings if warning.code != "distant_forecast"],
        )

    @property
    def end(self) -> float:
        return self._series.end

    def reach_warnings(self, until: float) -> list[Notice]:
        return distant_forecast(self.end - self._series.starts[0], until - self.end)

    def outlook(
        self, growth: Growth, factor: float, limits: dict[str, float], met: bool
    ) -> Outlook:
        """When the base load has grown by `factor`, to these `limits` in each measure."""
        if growth.trend:
            measure, points, peak = self.points()
            limit = limits[measure] * self.peak_over_base if met else 0.0
            return outlook_by_trend(growth, measure, points, limit, below=min(peak, limit))
        curves, per = self.curves(LONGEST_HORIZON), growth.per or "month"

        def date(loads: Floats) -> datetime | None:
            over = np.flatnonzero(loads > factor)
            return moment(curves.times[over[0]]) if over.size else None

        runs_out_at, latest, earliest = (
            date(each) if met else moment(self.end)
            for each in (curves.expected, curves.low, curves.high)
        )
        peaks = [
            curves.expected[(curves.times >= start) & (curves.times < start + _WEEK)].max(initial=0)
            for start in (self.end, self.end + 4 * _WEEK)
        ]
        periods = 4 * _WEEK / PERIOD_SECONDS[per]
        forecast = Forecast(
            shape="forecast",
            method=curves.method,
            rate=(peaks[1] / peaks[0] - 1) / periods if all(peaks) else None,
            per=per,
            start=moment(self.end),
            seconds_left=runs_out_at.timestamp() - self.end if runs_out_at else None,
            earliest=earliest,
            latest=latest,
        )
        distant = self.reach_warnings(runs_out_at.timestamp()) if runs_out_at else []
        return Outlook(runs_out_at, forecast, curves.warnings + distant)


def run_out(
    growth: Growth,
    measured: MeasuredGrowth | None,
    factor: float,
    limits: dict[str, float],
    *,
    met: bool,
) -> Outlook:
    """The date agrees with `met`, which is of the base load: it is the start if that fails, and
    else later."""
    if measured is None:
        outlook = outlook_by_rate(growth, factor if met else 0.0)
    else:
        outlook = measured.outlook(growth, factor, limits, met)
    date, forecast, warnings = outlook
    if met and date and forecast and forecast.start < date < datetime.now(UTC):
        detail = (
            f"That date has passed: the load is that of {forecast.start.date()}, and may be beyond "
            "the limit by now. Give newer measurements, or today's load."
        )
        warnings.append(Notice(code="date_passed", detail=detail))
    return outlook


class Projection(NamedTuple):
    """By what factor each growing class's load will have grown, at the most, by each time."""

    times: Floats
    factors: dict[str, Floats]
    warnings: list[Notice]

    def at(self, time: float) -> dict[str, float]:
        return {
            name: float(np.interp(time, self.times, each)) for name, each in self.factors.items()
        }


def projection(
    growth: Growth,
    measured: MeasuredGrowth | None,
    growing: Sequence[ClassLoad],
    times: Floats,
    *,
    side: int,
) -> Projection:
    """`times` run from the start of the growth. A `side` of 1 or -1 follows the top or the bottom
    of its band, and 0 what is expected."""
    warnings = measured.reach_warnings(times[-1]) if measured else []
    if measured is None or growth.trend:
        points, peak = measured.points()[1:] if measured else (None, 0.0)
        common = trend_factors(growth, times, points, peak, side=side)
        factors = {work.name: common for work in (measured.growing if measured else growing)}
    else:
        curves = measured.curves(times[-1] - times[0] + _WEEK)
        ends = np.searchsorted(curves.times, times + _WEEK).clip(1) - 1
        edge = curves.high if side > 0 else curves.low
        tops = [np.maximum.accumulate(each)[ends] for each in (edge, curves.expected)]
        margin = tops[0] / np.maximum(tops[1], 1e-300) if side else 1.0
        factors = {
            name: margin * np.interp(times, curves.times, each)
            for name, each in curves.by_class.items()
        }
        warnings += curves.warnings
    highest = {name: np.maximum.accumulate(each) for name, each in factors.items()}
    return Projection(times, highest, warnings)
