"""Exact drop probabilities in a simulated network, where a station's arrivals are still Poisson.

No run is long enough to see one drop in ten million, and a limit may well ask for that.
"""

from collections.abc import Iterator

from queuecast.contract.base import Notice
from queuecast.contract.options import SolveOptions
from queuecast.contract.wording import listed
from queuecast.models.network.classes import WorkClass
from queuecast.models.network.methods.reach import analytic_method
from queuecast.models.network.methods.structure import Structure
from queuecast.models.network.results import NetworkResult
from queuecast.models.network.spec import Network
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.network import solve_network


def with_known_drops(result: NetworkResult, network: Network, context: Context) -> NetworkResult:
    drops = {}
    for alone in _on_their_own(Structure(network)) if result.stable else ():
        if analytic_method(Structure(alone)) == "formula":
            [row] = solve_network(alone, SolveOptions(), context.limits, context.progress).stations
            drops[row.name] = {
                "drop_probability": row.drop_probability,
                "drop_probability_margin": 0.0,
            }
    if not drops:
        return result
    names = listed(drops, 3)
    notice = Notice(code="exact_drops", detail=f"The drops at {names} are exact, not simulated.")
    stations = [row.model_copy(update=drops.get(row.name)) for row in result.stations]
    return result.model_copy(update={"stations": stations, "warnings": [*result.warnings, notice]})


def _on_their_own(structure: Structure) -> Iterator[Network]:
    """Each station with a capacity that only Poisson streams reach, as a network of its own."""
    limited = {name for name, station in structure.stations.items() if station.capacity}
    uneven = {
        stage.station
        for work in structure.classes
        if work.population or work.arrival_scv not in (None, 1)
        for stage in structure.stages[work.name]
    }
    upset = uneven | structure.behind({*uneven, *limited, *structure.breaches})
    for name in sorted(limited - upset):
        classes = [
            WorkClass.model_construct(
                name=str(number),
                arrival_rate=(work.arrival_rate or 0.0) * stage.visits,
                visits={name: 1.0},
                service_times={name: stage.service_time},
                service_scv={name: stage.scv},
                priority=stage.priority,
            )
            for number, (work, stage) in enumerate(structure.visitors[name])
        ]
        if classes:
            stations = [structure.stations[name]]
            yield structure.network.model_copy(update={"stations": stations, "classes": classes})
