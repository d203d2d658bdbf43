"""The two ends of a calibrated model's range, as models; and where its load was never measured."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from typing import Any, Literal

from queuecast.contract.base import Notice
from queuecast.contract.limits import MAX_SERVERS
from queuecast.contract.wording import figure, joined
from queuecast.models.network.calibration import CalibrationRecord, MeasuredClass, MeasuredStation
from queuecast.models.network.classes import WorkClass
from queuecast.models.network.spec import Network
from queuecast.models.network.stations import Station
from queuecast.models.network.visits import stages_by_class

End = Literal["bad", "good"]

# Twice the servers give 1.6 to 2.1 times the capacity, and half of them 0.47 to 0.57 times. These
# are judgements: too few public curves vary the servers to fit them.
_LOSS_WITH_MORE = {"bad": 0.3, "good": -0.1}
_LOSS_WITH_FEWER = {"bad": 0.1, "good": -0.2}
_SAME_LOAD = 1.02


def at_end(network: Network, end: End) -> Network:
    """The model as the system may be at worst or at best, for its present servers and mix."""
    assert network.calibration is not None
    factors, sign = demand_factors(network, end), 1 if end == "bad" else -1
    own = {work.name: (1 + work.time_spread) ** sign for work in network.calibration.classes}
    classes = [
        work
        if work.name not in own and is_background(work)
        else _scaled(work, factors, own.get(work.name, 1.0))
        for work in network.classes
    ]
    stations = [station for station, _ in _stations_at(network, end)]
    return network.model_copy(
        update={"stations": stations, "classes": classes, "calibration": None}
    )


def demand_factors(network: Network, end: End) -> dict[str, float]:
    """By station: its demands at that end, over the model's."""
    assert network.calibration is not None
    doubts, sign = _doubts_of_the_mix(network, network.calibration), 1 if end == "bad" else -1
    return {
        station.name: factor * (1 + doubts.get(station.name, 0.0)) ** sign
        for station, factor in _stations_at(network, end)
    }


def _stations_at(network: Network, end: End) -> Iterator[tuple[Station, float]]:
    assert network.calibration is not None
    measured = {station.name: station for station in network.calibration.stations}
    for one in network.stations:
        if one.name not in measured:
            yield one, 1.0
            continue
        changed, factor = _station_at(one, measured[one.name], end)
        # A station that the record reshapes cannot do without: its factor goes with its bends.
        is_reshaped = measured[one.name].bad_end.jobs_per_server is not None
        yield changed if is_reshaped or takes_bends(network, one) else one, factor


def takes_bends(network: Network, station: Station) -> bool:
    """Where the order of service matters, bends would leave the model to the simulator."""
    if station.type == "delay" or station.rate_factors:
        return False
    first, *others = network.classes
    is_one_exponential = not (others or first.service_scv)
    return station.discipline in ("ps", "lcfs_pr") or (
        station.discipline == "fcfs" and is_one_exponential
    )


def is_background(work: WorkClass) -> bool:
    """Whether it is the class in which a calibration keeps the load that no request causes."""
    return work.is_open and work.name.rstrip(" 0123456789") == "background"


def unmeasured(network: Network) -> Iterator[Notice]:
    """Warnings of load and of servers that the calibration never saw."""
    record = network.calibration
    assert record is not None
    measured = {work.name: work for work in record.classes}
    loaded = [work for work in network.classes if work.population or work.arrival_rate]
    places = _places(network, record)
    others = [work.name for work in loaded if not (work.name in measured or is_background(work))]
    detail = None
    if (doublings := place_of_load(network)) > 0:
        heaviest = max(places, key=places.__getitem__)
        detail = (
            f"The load of '{heaviest}' is {figure(places[heaviest])} times the most that was "
            "measured, so this is an extrapolation. Go by the range, or measure at this load."
        )
    elif others:
        detail = (
            f"The calibration never measured {joined([repr(name) for name in others[:5]])}. The "
            "range does not allow for errors in the demands that the model states."
        )
    elif doublings < 0:
        detail = (
            f"The load is {figure(2**doublings)} times the least that was measured, so this is an "
            "extrapolation. Go by the range, or measure at this load."
        )
    if detail:
        yield Notice(code="beyond_measured_load", detail=detail)
    yield from _about_stations(network, record)


