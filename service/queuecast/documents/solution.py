"""What the solution of every kind of model has in common."""

from collections.abc import Iterator

from queuecast.documents.base import Notice
from queuecast.documents.metrics import JobResult, Reading, Subject
from queuecast.documents.objectives import ObjectiveOutcome


class BaseSolution(JobResult):
    method: str
    """The method that gave these numbers. More may be added."""
    exact: bool
    """False for an approximation, a simulation, or a model that breaks the method's assumptions."""
    solve_seconds: float
    """The solver's own wall time."""
    warnings: list[Notice]
    objectives: list[ObjectiveOutcome] | None = None
    """If objectives were given: how each class or station fares against them."""
    objectives_met: bool | None = None
    """If objectives were given: whether all of them hold."""

    def readings(self) -> Iterator[Reading]:
        if self.objectives_met is not None:
            yield Reading(Subject("objectives_met"), float(self.objectives_met))
