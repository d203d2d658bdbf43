"""A what-if: solve a baseline and changed versions of it, for comparison."""

from collections.abc import Iterator
from typing import Any, Self

from pydantic import Field, model_validator

from queuecast.documents.base import Label, Notice, Reply, example, require_unique_names
from queuecast.documents.catalog import Catalog
from queuecast.documents.changes import QUERIES_TO_DISK2, Changes
from queuecast.documents.curves import SweepResult
from queuecast.documents.editing import apply_changes
from queuecast.documents.jobs import Effort, Failure, JobKind, References
from queuecast.documents.limits import MAX_RESULT_ROWS, MAX_SCENARIOS, Limits
from queuecast.documents.metrics import JobResult, Reading
from queuecast.documents.problems import InvalidInputError, located
from queuecast.documents.runs import Question
from queuecast.documents.specs import Solution, Spec, result_rows
from queuecast.documents.sweeps import Sweep

DISK_WHATIF: dict[str, Any] = {
    "name": "queries-to-disk2",
    "model": "orders-db",
    "scenarios": [{"name": "moved", "changes": [QUERIES_TO_DISK2]}],
}


class Scenario(References):
    """One alternative to the baseline. Its `model` and `workload` stand in for the what-if's."""

    name: Label
    changes: Changes | None = None
    """Applied after the what-if's own changes."""


class WhatIfRequest(Question):
    """Solve a baseline and each scenario."""

    model_config = example(DISK_WHATIF)

    scenarios: list[Scenario] = Field(default_factory=list, max_length=MAX_SCENARIOS)
    """One at least, unless there is a sweep."""
    sweep: Sweep | None = None
    """Also solve the baseline and each scenario at every point of this."""

    @model_validator(mode="after")
    def _check_scenarios(self) -> Self:
        if not (self.scenarios or self.sweep):
            raise InvalidInputError("Give scenarios, a sweep or both.", at=["scenarios"])
        require_unique_names(self.scenarios, "scenarios")
        return self

    def pinned(self, catalog: Catalog) -> Self:
        scenarios = []
        for position, scenario in enumerate(self.scenarios):
            with located("scenarios", position):
                scenarios.append(scenario.pinned(catalog))
        return super().pinned(catalog).model_copy(update={"scenarios": scenarios})

    def subject_of(self, scenario: Scenario, baseline: Spec, catalog: Catalog) -> Spec:
        """The model to solve for a scenario."""
        if scenario.model or scenario.workload:
            baseline = self.subject(catalog, model=scenario.model, workload=scenario.workload)
        with located("changes"):
            return apply_changes(baseline, scenario.changes or ())

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        baseline = self.subject(catalog)
        seconds, rows = self.seconds_to_solve(baseline, limits), result_rows(baseline)
        for position, scenario in enumerate(self.scenarios):
            with located("scenarios", position):
                spec = self.subject_of(scenario, baseline, catalog)
                seconds += self.seconds_to_solve(spec, limits)
            rows += result_rows(spec)
            if rows > MAX_RESULT_ROWS:
                raise InvalidInputError(
                    f"The result would have over {MAX_RESULT_ROWS:,} rows. "
                    "Split the scenarios over several what-ifs.",
                    at=["scenarios"],
                    code="limit_exceeded",
                )
        return Effort(seconds, pieces=1 + len(self.scenarios))


class ScenarioResult(Reply):
    """A scenario's solution, or why it has none."""

    name: str
    result: Solution | None
    error: Failure | None


class WhatIfResult(JobResult):
    """The baseline's solution and each scenario's."""

    baseline: Solution
    scenarios: list[ScenarioResult]
    warnings: list[Notice]
    objectives_met: bool | None = None
    """If objectives were given: whether the baseline and every scenario meet them. The points of
    a sweep do not count; each has its own `objectives_met` among the curves."""
    sweep: SweepResult | None = None
    """If one was asked for. The what-if's `/curves` gives the same as flat rows."""

    def readings(self) -> Iterator[Reading]:
        yield from self.baseline.readings()
        for scenario in self.scenarios:
            for reading in scenario.result.readings() if scenario.result else ():
                yield reading._replace(scenario=scenario.name)


WHATIF = JobKind("whatif", "/v1/whatifs", WhatIfRequest, WhatIfResult, "Compare scenarios")
