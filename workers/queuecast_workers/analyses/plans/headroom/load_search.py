"""Find the highest load on a grid that meets the objectives, without assuming that all below it do.

Between two loads that miss the same limit on the same side, all loads are taken to miss it, unless
the misses around them show a dip. Every other gap is halved, the highest first. That is exact for
metrics that only rise or only fall with the load, and it follows a peak such as thrashing makes.
"""

import math
from collections.abc import Callable
from contextlib import suppress

from queuecast.contract.problems import UnsolvableError
from queuecast_workers.analyses.judging import Finding, worst_first
from queuecast_workers.analyses.plans.headroom.load_grid import LoadGrid

_NOISE = 1e-9
_GRID = [2.0**power for power in (*range(-48, -8, 4), *range(-8, 12), *range(12, 52, 4))]

_Misses = dict[object, float]
"""By limit and side: how far beyond it the value lies."""


class LoadSearch:
    def __init__(
        self,
        grid: LoadGrid,
        findings_at: Callable[[int], list[Finding]],
        is_cheap: Callable[[int], bool],
        *,
        stride: float = 2.0,
        resolution: float = 0.0,
    ) -> None:
        """Cheap loads are tried on suspicion. Loads closer than `resolution` count as adjacent."""
        self._grid, self._findings_at, self._is_cheap = grid, findings_at, is_cheap
        self._stride, self._resolution = stride, resolution
        self.failures: dict[int, list[Finding]] = {}
        """For each index tried: what fails there, the worst first."""
        self._misses: dict[int, _Misses] = {}

    def meets(self, index: int) -> bool:
        if index not in self.failures:
            failed = self.failures[index] = worst_first(self._findings_at(index))
            self._misses[index] = {
                (f.subject, f.min, f.max, f.is_too_low): f.excess for f in failed
            }
        return not self.failures[index]

    def survey(self) -> None:
        """Try cheap loads over the whole range."""
        grid = self._grid
        for index in sorted({grid.first, grid.top, *map(grid.nearest, _GRID)}):
            if self._is_cheap(index):
                with suppress(UnsolvableError):  # figures may leave a double's range at the ends
                    if not self.meets(index) and self._is_overloaded(index):
                        return

    def highest(self) -> int | None:
        """One index at least must have been tried."""
        self._climb()
        stride = self._stride
        while True:
            indices = sorted(self.failures)
            for at in reversed(range(len(indices))):
                if self.meets(indices[at]):
                    return indices[at]
                if at and (middle := self._worth_trying(indices, at)) is not None:
                    self.meets(middle)
                    break
            else:
                if indices[0] <= self._grid.first:
                    return None
                self.meets(min(indices[0] - 1, self._beyond(indices[0], 1 / stride)))
                stride = min(stride**2, 1e6)

    def last_before_a_miss(self, start: int) -> int:
        """From a load that meets them, the last that does before the first known miss."""
        while (miss := self.next_miss(start)) is not None:
            met = max(index for index in self.failures if index < miss)
            if (middle := self._middle(met, miss)) is None:
                return met
            self.meets(middle)
        return max(self.failures)

    def next_miss(self, index: int) -> int | None:
        return min((r for r, failed in self.failures.items() if failed and r > index), default=None)

    def _climb(self) -> None:
        """Go up until a limit is missed, and by no less than at the load before."""
        stride = self._stride
        while True:
            *lower, highest = sorted(self.failures)
            before = self._misses[lower[-1]] if lower else None
            worsens = before is not None and any(
                not _is_less(excess, before.get(limit, 0.0))
                for limit, excess in self._misses[highest].items()
            )
            if worsens or highest >= self._grid.top or self._is_overloaded(highest):
                return
            self.meets(max(self._grid.after(highest), self._beyond(highest, stride)))
            stride = min(stride**2, 2 * stride)

    def _worth_trying(self, indices: list[int], at: int) -> int | None:
        """An index in the gap below `indices[at]`, if the gap may hold one that meets them."""
        low, high = indices[at - 1], indices[at]

        def dips(limit: object, first: int, last: int) -> bool:
            """Whether a miss is smaller from `first` to `last` than on either side of them."""
            if first < 1 or last + 1 >= len(indices):
                return False
            around = indices[first - 1 : last + 2]
            left, *inside, right = (self._misses[index].get(limit, 0.0) for index in around)
            return _is_less(min(inside), min(left, right))

        shared = self._misses[low].keys() & self._misses[high].keys()
        spans = ((at - 1, at - 1), (at - 1, at), (at, at))
        if not all(any(dips(limit, *span) for span in spans) for limit in shared):
            return None
        middle = self._middle(low, high)
        return None if shared and middle is not None and not self._is_cheap(middle) else middle

    def _middle(self, low: int, high: int) -> int | None:
        ratio = self._grid.factor(high) / self._grid.factor(low)
        following = self._grid.after(low)
        if not low < following < high or ratio < 1 + self._resolution:
            return None
        middle = self._beyond(low, math.sqrt(ratio))
        return middle if low < middle < high else following

    def _beyond(self, index: int, ratio: float) -> int:
        return self._grid.nearest(self._grid.factor(index) * ratio)

    def _is_overloaded(self, index: int) -> bool:
        return any(finding.subject.metric == "stable" for finding in self.failures[index])


def _is_less(one: float, other: float) -> bool:
    return one < other * (1 - _NOISE) - _NOISE
