"""Convolutions of positive sequences, given and returned as logarithms.

The terms of each sum rise to one peak and fall again. So a sum starts at its peak and walks
outward by ratios until the terms stop mattering, which needs no scaling and no exp for each term.
"""

import math

import numpy as np

from queuecast_workers.solvers.kernel import Floats, Integers, kernel

_NEGLIGIBLE = 1e-7
_STEEPEST = 300.0


@kernel()
def _sums(a: Floats, b: Floats, sliding: bool, out: Floats) -> None:
    """out[n] = sum_i a[i] b[n - i]; or if `sliding`, sum_i a[i] b[n + i]."""
    way = 1 if sliding else -1
    ratios = np.empty((4, max(len(a), len(b)) + 1))
    for i in range(len(a) - 1):
        ratios[0, i] = math.exp(min(max(a[i + 1] - a[i], -_STEEPEST), _STEEPEST))
        ratios[1, i + 1] = 1 / ratios[0, i]
    up, down = (2, 3) if sliding else (3, 2)
    for i in range(min(len(b) - 1, len(out) + len(a))):
        ratios[2, i] = math.exp(min(max(b[i + 1] - b[i], -_STEEPEST), _STEEPEST))
        ratios[3, i + 1] = 1 / ratios[2, i]
    peak = 0
    for n in range(len(out)):
        low = 0 if sliding else max(0, n - len(b) + 1)
        high = min(len(a) - 1, len(b) - 1 - n if sliding else n)
        peak = min(max(peak, low), high)
        while peak < high and ratios[0, peak] * ratios[up, n + way * peak] > 1:
            peak += 1
        while peak > low and ratios[1, peak] * ratios[down, n + way * peak] > 1:
            peak -= 1
        total = term = 1.0
        for i in range(peak, high):
            term *= ratios[0, i] * ratios[up, n + way * i]
            total += term
            if term < _NEGLIGIBLE:
                break
        term = 1.0
        for i in range(peak, low, -1):
            term *= ratios[1, i] * ratios[down, n + way * i]
            total += term
            if term < _NEGLIGIBLE:
                break
        out[n] = a[peak] + b[n + way * peak] + math.log(total)


@kernel()
def products(factors: Floats, lengths: Integers, size: int) -> tuple[Floats, Integers]:
    """Row k is the convolution of the rows up to k, cut at `size`. Rows have their own lengths."""
    rows, ends = np.empty((len(lengths), size)), np.empty(len(lengths), np.int64)
    ends[0] = min(lengths[0], size)
    for n in range(ends[0]):
        rows[0, n] = factors[0, n]
    sliding = size < 0  # False; for a literal, numba would compile `_sums` once more
    for k in range(1, len(lengths)):
        ends[k] = min(ends[k - 1] + lengths[k] - 1, size)
        _sums(factors[k, : lengths[k]], rows[k - 1, : ends[k - 1]], sliding, rows[k, : ends[k]])
    return rows, ends


@kernel()
def cavities(
    factors: Floats, lengths: Integers, rows: Floats, ends: Integers, weights: Floats, size: int
) -> Floats:
    """[k, j]: the sum over n of weights[n + j] times all factors but the kth, convolved, at n."""
    out, sliding = np.empty((len(lengths), size)), size > 0  # True, as no literal: see `products`
    for k in range(len(lengths) - 1, 0, -1):
        _sums(rows[k - 1, : ends[k - 1]], weights, sliding, out[k])
        onward = np.empty(min(len(weights), ends[k - 1] + size - 1))
        _sums(factors[k, : lengths[k]], weights, sliding, onward)
        weights = onward
    for j in range(size):
        out[0, j] = weights[j]
    return out


@kernel()
def moments(logs: Floats, values: Floats) -> tuple[Floats, float, float]:
    """The distribution that has these weights, its mean, and the mean of `values[n - 1]`."""
    top = logs[0]
    for log in logs:
        top = max(top, log)
    chances, total, mean, value = np.empty(len(logs)), 0.0, 0.0, 0.0
    for n in range(len(logs)):
        chances[n] = math.exp(logs[n] - top)
        total += chances[n]
        mean += n * chances[n]
        value += chances[n] * values[n - 1] if n else 0.0
    for n in range(len(logs)):
        chances[n] /= total
    return chances, mean / total, value / total


def convolved(a: Floats, b: Floats, size: int) -> Floats:
    out = np.empty(min(size, len(a) + len(b) - 1))
    _sums(a, b, False, out)
    return out


def slid(a: Floats, b: Floats, size: int) -> Floats:
    """out[n] = sum_i a[i] b[n + i]."""
    out = np.empty(size)
    _sums(a, b, True, out)
    return out


def power(factor: Floats, count: int, size: int) -> Floats:
    """The convolution of `count` copies, by repeated squaring."""
    if count == 1:
        return factor
    half = power(factor, count // 2, size)
    even = convolved(half, half, size)
    return convolved(even, factor, size) if count % 2 else even


LONGEST = 1 << 15
"""No sequence is longer."""
COUNTS = np.arange(LONGEST + 1, dtype=float)
LOG_FACTORIALS = np.concatenate(([0.0], np.log(COUNTS[1:]).cumsum()))
TINY = 1e-30
"""Stands in for a time of 0, whose logarithm would not be finite."""


def poisson(mean: float, size: int) -> Floats:
    return COUNTS[:size] * math.log(mean + TINY) - LOG_FACTORIALS[:size]


def running_products(values: Floats) -> Floats:
    """The logarithms of 1, v[0], v[0] v[1], ..."""
    logs = np.zeros(len(values) + 1)
    np.add.accumulate(np.log(values), out=logs[1:])
    return logs


def throughputs_of(weights: Floats) -> Floats:
    """X(1), X(2), ... of a closed network."""
    return np.exp(weights[:-1] - weights[1:])
