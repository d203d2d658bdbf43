"""A validation: what the model predicts for each window, beside what was measured."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.classes import PERCENTILES
from queuecast.contract.metrics import Subject
from queuecast.contract.wording import in_words, listed
from queuecast.contract.workloads import Window
from queuecast.jobs.fitting.measured import unusable
from queuecast.jobs.fitting.outline import outline_of
from queuecast.jobs.fitting.validations import (
    Tolerances,
    ValidationCheck,
    ValidationPoint,
    ValidationRequest,
    ValidationResult,
)
from queuecast.models.network.spec import Network
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.fitting.laws import broken_laws
from queuecast_workers.analyses.fitting.loads import Loads, loads_in_force
from queuecast_workers.analyses.fitting.observations import read_observations
from queuecast_workers.analyses.fitting.percentiles import Percentiles, percentiles_of
from queuecast_workers.analyses.fitting.replay import Replay, replay
from queuecast_workers.analyses.fitting.terms import demand_table, has_service, split_background
from queuecast_workers.solvers.fitting.problem import Observations, sample
from queuecast_workers.solvers.fitting.scoring import LEAST_UTILIZATION
from queuecast_workers.solvers.kernel import Floats

WORST_ERROR = 10.0
"""The cap on a window's relative error, and its error if the model is overloaded. A judgement."""
MOST_CHARTED_WINDOWS = 500
MOST_POINTS = 20_000


class _Column(NamedTuple):
    """One metric of one class or station, in each window that was predicted."""

    metric: str
    class_name: str | None
    station: str | None
    measured: Floats
    predicted: Floats
    weights: Floats
    requests: Floats
    is_input: bool = False
    """An open class's throughput is what the model is given, so it proves nothing."""


@np.errstate(all="ignore")  # NaN stands for what was not measured
def validate(request: ValidationRequest, context: Context) -> ValidationResult:
    model, windows = request.loaded_model(context.catalog), request.windows(context.catalog)
    network = outline_of(model)
    request.check_windows(network, windows)
    seen, reading_warnings = read_observations(windows, network, context.between(0, 0.1).progress)
    loads = loads_in_force(seen, network, as_stated=True)
    absent = ~loads.measured & [network is model and not has_service(w) for w in network.classes]
    loads.seen.throughputs[:, absent], loads.seen.populations[:, absent] = 0.0, np.nan
    found = replay(model, loads.seen, context.between(0.1, 0.6))
    tails = percentiles_of(model, windows, loads.seen, found, context.between(0.6, 1))
    columns = [
        column
        for column in _columns(network, seen, loads.seen, found, tails)
        if np.isfinite(column.measured).any()
    ]
    if all(column.is_input for column in columns) or not (found.throughputs != 0).any():
        raise unusable(
            "There is nothing to compare. A window needs each class's load (a throughput, or a "
            "population), and a response time, a utilization or a closed class's throughput."
        )

    asked = request.tolerances or Tolerances()
    tolerances = Tolerances(**asked.model_dump(exclude_none=True))
    checks = [_check(column, tolerances.of(column.metric)) for column in columns]
    others = np.full(seen.utilizations.shape, np.nan if (~loads.measured).any() else 0.0)
    others[found.windows] = (
        found.throughputs[:, ~loads.measured] @ demand_table(network)[~loads.measured]
    )
    laws = broken_laws(seen, network, loads.seen, others if network is model else None)
    if all(warning.code != "short_windows" for warning in laws):
        laws += _about_chance(columns, checks)
    return ValidationResult(
        valid=all(check.within_tolerance for check in checks),
        verdict=_verdict(checks),
        error=max(check.error for check in checks),
        tolerances=tolerances,
        checks=checks,
        points=list(_points(columns, windows, loads.seen, found)),
        window_count=len(windows),
        since=windows[0].start,
        until=max(window.end for window in windows),
        warnings=[
            *laws,
            *reading_warnings,
            *loads.warnings,
            *_about_coverage(network, loads, found),
            *found.warnings,
            *tails.warnings,
        ],
    )


def _columns(
    network: Network, seen: Observations, in_force: Observations, found: Replay, tails: Percentiles
) -> Iterator[_Column]:
    rows = found.windows
    durations = seen.durations[rows]
    all_requests = durations * np.nansum(in_force.throughputs[rows], axis=1)
    for r, work in enumerate(network.classes):
        rates = seen.throughputs[rows, r]
        requests = durations * np.nan_to_num(in_force.throughputs[rows, r], nan=1.0)
        of_class = work.name, None
        yield _Column(
            "throughput",
            *of_class,
            np.where(rates > 0, rates, np.nan),
            found.throughputs[:, r],
            durations,
            requests,
            is_input=not (in_force.populations[rows, r] > 0).any(),
        )
        times = in_force.response_times[rows, r], found.response_times[:, r]
        yield _Column("response_time", *of_class, *times, requests, requests)
        for n, metric in enumerate(PERCENTILES):
            times = tails.measured[:, r, n], tails.predicted[:, r, n]
            yield _Column(metric, *of_class, *times, requests, requests)
    for k, station in enumerate(network.stations):
        used = seen.utilizations[rows, k], found.utilizations[:, k]
        yield _Column("utilization", None, station.name, *used, durations, all_requests)


