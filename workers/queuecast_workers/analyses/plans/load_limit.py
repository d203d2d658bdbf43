"""Which loads a headroom search tries first, by what a solve costs."""

from bisect import bisect_left
from contextlib import suppress

import numpy as np

from queuecast.documents.network import Network
from queuecast.documents.objectives import TIME_METRICS
from queuecast.documents.options import SolveOptions
from queuecast.documents.plans.headroom import HeadroomRequest
from queuecast.documents.problems import InvalidInputError, UnsolvableError
from queuecast.documents.sweep_points import is_shared
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.judging import Finding, findings_in
from queuecast_workers.analyses.plans.ladders import ladder_for
from queuecast_workers.analyses.plans.load_search import LoadSearch
from queuecast_workers.analyses.plans.solving import Guide, Solver
from queuecast_workers.analyses.whole_curve import whole_curve

_CHEAP_SECONDS = 0.03
_SECONDS_ON_SUSPICION = 2.0
_LONGEST_SOLVE_SECONDS = 60.0
_SCANNED_POPULATIONS = (16_384, 2_048, 256)
_MOST_SCANNED_PAIRS = 1_000_000
_USERS_AHEAD = 100
_SIMULATED_RESOLUTION = 0.005
_SIMULATED_REACH = 100
"""A simulation goes up to this multiple of the base load, or of the analytic limit."""


class LoadLimit:
    """The search for one request's limit."""

    def __init__(self, request: HeadroomRequest, network: Network, context: Context) -> None:
        self._request = request
        timed = {one.class_name or "" for one in request.objectives if one.metric in TIME_METRICS}
        self.ladder = ladder_for(network, request.growing(network), timed)
        self.whole_top = self.ladder.top
        seconds = request.seconds_to_solve(network, context.limits)
        self._solver = Solver(request, context, usual_seconds=max(0.2, 5 * seconds))
        self.baseline = self._solver.solve(network)
        self.solutions = {} if self.ladder.base is None else {self.ladder.base: self.baseline}
        self._lower_top_to(max(_LONGEST_SOLVE_SECONDS, 10 * seconds))
        self.search = self._by_simulation() if self.is_simulated else self._by_analysis()
        self.rung = self.search.highest()
        if len(self.ladder.growing) > 1:
            self._look_ahead()

    @property
    def is_simulated(self) -> bool:
        return self.baseline.method == "simulation"

    @property
    def _start(self) -> int:
        return self.ladder.nearest(1.0)

    def _findings_at(self, rung: int) -> list[Finding]:
        if rung not in self.solutions:
            self.solutions[rung] = self._solver.solve(self.ladder.network_at(rung))
        return findings_in(self.solutions[rung], self._request.objectives)

    def _seconds_at(self, rung: int) -> float:
        try:
            return self._solver.seconds_for(self.ladder.network_at(rung))
        except InvalidInputError:
            return np.inf

    def _is_cheap(self, rung: int) -> bool:
        if self.is_simulated or self._solver.spent > _SECONDS_ON_SUSPICION:
            return False
        return self._seconds_at(rung) <= _CHEAP_SECONDS

    def _lower_top_to(self, seconds: float) -> None:
        """A method that was asked for by name may not reach the top."""
        if self._seconds_at(self.ladder.top) > seconds:
            rungs = range(self._start, self.ladder.top)
            reach = bisect_left(rungs, True, key=lambda rung: self._seconds_at(rung) > seconds)
            self.ladder.top = self._start + max(0, reach - 1)

    def _by_analysis(self) -> LoadSearch:
        search = LoadSearch(self.ladder, self._findings_at, self._is_cheap)
        search.meets(self._start)
        search.survey()
        with suppress(UnsolvableError):
            for rung in self._turns_of_the_curve():
                search.meets(rung)
        return search

    def _turns_of_the_curve(self) -> list[int]:
        """For one closed class a pass judges every population, whatever shape the curve has."""
        work, *others = self.ladder.growing
        for most in _SCANNED_POPULATIONS if work.is_closed and not others else ():
            network, limits = self.ladder.network_at(most), self._solver.context.limits
            pairs = most * len(network.stations) * len(network.classes)
            if most > self.ladder.top or pairs > _MOST_SCANNED_PAIRS or not self._is_cheap(most):
                continue
            if is_shared(network, self._request, limits):
                step = self._solver.step(_CHEAP_SECONDS)
                curve = whole_curve(network, work.name, range(1, most + 1), self._request, step)
                met = np.concatenate([stretch.meets(self._request.objectives) for stretch in curve])
                turns = (np.flatnonzero(met[:-1] & ~met[1:]) + 1).tolist()
                next_turn = [turn for turn in turns if turn >= self._start][:1]
                return [turn + step for turn in next_turn + turns[-1:] for step in (0, 1)]
        return []

    def _look_ahead(self) -> None:
        """Classes gain users in turn, so a limit that is missed may be met again a little later."""
        rung, misses = self.ladder.first if self.rung is None else self.rung, 0
        while misses < _USERS_AHEAD and rung < self.ladder.top:
            rung, misses = self.ladder.next_user(rung), misses + 1
            if not self._is_cheap(rung):
                break
            if self.search.meets(rung):
                self.rung = self.search.highest()
                assert self.rung is not None
                rung, misses = self.rung, 0

    def _by_simulation(self) -> LoadSearch:
        """Simulate where the guide puts the limit, correct the guide by that, and again."""
        ladder = self.ladder
        guide = Guide(self._solver, self._request.objectives, SolveOptions(exact_threshold=1e6))
        search = LoadSearch(
            ladder, self._findings_at, self._is_cheap, stride=1.01, resolution=_SIMULATED_RESOLUTION
        )
        search.meets(self._start)
        for _ in range(3):
            rough = LoadSearch(
                ladder,
                lambda rung: guide.findings(ladder.network_at(rung)),
                lambda _: False,
                resolution=_SIMULATED_RESOLUTION / 4,
            )
            rough.meets(self._start)
            rung = rough.highest()
            if rung is None or rung >= ladder.top or rung in search.failures:
                break
            search.meets(rung)
            guide.calibrate(ladder.network_at(rung), self._findings_at(rung))
        ladder.top = ladder.nearest(_SIMULATED_REACH * ladder.factor(max(search.failures)))
        return search
