"""The distributions of waits and response times, from their Laplace transforms.

Abate and Whitt's Euler algorithm (1995) inverts a transform f at time t by the alternating series

    exp(A / 2) / t * sum over k of (-1)**k Re f((A + 2 pi i k) / (2 t)),   the first term halved,

whose last partial sums are averaged with binomial weights. It is off by exp(-A) of the tail at 3 t.
A constant time would put a jump in the distribution, so it is kept apart, as a shift.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import bdtrc

from queuecast_workers.solvers.kernel import Floats
from queuecast_workers.solvers.queues.streams import (
    CONSTANT_BELOW,
    Complexes,
    Streams,
    log_transform,
)

_A = 22.0  # makes the series' own error and that of rounding alike, near 1e-10
_AVERAGED = 16
_FEWEST_TERMS, _MOST_TERMS = 24, 3_000  # the most leaves 1e-4 at the corners of constant service
_TOLERANCE = 1e-9


class TimeDistribution(NamedTuple):
    """A constant, plus a random part."""

    transform: Callable[[Complexes], Complexes]
    """Of the random part."""
    at_zero: float
    """The chance that the random part is 0."""
    least_scv: float = 1.0
    """Of the times that go into it. The smaller, the more terms it takes."""
    shift: float = 0.0

    def beyond(self, time: float) -> float:
        """The chance that it is longer than `time`."""
        if time <= self.shift:
            return 1.0 if time < self.shift else 1 - self.at_zero
        tail = self._inverted(np.array([time - self.shift]))[0].item()
        return min(max(tail, 0.0), 1 - self.at_zero)

    def percentiles(self, levels: Floats, mean: float) -> Floats:
        """Newton's method on the logarithm of the tail, kept within a bracket."""
        found, sought = np.zeros(len(levels)), levels > self.at_zero
        tails, mean = 1 - levels[sought], max(mean - self.shift, 1e-12 * mean)
        low, high, times = np.zeros(len(tails)), mean / tails, -mean * np.log(tails)  # by Markov
        for _ in range(100 if len(tails) else 0):
            tail, density = self._inverted(times)
            low, high = np.where(tail > tails, times, low), np.where(tail > tails, high, times)
            step = np.log(tail / tails) * tail / density
            settled = (np.abs(step) <= _TOLERANCE * times) | (high - low <= _TOLERANCE * high)
            if settled.all():
                break
            inside = (low < times + step) & (times + step < high)
            halfway = np.maximum(np.sqrt(low) * np.sqrt(high), high / 16)
            times = np.where(settled, times, np.where(inside, times + step, halfway))
        found[sought] = times
        return found + self.shift

    def _inverted(self, times: Floats) -> tuple[Floats, Floats]:
        """The tail and the density of the random part."""
        wanted = _FEWEST_TERMS / math.sqrt(min(max(self.least_scv, CONSTANT_BELOW), 1.0))
        nodes, weights = _series(int(min(wanted, _MOST_TERMS)))
        s = nodes / times[:, None]
        values = self.transform(s)
        tail, density = ((1 - values) / s).real @ weights, (values.real - self.at_zero) @ weights
        return tail / times, density / times


@lru_cache(maxsize=16)
def _series(terms: int) -> tuple[Complexes, Floats]:
    k = np.arange(terms + _AVERAGED + 1)
    weights = np.where(k > terms, bdtrc(np.maximum(k - terms - 1, 0), _AVERAGED, 0.5), 1.0)
    weights[0] = 0.5
    return _A / 2 + 1j * math.pi * k, math.exp(_A / 2) * (-1.0) ** k * weights


NO_TIME = TimeDistribution(np.ones_like, 1.0)


def service(mean: float, scv: float) -> TimeDistribution:
    if scv < CONSTANT_BELOW or not mean:
        return NO_TIME._replace(shift=mean)
    return TimeDistribution(lambda s: np.exp(log_transform(s, mean, scv)), 0.0, scv)


def sum_of(parts: Sequence[TimeDistribution]) -> TimeDistribution:
    """Of independent durations."""
    random = [part for part in parts if part.at_zero < 1]
    return TimeDistribution(
        lambda s: math.prod((part.transform(s) for part in random), start=np.ones_like(s)),
        math.prod(part.at_zero for part in random),
        min([1 / max(len(random), 1), *(part.least_scv for part in random)]),
        sum(part.shift for part in parts),
    )


def exponential_wait(chance: float, decay: float) -> TimeDistribution:
    """First come first served at exponential servers with unlimited room."""
    return TimeDistribution(lambda s: 1 - chance * s / (s + decay), 1 - chance)


def single_server_wait(streams: Streams) -> TimeDistribution:
    """First come first served in M/G/1, by Pollaczek and Khinchine."""

    def transform(s: Complexes) -> Complexes:
        arriving = np.zeros_like(s)
        for rate, mean, scv, _ in zip(*streams, strict=True):
            arriving += rate * np.expm1(log_transform(s, mean, scv))
        return (1 - streams.load) * s / (s + arriving)

    return TimeDistribution(transform, 1 - streams.load, float(streams.scvs.min()))


def wait_for_turns(turns: Floats, rate: float) -> TimeDistribution:
    """For n exponential departures at this rate, with probability `turns[n]`."""
    counts = np.flatnonzero(turns > 1e-18)

    def transform(s: Complexes) -> Complexes:
        powers = np.exp(-np.log(1 + s / rate)[..., None] * counts)
        return np.asarray(powers @ turns[counts], np.complex128)

    return TimeDistribution(transform, float(turns[0]), min(1.0, 16 / max(int(counts[-1]), 1)))
