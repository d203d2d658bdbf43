"""What the requests and results of all plans share."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import Field, Strict

from queuecast.documents.base import Notice
from queuecast.documents.catalog import Catalog
from queuecast.documents.metrics import JobResult, Reading, Subject
from queuecast.documents.network import Network
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.problems import InvalidInputError
from queuecast.documents.runs import Question

TargetShare = Annotated[float, Strict(), Field(gt=0, lt=1)]


class PlanRequest(Question):
    """A question about a queueing network."""

    def network(self, catalog: Catalog) -> Network:
        spec = self.subject(catalog)
        if not isinstance(spec, Network):
            raise InvalidInputError(
                f"Plans are made for a queueing network, and this is a {spec.kind}. "
                "Use a what-if with a sweep over a parameter.",
                at=["model" if self.model else "spec"],
                code="unsuited_model",
            )
        return spec


class PlanResult(JobResult):
    exact: bool
    """False if the answer rests on an approximation or a simulation. A warning then says which."""
    warnings: list[Notice]


def plan_readings(solution: NetworkResult | None, **figures: float | None) -> Iterator[Reading]:
    """A plan's own figures, then those of its solution that they do not stand in for."""
    for metric, value in figures.items():
        if value is not None:
            yield Reading(Subject(metric), float(value))
    for reading in solution.readings() if solution else ():
        if reading.subject.metric not in figures:
            yield reading


def proposed_readings(solution: NetworkResult | None, scenario: str) -> Iterator[Reading]:
    """The figures of a system that is not today's, kept apart under a scenario's name."""
    for reading in solution.readings() if solution else ():
        if reading.subject.metric != "objectives_met":
            yield reading._replace(scenario=scenario)


def with_servers(network: Network, servers: Mapping[str, int]) -> Network:
    """The network with these counts at the stations named, in place of any rate factors."""
    stations = [
        station.model_copy(update={"servers": servers[station.name], "rate_factors": None})
        if station.name in servers
        else station
        for station in network.stations
    ]
    return network.model_copy(update={"stations": stations})
