"""The utilization law at one station: its busy servers are the sum of flows times service times.

Throughputs are measured with errors too, and to a regression those look like a class mix that
varies. So a direction in which the mix varies counts only if it does so by more than errors could
explain, were they the whole cause of the misfit. The other directions are taken out of the flows.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import fdtri

from queuecast_workers.solvers.fitting.equations import (
    Z_95,
    Equations,
    compress,
    jackknife_margin,
    nearest_solution,
    t_95,
)
from queuecast_workers.solvers.fitting.problem import ASSUMED_NOISE, FOLDS, Mask, Problem
from queuecast_workers.solvers.kernel import Floats, Integers

LEAST_NOISE = 1e-6
_WORST_COUNTING = 0.2
"""The largest relative error that a throughput is suspected of."""
_FEWEST_WINDOWS_FOR_OUTLIERS = 8


class Level(NamedTuple):
    """The law over all windows together: `flows @ terms` is `busy`, give or take `margin`."""

    flows: Floats  # [term]
    busy: float
    margin: float
    without_fold: Floats  # [fold]: what `busy` would have been at these flows


@dataclass(frozen=True)
class StationFit:
    station: int
    equations: Equations
    windows: Integers
    outliers: int
    flows: Floats  # [window, term]
    busy: Floats  # [window]: what the terms have to explain
    shared: Floats
    """By the service demand law: the terms in the model's proportions, or else all alike."""
    level: Level
    rank: int
    """How many combinations of the classes' terms the windows tell apart."""

    def separates(self, problem: Problem) -> bool:
        return bool(self.rank >= (~problem.background[self.equations.terms]).sum())


class _Solution(NamedTuple):
    values: Floats
    weights: Floats
    kept: Mask


def fit_stations(problem: Problem, *, trusting: bool = False) -> list[StationFit]:
    """The fit of each station that has utilization and something to estimate."""
    measured = np.flatnonzero(np.isfinite(problem.seen.utilizations).any(axis=0))
    fits = (fit_station(problem, k, trusting=trusting) for k in measured.tolist())
    return [fit for fit in fits if fit]


def fit_station(problem: Problem, station: int, *, trusting: bool = False) -> StationFit | None:
    """Non-negative regression. If `trusting`, throughputs are taken to be free of error."""
    seen, here = problem.seen, np.flatnonzero(problem.stations == station)
    flows, free = problem.flows(here), problem.adjustable[here]
    total = seen.utilizations[:, station] * problem.peak_rates[station]
    fixed = ~free & (problem.known[here] > 0)
    busy = total - flows[:, fixed] @ problem.known[here[fixed]]
    windows = np.flatnonzero(np.isfinite(busy + flows[:, free].sum(axis=1)))
    free = free & (flows[windows] > 0).any(axis=0)
    if not free.any():
        return None
    terms, flows = here[free], flows[:, free]
    if not problem.background[terms].any():  # an idle window then says nothing
        windows = windows[flows[windows].any(axis=1)]
    flows, busy, durations = flows[windows], busy[windows], seen.durations[windows]
    level = max(float(np.average(total[windows], weights=durations)), 1e-9)

    plain = _regress(flows, busy, total[windows] - busy, durations, level)
    outliers = int((~plain.kept).sum())
    windows, flows, busy = windows[plain.kept], flows[plain.kept], busy[plain.kept]
    durations, weights = durations[plain.kept], plain.weights[plain.kept]
    constant = problem.background[terms]
    freedom = len(windows) - int(np.linalg.matrix_rank(flows / flows.max(axis=0)))
    if freedom > 0:
        noise = float(np.linalg.norm(weights * (flows @ plain.values - busy))) / freedom**0.5
    else:
        completions = durations.mean() * flows[:, ~constant].sum(axis=1).mean()
        noise = level * (2 * ASSUMED_NOISE**2 + 1 / max(completions, 1.0)) ** 0.5
    design, rank, bias = _denoise(flows, plain.values, weights, constant, noise, freedom, trusting)

    shared = _in_proportion(problem.known[terms], constant, plain.values, flows, busy, durations)
    even = level / np.average(flows, axis=0, weights=durations) / len(terms)
    scales = np.where(constant, level, np.where(shared > 0, shared, even))
    error = max(noise * (t_95(freedom) / Z_95 if freedom > 0 else 1.0), LEAST_NOISE * level)
    slopes, target, blocks = compress(
        design * scales * (weights / error)[:, None], busy * weights / error, seen.blocks[windows]
    )
    at = nearest_solution(slopes, target, shared / scales)
    pull = slopes.T @ (slopes @ (bias / scales))
    equations = Equations(terms, at * scales, scales, slopes, slopes @ at - target, blocks, [pull])
    overall = _level(problem, windows, flows, busy, equations.values, error)
    return StationFit(station, equations, windows, outliers, flows, busy, shared, overall, rank)


