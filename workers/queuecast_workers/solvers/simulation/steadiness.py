"""Where the warm-up ends, and whether batches are long enough to be taken as independent."""

import math
from typing import NamedTuple

import numpy as np

from queuecast_workers.solvers.kernel import Floats
from queuecast_workers.solvers.simulation.intervals import residuals

_OUTLYING = 3.0
_HARMLESS_CORRELATION = 0.2
_NEGLIGIBLE = 1e-6


class Steadiness(NamedTuple):
    warm_up: int
    """The batches to leave out: a power of two, and at most half of them."""
    warmed_up: bool
    independent: bool


def steadiness_of(amounts: Floats, bases: Floats) -> Steadiness:
    """Judge the ratios of `amounts` to `bases`, both [batch, series]."""
    half = len(amounts) // 2
    noise = _NEGLIGIBLE * amounts[half:].mean(axis=0)
    needed = max(1, math.ceil(1.25 * _transient(residuals(amounts, bases, half), noise)))
    wanted, most = 1 << (needed - 1).bit_length(), 1 << (half.bit_length() - 1)
    warm_up = min(wanted, most)
    independent = _independent(residuals(amounts[warm_up:], bases[warm_up:]), noise)
    return Steadiness(warm_up, wanted <= most, independent)


def _transient(deviations: Floats, noise: Floats) -> int:
    """White's MSER rule: cut where what remains has the smallest standard error.

    Only a series that starts far from where it ends has a say. In any other, the rule would cut
    out an early spell of congestion, and bias the mean downward.
    """
    count, half = len(deviations), len(deviations) // 2
    usual = _OUTLYING * deviations[half:].std(axis=0) + noise
    unsettled = deviations[:, np.abs(deviations[0]) > usual]
    left = np.arange(count, 0, -1)[:, None]
    sums = np.cumsum(unsettled[::-1], axis=0)[::-1]
    squares = np.cumsum(np.square(unsettled[::-1]), axis=0)[::-1]
    floor = np.square(noise[np.abs(deviations[0]) > usual])
    errors = ((squares - sums * sums / left) / left + floor) / left
    return int(errors[: half + 1].argmin(axis=0).max(initial=0))


def _independent(deviations: Floats, noise: Floats) -> bool:
    varying = deviations[:, deviations.std(axis=0) > noise]
    count, series = varying.shape
    correlations = (varying[1:] * varying[:-1]).sum(axis=0) / np.square(varying).sum(axis=0)
    by_chance = math.sqrt(2 * math.log(max(series, 2)) / count)  # the largest of so many
    return bool((correlations <= _HARMLESS_CORRELATION + by_chance).all())
