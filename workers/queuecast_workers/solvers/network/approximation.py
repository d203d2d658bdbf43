"""Schweitzer's approximation and Linearizer, each with an estimate of its own error."""

from dataclasses import dataclass

import numpy as np

from queuecast_workers.solvers.kernel import Floats, Progress, ignore_progress, progress_between
from queuecast_workers.solvers.network.fixed_point import Queues, States, settle
from queuecast_workers.solvers.network.linearizer import linearize
from queuecast_workers.solvers.network.model import ClosedNetwork, Means


@dataclass(slots=True)
class Approximation:
    means: Means
    iterations: int
    converged: bool
    error_estimate: float
    """The relative error that every class's throughput and response time should stay within."""


def schweitzer(
    network: ClosedNetwork, open_demands: Floats, progress: Progress = ignore_progress
) -> Approximation:
    """Schweitzer's fixed point (1979). The estimate also covers open classes of these demands."""
    queues = Queues.of(network)
    states, iterations, converged = _first_solution(
        network, queues, progress_between(progress, 0, 0.1)
    )
    means = _means(network, queues, states)
    better = linearize(queues, states, progress_between(progress, 0.1, 1), order=1, rounds=3)[0]
    gap = _gap(network, open_demands, means, _means(network, queues, better))
    return Approximation(means, iterations, converged, 1.5 * gap)


def linearizer(
    network: ClosedNetwork, open_demands: Floats, progress: Progress = ignore_progress
) -> Approximation:
    """Linearizer, in its three rounds. The estimate also covers open classes of these demands."""
    queues = Queues.of(network)
    start, first, _ = _first_solution(network, queues, progress_between(progress, 0, 0.1))
    states, iterations, converged = linearize(
        queues, start, progress_between(progress, 0.1, 1), order=1, rounds=3
    )
    means = _means(network, queues, states)
    gap = _gap(network, open_demands, means, _means(network, queues, start))
    return Approximation(means, first + iterations, converged, 0.3 * gap)


def _first_solution(
    network: ClosedNetwork, queues: Queues, progress: Progress
) -> tuple[States, int, bool]:
    states = States.spread_evenly(queues, network.populations)
    return states, *settle(queues, states, np.zeros(states.shares.shape), progress)


def _means(network: ClosedNetwork, queues: Queues, states: States) -> Means:
    """The first point's means, slowed if need be so that no station works beyond its peak."""
    stretches = np.maximum(states.stretches[0], queues.least_stretches)
    waits = (queues.demands * stretches).sum(axis=1)
    throughputs = network.populations / (queues.delays + waits)
    peaks = np.array([rates.max() for rates in network.rates if rates.size])
    excess = (throughputs @ queues.demands / peaks) - 1
    for queue in np.flatnonzero(excess > 1e-13):
        # Each visitor's cycle grows by the excess, and all of that is spent at this queue.
        visitors = queues.demands[:, queue] > 0
        cycles = network.populations[visitors] / throughputs[visitors]
        stretches[visitors, queue] += excess[queue] * cycles / queues.demands[visitors, queue]
        throughputs[visitors] /= 1 + excess[queue]
    everywhere = np.ones((1, len(throughputs) + 1, len(network.rates)))
    everywhere[0][:, network.queues()] = np.vstack((stretches, states.newcomer_stretches[0]))
    return Means(throughputs[None], everywhere[:, :-1], everywhere[:, -1])


def _gap(network: ClosedNetwork, open_demands: Floats, means: Means, better: Means) -> float:
    """The largest relative difference in a throughput or a response time."""

    def figures(of: Means) -> Floats:
        closed_times = (of.stretches[0] * network.demands).sum(axis=1)
        return np.concatenate(
            (of.throughputs[0], closed_times, open_demands @ of.newcomer_stretches[0])
        )

    ours, theirs = figures(means), figures(better)
    return float(np.abs(ours[theirs > 0] / theirs[theirs > 0] - 1).max(initial=0.0))
