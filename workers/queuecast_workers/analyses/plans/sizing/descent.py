"""Find cheap counts that will do, by adding, removing and trading servers. It proves nothing."""

import math
from bisect import bisect_left
from collections.abc import Callable
from itertools import chain

from queuecast_workers.analyses.judging import Finding
from queuecast_workers.analyses.plans.sizing.feasibility import (
    Counts,
    FeasibilityCheck,
    Miss,
    just_under,
    moved,
)
from queuecast_workers.analyses.plans.sizing.lawful import Range

_OVERLOAD = 1e6
"""What a failure without a finite value counts for, beside shares beyond a limit."""
_NO_RISK = 1e-12
_MOST_SPARES = 200
_SECONDS_TO_TRIM = 60.0


class Descent:
    def __init__(self, check: FeasibilityCheck, lawful: Range, *, seconds: float) -> None:
        """After about `seconds` of solving it makes no more trades."""
        self._check, self._problem = check, check.problem
        self._low, self._high, self._ample = lawful.low, lawful.high, lawful.ample
        self._lawful, self._seconds = lawful, seconds
        self._deadline = check.solver.spent + seconds
        self._positions = sorted(range(len(self._low)), key=lambda k: -self._problem.prices[k])

    def cheapest(self) -> Counts | None:
        check = self._check
        roomy = next((each for each in (self._ample, self._high) if not check.miss(each)), None)
        if roomy is None:
            best = self.repaired(self._low, patience=self._deadline)
        elif check.target_share is None:
            too_few = tuple(self._fewest(roomy, k) for k in range(len(roomy)))
            best = self.repaired(too_few, cost=self._problem.cost(roomy)) or roomy
        else:
            best = self._with_spares(roomy)
        return best and self.improved(best)

    def improved(self, counts: Counts) -> Counts:
        best = self.trimmed(counts)
        while cheaper := self._trade(best):
            best = cheaper
        return best

    def repaired(
        self,
        counts: Counts,
        *,
        cost: float = math.inf,
        fixed: int | None = None,
        patience: float = math.inf,
    ) -> Counts | None:
        """Add the server that helps most for its price, until the counts do or cost too much."""
        while miss := self._check.miss(counts):
            most = self._problem.affordable(counts, self._high, cost)
            open_ = [k for k in self._positions if counts[k] < most[k] and k != fixed]
            if self._check.solver.spent > patience or (k := self._best_buy(miss, open_)) is None:
                return None
            counts = moved(counts, k, 1)
        return counts

    def trimmed(
        self,
        counts: Counts,
        *,
        fixed: int | None = None,
        is_hopeless: Callable[[Counts], bool] = lambda _: False,
    ) -> Counts:
        """Remove servers, the dearest first, until none can go."""
        before, deadline = None, self._check.solver.spent + _SECONDS_TO_TRIM
        is_share = self._check.target_share is not None
        while counts != before:
            before = counts
            for k in self._positions:
                if (
                    k != fixed
                    and not (is_share and self._check.solver.spent > deadline)
                    and counts[k] > self._low[k]
                    and not is_hopeless(moved(counts, k, -1))
                ):
                    counts = moved(counts, k, self._fewest_near(counts, k) - counts[k])
        return counts

    def _with_spares(self, roomy: Counts) -> Counts:
        """A share takes many states to check, so it comes last: to the counts that do without it,
        add so many spares that each station runs the same risk of having fewer up."""
        check, problem = self._check, self._problem
        plain = self._lawful._replace(low=tuple(map(min, self._low, self._lawful.usual)))
        needed = Descent(check.without_share(), plain, seconds=self._seconds / 3).cheapest()
        spares: list[tuple[float, int]] = []
        counts = list(map(max, needed or self._low, self._low))
        for k, least in enumerate(needed or self._low):
            for count in range(counts[k], self._high[k]):
                risk = problem.chance_of_fewer(
                    k, count, least - problem.must_survive_a_loss(k, least)
                )
                if risk < _NO_RISK or len(spares) > _MOST_SPARES * (k + 1):
                    break
                spares.append((-risk / (problem.prices[k] or 1e-30), k))
        candidates = [tuple(counts)]
        for _, k in sorted(spares):
            candidates.append(moved(candidates[-1], k, 1))
        first = bisect_left(candidates, True, key=lambda each: not check.miss(each))
        best = min([*candidates[first : first + 1], roomy], key=problem.cost)
        self._deadline = check.solver.spent + self._seconds
        start = candidates[max(0, first - len(counts))]
        return self.repaired(start, cost=problem.cost(best), patience=self._deadline) or best

    def _trade(self, best: Counts) -> Counts | None:
        """Cheaper counts: one server fewer and others in its place, or the reverse."""
        cost = self._problem.cost(best)
        fewer = (
            (k, self.repaired(moved(best, k, -1), cost=cost, fixed=k, patience=self._deadline))
            for k in self._positions
            if best[k] > self._low[k] and self._problem.prices[k]
        )
        more = (
            (k, moved(best, k, extra))
            for extra in (1, 2)
            for k in reversed(self._positions)
            if best[k] + extra <= self._high[k]
        )
        for k, counts in chain(fewer, more):
            if self._check.solver.spent > self._deadline:
                break
            if counts and not self._check.miss(counts):
                counts = self.trimmed(self.trimmed(counts, fixed=k))
                if self._problem.cost(counts) < just_under(cost):
                    return counts
        return None

    def _best_buy(self, miss: Miss, positions: list[int]) -> int | None:
        worst = miss.failures[0].subject if miss.failures else None
        if worst and worst.metric in ("stable", "utilization") and not miss.failures[0].is_too_low:
            for k in positions:
                if self._problem.names[k] == worst.station:
                    return k

        def gain(k: int) -> float:
            state = moved(miss.state, self._problem.places[k], 1)
            relief = _shortfall(miss.failures) - _shortfall(self._check.failures_in(state))
            return relief / (self._problem.prices[k] or 1e-30)

        gains = {k: gain(k) for k in positions}
        return max((k for k in gains if gains[k] > 0), key=gains.__getitem__, default=None)

    def _fewest(self, counts: Counts, k: int, fails: int | None = None) -> int:
        """The fewest servers at one station that do, given that `counts` do, by bisection."""
        fails, does = self._low[k] - 1 if fails is None else fails, counts[k]
        while does - fails > 1:
            middle = (fails + does) // 2
            if self._check.miss(moved(counts, k, middle - counts[k])):
                fails = middle
            else:
                does = middle
        return does

    def _fewest_near(self, counts: Counts, k: int) -> int:
        """The same, where the answer is likely to be `counts[k]` or just under."""
        stride = 1
        while counts[k] > self._low[k]:
            fewer = moved(counts, k, -min(stride, counts[k] - self._low[k]))
            if self._check.miss(fewer):
                return self._fewest(counts, k, fails=fewer[k])
            counts, stride = fewer, 2 * stride
        return counts[k]


def _shortfall(failures: list[Finding]) -> float:
    return sum(min(finding.excess, _OVERLOAD) for finding in failures)
