"""Where the search for demands begins, and which stations it cannot tell apart."""

import numpy as np

from queuecast_workers.solvers.fitting.problem import Mask, Problem
from queuecast_workers.solvers.kernel import Floats, Integers

_MOST_BOTTLENECKS = 4


def starting_points(problem: Problem, values: Floats, blind: Mask) -> list[Floats]:
    """`values` with guesses for the `blind` terms, those without a utilization to go by.

    Response times show that some station saturates, but hardly which. So after the model's own
    proportions, each kind of station gets a turn as the bottleneck.
    """
    if not blind.any():
        return [values]
    stations = np.unique(problem.stations[blind])
    known = problem.known[blind]
    # Unequal even if the model's are equal: from a tie, no step leads to one station or the other.
    tilt = 0.9 ** (stations.searchsorted(problem.stations[blind]) / len(stations))
    visits = problem.visits[np.flatnonzero(blind)].max(axis=1).toarray().ravel()
    shares = [tilt * (known if (known > 0).all() else tilt**6 / visits)]
    queues = [group[0] for group in twin_stations(problem, blind) if problem.rates[group[0]].size]
    if len(stations) > 1:
        for station in queues[:_MOST_BOTTLENECKS]:
            shares.append(tilt / visits * np.where(problem.stations[blind] == station, 1.0, 0.1))
    return [_filled(problem, values, blind, share) for share in shares]


def _filled(problem: Problem, values: Floats, blind: Mask, shares: Floats) -> Floats:
    """The blind terms take up what the quickest windows leave, short of overloading a station."""
    seen = problem.seen
    waits = np.where(seen.throughputs > 0, seen.populations / seen.throughputs, np.nan)
    waits = np.maximum(waits - seen.think_times, 0.01 * waits)
    quickest = np.fmin.reduce(np.where(np.isnan(seen.response_times), waits, seen.response_times))
    taken = problem.demands(np.where(blind, 0.0, values)).sum(axis=1)
    guess = np.zeros(len(values))
    guess[blind] = shares
    factors = np.maximum(quickest - taken, 0.05 * quickest) / problem.demands(guess).sum(axis=1)
    timed = np.isfinite(factors)
    guess *= problem.visits @ np.where(timed, factors, 0.0) / (problem.visits @ timed.astype(float))
    guess = np.nan_to_num(guess)
    fullest = (np.nan_to_num(seen.throughputs) @ problem.demands(guess)).max(axis=0)
    guess *= np.fmin(1.0, 0.9 * problem.peak_rates / fullest)[problem.stations]
    return np.where(blind, guess, values)


def twin_stations(problem: Problem, blind: Mask) -> list[list[int]]:
    """The stations with blind terms, grouped so that swapping two of a group changes nothing."""
    groups: dict[tuple[bytes, ...], list[int]] = {}
    fixed = problem.demands(np.where(blind, 0.0, problem.known))
    for station in np.unique(problem.stations[blind]).tolist():
        visitors = problem.visits[terms_at(problem, blind, station)].indices
        key = problem.rates[station].tobytes(), visitors.tobytes(), fixed[:, station].tobytes()
        groups.setdefault(key, []).append(station)
    return list(groups.values())


def terms_at(problem: Problem, among: Mask, station: int) -> Integers:
    return np.flatnonzero(among & (problem.stations == station))
