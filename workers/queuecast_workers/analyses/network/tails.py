"""Percentiles of response time, and service levels, for the classes whose distribution is known."""

from typing import Any

import numpy as np

from queuecast.contract.classes import PERCENTILES
from queuecast.contract.options import SolveOptions
from queuecast.models.network.methods.reach import queues_on_known_path, wants_tails
from queuecast.models.network.stations import Station
from queuecast_workers.analyses.network.arrays import NetworkArrays
from queuecast_workers.analyses.network.figures import Figures
from queuecast_workers.solvers.kernel import Progress
from queuecast_workers.solvers.network.exact.birth_death import birth_death
from queuecast_workers.solvers.queues import tails
from queuecast_workers.solvers.queues.renewal import renewal_queue
from queuecast_workers.solvers.queues.streams import erlang_c

_LEVELS = np.array(list(PERCENTILES.values()))


def add_tails(
    figures: Figures, arrays: NetworkArrays, options: SolveOptions, progress: Progress
) -> None:
    structure = arrays.structure
    is_exact = figures.stable and figures.error_estimate is None
    if not (is_exact and structure.is_open and wants_tails(arrays.network, options)):
        return
    waits: dict[str, tails.TimeDistribution] = {}
    for done, r in enumerate(arrays.open):
        progress(done / len(arrays.open))
        work = arrays.network.classes[r]
        if (queues := queues_on_known_path(structure, work)) is None:
            continue
        waits |= {one.name: _wait_at(arrays, one) for one in queues if one.name not in waits}
        services = [tails.service(one.service_time, one.scv) for one in arrays.stages[work.name]]
        response = tails.sum_of([*services, *(waits[one.name] for one in queues)])
        times = response.percentiles(_LEVELS, float(figures.residence_times[0, r].sum()))
        if not np.isfinite(times).all():
            continue
        details: dict[str, Any] = dict(zip(PERCENTILES, times.tolist(), strict=True))
        if len(queues) < 2:
            wait = waits[queues[0].name] if queues else tails.NO_TIME
            details["wait_probability"] = wait.beyond(0.0)
            if limits := options.wait_limits():
                details["service_levels"] = [
                    {"within": limit, "share": 1 - wait.beyond(limit)} for limit in limits
                ]
        figures.class_details[r] = details


def _wait_at(arrays: NetworkArrays, station: Station) -> tails.TimeDistribution:
    servers, streams = station.width, arrays.streams_at(station)[2]
    load, mean = streams.load, float(streams.means[0])
    if not load:
        return tails.NO_TIME
    if station.capacity:
        rates = arrays.rates[arrays.positions[station.name]]
        found = birth_death(load, None, rates, station.capacity - 1, distribution=True).distribution
        assert found is not None  # of those admitted, who find what one place fewer would hold
        return tails.wait_for_turns(np.r_[found[:servers].sum(), found[servers:]], servers / mean)
    work = arrays.structure.visitors[station.name][0].work
    if work in arrays.structure.bursty:
        queue = renewal_queue(load, servers, work.arrival_scv or 0.0)
        return tails.exponential_wait(queue.wait_probability, queue.decay / mean)
    if station.name in arrays.structure.breaches:
        return tails.single_server_wait(streams)
    return tails.exponential_wait(float(erlang_c(servers, load)), (servers - load) / mean)