def _check(column: _Column, tolerance: float) -> ValidationCheck:
    rows = np.isfinite(column.measured)
    measured, predicted, weights = (
        one[rows] for one in (column.measured, column.predicted, column.weights)
    )
    sizes = np.maximum(measured, LEAST_UTILIZATION) if column.station else measured
    errors = np.fmin(np.abs(predicted - measured) / sizes, WORST_ERROR)
    error = float(np.average(errors, weights=weights))
    return ValidationCheck(
        metric=column.metric,
        class_name=column.class_name,
        station=column.station,
        measured=float(np.average(measured, weights=weights)),
        predicted=_number(np.average(predicted, weights=weights)),
        error=error,
        tolerance=tolerance,
        within_tolerance=error <= tolerance,
        window_count=int(rows.sum()),
    )


def _verdict(checks: list[ValidationCheck]) -> str:
    worst = max(checks, key=lambda check: check.error / check.tolerance)
    subject = f"{in_words(Subject(worst.metric))} of '{worst.class_name or worst.station}'"
    size = f"off by {worst.error:.1%}, where {worst.tolerance * 100:.3g}% is allowed"
    if worst.within_tolerance:
        return f"Valid: every check is within its tolerance. The closest is {subject}, {size}."
    failed = sum(not check.within_tolerance for check in checks)
    if worst.predicted is None:
        size = "because the model is overloaded by load that the system bore"
    return f"Not valid: {failed} of {len(checks)} checks failed. The worst is {subject}, {size}."


def _about_chance(columns: list[_Column], checks: list[ValidationCheck]) -> Iterator[Notice]:
    """A mean of n requests strays by about 1 / sqrt(n), and so fails even the right model."""
    chances = []
    for column, check in zip(columns, checks, strict=True):
        if not check.within_tolerance:
            rows = np.isfinite(column.measured)
            strays = np.maximum(1.0, column.requests[rows]) ** -0.5
            chances.append(np.average(strays, weights=column.weights[rows]))
            if check.error > check.tolerance + chances[-1]:
                return
    if chances:
        detail = (
            f"The windows hold so few requests that their means are about {max(chances):.0%} off "
            "by chance, which may be why the model fails. Import them with longer windows."
        )
        yield Notice(code="short_windows", detail=detail)


def _points(
    columns: list[_Column], windows: Sequence[Window], in_force: Observations, found: Replay
) -> Iterator[ValidationPoint]:
    most = max(1, min(MOST_CHARTED_WINDOWS, MOST_POINTS // len(columns)))
    for row in sample(len(found.windows), most).tolist():
        users = float(np.nansum(in_force.populations[found.windows[row]]))
        for column in columns:
            measured, predicted = column.measured[row], column.predicted[row]
            if np.isfinite(measured):
                yield ValidationPoint(
                    start=windows[found.windows[row]].start,
                    population=users or None,
                    metric=column.metric,
                    class_name=column.class_name,
                    station=column.station,
                    measured=float(measured),
                    predicted=_number(predicted),
                    error=_number((predicted - measured) / measured),
                )


def _about_coverage(network: Network, loads: Loads, found: Replay) -> Iterator[Notice]:
    total, compared = len(loads.seen.durations), len(found.windows)
    unknown = (np.isnan(loads.seen.throughputs) & np.isnan(loads.seen.populations)).any(axis=1)
    if unknown.any():
        detail = (
            f"{unknown.sum():,} of {total:,} windows lack the load of a class, and were left out."
        )
        yield Notice(code="windows_left_out", detail=detail)
    if compared < total - unknown.sum():
        detail = (
            f"The windows have too many different loads to solve each, so {compared:,} of them "
            "were compared, spread evenly over the time. Use from and to for a closer look."
        )
        yield Notice(code="windows_sampled", detail=detail)
    measured = {work.name for r, work in enumerate(network.classes) if loads.measured[r]}
    background = split_background(network, measured)[1].name
    running = [
        work.name
        for r, work in enumerate(network.classes)
        if work.name not in {*measured, background} and (found.throughputs[:, r] != 0).any()
    ]
    if running:
        detail = (
            f"No window measures {listed(running)}. They were taken to run with the model's load. "
            "If they did not, give them a load of 0 in the workload."
        )
        yield Notice(code="unmeasured_classes", detail=detail)


def _number(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
