"""Buzen's convolution (1973) for any number of classes and any rates.

G is the series of the delays times each station's series f. Only positive terms are added, in
numbers of unbounded range, so every G(n) is right to a few roundings whatever the time unit.
"""

import numpy as np

from queuecast_workers.solvers.kernel import Floats, Integers, Progress, ignore_progress
from queuecast_workers.solvers.network.lattice import (
    Lattice,
    derivative_series,
    halving_passes,
    station_series,
)
from queuecast_workers.solvers.network.model import ClosedNetwork, Means
from queuecast_workers.solvers.network.wide import logarithms, ratios


def convolution(
    network: ClosedNetwork, points: Integers, progress: Progress = ignore_progress
) -> Means:
    """Solve a network at points up to its populations.

    A class's throughput is G(n - 1) / G(n). A newcomer's stretch at a station is G with that
    station's f replaced by f', over G. For a fixed rate, f' is f squared over the rate.
    """
    queues = network.queues()
    columns = network.demands.T.copy()
    series = {k: station_series(columns[k], network.rates[k]) for k in queues}
    fixed = [k for k in queues if network.rates[k].size == 1]
    varying = [k for k in queues if network.rates[k].size > 1]
    fixed_series, varying_series = [series[k] for k in fixed], [series[k] for k in varying]
    derivatives = [derivative_series(columns[k], network.rates[k]) for k in varying]
    passes = 2 * len(fixed) + halving_passes(varying_series)
    passes += sum(one.rates.size for one in derivatives + varying_series[-1:])
    lattice = Lattice(network.populations, passes, progress)

    # Wanted for each point: its neighbour with one job fewer of each class, and then itself.
    strides = lattice.axes[2]
    places = np.empty((len(points), len(strides) + 1), np.int64)
    places[:] = (points @ strides)[:, None]
    present = points > 0
    places[:, :-1] -= present * strides
    samples = _Samples(lattice, places.ravel(), len(network.rates) + 1)

    for values in lattice.chunks(network.delays()):
        samples.next_chunk()
        whole = lattice.multiply_all(values, fixed_series)
        for index, others in enumerate(lattice.leave_each_out(whole, varying_series)):
            samples.take(varying[index], lattice.multiply(others, derivatives[index]))
        if varying:
            whole = lattice.multiply(others, varying_series[-1])
        samples.take(-1, whole)
        for k in fixed:
            samples.take(k, lattice.multiply(whole, series[k]))

    found = samples.values.reshape(2, *places.shape, -1)
    constants = found[..., -1]
    stretches = np.ones((*places.shape, len(network.rates)))
    first_rates = np.array([network.rates[k][0] for k in queues])
    stretches[..., queues] = ratios(found[..., queues], found[..., -1:]) / first_rates
    throughputs = ratios(constants[..., :-1], constants[..., -1:]) * present
    return Means(throughputs, stretches[:, :-1], stretches[:, -1], logarithms(constants[..., -1]))


class _Samples:
    """The values of several series at chosen places, collected as the chunks go by."""

    def __init__(self, lattice: Lattice, places: Integers, series_count: int) -> None:
        self.values = np.empty((2, len(places), series_count))
        self._lattice = lattice
        self._order = places.argsort()
        self._sorted = places[self._order]
        self._which = self._where = self._order[:0]

    def next_chunk(self) -> None:
        lattice = self._lattice
        low, high = self._sorted.searchsorted((lattice.start, lattice.start + lattice.length))
        self._which = self._order[low:high]
        self._where = self._sorted[low:high] + (lattice.margin - lattice.start)

    def take(self, series: int, values: Floats) -> None:
        if self._which.size:
            self.values[:, self._which, series] = values.take(self._where, axis=1)
