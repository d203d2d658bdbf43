"""What calibrations and validations share: a model, and some of a workload's windows."""

from collections.abc import Sequence
from datetime import datetime
from typing import Self

from pydantic import Field, model_validator

from queuecast.contract.base import Notice, Positive, Reference, Timestamp
from queuecast.contract.metrics import JobResult
from queuecast.contract.problems import InvalidInputError, located
from queuecast.contract.wording import listed
from queuecast.contract.workloads import Window
from queuecast.jobs.base import JobRequest
from queuecast.jobs.fitting.outline import outline_of
from queuecast.models.changes import apply_workload
from queuecast.models.kinds import PerformanceModel, Spec, takes_load
from queuecast.models.network.spec import Network
from queuecast.registry.catalog import Catalog

MOST_WINDOWS_READ_AT_SUBMISSION = 2_000
"""A longer workload would hold up the API, so its faults are left for the worker to find."""


class MeasuredRequest(JobRequest):
    workload: Reference
    """The stored workload whose windows are used: `shop` (the latest), `shop@3` or `shop@prod`."""
    spec: Spec | None = None
    """Instead of `model`: a queueing network or a service graph given inline."""
    since: Timestamp | None = Field(default=None, alias="from")
    """Use only windows that start at or after this time."""
    until: Timestamp | None = Field(default=None, alias="to")
    """Use only windows that end at or before this time."""
    last_seconds: Positive | None = None
    """Use only windows that end within so many seconds of the newest, after `from` and `to`."""

    @model_validator(mode="after")
    def _check_subject(self) -> Self:
        if (self.model is None) == (self.spec is None):
            raise InvalidInputError(
                "Give either model, a reference to a stored model, or spec, an inline one.",
                at=["model"],
            )
        if self.since and self.until and self.since >= self.until:
            raise InvalidInputError("'from' must be earlier than 'to'.", at=["from"])
        return self

    def given_model(self, catalog: Catalog) -> PerformanceModel:
        """The model as it was given."""
        spec = catalog.model(self.model) if self.model else self.spec
        if spec is None or not takes_load(spec):
            raise InvalidInputError(
                "Measurements speak of classes and stations. Give a queueing_network or a "
                "service_graph.",
                at=["model" if self.model else "spec"],
                code="unsuited_model",
            )
        return spec

    def loaded_model(self, catalog: Catalog) -> PerformanceModel:
        """The model under the workload's load."""
        model = self.given_model(catalog)
        with located("workload"):
            return apply_workload(model, catalog.workload(self.workload))

    def loaded_network(self, catalog: Catalog) -> Network:
        """Its classes and stations, as windows name them."""
        return outline_of(self.loaded_model(catalog))

    def windows(self, catalog: Catalog) -> list[Window]:
        """The chosen windows in order of time. There is at least one."""
        return chosen_windows(catalog, self.workload, self.since, self.until, self.last_seconds)

    def check_early(self, catalog: Catalog) -> None:
        """Refuse at submission what can be seen without reading a long workload."""
        network = self.loaded_network(catalog)
        if catalog.window_count(self.workload) <= MOST_WINDOWS_READ_AT_SUBMISSION:
            self.check_windows(network, self.windows(catalog))

    def check_windows(self, network: Network, windows: Sequence[Window]) -> None:
        """Refuse windows that have nothing to say about this model."""
        known = network.classes_by_name.keys(), network.stations_by_name.keys()
        if any(known[0] & one.classes.keys() or known[1] & one.stations.keys() for one in windows):
            return
        measured = {name for one in windows for name in (*one.classes, *one.stations)}
        raise unusable(
            f"The windows measure {listed(sorted(measured)) or 'nothing'}, but the model has "
            f"{listed([*known[0], *known[1]])}. Use the same names in both."
        )


class MeasuredResult(JobResult):
    window_count: int
    """How many of the workload's windows were chosen."""
    since: datetime = Field(alias="from")
    """When the first of them starts."""
    until: datetime = Field(alias="to")
    """When the last of them ends."""
    warnings: list[Notice]


def chosen_windows(
    catalog: Catalog,
    workload: str,
    since: datetime | None,
    until: datetime | None,
    last_seconds: float | None,
) -> list[Window]:
    stored = catalog.windows(workload)
    if not stored:
        raise unusable(f"Workload '{workload}' has no measurements. Import some first.")
    chosen = [
        window
        for window in stored
        if (since is None or window.start >= since) and (until is None or window.end <= until)
    ]
    if not chosen:
        raise unusable(
            f"No window of '{workload}' lies between 'from' and 'to'. Its windows run "
            f"from {stored[0].start:%Y-%m-%dT%H:%M:%SZ} to {stored[-1].end:%Y-%m-%dT%H:%M:%SZ}."
        )
    if last_seconds is None:
        return chosen
    newest = max(window.end for window in chosen)
    return [one for one in chosen if (newest - one.end).total_seconds() < last_seconds]


def unusable(detail: str) -> InvalidInputError:
    return InvalidInputError(detail, at=["workload"], code="insufficient_measurements")
