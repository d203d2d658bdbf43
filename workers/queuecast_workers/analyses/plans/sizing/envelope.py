"""The cheapest counts for one closed class that must keep up a throughput.

Feed the stations at that throughput as if the network were open. The closed class keeps it up just
if a total of N - 1 jobs is then at least as likely as one of N, since their ratio is its throughput
over the feed. Totals are convolutions, so counts can be chosen station by station.

To bound the stations not yet chosen, all their choices of about one cost become one imaginary
station, which with any number of jobs is as fast as the fastest of them. It is never slower than a
real choice, so if it is too slow then all of them are (Shanthikumar and Yao, 1986).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from queuecast.models.network.spec import Network
from queuecast_workers.analyses.network.arrays import NetworkArrays
from queuecast_workers.analyses.plans.sizing.feasibility import Counts, FeasibilityCheck, just_under
from queuecast_workers.analyses.plans.sizing.lawful import Range
from queuecast_workers.analyses.plans.sizing.proof import Cheapest
from queuecast_workers.solvers.kernel import Floats

_COST_BANDS = 100
_MOST_COUNTS = 500
_MOST_JOBS = 4_000
_LOSSES_FOLLOWED = 3
_SLACK = 1e-9
_NEGLIGIBLE = 1e-30
_TRUSTED = 1e-18
"""A probability under this may owe its digits to what was neglected."""
_HARDLY_WAITS = 1e-5
_SECONDS_PER_CALL = 1e-5
_SECONDS_PER_TERM = 1.5e-10


class _Bounds(NamedTuple):
    """The imaginary stations that stand for the last few real ones, the cheapest first."""

    costs: Floats
    chances: Floats  # [band, jobs]


class _Node(NamedTuple):
    bound: float
    counts: Counts
    paid: float
    rests: list[Floats]
    """The chance that the stations so far leave n jobs to the others: first with every server
    up, and then with one lost."""


class _OutOfTimeError(Exception):
    pass


def cheapest_closed(
    check: FeasibilityCheck, lawful: Range, best: Counts, seconds: float
) -> Cheapest | None:
    """For a monotone network, given counts that do. None if this search does not suit it."""
    network = check.problem.model_with(lawful.high)
    if not isinstance(network, Network) or not (arrays := NetworkArrays(network)).closed:
        return None
    work = arrays.network.classes[arrays.closed[0]]
    if not (throughput := lawful.throughputs[work.name]):
        return None
    feed = throughput * (1 - _SLACK)
    loads = feed * arrays.demands[arrays.closed[0]]
    away = feed * arrays.think_times[0] + loads[arrays.peak_rates == np.inf].sum()
    users = work.population or 0
    fewest_away = max(0, math.floor(away - 9 * math.sqrt(away)))
    high = check.problem.affordable(lawful.low, lawful.high, check.problem.cost(best))
    widest = max(most - least for least, most in zip(lawful.low, high, strict=True))
    if not 0 < users - fewest_away <= _MOST_JOBS or widest > _MOST_COUNTS:
        return None
    ratios = away / np.arange(fewest_away + 1.0, users + 1)
    rest = _chances(ratios)[::-1]
    for name, k in arrays.positions.items():
        if arrays.rates[k].size and name not in check.problem.names:
            rest = _after(rest, _station(loads[k], arrays.rates[k], len(rest)))
    listed = [loads[arrays.positions[name]] for name in check.problem.names]
    try:
        return _Search(check, lawful._replace(high=high), best, listed, rest, seconds).verdict()
    except _OutOfTimeError:
        return None


class _Search:
    """Depth first over the stations, the dearest first, and the most promising count first."""

    def __init__(
        self,
        check: FeasibilityCheck,
        lawful: Range,
        best: Counts,
        loads: list[float],
        rest: Floats,
        seconds: float,
    ) -> None:
        problem = self._problem = check.problem
        self._check, self._best, self._cost = check, best, problem.cost(best)
        self._deadline = check.solver.spent + seconds
        self._rest, self._loads = rest, loads
        self._low, self._high = lawful.low, lawful.high
        self._order = sorted(range(len(best)), key=lambda k: -problem.prices[k])
        self._known: dict[tuple[int, int], Floats] = {}
        self._bounds = self._all_bounds()

    def verdict(self) -> Cheapest:
        stack, doubted = [_Node(0.0, (), 0.0, [self._rest])], math.inf
        while stack:
            if self._check.solver.spent > self._deadline:
                least = min(self._cost, doubted, *(node.bound for node in stack))
                return Cheapest(self._best, least, is_complete=least >= just_under(self._cost))
            node = stack.pop()
            if node.bound >= just_under(self._cost):
                continue
            if len(node.counts) < len(self._order):
                stack += sorted(self._children(node), key=lambda child: -child.bound)
                continue
            counts = tuple(n for _, n in sorted(zip(self._order, node.counts, strict=True)))
            if (miss := self._check.miss(counts)) is None:
                self._best, self._cost = counts, self._problem.cost(counts)
            elif not miss.is_certain:
                doubted = min(doubted, node.paid)
        return Cheapest(self._best, min(self._cost, doubted), is_complete=doubted >= self._cost)

    def _children(self, node: _Node) -> Iterator[_Node]:
        k, later = self._order[len(node.counts)], self._bounds[len(node.counts) + 1]
        for count in range(self._low[k], self._high[k] + 1):
            paid = node.paid + count * self._problem.prices[k]
            within = int(np.searchsorted(later.costs, just_under(self._cost) - paid))
            if not within:
                return
            pairs = [(rest, count) for rest in node.rests]
            if count > 1 and self._problem.must_survive_a_loss(k, count):
                pairs.append((node.rests[0], count - 1))
            intact, *lossy = (_after(rest, self._station(k, up)) for rest, up in pairs)
            self._charge(len(pairs), len(self._station(k, count)) + within)
            may_do = _may_keep_up(np.array([intact, *lossy]), later.chances[:within]).all(axis=0)
            if may_do.any():
                lossy.sort(key=lambda rest: rest @ np.arange(len(rest)) / (rest.sum() or 1))
                bound = max(node.bound, paid + later.costs.item(may_do.argmax()))
                rests = [intact, *lossy[:_LOSSES_FOLLOWED]]
                yield _Node(bound, (*node.counts, count), paid, rests)

    def _all_bounds(self) -> list[_Bounds]:
        """For the stations from each one on. The first needs none."""
        prices, size = self._problem.prices, len(self._rest)
        roomiest = [self._rest]
        for k in self._order:
            roomiest.append(_after(roomiest[-1], self._station(k, self._high[k])))
        spare = self._cost - self._problem.cost(self._low)
        bounds, least = [_Bounds(np.zeros(1), np.eye(1, size))], 0.0
        for position in range(len(self._order) - 1, 0, -1):
            k, later = self._order[position], bounds[0]
            least += prices[k] * self._low[k]
            costs, ratios = np.full(_COST_BANDS, np.inf), np.full((_COST_BANDS, size - 1), np.inf)
            for count, station in self._kinds_of(k):
                totals = later.costs + count * prices[k]
                totals = totals[totals < least + spare]
                if not totals.size:
                    break
                self._charge(totals.size, len(station))
                if self._check.solver.spent > self._deadline:
                    raise _OutOfTimeError
                joined = np.array(
                    [np.convolve(row, station)[:size] for row in later.chances[: totals.size]]
                )
                useful = _may_keep_up(roomiest[position][None], joined)[0]
                bands = np.clip((totals - least) / spare * _COST_BANDS, 0, _COST_BANDS - 1)
                for band, total, row in zip(
                    bands[useful].astype(int), totals[useful], joined[useful], strict=True
                ):
                    costs[band] = min(costs[band], total)
                    np.minimum(ratios[band], _ratios(row), out=ratios[band])
            rows = [_chances(row) for row in ratios[costs < np.inf]]
            bounds.insert(0, _Bounds(costs[costs < np.inf], np.reshape(rows, (-1, size))))
        return [bounds[0], *bounds]

    def _kinds_of(self, k: int) -> Iterator[tuple[int, Floats]]:
        """Counts and their chances. Once hardly any job waits, one stands for all above it."""
        for count in range(self._low[k], self._high[k] + 1):
            if self._station(k, count)[count + 1 :].sum() < _HARDLY_WAITS:
                yield count, self._station(k, self._high[k])
                return
            yield count, self._station(k, count)

    def _station(self, k: int, count: int) -> Floats:
        if (k, count) not in self._known:
            rates = np.arange(1.0, min(count, len(self._rest)) + 1)
            self._known[k, count] = _station(self._loads[k], rates, len(self._rest))
        return self._known[k, count]

    def _charge(self, calls: int, terms: int) -> None:
        each = 3 * _SECONDS_PER_CALL + _SECONDS_PER_TERM * terms * len(self._rest)
        self._check.solver.step(calls * each)


def _station(load: float, rates: Floats, size: int) -> Floats:
    """The chances of 0, 1, 2, ... jobs at a station on its own, without the negligible end."""
    speeds = rates[np.minimum(np.arange(size - 1), len(rates) - 1)]
    return np.trim_zeros(_chances(load / speeds), "b")


def _chances(ratios: Floats) -> Floats:
    """The distribution in which each probability is this multiple of the one before."""
    with np.errstate(divide="ignore"):
        logs = np.append(0.0, np.log(ratios).cumsum())
    weights = np.exp(logs - logs.max())
    weights[weights < _NEGLIGIBLE] = 0.0
    chances: Floats = weights / weights.sum()
    return chances


def _ratios(chances: Floats) -> Floats:
    """The reverse. True ratios never rise, so those put in at the untrusted ends are no larger."""
    ratios = np.zeros(len(chances) - 1)
    trusted = np.flatnonzero(chances > _TRUSTED)
    if trusted.size > 1:
        first, last = trusted[0], trusted[-1]
        ratios[first:last] = chances[first + 1 : last + 1] / chances[first:last]
        ratios[:first] = ratios[first]
    return ratios


def _after(rest: Floats, station: Floats) -> Floats:
    """The chances of the jobs that are left once this station has had its own."""
    return np.correlate(np.append(rest, np.zeros(len(station) - 1)), station)


def _may_keep_up(rests: Floats, others: Floats) -> NDArray[np.bool_]:
    """For each pair: false only if N jobs in all are clearly likelier than N - 1."""
    everyone, one_fewer = rests @ others.T, rests[:, 1:] @ others[:, :-1].T
    return everyone <= one_fewer * (1 + _SLACK) + 100 * _TRUSTED
