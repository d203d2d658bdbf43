"""A fit as linear equations around its solution, and the intervals that follow from them."""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linprog, nnls
from scipy.special import stdtrit

from queuecast_workers.solvers.fitting.problem import FOLDS, Estimate, Mask
from queuecast_workers.solvers.kernel import Floats, Integers

Z_95 = 1.959964
_MOST_TERMS_FOR_EXACT_RANGES = 60
_ROUNDING = 1e-9


def t_95(freedom: float) -> float:
    """How many standard errors make a 95% margin, when they were themselves estimated."""
    return float(stdtrit(freedom, 0.975))


def nearest_solution(matrix: Floats, target: Floats, start: Floats) -> Floats:
    """Non-negative least squares. Of solutions that fit equally well, the closest to `start`."""
    solution = start + np.linalg.lstsq(matrix, target - matrix @ start, rcond=1e-11)[0]
    if solution.min() >= 0:
        return np.asarray(solution)
    tether = 1e-5 * np.linalg.norm(matrix)
    tethered = np.vstack((matrix, tether * np.eye(len(start))))
    return nnls(tethered, np.concatenate((target, tether * start)), maxiter=50 * len(start))[0]


def compress(matrix: Floats, target: Floats, blocks: Integers) -> tuple[Floats, Floats, Integers]:
    """The same least-squares problem, in a few rows for each block however many windows it has."""
    whole = np.column_stack((matrix, target))
    numbers = np.unique(blocks)
    parts = [np.linalg.qr(whole[blocks == number], mode="r") for number in numbers]
    stacked = np.vstack(parts)
    return stacked[:, :-1], stacked[:, -1], np.repeat(numbers, [len(part) for part in parts])


@dataclass
class Equations:
    """Each row is divided by its standard error, and each column is per unit of `scales`."""

    terms: Integers
    values: Floats
    scales: Floats
    slopes: Floats  # [row, term]
    misfits: Floats  # [row]: predicted less measured
    blocks: Integers  # [row]
    pulls: list[Floats] = field(default_factory=list)
    """Gradients by which errors in the load may have drawn the solution aside."""
    nudges: list[Floats] = field(default_factory=list)
    """Gradients by which an input that was taken as exact moves it, at that input's 95% margin."""
    anchors: Floats | None = None
    """[fold, row]: the first rows are in block -1. These are their misfits without each fold."""
    false_slopes: Floats | None = None
    """What noise in the load would add to the slopes. It looks like information, and is none."""
    reach: float = np.inf
    """The margin, in scales, up to which the equations can be taken for linear."""

    def record(self, estimate: Estimate, ceilings: Floats) -> None:
        """Write these terms, their intervals and their values without each fold."""
        terms, at = self.terms, self.values / self.scales
        below, above, entangled = self._margins(at, np.maximum(at, ceilings[terms] / self.scales))
        estimate.values[terms] = self.values
        estimate.low[terms] = np.maximum(0.0, self.values - (below + _ROUNDING) * self.scales)
        estimate.high[terms] = self.values + (above + _ROUNDING) * self.scales
        estimate.estimated[terms] = True
        estimate.entangled[terms] = entangled
        for fold, row in enumerate(estimate.without_fold):
            row[terms] = self.without(fold)

    def without(self, fold: int) -> Floats:
        """The solution had the fold not been measured. What only it shows stays as it is."""
        kept, at = self.blocks % FOLDS != fold, self.values / self.scales
        if kept[self._unanchored].all() or not kept[self._unanchored].any():
            return self.values
        misfits = self.misfits.copy()
        if self.anchors is not None:
            kept[: self._unanchored.start] = True
            misfits[: self._unanchored.start] = self.anchors[fold]
        matrix = np.vstack((self.slopes[kept], 0.5 * np.eye(len(at))))
        target = matrix @ at - np.concatenate((misfits[kept], np.zeros(len(at))))
        return nearest_solution(matrix, target, at) * self.scales

    @property
    def _unanchored(self) -> slice:
        return slice(0 if self.anchors is None else self.anchors.shape[1], None)

    def _margins(self, at: Floats, ceilings: Floats) -> tuple[Floats, Floats, Mask]:
        """Directions that the data pin down add a statistical margin; the rest, their range."""
        padding = np.zeros((max(0, len(at) - len(self.slopes)), len(at)))
        _, strengths, directions = np.linalg.svd(
            np.vstack((self.slopes, padding)), full_matrices=False
        )
        real = strengths > max(1e-9 * strengths[0], 1e-3)
        if self.false_slopes is not None:
            real &= strengths > 2 * np.linalg.norm(self.false_slopes @ directions.T, axis=0)
        firm = real & (Z_95 / strengths < self.reach)
        spread = directions[firm].T / strengths[firm]
        margins = np.maximum(Z_95 * np.linalg.norm(spread, axis=1), self._jackknife(spread))
        for nudge in self.nudges:
            margins = np.hypot(margins, spread @ (spread.T @ nudge))
        if self.reach < np.inf:  # so wide a margin has left the ground where slopes hold
            margins = np.where(margins > 2 * self.reach * at, 2 * margins, margins)
        below, above = margins.copy(), margins.copy()
        for pull in self.pulls:
            shift = spread @ (spread.T @ pull)
            below, above = below + np.maximum(0.0, -shift), above + np.maximum(0.0, shift)
        if firm.all():
            return below, above, ~firm
        limits = np.where(real, 2 * Z_95 / strengths, np.inf)[~firm]
        down, up = _ranges(directions[~firm].T, limits, at + above, ceilings - at + below)
        room = np.minimum(above + up, np.maximum(above, ceilings - at))
        return below + down, room, down + up > np.maximum(0.2 * at, below + above)

    def _jackknife(self, spread: Floats) -> Floats:
        """The margin by how far the solution moves as each block is left out.

        Unlike the textbook margin, it holds when errors differ in size or last for several windows.
        """
        basis = self.slopes @ spread
        misfits = self.misfits - basis @ (basis.T @ self.misfits)
        moves = []
        for block in np.unique(self.blocks[self._unanchored]):
            own = basis[self.blocks == block]
            left, axes = np.linalg.eigh(np.eye(own.shape[1]) - own.T @ own)
            push = axes.T @ (own.T @ misfits[self.blocks == block])
            moves.append(spread @ (axes @ np.where(left > 1e-6, push / left, 0.0)))
        return jackknife_margin(np.array(moves))


def jackknife_margin(values: Floats) -> Floats:
    """The 95% margin from the values found with each block left out in turn."""
    if len(values) < 2:
        return np.zeros(values.shape[1])
    return np.asarray(t_95(len(values) - 1) * np.sqrt((len(values) - 1) * values.var(axis=0)))


def _ranges(
    directions: Floats, limits: Floats, most_down: Floats, most_up: Floats
) -> tuple[Floats, Floats]:
    """How far each term can fall and rise along the directions, while all stay within bounds."""
    moved = np.abs(directions).max(axis=1) > 1e-6
    ranges = np.where(moved, [most_down, most_up], 0.0)
    if len(directions) <= _MOST_TERMS_FOR_EXACT_RANGES:
        walls = np.vstack((-directions, directions))
        room = np.minimum(np.concatenate((most_down, most_up)), 1e9)
        bounds = [(-limit, limit) for limit in limits.tolist()]
        for term in np.flatnonzero(moved):
            for side, sign in enumerate((1, -1)):
                found = linprog(sign * directions[term], A_ub=walls, b_ub=room, bounds=bounds)
                if found.success and found.fun is not None:
                    ranges[side, term] = max(0.0, -found.fun)
    return ranges[0], ranges[1]
