"""One descent to demands that fit response times, and the intervals around where it ends."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from queuecast_workers.solvers.fitting.equations import Z_95, Equations, t_95
from queuecast_workers.solvers.fitting.joint_law import JointLaw
from queuecast_workers.solvers.fitting.prediction import Predictor
from queuecast_workers.solvers.fitting.problem import ASSUMED_NOISE, Estimate, Mask, Problem
from queuecast_workers.solvers.fitting.scoring import measured_times, predicted_times
from queuecast_workers.solvers.fitting.utilization import LEAST_NOISE, StationFit, outlying
from queuecast_workers.solvers.kernel import Floats

_STEP = 1e-6
_MOST_ROUNDS = 6
_MOST_STEPS = 40
_LINEAR_REACH = 0.25


class Optimum(NamedTuple):
    search: "Search"
    at: Floats
    weights: Floats
    noise: float
    """Of the times, as a multiple of the assumed noise."""
    deviance: float


@dataclass
class Search:
    """One descent. Its coordinates are the free terms over their scales."""

    problem: Problem
    fits: list[StationFit]
    blind: Mask
    start: Floats
    predictor: Predictor
    relative: bool = False
    """Fit the times only up to one factor that they have in common."""

    def __post_init__(self) -> None:
        problem, fits, seen = self.problem, self.fits, self.problem.seen
        scales = np.where(self.blind, np.maximum(self.start, 0.1 * problem.ceilings), 0.0)
        for fit in fits:
            terms = fit.equations.terms
            scales[terms] = np.maximum(self.start[terms], fit.equations.scales)
        self.terms = np.flatnonzero(scales)
        self.scales = scales[self.terms]

        self.law = JointLaw(fits, self.terms, self.scales, seen.fold_count)

        times = measured_times(problem, self.predictor)
        self.cells = np.nonzero(np.isfinite(times))
        self.times = times[self.cells]
        self.windows, classes = self.predictor.windows[self.cells[0]], self.cells[1]
        durations = seen.durations[self.windows]
        completions = durations * seen.throughputs[self.windows, classes]
        self.variances = ASSUMED_NOISE**2 * durations.mean() / durations + 1 / completions
        self.is_open = np.isnan(seen.populations[self.windows, classes])
        settled = sum(fit.rank + problem.background[fit.equations.terms].sum() for fit in fits)
        self.freedom = len(self.times) - (len(self.terms) - int(settled))

    def values(self, at: Floats) -> Floats:
        values = self.problem.known.copy()
        values[self.terms] = at * self.scales
        return values

    def predict(self, at: Floats, **disturbance: Floats) -> Floats:
        times = self._modelled(at, **disturbance)
        if self.relative:
            return times * float(np.average(self.times / times, weights=1 / self.variances))
        return times

    def is_off_throughout(self, optimum: Optimum) -> bool:
        """Whether the times are missed to one side by more than chance would have it."""
        misfits = optimum.weights * (self.predict(optimum.at) - self.times)
        return self.freedom > 2 and abs(misfits.sum()) > 4 * misfits.std() * len(misfits) ** 0.5

    def _modelled(self, at: Floats, **disturbance: Floats) -> Floats:
        found = self.predictor(self.problem.demands(self.values(at)), **disturbance)
        times = predicted_times(self.problem, self.predictor, found)[self.cells]
        return np.asarray(np.fmax(times, 1e-9 * self.times))

    def run(self) -> Optimum:
        """Descend, weigh the times anew by what is then predicted, and repeat until that settles.

        The first round compares logarithms, which forgives a poor start. The rest compare
        differences, which leaves the mean of skewed times unbiased.
        """
        at = origin = self.start[self.terms] / self.scales
        weights, tether, noise = self.variances**-0.5, 1.0, 1.0
        for done in range(_MOST_ROUNDS):
            before, noise_before = at, noise
            at = self._descend(at, origin, weights, tether, in_logs=not done)
            weights, noise, scatter = self._weigh(at)
            # The tether settles what the data leave open, and must not bend an exact fit.
            tether = 0.5 * float(np.clip(scatter / noise, 1e-4, 1.0))
            if done and np.abs(at - before).max() < 1e-3 * scatter and noise > 0.8 * noise_before:
                break
        at = self.law.levelled(np.where(at < 1e-8, 0.0, at))
        gaps = np.log(self.predict(at) / self.times)[weights > 0]
        misfit = max(float(np.mean(gaps**2)), 1e-10 if self.freedom > 2 else ASSUMED_NOISE**2)
        linear = self.law.misfits(at)[len(self.fits) :]
        deviance = max(1, self.freedom) * np.log(misfit) + linear @ linear
        return Optimum(self, at, weights, noise, float(deviance))

    def _descend(
        self, at: Floats, origin: Floats, weights: Floats, tether: float, *, in_logs: bool
    ) -> Floats:
        def of_times(point: Floats) -> Floats:
            times = self.predict(point)
            return weights * (np.log(times / self.times) if in_logs else times - self.times)

        def misfits(point: Floats) -> Floats:
            return np.concatenate(
                (of_times(point), self.law.misfits(point), tether * (point - origin))
            )

        def slopes(point: Floats) -> Floats:
            curved = approx_fprime(point, of_times, _STEP).reshape(len(weights), -1)
            return np.vstack((curved, self.law.slopes, tether * np.eye(len(point))))

        found = least_squares(
            misfits, at, slopes, (0, np.inf), ftol=1e-6, xtol=1e-10, max_nfev=_MOST_STEPS
        )
        return np.asarray(found.x)

    def _weigh(self, at: Floats) -> tuple[Floats, float, float]:
        """The times' weights, the noise that they assume, and the scatter that was found."""
        times = self.predict(at)
        # An open class's time is the less sure, the more a small error in its rate would move it.
        more = np.full(self.problem.visits.shape[1], 1.001)
        leverage = self.is_open * (
            self._modelled(at, arrival_factors=more) / self._modelled(at) - 1
        )
        sizes = np.clip(times, self.times / 3, self.times * 3)
        weights = 1 / (sizes * np.sqrt(self.variances * (1 + np.minimum(1e3 * leverage, 100) ** 2)))
        misfits = weights * (times - self.times)
        if self.freedom >= 10:
            weights[outlying(misfits) & (np.abs(misfits) > 6)] = 0.0
        scatter = float(np.linalg.norm(misfits[weights > 0])) / max(1, self.freedom) ** 0.5
        noise = max(scatter, 1.0)
        if self.freedom > 2 and len(np.unique(self.windows)) > 1:
            noise = max(scatter * t_95(self.freedom) / Z_95, LEAST_NOISE / ASSUMED_NOISE)
        return weights / noise, noise, scatter

    def estimate(self, optimum: Optimum) -> Estimate:
        problem, at, weights = self.problem, optimum.at, optimum.weights

        def linearize(**disturbance: Floats) -> tuple[Floats, Floats]:
            def misfits(point: Floats) -> Floats:
                return weights * (self.predict(point, **disturbance) - self.times)

            return approx_fprime(at, misfits, _STEP).reshape(len(weights), -1), misfits(at)

        slopes, misfits = linearize()
        law = self.law
        equations = Equations(
            self.terms,
            at * self.scales,
            self.scales,
            np.vstack((law.slopes, slopes)),
            np.concatenate((law.misfits(at), misfits)),
            np.concatenate((law.blocks, problem.seen.blocks[self.windows])),
            pulls=[law.pull],
            nudges=list(law.nudges),
            anchors=law.anchors,
            reach=_LINEAR_REACH,
        )
        for r in np.flatnonzero(problem.think_margins):
            longer = problem.think_margins * (np.arange(len(problem.think_margins)) == r)
            moved = weights * (self.predict(at, extra_think=longer) - self.times)
            equations.nudges.append(slopes.T @ (moved - misfits))
        if self.is_open.any():
            # What errors in the arrival rates did is found by adding as much again, scaled down.
            shape = len(self.predictor.windows), len(problem.measured_classes)
            signs = np.random.default_rng(0).choice([-1.0, 1.0], shape) * problem.measured_classes
            disturbed, moved = linearize(arrival_factors=1 + 1e-3 * signs)
            errors = 1e3 * ASSUMED_NOISE * min(optimum.noise, 2.0)
            equations.false_slopes = errors * (disturbed - slopes)
            equations.pulls.append(equations.false_slopes.T @ (errors * (moved - misfits)))
        estimate = Estimate.of_model(problem)
        equations.record(estimate, problem.ceilings)
        return estimate
