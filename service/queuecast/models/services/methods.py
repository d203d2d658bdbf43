"""Which method solves a service graph, what is refused, and how long a solve may take."""

from functools import cached_property

import numpy as np

from queuecast.contract.classes import PERCENTILES
from queuecast.contract.limits import Limits
from queuecast.contract.methods import ChosenMethod
from queuecast.contract.options import SolveOptions
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.simulation import SimulationOptions
from queuecast.models.services.calls import Edge
from queuecast.models.services.parts import Service
from queuecast.models.services.spec import ServiceGraph

_WIDEST_SPAN = 1e11
"""Of a simulated model's times. Beyond it, a clock of 16 digits would lose the short ones."""
# Rough guesses from benchmarks/service_graphs, which decide a job's queue and how it is split.
_SECONDS_PER_EVENT = 1e-7
_TYPICAL_VARIANCE = 100
_LAYERED_SECONDS_PER_CALL = 6e-4


class UsedGraph:
    """The part of a graph that its loaded classes reach, and what that part needs of a method."""

    def __init__(self, graph: ServiceGraph) -> None:
        self.graph, self.calls = graph, graph.call_graph()
        self.loaded = [r for r, c in enumerate(graph.classes) if c.population or c.arrival_rate]
        self.callers = sorted(self.calls.reached(map(self.calls.of_class, self.loaded)))
        self.operations = self.callers[: len(self.callers) - len(self.loaded)]
        numbers = dict.fromkeys(self.calls.service_of[o] for o in self.operations)
        self.services: list[Service] = [graph.services[s] for s in numbers]
        self.edges: list[Edge] = [e for caller in self.callers for e in self.calls.edges[caller]]

    @cached_property
    def has_timeouts(self) -> bool:
        return any(edge.call.timeout for edge in self.edges)

    @cached_property
    def may_fail(self) -> bool:
        return self.has_timeouts or any(one.queue_limit is not None for one in self.services)

    @cached_property
    def is_flat(self) -> bool:
        """Whether it is a product-form network: one place at a time, and no wait for a thread."""
        classes = [self.graph.classes[r] for r in self.loaded]
        users = sum(work.population or np.inf for work in classes)
        hosts, bursts = self.graph.hosts_by_name, dict[str, set[tuple[float, float]]]()
        for o in self.operations:
            host = self.graph.services[self.calls.service_of[o]].host
            operation = self.calls.operations[o]
            if operation.demand and host and hosts[host].discipline == "fcfs":
                bursts.setdefault(host, set()).add((operation.demand, operation.demand_scv))
        return (
            not self.may_fail
            and self._balanced() is None
            and all(edge.is_awaited for edge in self.edges)
            and not any(step.forks for one in self.callers for step in self.calls.steps[one])
            and all((one.threads or np.inf) >= users for one in self.services)
            and all(len(kinds) == 1 and min(kinds)[1] == 1 for kinds in bursts.values())
        )

    def _balanced(self) -> Service | None:
        return next((s for s in self.services if s.replicas > 1 and s.balancer != "random"), None)

    def layered_obstacle(self) -> str | None:
        """What the graph has that only a simulation can follow."""
        names, used = self.calls.names, set(self.callers)
        if timed := next((edge for edge in self.edges if edge.call.timeout), None):
            return f"A call to '{names[timed.target]}' has a timeout"
        if limited := next((one for one in self.services if one.queue_limit is not None), None):
            return f"Service '{limited.name}' has a queue_limit"
        if balanced := self._balanced():
            return f"Service '{balanced.name}' is balanced by {balanced.balancer}"
        for group in filter(self.calls.is_recursive, self.calls.groups):
            if group[0] in used and not self.is_flat:
                return f"Operation '{names[group[0]]}' leads to calls of itself"
        return None

    def method(self, options: SolveOptions) -> ChosenMethod:
        """The method to try. The worker simulates after all where `layered` cannot be trusted."""
        if options.method not in ("auto", "best", "layered", "simulation"):
            raise _unsuited(
                f"Method '{options.method}' solves queueing networks. A service graph takes "
                "'auto', 'best', 'layered' or 'simulation'."
            )
        obstacle = self.layered_obstacle()
        if options.method == "layered":
            if obstacle:
                raise _unsuited(
                    f"{obstacle}, which method 'layered' cannot solve. Use 'auto' or 'simulation'."
                )
            return "layered"
        has_tails = any(one.metric in PERCENTILES for one in options.judged_by())
        if options.method == "simulation" or obstacle or has_tails:
            return "simulation"
        return "layered" if options.method == "auto" or self.is_flat else "simulation"

    def assess(self, options: SolveOptions, limits: Limits) -> float:
        """Refuse what cannot be solved as asked, and guess the seconds."""
        for field in ("times", "joint", "distributions", "waits_within"):
            if getattr(options, field):
                raise InvalidInputError(
                    f"A service graph gives long-run means and percentiles. Leave out {field}.",
                    at=[field],
                    code="unsuited_option",
                )
        self._require_solvable()
        if self.method(options) == "layered":
            seconds = self.layered_seconds()
            if options.method == "layered" or self.is_flat:
                return seconds
        else:
            self.require_resolvable()
        return self.simulation_seconds(options.simulation or SimulationOptions())

    def layered_seconds(self) -> float:
        return 0.003 + _LAYERED_SECONDS_PER_CALL * len(self.edges)

    def simulation_seconds(self, asked: SimulationOptions) -> float:
        per_request = len(self.loaded) + 1.5 * float(self.calls.visits()[:, self.loaded].sum())
        likely = per_request * _TYPICAL_VARIANCE / asked.precision / asked.precision
        return 0.02 + _SECONDS_PER_EVENT * min(likely, asked.max_events)

    def _require_solvable(self) -> None:
        self.calls.require_countable()
        own = [one.demand + one.delay for one in self.calls.operations]
        times = self.calls.totals(np.array(own + [0.0] * len(self.graph.classes)))
        for r, work in enumerate(self.graph.classes):
            if not (work.is_closed or work.is_open):
                raise InvalidInputError(
                    f"Class '{work.name}' has no load. Give it a population or an arrival_rate, "
                    "in the model, in a workload or with set_load.",
                    code="incomplete_model",
                )
            if work.population and not work.think_time and not times[self.calls.of_class(r)]:
                raise InvalidInputError(
                    f"The users of class '{work.name}' neither think nor wait for anything, so "
                    "their throughput has no limit. Give them a think_time, or a call a demand.",
                    code="incomplete_model",
                )

    def require_resolvable(self) -> None:
        classes = [self.graph.classes[r] for r in self.loaded]
        operations = [self.calls.operations[o] for o in self.operations]
        times = [time for one in operations for time in (one.demand, one.delay) if time]
        gaps = [1 / c.arrival_rate if c.arrival_rate else c.think_time or 0.0 for c in classes]
        shortest, longest = min(times, default=1.0), max(times + gaps, default=1.0)
        if longest > shortest * _WIDEST_SPAN or not shortest > 1e-100:
            raise InvalidInputError(
                f"The model's times run from {shortest:.3g} s to {longest:.3g} s. A simulation "
                f"takes times within a factor of {_WIDEST_SPAN:g} of each other. Check the units, "
                "and write 0 for no time at all.",
                at=["method"],
                code="out_of_range",
            )


def _unsuited(detail: str) -> InvalidInputError:
    return InvalidInputError(detail, at=["method"], code="unsuited_method")
