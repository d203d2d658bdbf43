"""The utilization law at all measured stations, as the linear rows of a larger fit."""

import numpy as np

from queuecast_workers.solvers.fitting.utilization import StationFit
from queuecast_workers.solvers.kernel import Floats, Integers

_ANCHOR_SLACK = 1e-5
"""Of a station's mean utilization. Any tighter, and the other rows would be lost to rounding."""


class JointLaw:
    """One anchor for each station's mean, and then its windows. Columns are terms over scales."""

    def __init__(
        self, fits: list[StationFit], terms: Integers, scales: Floats, fold_count: int
    ) -> None:
        self._count = count = len(fits)
        self.blocks = np.concatenate([np.full(count, -1), *(fit.equations.blocks for fit in fits)])
        self.slopes = np.zeros((len(self.blocks), len(terms)))
        self._target = np.zeros(len(self.blocks))
        self.pull = np.zeros(len(terms))
        self.nudges = np.zeros((count, len(terms)))
        self.anchors = np.zeros((fold_count, count))
        first = count
        for row, fit in enumerate(fits):
            own, level = fit.equations, fit.level
            rows, columns = slice(first, first + len(own.blocks)), terms.searchsorted(own.terms)
            self.slopes[rows, columns] = own.slopes * scales[columns] / own.scales
            self._target[rows] = own.slopes @ (own.values / own.scales) - own.misfits
            self.pull[columns] = own.pulls[0] * scales[columns] / own.scales
            weight = 1 / (_ANCHOR_SLACK * max(level.busy, level.margin))
            self.slopes[row, columns] = weight * level.flows * scales[columns]
            self._target[row] = weight * level.busy
            self.nudges[row] = self.slopes[row] * weight * level.margin
            self.anchors[:, row] = weight * (level.busy - level.without_fold)
            first = rows.stop

    def misfits(self, at: Floats) -> Floats:
        return self.slopes @ at - self._target

    def levelled(self, at: Floats) -> Floats:
        """The point with the anchors' slack taken out."""
        at = at.copy()
        for anchor, target in zip(self.slopes[: self._count], self._target, strict=False):
            if anchor @ at > 0:
                at[anchor > 0] *= target / (anchor @ at)
        return at