def _level(
    problem: Problem, windows: Integers, flows: Floats, busy: Floats, values: Floats, error: float
) -> Level:
    durations, blocks = problem.seen.durations[windows], problem.seen.blocks[windows]
    mean = max(0.0, float(np.average(busy, weights=durations)))
    numbers = np.unique(blocks)
    work = np.bincount(blocks, durations * busy)[numbers]
    expected = np.bincount(blocks, durations * (flows @ values))[numbers]

    def without(left_out: Mask) -> float:
        ratio = work[~left_out].sum() / expected[~left_out].sum() / (work.sum() / expected.sum())
        return mean * float(ratio) if np.isfinite(ratio) else mean

    spread = jackknife_margin(np.array([[without(numbers == number)] for number in numbers]))
    return Level(
        np.average(flows, axis=0, weights=durations),
        mean,
        max(Z_95 * error / len(windows) ** 0.5, spread.item()),
        np.array([without(numbers % FOLDS == fold) for fold in range(problem.seen.fold_count)]),
    )


def _regress(
    flows: Floats, busy: Floats, fixed: Floats, durations: Floats, level: float
) -> _Solution:
    """Weighted as counts are, so that one class gets all its busy time over all its requests."""
    scales = level / flows.max(axis=0)
    by_length = np.sqrt(durations / durations.mean())
    weights, kept = by_length, np.ones(len(busy), bool)
    for _ in range(5):
        matrix, target, _ = compress(
            (flows * scales * weights[:, None])[kept], (busy * weights)[kept], 0 * kept[kept]
        )
        values = scales * nearest_solution(matrix, target, np.zeros(len(scales)))
        expected = np.maximum(flows @ values + fixed, 0.02 * level)
        weights = by_length * np.sqrt(level / expected)
        if len(busy) >= _FEWEST_WINDOWS_FOR_OUTLIERS:
            misfits = np.abs(flows @ values - busy)
            usual = ~outlying(misfits * weights) | (misfits < 0.2 * expected)
            kept = usual if flows[usual].any(axis=0).all() else kept
    return _Solution(values, weights, kept)


def outlying(misfits: Floats) -> Mask:
    """Those over five standard errors, judged by the median, which they cannot sway."""
    sizes = np.abs(misfits)
    return np.asarray(sizes > 5 * 1.4826 * np.median(sizes))


def _denoise(
    flows: Floats,
    values: Floats,
    weights: Floats,
    constant: Mask,
    noise: float,
    freedom: int,
    trusting: bool,
) -> tuple[Floats, int, Floats]:
    """The flows without their doubtful variation, their rank, and the most that values are off.

    Errors in the flows flatten a regression's slopes (Frisch's bound), however many the windows.
    """
    counted, bias = flows[:, ~constant], np.zeros(len(values))
    if not counted.size:
        return flows, 0, bias
    centre = np.average(counted, axis=0, weights=weights**2) * constant.any()
    norms = np.linalg.norm(counted * weights[:, None], axis=0)
    sizes = values[~constant] * norms
    varying = (counted - centre) / norms
    _, roots, directions = np.linalg.svd(varying * weights[:, None], full_matrices=False)

    # Both `suspected` and `roots ** 2` are variances, relative to the flows.
    suspected = min(len(flows) * noise**2 / max(float(sizes @ sizes), 1e-300), _WORST_COUNTING**2)
    needed = 2 * ASSUMED_NOISE**2
    if freedom > 0:
        chance = max(1.5, float(fdtri(freedom, freedom, 0.99)))
        needed = min(chance * suspected, max(4 * suspected, 2 * needed))
    else:
        suspected = ASSUMED_NOISE**2
    real = roots**2 > max(needed * (not trusting), 1e-10)
    real[0] |= not constant.any()  # the overall level needs no variation
    basis = directions[real]
    design = flows.copy()
    design[:, ~constant] = centre + varying @ basis.T @ basis * norms

    flattening = suspected / np.maximum(roots[real] ** 2 - suspected, suspected / 2 + 1e-300)
    flattening[:1] *= constant.any()
    bias[~constant] = basis.T @ (flattening * (basis @ sizes)) / norms
    bias[constant] = -centre @ bias[~constant]
    return design, int(real.sum()), bias


def _in_proportion(
    known: Floats, constant: Mask, values: Floats, flows: Floats, busy: Floats, durations: Floats
) -> Floats:
    shares = np.where(constant, 0.0, known if (known[~constant] > 0).all() else 1.0)
    idle = np.where(constant, values, 0.0)
    work, requests = float(durations @ (busy - flows @ idle)), float(durations @ flows @ shares)
    return np.asarray(idle + shares * (max(0.0, work) / requests if requests else 0.0))
