"""Seeds repeat a run, and variants of a model meet the same requests."""

import numpy as np
import pytest

from tests.simulation import peer
from tests.simulation.support import arrivals, delay, fcfs, network, routes, simulated


def figures(spec, **run):
    result = simulated(spec, **{"precision": 0.05} | run)
    return {reading.subject: (reading.value, reading.margin) for reading in result.readings()}


def test_a_seed_repeats_its_result_and_another_does_not():
    assert figures(peer.SPEC, seed=3) == figures(peer.SPEC, seed=3) != figures(peer.SPEC, seed=4)


def test_the_order_of_stations_classes_and_routes_changes_nothing():
    classes = [work | {"routing": work["routing"][::-1]} for work in peer.SPEC["classes"][::-1]]
    backwards = peer.SPEC | {"stations": peer.SPEC["stations"][::-1], "classes": classes}
    assert figures(backwards) == figures(peer.SPEC)


def test_a_class_added_elsewhere_leaves_a_class_as_it_was():
    work = arrivals(7, {"s": 0.1})
    alone = simulated(network({"s": fcfs()}, work), precision=0.03)
    stations = {"another": delay(), "s": fcfs()}
    beside = simulated(network(stations, arrivals(3, {"another": 1}, "a"), work), precision=0.03)
    assert beside.classes[1].model_dump() == pytest.approx(alone.classes[0].model_dump())


def test_a_station_added_on_the_way_leaves_the_later_draws_as_they_were():
    def response_time(*way_in):
        loop = routes(*way_in, ("s", "s", 0.5), ("s", None, 0.5))
        times = {"service_times": {"s": 0.05, "hop": 1e-3}, "service_scv": {"hop": 0, "s": 2}}
        spec = network({"hop": delay(), "s": fcfs()}, arrivals(7, routing=loop, **times))
        return simulated(spec, precision=0.05).classes[0].response_time

    longer = response_time((None, "hop", 1), ("hop", "s", 1))
    assert longer - response_time((None, "s", 1)) == pytest.approx(1e-3, rel=0.05)


def test_a_small_change_shows_through_noise_that_is_far_larger():
    """The first station's drops differ between the two, yet the second sees the same work."""

    def response_times(demand):
        stations = {"gate": fcfs(capacity=4), "s": fcfs()}
        spec = network(stations, arrivals(8, {"gate": demand, "s": 0.1}))
        runs = (simulated(spec, seed=seed, precision=1e-6, max_events=60_000) for seed in range(20))
        return np.array([run.classes[0].response_time for run in runs])

    before, after = response_times(0.1), response_times(0.101)
    assert np.std(after - before) < 0.3 * np.std(before)
