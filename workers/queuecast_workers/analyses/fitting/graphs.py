"""The calibration of a service graph: its operations' demands, from its hosts' utilization."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.problems import ProblemError
from queuecast.contract.wording import listed
from queuecast.jobs.fitting.calibrations import (
    BackgroundLoad,
    CalibrationRequest,
    CalibrationResult,
    Candidate,
    OperationEstimate,
)
from queuecast.jobs.fitting.measured import unusable
from queuecast.jobs.fitting.outline import outline_of
from queuecast.jobs.fitting.validations import Tolerances
from queuecast.models.services.spec import ServiceGraph
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.fitting.graph_terms import GraphTerms
from queuecast_workers.analyses.fitting.laws import broken_laws
from queuecast_workers.analyses.fitting.loads import Loads, loads_in_force, mean_load, with_loads
from queuecast_workers.analyses.fitting.observations import read_observations
from queuecast_workers.analyses.fitting.replay import replay
from queuecast_workers.analyses.fitting.terms import demand_estimates
from queuecast_workers.analyses.load.calibrated import with_measured_load
from queuecast_workers.solvers.fitting import estimators
from queuecast_workers.solvers.fitting.choice import LAW, REGRESSION
from queuecast_workers.solvers.fitting.problem import (
    FOLDS,
    FitProblem,
    Observations,
    TermEstimate,
    sample,
    weighted_mean,
)
from queuecast_workers.solvers.fitting.scoring import LEAST_UTILIZATION
from queuecast_workers.solvers.fitting.utilization import fit_stations
from queuecast_workers.solvers.kernel import Floats

_WINDOWS_SOLVED = 6
"""To check the response times. A validation compares more."""

_Warnings = Iterator[tuple[str, str]]  # codes and details


def calibrate_graph(
    request: CalibrationRequest, graph: ServiceGraph, context: Context
) -> CalibrationResult:
    outline, windows = request.loaded_network(context.catalog), request.windows(context.catalog)
    request.check_windows(outline, windows)
    request.check_graph(graph, windows)
    seen, reading_warnings = read_observations(windows, outline, context.between(0, 0.1).progress)
    loads = loads_in_force(seen, outline, as_stated=False)
    terms = GraphTerms(graph, loads)
    problem = terms.problem
    if request.background_load is not False:
        everywhere = bool(request.background_load)
        problem = estimators.with_background(problem, everywhere=everywhere) or problem
    if not (fits := fit_stations(problem)):
        raise unusable(
            "No demand can be estimated. A window needs the throughput of every class, and the "
            "utilization of a host that those classes use."
        )
    estimator = LAW if request.estimator == LAW else REGRESSION
    by = estimators.service_demand_law if estimator == LAW else estimators.regression
    estimate = terms.without_guesses(by(problem, fits))

    mean_loads = [
        mean_load(work.name, loads.seen, r)
        for r, work in enumerate(graph.classes)
        if loads.measured[r]
    ]
    spec = with_loads(terms.with_estimates(estimate), outline, mean_loads)
    use_errors = _utilization_errors(problem, estimate)
    time_errors = _response_time_errors(spec, loads, context.between(0.3, 1))
    found = (
        *_about_fit(spec, use_errors, time_errors),
        *_about_demands(terms, estimate),
        *_about_classes(graph, loads),
    )
    ends = map(terms.background, (estimate.values, estimate.low, estimate.high))
    result = CalibrationResult(
        spec=spec,
        demands=demand_estimates(outline, problem, estimate),
        operations=_operations(spec, terms, estimate),
        estimator=estimator,
        candidates=[
            Candidate(
                estimator=estimator,
                utilization_error=_mean(use_errors),
                response_time_error=_mean(time_errors),
                ruled_out=None,
            )
        ],
        background_loads=[
            BackgroundLoad(station=host.name, utilization=value, low=low, high=high)
            for host, value, low, high in zip(graph.hosts, *ends, strict=True)
            if value
        ],
        loads=mean_loads,
        findings=[Notice(code=code, detail=detail) for code, detail in _splits(terms, estimate)],
        saved_as=None,
        window_count=len(windows),
        since=windows[0].start,
        until=max(window.end for window in windows),
        warnings=[
            *(Notice(code=code, detail=detail) for code, detail in found),
            *reading_warnings,
            *loads.warnings,
            *broken_laws(seen, outline_of(spec), loads.seen, None),
        ],
    )
    return with_measured_load(result, request, windows, context.catalog)


def _operations(
    spec: ServiceGraph, terms: GraphTerms, estimate: TermEstimate
) -> list[OperationEstimate]:
    calls = spec.call_graph()
    return [
        OperationEstimate(
            name=one.operation,
            host=spec.hosts[one.host].name,
            demand=operation.demand,
            low=min(operation.demand, estimate.low.item(one.term) * one.factor),
            high=max(operation.demand, estimate.high.item(one.term) * one.factor),
            delay=operation.delay,
        )
        for one in terms.shares
        for operation in [calls.operations[calls.numbers[one.operation]]]
        if estimate.estimated[one.term]
    ]


def _utilization_errors(problem: FitProblem, estimate: TermEstimate) -> Floats:
    """By host. Each window is predicted from the estimate that leaves it out."""
    seen = problem.seen
    predicted = np.full(seen.utilizations.shape, np.nan)
    for fold, values in enumerate(estimate.without_fold):
        rows = seen.blocks % FOLDS == fold
        predicted[rows] = seen.throughputs[rows] @ problem.demands(values) / problem.peak_rates
    sizes = np.maximum(seen.utilizations, LEAST_UTILIZATION)
    return weighted_mean(np.abs(predicted - seen.utilizations) / sizes, seen.durations)


def _response_time_errors(spec: ServiceGraph, loads: Loads, context: Context) -> Floats:
    """By class, in a few windows. An overloaded model misses by 100%."""
    errors = np.full(len(spec.classes), np.nan)
    timed = np.flatnonzero(np.isfinite(loads.seen.response_times).any(axis=1))
    rows = timed[sample(len(timed), _WINDOWS_SOLVED)]
    few = Observations(*(getattr(loads.seen, one.name)[rows] for one in fields(Observations)))
    with suppress(ProblemError):
        found = replay(spec, few, context, roughly=True)
        measured = few.response_times[found.windows]
        misses = np.nan_to_num(np.abs(found.response_times / measured - 1), nan=1.0)
        errors = weighted_mean(misses + 0 * measured, few.durations[found.windows])
    return errors


def _mean(errors: Floats) -> float | None:
    return float(np.nanmean(errors)) if np.isfinite(errors).any() else None


def _about_fit(spec: ServiceGraph, use_errors: Floats, time_errors: Floats) -> _Warnings:
    for h in np.flatnonzero(use_errors > Tolerances().utilization):
        yield (
            "poor_fit",
            f"The fit is poor: the utilization of '{spec.hosts[h].name}' is missed by "
            f"{use_errors[h]:.0%} on average. Look for work that no class stands for, replicas "
            "that came and went, or windows that are too short.",
        )
    for r in np.flatnonzero(time_errors > Tolerances().response_time):
        yield (
            "poor_fit",
            f"The fit is poor: the response time of '{spec.classes[r].name}' is missed by "
            f"{time_errors[r]:.0%} on average. Only CPU demands are fitted, so check the delays, "
            "the threads and the cores.",
        )


def _about_demands(terms: GraphTerms, estimate: TermEstimate) -> _Warnings:
    hosts = terms.graph.hosts
    if mixed := [one.operation for one in terms.shares if estimate.confounded[one.term]]:
        yield (
            "classes_not_separated",
            f"The data cannot separate {listed(mixed)}: the class mix varies too little. Their "
            "total is sound, but its split is an assumption. Measure other mixes.",
        )
    untouched = [one for one in terms.shares if not estimate.estimated[one.term]]
    if kept := [one.operation for one in untouched if estimate.values[one.term]]:
        yield (
            "demands_kept",
            f"The model's own demands were kept for {listed(kept)}: no window measures them.",
        )
    if bare := {hosts[one.host].name: None for one in untouched if not estimate.values[one.term]}:
        yield (
            "demands_missing",
            f"Neither the model nor the windows give all the CPU demands on {listed([*bare])}, so "
            "the model overstates the capacity there. Measure the utilization of every host.",
        )


def _about_classes(graph: ServiceGraph, loads: Loads) -> _Warnings:
    if names := [graph.classes[r].name for r in np.flatnonzero(~loads.measured)]:
        yield (
            "unmeasured_classes",
            f"No window has the throughput of {listed(names)}. Those with an arrival_rate were "
            "taken to run at it, and the others not to be running.",
        )


def _splits(terms: GraphTerms, estimate: TermEstimate) -> _Warnings:
    fitted = [one for one in terms.shares if estimate.estimated[one.term]]
    if timed := [one.operation for one in fitted if one.host in terms.timed_hosts]:
        yield (
            "delay_split",
            f"The CPU demands of {listed(timed)} were split off their delays, which were taken "
            "for whole own times, as traces give them. To keep a delay, give a rough demand too.",
        )
    counts = np.bincount([one.term for one in fitted])
    if together := [one.operation for one in fitted if counts[one.term] > 1]:
        yield (
            "proportions_kept",
            f"Each of {listed(together)} is always called with another on its host, so only "
            "their total is measured. They keep the proportions that the model gave them.",
        )
