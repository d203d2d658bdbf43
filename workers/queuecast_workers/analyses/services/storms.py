"""Warn of retry storms: of one that is raging, and of one that a passing fault would start."""

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.limits import Limits
from queuecast.contract.simulation import SimulationOptions
from queuecast_workers.analyses.services.blueprint import Blueprint
from queuecast_workers.analyses.services.figures import Figures
from queuecast_workers.solvers.kernel import Progress
from queuecast_workers.solvers.services.simulation import state as tally
from queuecast_workers.solvers.services.simulation.shock import collapsed_goodputs
from queuecast_workers.solvers.services.simulation.simulator import Simulator

# All judgements.
_STORM = 1.5
"""Attempts for each call, at which retries count as a storm."""
_HEALTHY, _COLLAPSED = 0.1, 0.5
"""Shares of failed requests."""
_FEWEST_REQUESTS = 200
_SHOCK_LOAD = 5.0
"""The shock slows everything until the busiest part is offered this many times what it can do."""
_SHOCK_EVENTS = 5_000_000

_MEND = (
    "Allow fewer retries, give the pools a queue_limit that drains within the timeout, or add "
    "capacity."
)


def storm_warnings(
    blueprint: Blueprint,
    system: Simulator,
    figures: Figures,
    asked: SimulationOptions,
    limits: Limits,
    progress: Progress,
) -> list[Notice]:
    retried = any(edge.call.retries for edge in blueprint.edges)
    if not (blueprint.has_timeouts or (retried and blueprint.may_fail)):
        return []
    warnings = _raging(blueprint, system)
    errors = np.nan_to_num(figures.classes["error_rate"])
    if figures.overloaded or errors.max() > _COLLAPSED:
        return warnings + _fell(blueprint, system, int(errors.argmax()), errors.max())
    busiest = np.nan_to_num(figures.utilizations).max(initial=0.0)
    if not busiest:
        return warnings
    healthy = figures.classes["goodput"]
    waits = [(e.call.timeout or 0.0) + e.call.backoff for e in blueprint.edges]
    collapsed = collapsed_goodputs(
        system.graph,
        healthy,
        slowdown=_SHOCK_LOAD / busiest,
        patience=max(*waits, *np.nan_to_num(figures.classes["response_time"])),
        max_events=min(_SHOCK_EVENTS, asked.max_events),
        memory=limits.max_solver_bytes,
        report=lambda: progress(0.99),
    )
    if collapsed is None:
        return warnings
    r = int(np.nanargmin(collapsed / healthy))
    detail = (
        "These figures are of a healthy state, but the system also has a collapsed one: after a "
        f"passing slowdown, the goodput of class '{blueprint.classes[r].name}' stayed at "
        f"{collapsed[r]:.3g} a second instead of {healthy[r]:.3g}. {_MEND}"
    )
    return [Notice(code="metastable", detail=detail), *warnings]


def _raging(blueprint: Blueprint, system: Simulator) -> list[Notice]:
    """Compare the attempts that reach each operation with the calls that requests need."""
    late = system.tallies(3 * system.batches // 4).operations.sum(axis=0)
    needed = blueprint.visits @ late[blueprint.class_rows, tally.ENDED]
    attempts = np.where(needed >= _FEWEST_REQUESTS, late[: len(needed), tally.SENT] / needed, 0.0)
    if attempts.max() < _STORM or not any(edge.call.retries for edge in blueprint.edges):
        return []
    detail = (
        f"Retries bring '{blueprint.calls.names[attempts.argmax()]}' {attempts.max():.3g} times "
        f"the calls that the requests need. {_MEND}"
    )
    return [Notice(code="retry_storm", detail=detail)]


def _fell(blueprint: Blueprint, system: Simulator, r: int, error_rate: float) -> list[Notice]:
    """A collapsed run that began well, under a load that would fit if nothing were wasted."""
    flows = blueprint.visits @ blueprint.arrival_rates
    loads = *blueprint.host_loads(flows), *blueprint.pool_loads(flows, blueprint.times_alone())
    if error_rate < _COLLAPSED or np.nan_to_num(loads).max() >= 1:
        return []
    tallies = system.tallies()
    so_far = tallies.operations[:, blueprint.class_rows[r]].cumsum(axis=0)
    ended, good = so_far[:, tally.ENDED], so_far[:, tally.GOOD]
    well = np.flatnonzero((good >= (1 - _HEALTHY) * ended) & (ended >= _FEWEST_REQUESTS))
    if not well.size:
        return []
    detail = (
        "The system has both a healthy and a collapsed state: it ran well for about "
        f"{tallies.durations[: well[-1] + 1].sum():.2g} s, and then a chance queue tipped it over "
        f"for good. {_MEND}"
    )
    return [Notice(code="metastable", detail=detail)]
