"""Fit the queueing model itself to response times, and to utilization where there is any.

It is weighted least squares: utilization by its scatter around the utilization law, and response
time by its misfit to the model. That law holds whatever the model lacks, so each station's demands
are anchored to add up to its mean utilization. Response times decide only what that leaves open.
"""

import numpy as np

from queuecast_workers.solvers.fitting.estimators import regression
from queuecast_workers.solvers.fitting.prediction import Predictor
from queuecast_workers.solvers.fitting.problem import (
    ASSUMED_NOISE,
    Estimate,
    Mask,
    Problem,
    weighted_mean,
)
from queuecast_workers.solvers.fitting.scoring import measured_times
from queuecast_workers.solvers.fitting.search import Search
from queuecast_workers.solvers.fitting.starts import starting_points, terms_at, twin_stations
from queuecast_workers.solvers.fitting.utilization import StationFit
from queuecast_workers.solvers.kernel import Floats

_EXACT = 0.01
_AS_GOOD = 8.0
"""Another optimum cannot be ruled out if twice its log-likelihood is within this of the best."""


def blind_terms(problem: Problem, fits: list[StationFit], predictor: Predictor) -> Mask:
    """The adjustable terms that no utilization speaks of, but some class's times do."""
    timed = np.isfinite(measured_times(problem, predictor)).any(axis=0)
    blind = problem.adjustable & ~problem.background & (problem.visits @ timed.astype(float) > 0)
    for fit in fits:
        blind[fit.equations.terms] = False
    return np.asarray(blind)


def model_fit(
    problem: Problem, fits: list[StationFit], blind: Mask, start: Floats, predictor: Predictor
) -> Estimate:
    """Estimate the terms of `fits` and the `blind` ones. `start` has a guess at the former."""
    optima = [
        Search(problem, fits, blind, point, predictor).run()
        for point in starting_points(problem, start, blind)
    ]
    least = min(optimum.deviance for optimum in optima)
    best = next(optimum for optimum in optima if optimum.deviance < least + 1)
    estimate = best.search.estimate(best)
    _admit_curves(problem, fits, blind, estimate)
    for other in optima:
        values = other.search.values(other.at)
        if other.deviance < least + _AS_GOOD and other is not best:
            outside = (values < estimate.low) | (values > estimate.high)
            if outside.any():
                estimate.entangled |= outside & (np.abs(values / estimate.values - 1) > 0.2)
                estimate.widen_to(other.search.estimate(other))
    _admit_swaps(problem, blind, estimate)
    if not blind.any() and best.noise > _EXACT and best.search.is_off_throughout(best):
        # No demand can mend that, and to try would shift work to whichever class hides it best.
        search = Search(problem, fits, blind, start, predictor, relative=True)
        estimate, bent = search.estimate(search.run()), estimate
        estimate.widen_to(bent)
    return estimate


def _admit_curves(
    problem: Problem, fits: list[StationFit], blind: Mask, estimate: Estimate
) -> None:
    """Demands that fit equally well lie on a curve, and its tangent shows only some of them.

    So entangled terms get all the range that the utilization law and their ceilings allow.
    """
    if not estimate.entangled.any():
        return
    seen = problem.seen
    means = weighted_mean(seen.throughputs, seen.durations)
    spreads = weighted_mean(np.abs(seen.throughputs - means), seen.durations)
    if (estimate.entangled & blind).any() and not (spreads > 2 * ASSUMED_NOISE * means).any():
        estimate.entangled |= blind  # at one throughput, any of them could be the bottleneck
    bounds = regression(problem, fits)
    bounds.low[blind], bounds.high[blind] = 0.0, problem.ceilings[blind]
    bounds.estimated = estimate.entangled & np.isfinite(bounds.high)
    estimate.widen_to(bounds)


def _admit_swaps(problem: Problem, blind: Mask, estimate: Estimate) -> None:
    for twins in twin_stations(problem, blind):
        if len(twins) > 1:
            terms = np.array([terms_at(problem, blind, station) for station in twins])
            visits = np.array([problem.visits[row].sum(axis=1) for row in terms])
            estimate.low[terms] = (estimate.low[terms] * visits).min(axis=0) / visits
            estimate.high[terms] = (estimate.high[terms] * visits).max(axis=0) / visits
            estimate.low[terms] = np.minimum(estimate.low, estimate.values)[terms]
            estimate.high[terms] = np.maximum(estimate.high, estimate.values)[terms]
            estimate.entangled[terms] = True
