"""The distribution of the closed jobs at each station, and probabilities of joint events."""

from dataclasses import replace

import numpy as np

from queuecast_workers.solvers.kernel import Floats, Integers, Progress, kernel, progress_between
from queuecast_workers.solvers.network.lattice import Lattice, halving_passes, station_series
from queuecast_workers.solvers.network.model import ClosedNetwork
from queuecast_workers.solvers.network.wide import (
    ONE,
    ZERO,
    narrow,
    over,
    plus_product,
    ratios,
    times,
    widen,
)


def closed_distributions(network: ClosedNetwork, progress: Progress) -> list[Floats]:
    """For each station, the probabilities of 0 to all closed jobs being there."""
    everyone = int(network.populations.sum())
    found = [np.eye(1, everyone + 1)[0] for _ in network.rates]
    visited = np.flatnonzero(network.demands.any(axis=0)).tolist()
    queues = [k for k in visited if network.rates[k].size]
    columns = network.demands.T.copy()
    series = [station_series(columns[k], network.rates[k]) for k in queues]
    # The queues share one journey through the lattice. A delay is left out at the start of its own.
    journeys = [[k] for k in visited if k not in queues] + [queues] * bool(queues)
    for index, stations in enumerate(journeys):
        shared = stations is queues
        passes = halving_passes(series) if shared else sum(one.rates.size for one in series)
        step = progress_between(progress, index / len(journeys), (index + 1) / len(journeys))
        lattice = Lattice(network.populations, passes, step)
        tallies = [_Tally(network, k, lattice) for k in stations]
        for values in lattice.chunks(_delays_without(network, stations)):
            others = (
                lattice.leave_each_out(values, series)
                if shared
                else [lattice.multiply_all(values, series)]
            )
            for tally, rest in zip(tallies, others, strict=True):
                tally.add(rest)
        for k, tally in zip(stations, tallies, strict=True):
            found[k] = tally.probabilities()
    return found


def joint_probability(
    network: ClosedNetwork, chances: dict[int, Floats], progress: Progress
) -> float:
    """The mean, over all states, of the product of `chances[k][closed jobs at k]`.

    The last of a station's chances holds from there on.
    """
    everyone = int(network.populations.sum())
    columns = network.demands.T.copy()
    common = [
        station_series(columns[k], network.rates[k]) for k in network.queues() if k not in chances
    ]
    plain, weighted = [], []
    for k, chance in chances.items():
        rates = network.rates[k] if network.rates[k].size else np.arange(1.0, everyone + 2)
        plain.append(station_series(columns[k], rates))
        size = min(everyone + 1, max(rates.size, chance.size))
        series = station_series(columns[k], _continued(rates, size))
        weighted.append(series._replace(weights=_continued(chance, size)[::-1].copy()))

    lattice = Lattice(
        network.populations, sum(one.rates.size for one in common + plain + weighted), progress
    )
    for values in lattice.chunks(_delays_without(network, list(chances))):
        rest = lattice.multiply_all(values, common)
        part, whole = lattice.multiply_all(rest, weighted), lattice.multiply_all(rest, plain)
    return min(1.0, float(ratios(part[:, -1], whole[:, -1])))


def _continued(values: Floats, size: int) -> Floats:
    return values[np.minimum(np.arange(size), values.size - 1)]


def _delays_without(network: ClosedNetwork, stations: list[int]) -> Floats:
    demands = network.demands.copy()
    demands[:, stations] = 0.0
    return replace(network, demands=demands).delays()


class _Tally:
    """Sums a station's own terms times those of the rest of the network, by the jobs it holds."""

    def __init__(self, network: ClosedNetwork, station: int, lattice: Lattice) -> None:
        self._lattice, self._rates = lattice, network.rates[station]
        self._powers = _powers(network.demands[:, station].copy(), network.populations)
        self._sums = np.repeat(np.array(ZERO)[:, None], network.populations.sum() + 1, axis=1)

    def add(self, rest: Floats) -> None:
        lattice = self._lattice
        _add_terms(self._sums, self._powers, rest, lattice.axes, lattice.start, lattice.margin)

    def probabilities(self) -> Floats:
        return _normalised(self._sums, self._rates)


@kernel()
def _powers(demands: Floats, populations: Integers) -> Floats:
    """`demands[r]**n / n!` for n up to each population, class after class."""
    size = 0
    for population in populations:
        size += population + 1
    powers, at = np.empty((2, size)), 0
    for r in range(len(demands)):
        term = ONE
        for jobs in range(1, populations[r] + 2):
            powers[0, at], powers[1, at] = term
            term = times(term, widen(demands[r] / jobs))
            at += 1
    return powers


@kernel()
def _add_terms(
    sums: Floats, powers: Floats, rest: Floats, axes: Integers, start: int, margin: int
) -> None:
    order, radices, strides = axes[0], axes[1], axes[2]
    here = np.empty(len(order), np.int64)  # the jobs that the rest of the network does not hold
    for r in range(len(order)):
        here[r] = radices[r] - 1 - start // strides[r] % radices[r]
    for at in range(margin, rest.shape[1]):
        term, jobs, table = ONE, 0, 0
        for r in range(len(order)):
            term = times(term, (powers[0, table + here[r]], powers[1, table + here[r]]))
            jobs += here[r]
            table += radices[r]
        total = sums[0, jobs], sums[1, jobs]
        sums[0, jobs], sums[1, jobs] = plus_product(total, term, (rest[0, at], rest[1, at]))
        for axis in range(len(order)):
            r = order[axis]
            here[r] -= 1
            if here[r] >= 0:
                break
            here[r] = radices[r] - 1


@kernel()
def _normalised(sums: Floats, rates: Floats) -> Floats:
    """Bring in the part of the station's term that depends on the total only, and scale to 1."""
    factor, total = ONE, ZERO
    for jobs in range(sums.shape[1]):
        sums[0, jobs], sums[1, jobs] = times((sums[0, jobs], sums[1, jobs]), factor)
        total = plus_product(total, ONE, (sums[0, jobs], sums[1, jobs]))
        if len(rates):
            factor = times(factor, widen((jobs + 1) / rates[min(jobs, len(rates) - 1)]))
    probabilities = np.empty(sums.shape[1])
    for jobs in range(sums.shape[1]):
        probabilities[jobs] = narrow(over((sums[0, jobs], sums[1, jobs]), total))
    return probabilities
