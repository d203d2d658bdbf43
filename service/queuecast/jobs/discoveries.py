"""A discovery: load, CPU use, limits and replicas from the standard metrics in Prometheus."""

import re
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Annotated, Self

from pydantic import Field, Strict, model_validator

from queuecast.contract.base import (
    Flag,
    Label,
    Name,
    Notice,
    Prose,
    Reply,
    Timestamp,
    Whole,
    example,
)
from queuecast.contract.limits import MAX_STATIONS, Limits
from queuecast.contract.metrics import JobResult, Reading, first_sentence, readings_of
from queuecast.contract.problems import InvalidInputError, located, require_known
from queuecast.contract.wording import counted, joined
from queuecast.contract.workloads import DAY, WorkloadSpec
from queuecast.jobs.base import Effort, JobKind, JobRequest
from queuecast.jobs.pulls import DEFAULT_DELAY_SECONDS, SECONDS_PER_QUERY, require_prometheus
from queuecast.models.services.spec import ServiceGraph
from queuecast.registry.catalog import Catalog
from queuecast.registry.diff import Difference

_USUAL_QUERIES = 10
_MATCHER = r'\s*[a-zA-Z_]\w*\s*(?:=~|!~|!=|=)\s*"(?:[^"\\\n]|\\.)*"\s*'
_MATCHERS = re.compile(rf"{_MATCHER}(?:,{_MATCHER})*", re.ASCII)


class DiscoveryRequest(JobRequest):
    """Find what Prometheus knows of some services, and fill it into their service graph.

    A `workload` gives the mix of classes, where the metrics count only a service's requests.
    """

    model_config = example({"model": "shop", "namespace": "shop", "save": True})

    namespace: Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$")] | None = None
    """Of Kubernetes."""
    selector: Annotated[str, Field(max_length=1_000)] | None = None
    """Instead, or as well: labels that every metric must have, like `cluster="eu", team=~"a|b"`."""
    lookback: Annotated[int, Strict(), Field(ge=10, le=int(31 * DAY)), Whole] = 3_600
    """The seconds before `end` over which load and CPU use are averaged."""
    end: Timestamp | None = None
    """A minute ago if left out. Limits and replicas are those at this time."""
    names: dict[Label, Label] = Field(default_factory=dict, max_length=MAX_STATIONS)
    """The model's service for a name in the metrics, where the two are not alike."""
    save: Flag = False
    """Store the filled-in graph as the model's next version."""
    workload_into: Name | None = None
    """Store the load as this workload's next version."""
    message: Prose | None = None

    @model_validator(mode="after")
    def _check_scope(self) -> Self:
        if not (self.namespace or self.matchers):
            raise InvalidInputError("Give a namespace, a selector or both.", at=["namespace"])
        if self.matchers and not _MATCHERS.fullmatch(self.matchers):
            raise InvalidInputError(
                'Write a selector as labels with their values: cluster="eu", team=~"a|b".',
                at=["selector"],
            )
        for field in ("names", "save", "workload", "workload_into"):
            if getattr(self, field) and self.model is None:
                raise InvalidInputError(f"{field} needs a model.", at=[field])
        return self

    @property
    def matchers(self) -> str:
        return (self.selector or "").strip().removeprefix("{").removesuffix("}").strip(", ")

    def pinned(self, catalog: Catalog) -> Self:
        end = self.end or datetime.fromtimestamp(int(time.time()) - DEFAULT_DELAY_SECONDS, UTC)
        return super().pinned(catalog).model_copy(update={"end": end})

    def graph(self, catalog: Catalog) -> ServiceGraph | None:
        if self.model is None:
            return None
        with located("model"):
            if not isinstance(model := catalog.model(self.model), ServiceGraph):
                raise InvalidInputError(
                    "A discovery fills in a service graph. For a network, pull measurements."
                )
        for name, service in self.names.items():
            require_known(service, model.services_by_name, "service", at=["names", name])
        return model

    def assess(self, catalog: Catalog, limits: Limits) -> Effort:
        require_prometheus(limits)
        self.graph(catalog)
        if self.end and self.end.timestamp() > time.time():
            raise InvalidInputError("end is in the future.", at=["end"], code="range_in_future")
        return Effort(SECONDS_PER_QUERY * _USUAL_QUERIES)


class ChosenQuery(Reply):
    """A query that found something."""

    finds: str
    """`load`, `cpu`, `limits`, `replicas` or `owners` (of pods)."""
    source: str
    """The program whose metrics it reads."""
    query: str
    series: int


class DiscoveredService(Reply):
    """What the metrics say of one service. What they do not say is null."""

    name: str
    found_as: list[str]
    """Its names in the metrics."""
    is_in_model: bool
    throughput: float | None
    """Calls per second."""
    busy_cores: float | None
    """Its mean CPU use, over all replicas."""
    cores: float | None
    """The CPU limit of one replica."""
    replicas: int | None


class DiscoveryResult(JobResult):
    """What was found, by which queries, and the model and load that follow from it."""

    queries: list[ChosenQuery]
    services: list[DiscoveredService]
    spec: ServiceGraph | None
    """The model with it filled in. Null without a model, as are the next two."""
    changes: list[Difference] | None
    workload: WorkloadSpec | None
    """The mean load of the classes for which one was found."""
    warnings: list[Notice]
    saved_as: str | None = None
    workload_saved_as: str | None = None

    def readings(self) -> Iterator[Reading]:
        for service in self.services:
            yield from readings_of(service, ("throughput",), station=service.name)

    def answer(self) -> str:
        facts = {
            "throughput": "load",
            "busy_cores": "CPU use",
            "cores": "limits",
            "replicas": "replicas",
        }
        rows = [row for row in self.services if row.is_in_model or self.spec is None]
        found = [
            word
            for field, word in facts.items()
            if any(getattr(r, field) is not None for r in rows)
        ]
        saved = f", and stored {self.saved_as}" if self.saved_as else ""
        return f"Found {joined(found, 4)} for {counted(len(rows), 'service')}{saved}."

    def doubt(self) -> str | None:
        return first_sentence(self.warnings[0].detail) if self.warnings else None


DISCOVERY = JobKind(
    "discovery",
    "/v1/discoveries",
    DiscoveryRequest,
    DiscoveryResult,
    "Fill in a service graph from the standard metrics in Prometheus",
)
