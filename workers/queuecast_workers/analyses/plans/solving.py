"""The solves of a search: the real ones, and a quick stand-in that narrows the search first."""

import math
from collections.abc import Iterable, Sequence

from queuecast.documents.base import Notice
from queuecast.documents.methods import choose_method
from queuecast.documents.metrics import Subject
from queuecast.documents.network import Network
from queuecast.documents.network_results import PERCENTILES, NetworkResult
from queuecast.documents.objectives import Objective
from queuecast.documents.options import SolveOptions
from queuecast.documents.runs import Question
from queuecast.documents.specs import assess_solve
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.judging import Finding, findings_by_objective, overload_in
from queuecast_workers.analyses.solve import solve

_UNGUIDED = ("drop_probability", "queue_length_variance", "probability")


class Solver:
    """Solves as the request asks, for a search that cannot know how long it will take."""

    def __init__(self, question: Question, context: Context, *, usual_seconds: float) -> None:
        self.question, self.context = question, context
        self.spent = 0.0
        """Estimated seconds. Budgets go by these, not the clock, so that answers repeat."""
        self._usual_seconds = usual_seconds

    def seconds_for(self, network: Network, options: SolveOptions | None = None) -> float:
        asked, limits = options or self.question, self.context.limits
        choice = choose_method(network, asked, limits)
        if choice.method == "simulation":
            return assess_solve(network, asked, limits)
        return choice.seconds + 3e-4 + 2e-5 * len(network.stations) * len(network.classes)

    def method_for(self, network: Network) -> str:
        return choose_method(network, self.question, self.context.limits).method

    def step(self, seconds: float) -> Context:
        """The context for some more work. Progress nears the end without reaching it."""
        before, self.spent = self.spent, self.spent + seconds
        start, end = (spent / (spent + self._usual_seconds) for spent in (before, self.spent))
        self.context.progress(start)
        return self.context.between(start, end)

    def solve(self, network: Network, options: SolveOptions | None = None) -> NetworkResult:
        step = self.step(self.seconds_for(network, options))
        solution = solve(network, options or self.question, step)
        assert isinstance(solution, NetworkResult)
        return solution


class Guide:
    """Judges by a quick analytic solve, scaled to agree with the last real one.

    Until there is one, a percentile is that of an exponential with the same mean.
    """

    def __init__(
        self, solver: Solver, objectives: Sequence[Objective], options: SolveOptions
    ) -> None:
        self._solver, self._options = solver, options
        self._objectives = [each for each in objectives if each.metric not in _UNGUIDED]
        self._on_means = [
            each.model_copy(update={"metric": "response_time"})
            if each.metric in PERCENTILES
            else each
            for each in self._objectives
        ]
        self._scales: dict[Subject, float] = {}

    def findings(self, network: Network) -> list[Finding]:
        return [
            one
            if one.value is None
            else one._replace(value=one.value * self._scales.get(one.subject, 1.0))
            for one in self._unscaled(network)
        ]

    def calibrate(self, network: Network, real: Iterable[Finding]) -> None:
        guessed = {one.subject: one.value for one in self._unscaled(network)}
        for one in real:
            if one.value and (guess := guessed.get(one.subject)):
                self._scales[one.subject] = one.value / guess

    def _unscaled(self, network: Network) -> list[Finding]:
        solution = self._solver.solve(without_capacities(network), self._options)
        found = overload_in(solution)
        by_objective = findings_by_objective(solution, self._on_means)
        for objective, findings in zip(self._objectives, by_objective, strict=True):
            metric = objective.metric
            tail = -math.log1p(-int(metric[-2:]) / 100) if metric in PERCENTILES else 1.0
            found += [
                one._replace(
                    subject=one.subject._replace(metric=metric),
                    value=one.value and one.value * tail,
                )
                for one in findings
            ]
        return found


def without_capacities(network: Network) -> Network:
    stations = [
        one.model_copy(update={"capacity": None}) if one.capacity else one
        for one in network.stations
    ]
    return network.model_copy(update={"stations": stations})


def approximation_notices(solutions: Iterable[NetworkResult]) -> list[Notice]:
    """A warning if any of the solutions that decided a plan is not exact."""
    rough = [solution for solution in solutions if not solution.exact]
    if not rough:
        return []
    methods = " and ".join(sorted({f"'{solution.method}'" for solution in rough}))
    detail = f"This plan rests on figures of method {methods} that are not exact."
    if errors := [one.error_estimate for one in rough if one.error_estimate is not None]:
        detail += f" Throughputs and response times may be off by {100 * max(errors):.2g}%."
    causes = {notice.code: notice for solution in rough for notice in solution.warnings}
    return [Notice(code="approximate_plan", detail=f"{detail} Leave a margin."), *causes.values()]
