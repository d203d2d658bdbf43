"""A queueing network: stations, classes of work, and what each class asks of each station."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import Field, Strict, model_validator

from queuecast.documents.base import (
    Count,
    Document,
    Label,
    NonNegative,
    NullIsAbsent,
    Positive,
    PositiveCount,
    Probability,
    Whole,
    example,
    require_unique_names,
)
from queuecast.documents.limits import MAX_CLASSES, MAX_ROUTES, MAX_SERVERS, MAX_STATIONS
from queuecast.documents.problems import InvalidInputError, Path, located, require_known
from queuecast.documents.routing import check_routing

Servers = Annotated[int, Strict(), Field(ge=1, le=MAX_SERVERS), Whole]
PerStation = Annotated[dict[Label, NonNegative], NullIsAbsent]

ORDERS_DB: dict[str, Any] = {
    "kind": "queueing_network",
    "stations": [{"name": "cpu"}, {"name": "disk1"}, {"name": "disk2"}],
    "classes": [
        {"name": "query", "population": 3, "demands": {"cpu": 0.105, "disk1": 0.18}},
        {
            "name": "update",
            "population": 1,
            "demands": {"cpu": 0.375, "disk1": 0.48, "disk2": 0.24},
        },
    ],
}
"""The model in the API docs and in `queuecast serve --demo`."""


class Station(Document):
    """A resource that serves requests: a processor, a disk, a connection pool, a network delay."""

    name: Label
    type: Literal["queue", "delay"] = "queue"
    """Requests compete for a `queue`; a `delay` serves them all at once."""
    servers: Servers | None = None
    """How many requests it serves at once; 1 if left out."""
    rate_factors: Annotated[list[Positive], Field(min_length=1, max_length=MAX_SERVERS)] | None = (
        None
    )
    """Instead of `servers`: its speed with 1, 2, ... jobs present. The last holds from there on."""
    discipline: Literal["ps", "fcfs", "lcfs_pr"] = "ps"
    """Processor sharing, first come first served, or last come first served with preemption."""
    capacity: PositiveCount | None = None
    """The most jobs present. One that finds the station full is dropped."""
    mttf: Positive | None = None
    """One server's mean time to failure, in seconds."""
    mttr: Positive | None = None
    """One server's mean time to repair, in seconds."""

    @model_validator(mode="after")
    def _check_alternatives(self) -> Self:
        if self.servers is not None and self.rate_factors is not None:
            raise InvalidInputError(
                f"Station '{self.name}' has both servers and rate_factors. Give one of them.",
                at=["rate_factors"],
            )
        if self.type == "delay" and (self.servers or self.rate_factors):
            raise InvalidInputError(
                f"Station '{self.name}' is a delay, which serves every job at once. "
                "Leave out servers and rate_factors, or make it a queue.",
                at=["servers" if self.servers else "rate_factors"],
            )
        if (self.mttf is None) != (self.mttr is None):
            raise InvalidInputError(f"Station '{self.name}' needs both mttf and mttr, or neither.")
        return self

    @property
    def width(self) -> int:
        """Its servers or its rate factors, counted."""
        return len(self.rate_factors) if self.rate_factors else self.servers or 1

    @property
    def peak_rate(self) -> float:
        """The seconds of demand that a queue can serve each second, at best."""
        return max(self.rate_factors) if self.rate_factors else self.servers or 1


class Route(Document):
    """Where a request goes next, and how likely that is."""

    source: Label | None = Field(default=None, alias="from")
    """The station that it leaves; null where a request starts."""
    target: Label | None = Field(default=None, alias="to")
    """The station that it visits next; null where a request ends."""
    probability: Probability
    to_class: Label | None = None
    """The class whose times and routing it uses from there on. It still counts as its own."""


