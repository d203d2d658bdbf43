"""What a reader of a calibration must know before trusting its demands."""

from collections.abc import Iterator
from itertools import chain, compress

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.wording import listed
from queuecast.jobs.fitting.validations import Tolerances
from queuecast.models.network.routing import switch_targets
from queuecast.models.network.spec import Network
from queuecast_workers.analyses.fitting.terms import Term
from queuecast_workers.solvers.fitting.choice import MODEL_FIT, SHARE, Trial
from queuecast_workers.solvers.fitting.problem import ASSUMED_NOISE, FitProblem, Mask, weighted_mean
from queuecast_workers.solvers.fitting.scoring import LEAST_UTILIZATION

_WIDE = 0.5
"""An interval that reaches this far from its demand, relatively, is pointed out. A judgement."""

_Warnings = Iterator[tuple[str, str]]  # codes and details


def fit_warnings(network: Network, terms: list[Term], trial: Trial) -> list[Notice]:
    found = chain(
        _about_separation(terms, trial),
        _about_fit(network, trial),
        _about_gaps(network, terms, trial),
        _about_other_work(network, terms, trial),
    )
    return [Notice(code=code, detail=detail) for code, detail in found]


def _pairs(terms: list[Term], chosen: Mask) -> str:
    return listed([f"{term.owner}' at '{term.station}" for term in compress(terms, chosen)])


def _owners(terms: list[Term], chosen: Mask) -> str:
    return listed(list(dict.fromkeys(term.owner for term in compress(terms, chosen))))


def _stations(terms: list[Term], chosen: Mask) -> str:
    return listed(list(dict.fromkeys(term.station for term in compress(terms, chosen))))


def _about_separation(terms: list[Term], trial: Trial) -> _Warnings:
    problem, estimate = trial.problem, trial.estimate
    mixed, by_times, with_idle, seen = np.zeros((4, len(terms)), bool)
    for fit in trial.fits:
        own = fit.equations.terms
        seen[own] = True
        classes = own[estimate.confounded[own] & ~problem.background[own]]
        if not fit.separates(problem):
            mixed[classes] = len(classes) > 1
            by_times[own] = ~problem.background[own] & (len(classes) < 2)
        with_idle[own] = estimate.confounded[own] & problem.background[own]
    if mixed.any():
        has_times = np.isfinite(problem.seen.response_times).any()
        yield (
            "classes_not_separated",
            f"The data cannot separate {_owners(terms, mixed)} at "
            f"{_stations(terms, mixed)}: the class mix varies too little. Their total is "
            "sound, but its split is an assumption, and the intervals show how far it may be off. "
            f"Measure {'' if has_times else 'response times, '}other mixes or each class alone.",
        )
    if by_times.any() and trial.estimator in (MODEL_FIT, SHARE):
        yield (
            "separated_by_response_time",
            f"The class mix varies too little to separate {_owners(terms, by_times)} by "
            f"the utilization of {_stations(terms, by_times)}, so the split comes from "
            "their response times. It and its intervals hold if the model has every delay, and "
            "short requests do not wait in line behind long ones. Other mixes would check that.",
        )
    if with_idle.any():
        yield (
            "background_not_separated",
            f"The load varies too little to tell background load from demands at "
            f"{_stations(terms, with_idle)}. Add windows at other loads, or idle ones.",
        )
    blind = estimate.confounded & ~seen
    if _leaves_a_choice_of_station(problem, blind):
        yield (
            "stations_not_separated",
            f"Response times alone cannot say how much of the time is spent at "
            f"{_stations(terms, blind)}. These demands are one of several sets that fit, "
            "and the intervals span them. Measure the utilization there before changing a station.",
        )
    reach = np.maximum(estimate.high - estimate.values, estimate.values - estimate.low)
    totals = problem.visits @ problem.demands(estimate.values).sum(axis=1)
    matters = reach * problem.visits.sum(axis=1) ** 2 > 0.05 * totals
    wide = matters & (reach > _WIDE * estimate.values) & ~(mixed | blind | problem.background)
    if wide.any():
        yield (
            "wide_intervals",
            f"The demands of {_pairs(terms, wide)} may be off by over {_WIDE:.0%}. Measure for "
            "longer, or under more varied load.",
        )
    if len(problem.seen.durations) == 1:
        yield (
            "single_window",
            "One window cannot show its own errors, so the intervals assume that each figure was "
            f"measured to {ASSUMED_NOISE:.0%}, and allow for the number of requests.",
        )


