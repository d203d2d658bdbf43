"""Run a model until its means are precise, it proves overloaded, or the budget ends."""

from itertools import cycle
from typing import NamedTuple

from queuecast_workers.solvers.kernel import Progress
from queuecast_workers.solvers.simulation.model import (
    Model,
    highest_event_rate,
    in_own_time,
    power_of_two_within,
)
from queuecast_workers.solvers.simulation.system import MAX_BATCHES, System
from queuecast_workers.solvers.simulation.verdict import Verdict, judge

_CHECKS = (MAX_BATCHES * 3 // 4, MAX_BATCHES)
"""Few, because each look is a chance to stop on a margin that is narrow by luck."""
_FIRST_BATCH_EVENTS = 512
_FEWEST_BATCHES = 8


class TooShortError(Exception):
    """The budget ended before there was anything to measure."""


class Run(NamedTuple):
    system: System
    verdict: Verdict
    unit: float
    """The seconds in one unit of the run's times."""


def run(
    model: Model,
    *,
    precision: float,
    max_events: int,
    distributions: bool,
    max_bytes: int,
    progress: Progress,
) -> Run:
    """The run is kept as 64 to 128 batches, which merge in pairs as it grows.

    Nothing in it depends on the wall clock, so equal arguments give equal results.
    """
    model, unit = in_own_time(model)
    batch_events = min(_FIRST_BATCH_EVENTS, max_events / (2 * MAX_BATCHES))
    batch_length = power_of_two_within(batch_events / (highest_event_rate(model) or 1.0))
    system = System(model, batch_length, distributions=distributions, max_bytes=max_bytes)
    expected_events, done = float(max_events), 0.0

    def report() -> None:
        nonlocal done
        done = max(done, min(system.events / expected_events, 0.99))
        progress(done)

    for batches in cycle(_CHECKS):
        system.run(batches, max_events, report)
        if len(system.tallies().durations) < _FEWEST_BATCHES:
            raise TooShortError
        verdict = judge(model, system, precision)
        if system.spent or verdict.overloaded or verdict.reaches(precision):
            break
        expected_events = max_events
        if verdict.steady:
            shortfall = max(min(verdict.precision / precision, 1e6), 1.2)
            expected_events = min(max_events, 1.2 * (system.events + 1) * shortfall**2)
        if batches == MAX_BATCHES:
            system.merge_batches()
    return Run(system, verdict, unit)