class ClassLoad(Document):
    """How much work of one class is offered: by a fixed set of users, or at a fixed rate."""

    name: Label
    population: Count | None = None
    """The users of a closed class. Each thinks, sends a request and waits for its end."""
    think_time: NonNegative | None = None
    """A user's seconds between the end of one request and the next; 0 if left out."""
    arrival_rate: NonNegative | None = None
    """The requests per second of an open class."""

    @model_validator(mode="after")
    def _check_closed_or_open(self) -> Self:
        if self.is_open and (self.is_closed or self.think_time is not None):
            raise InvalidInputError(
                f"Class '{self.name}' cannot be both open and closed. "
                "Give either arrival_rate, or population and think_time.",
                at=["arrival_rate"],
            )
        return self

    @property
    def is_closed(self) -> bool:
        return self.population is not None

    @property
    def is_open(self) -> bool:
        return self.arrival_rate is not None


class WorkClass(ClassLoad):
    """A kind of request: its load, and the service that one request needs."""

    demands: PerStation | None = None
    """Seconds of service per request at each station. A station left out is not visited."""
    service_times: PerStation | None = None
    """Instead of `demands`: seconds of service per visit. Needs `visits` or `routing`."""
    visits: PerStation | None = None
    """Visits per request to each station."""
    routing: Annotated[list[Route], Field(max_length=MAX_ROUTES)] | None = None
    """Instead of `visits`: the probabilities of moving from station to station."""
    service_scv: PerStation | None = None
    """Variance over squared mean of a visit's service time: 0 is constant; 1 if left out."""

    @model_validator(mode="after")
    def _check_service(self) -> Self:
        given = [
            field for field in ("demands", "visits", "routing") if getattr(self, field) is not None
        ]
        if len(given) > 1 or (self.service_times is not None and given in ([], ["demands"])):
            raise InvalidInputError(
                f"Give class '{self.name}' one of: demands; service_times with visits; "
                "service_times with routing."
            )
        if self.service_times is not None and self.visits is not None:
            for station, visits in self.visits.items():
                if visits and station not in self.service_times:
                    raise InvalidInputError(
                        f"Class '{self.name}' visits '{station}' but has no service time there.",
                        at=["service_times"],
                    )
            for station, seconds in self.service_times.items():
                if seconds and station not in self.visits:
                    raise InvalidInputError(
                        f"Class '{self.name}' has a service time at '{station}' but no visit "
                        "count. Give one, 0 if it does not go there.",
                        at=["visits"],
                    )
        return self

    def per_station(self) -> dict[str, dict[str, float]]:
        """Those of its fields that are keyed by station, and given."""
        fields = ("demands", "service_times", "visits", "service_scv")
        return {field: values for field in fields if (values := getattr(self, field)) is not None}

    def check_stations(self, stations: Collection[str], *, at: Path) -> None:
        for field, values in self.per_station().items():
            for name in values:
                require_known(name, stations, "station", at=(*at, field, name))


class Network(Document):
    """A system as stations and classes. Load and demands may be left for later."""

    model_config = example(ORDERS_DB)

    kind: Literal["queueing_network"]
    stations: list[Station] = Field(min_length=1, max_length=MAX_STATIONS)
    classes: list[WorkClass] = Field(min_length=1, max_length=MAX_CLASSES)

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        require_unique_names(self.stations, "stations")
        require_unique_names(self.classes, "classes")
        stations = self.stations_by_name
        for position, work in enumerate(self.classes):
            work.check_stations(stations, at=("classes", position))
        if any(work.routing is not None for work in self.classes):
            with located("classes"):
                check_routing(self.classes_by_name, stations)
        return self

    @property
    def stations_by_name(self) -> dict[str, Station]:
        return {station.name: station for station in self.stations}

    @property
    def classes_by_name(self) -> dict[str, WorkClass]:
        return {work.name: work for work in self.classes}

    def meaning(self) -> dict[str, Any]:
        """This model with its defaults written out, so that equal models compare equal."""
        spelled_out = self.model_dump(exclude_none=True)
        for station in spelled_out["stations"]:
            if station["type"] == "queue" and "rate_factors" not in station:
                station.setdefault("servers", 1)
        spell_out_think_times(spelled_out["classes"])
        return spelled_out


def spell_out_think_times(classes: list[dict[str, Any]]) -> None:
    for load in classes:
        if "population" in load:
            load.setdefault("think_time", 0.0)