def _about_stations(network: Network, record: CalibrationRecord) -> Iterator[Notice]:
    stations, known = network.stations_by_name, {one.name for one in record.stations}
    used = (one for stages in stages_by_class(network).values() for one in stages if one.demand)
    if new := list(dict.fromkeys(f"'{one.station}'" for one in used if one.station not in known)):
        yield Notice(
            code="unmeasured_station",
            detail=f"The calibration never measured {joined(new)}, so the range has no doubt about "
            "it. If it was renamed, rename it in the model's calibration too.",
        )
    resized = [
        f"'{one.name}' with {one.servers:,}"
        for one in record.stations
        if one.servers and one.name in stations and stations[one.name].width != one.servers
    ]
    if resized:
        yield Notice(
            code="unmeasured_servers",
            detail=f"The measurements are of other numbers of servers ({joined(resized[:5])}), "
            "and cannot show how the system scales. A program that runs in a single thread, for "
            "one, gains nothing from more cores.",
        )


def place_of_load(network: Network) -> float:
    """By how many doublings the load is above any that was measured. Negative if it is below."""
    assert network.calibration is not None
    most = max(_places(network, network.calibration).values(), default=1.0) or 1e-300
    return 0.0 if 1 / _SAME_LOAD <= most <= _SAME_LOAD else math.log2(most)


def measured_reach(network: Network, growing: Container[str]) -> float | None:
    """By what factor these classes can grow until one is at the most that was measured."""
    assert network.calibration is not None
    classes, factors = network.classes_by_name, []
    for measured in network.calibration.classes:
        if measured.name in growing and (load := _offered(classes[measured.name], measured)):
            is_open = classes[measured.name].is_open
            factors.append((measured.most_throughput if is_open else measured.most_offered) / load)
    return min(factors, default=None)


def _places(network: Network, record: CalibrationRecord) -> dict[str, float]:
    measured = {work.name: work for work in record.classes}
    return {
        work.name: _place(work, measured[work.name])
        for work in network.classes
        if work.name in measured and (work.population or work.arrival_rate)
    }


def _place(work: WorkClass, measured: MeasuredClass) -> float:
    """Its load over the most or the least that was measured, or 1 between them."""
    load, least, most = work.arrival_rate, measured.least_throughput, measured.most_throughput
    if not load:
        load, least, most = _offered(work, measured), measured.least_offered, measured.most_offered
    return load / (min(max(load, least), most) or 1e-300)


def _offered(work: WorkClass, measured: MeasuredClass) -> float:
    cycle = (work.think_time or 0.0) + measured.least_response_time
    return work.arrival_rate or (work.population or 0) / (cycle or 1e-12)


def _station_at(station: Station, measured: MeasuredStation, end: End) -> tuple[Station, float]:
    """The station, and the factor on its demands."""
    own = measured.bad_end if end == "bad" else measured.good_end
    if station.type == "delay" or station.rate_factors:
        return station, own.demand_factor
    update: dict[str, Any] = own.model_dump(
        exclude={"demand_factor", "without_limit"}, exclude_none=True
    )
    if own.without_limit:
        update["concurrency_limit"] = None
    limit = update.get("concurrency_limit", station.concurrency_limit) or math.inf
    growth = min(station.width, limit) / min(measured.servers or station.width, limit)
    loss = max(growth, 1 / growth) ** (_LOSS_WITH_MORE if growth > 1 else _LOSS_WITH_FEWER)[end]
    if loss != 1:  # it costs capacity, and leaves a lone request as quick as it was
        jobs = update.get("jobs_per_server", station.jobs_per_server or 1.0)
        update["jobs_per_server"] = min(max(jobs / loss, 0.01), MAX_SERVERS)
    return station.model_copy(update=update), own.demand_factor * loss


def _doubts_of_the_mix(network: Network, record: CalibrationRecord) -> dict[str, float]:
    """By station. The measurements pin its total work, so a split matters only in another mix."""
    classes = network.classes_by_name
    measured = [work for work in record.classes if work.name in classes]
    if not any(work.demand_spread for work in measured):
        return {}
    stages = stages_by_class(network)
    demands: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for work in measured:
        for stage in stages[work.name]:
            demands[stage.station][work.name] += stage.demand
    doubts = {}
    for station, own in demands.items():
        then = _shares([one.mean_throughput * own[one.name] for one in measured])
        now = _shares([_offered(classes[one.name], one) * own[one.name] for one in measured])
        moves = zip(measured, then, now, strict=True)
        doubts[station] = math.hypot(*(one.demand_spread * (b - a) for one, a, b in moves))
    return doubts


def _shares(amounts: list[float]) -> list[float]:
    total = sum(amounts) or 1.0
    return [amount / total for amount in amounts]


def _scaled(work: WorkClass, factors: Mapping[str, float], own: float) -> WorkClass:
    field = "service_times" if work.demands is None else "demands"
    if (times := getattr(work, field)) is None:
        return work
    scaled = {station: seconds * own * factors[station] for station, seconds in times.items()}
    return work.model_copy(update={field: scaled})