def _leaves_a_choice_of_station(problem: FitProblem, blind: Mask) -> bool:
    """A lone delay is just the rest of the time. Beside one queue, the capacity's range says it."""
    stations = np.unique(problem.stations[blind])
    queues = int(np.isfinite(problem.peak_rates[stations]).sum())
    seen, own = problem.seen, problem.measured_classes
    users = np.nansum(seen.populations[:, own], axis=1)
    loads = np.column_stack((users, np.nansum(seen.throughputs[:, own], axis=1)))
    has_one_level = not (loads.max(axis=0) > 1.3 * loads.min(axis=0)).any()
    return queues > 1 or len(stations) - queues > 1 or (queues == 1 and has_one_level)


def _about_fit(network: Network, trial: Trial) -> _Warnings:
    errors, tolerances = trial.errors, Tolerances()
    for k in np.flatnonzero(errors.utilizations > tolerances.utilization):
        yield (
            "poor_fit",
            f"The fit is poor: the utilization of '{network.stations[k].name}' is missed by "
            f"{errors.utilizations[k]:.0%} on average. Look for work that no class stands for, "
            "demands that change with load or time, or windows that are too short.",
        )
    # The score's errors are over the larger figure; 30% too high is 23% of that.
    for r in np.flatnonzero(errors.times > 1 - 1 / (1 + tolerances.response_time)):
        closed = np.isfinite(trial.problem.seen.populations[:, r]).any()
        yield (
            "poor_fit",
            f"The fit is poor: the response time of '{network.classes[r].name}' is missed by "
            f"{errors.times[r]:.0%} on average. The model may lack a station or a delay, or have "
            f"the wrong number of servers{'' if closed else ', or the class needs a population'}.",
        )
    limited = [station.name for station in network.stations if station.capacity]
    if limited and trial.estimator == MODEL_FIT:
        yield (
            "capacity_ignored",
            f"Response times were fitted as if {listed(limited)} never turned a request away. "
            "Use windows in which none was dropped.",
        )


def _about_gaps(network: Network, terms: list[Term], trial: Trial) -> _Warnings:
    problem, estimate = trial.problem, trial.estimate
    untouched = ~estimate.estimated & ~problem.background
    if (kept := untouched & (estimate.values > 0)).any():
        yield (
            "demands_kept",
            f"The model's own demands were kept for {_pairs(terms, kept)}: the windows do not "
            "measure them, and give no reason to change them.",
        )
    if (missing := untouched & np.isnan(estimate.values)).any():
        yield (
            "demands_missing",
            f"Neither the model nor the windows give a demand for {_pairs(terms, missing)}, so "
            "the model has none there. Measure them, or state them in the model.",
        )
    total = len(problem.seen.durations)
    for fit in trial.fits:
        if fit.outliers:
            yield (
                "outliers",
                f"The utilization of '{network.stations[fit.station].name}' was left out in "
                f"{fit.outliers:,} of {total:,} windows, where it is far from what the others "
                "show. Look for batch work, restarts or gaps recorded as 0.",
            )


def _about_other_work(network: Network, terms: list[Term], trial: Trial) -> _Warnings:
    problem, seen = trial.problem, trial.problem.seen
    targets = switch_targets(network.classes_by_name)
    unmeasured = [
        work.name
        for work, measured in zip(network.classes, problem.measured_classes, strict=False)
        if not measured and (work.population or work.arrival_rate or work.name not in targets)
    ]
    running = ((seen.throughputs > 0).any(axis=0) & ~problem.measured_classes)[:-1].any()
    if unmeasured:
        how = (
            "They were taken to run beside the others, with the model's load and demands. If "
            "they did not, give them a load of 0 in the workload."
            if running
            else "They were taken not to be running."
        )
        yield "unmeasured_classes", f"No window has the throughput of {listed(unmeasured)}. {how}"
    if (idle := problem.background & (trial.estimate.values > 0)).any():
        yield (
            "background_load",
            f"Some utilization of {_stations(terms, idle)} is not caused by any measured "
            f"class. The open class {_owners(terms, idle)} stands for it in the model.",
        )
    levels = weighted_mean(seen.utilizations, seen.durations)
    unused = (levels > LEAST_UTILIZATION) & ~problem.demands(trial.estimate.values).any(axis=0)
    if names := [network.stations[k].name for k in np.flatnonzero(unused)]:
        yield (
            "unvisited_station",
            f"The windows show {listed(names)} busy, but no class has a demand there. A class "
            "that lists stations visits only those: add these, with any demand above 0.",
        )
