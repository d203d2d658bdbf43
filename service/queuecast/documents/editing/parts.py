"""Find and replace the stations and classes of a network."""

from collections.abc import Iterable

from queuecast.documents.network import Network, Station, WorkClass
from queuecast.documents.problems import require_known


def station_named(network: Network, name: str, field: str = "station") -> Station:
    stations = network.stations_by_name
    require_known(name, stations, "station", at=[field])
    return stations[name]


def classes_named(network: Network, name: str | None) -> list[WorkClass]:
    """The one class of that name, or all of them for None."""
    if name is None:
        return network.classes
    classes = network.classes_by_name
    require_known(name, classes, "class", at=["class"])
    return [classes[name]]


def with_classes(network: Network, replacements: Iterable[WorkClass]) -> Network:
    """The network with these in place of the classes of the same names."""
    classes = network.classes_by_name | {work.name: work for work in replacements}
    return network.model_copy(update={"classes": list(classes.values())})
