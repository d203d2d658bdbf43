"""Plans on percentiles. In M/M/1 FCFS the response time is exponential, so these are known."""

import math

import pytest

from tests.plans.support import answer, arrivals, at_most, codes, mmm_time, network, users

SIMULATED = {"method": "simulation", "simulation": {"precision": 0.02}}
FCFS = {"discipline": "fcfs"}


def test_headroom_on_a_percentile_takes_few_simulations():
    spec, solves = network(arrivals("w", 1, a=0.1), a=FCFS), []
    body = {"spec": spec, "objectives": [at_most("response_time_p95", 0.75)], **SIMULATED}
    result = answer("headroom", body, solves=solves)

    assert result["load_factor"] == pytest.approx(10 - math.log(20) / 0.75, rel=0.04)
    assert result["solution"]["classes"][0]["response_time_p95"] <= 0.75
    assert (result["exact"], codes(result)[0]) == (False, "approximate_plan")
    assert "objective_within_margin" in codes(result)
    assert result["limited_by"][0]["margin"] > 0
    assert solves.count("simulation") <= 12


def test_headroom_where_the_analytic_guess_is_far_off():
    """With constant service, the last of N users in a closed loop takes N service times."""
    spec = network(users("u", 2, a=0.1) | {"service_scv": {"a": 0}}, a=FCFS)
    solves = []
    body = {"spec": spec, "objectives": [at_most("response_time_p99", 3.05)], **SIMULATED}

    assert answer("headroom", body, solves=solves)["classes"][0]["population"] == 30
    assert solves.count("simulation") <= 8


def test_headroom_on_drops():
    """Two stations, so it is simulated. The first is M/M/1/2, which drops 1/7 at a load of 1/2."""
    spec = network(arrivals("w", 1, a=0.1, b=0.01), a={"capacity": 2})
    body = {"spec": spec, "objectives": [at_most("drop_probability", 1 / 7)]}
    assert answer("headroom", body)["load_factor"] == pytest.approx(5, rel=0.05)


def p95_of_mmm(rate, demand, servers):
    """Service, and for those who wait an exponential wait before it."""
    drain, speed = servers / demand - rate, 1 / demand
    waiting = (mmm_time(rate, demand, servers) - demand) * drain

    def beyond(t):
        both = (drain * math.exp(-speed * t) - speed * math.exp(-drain * t)) / (drain - speed)
        return (1 - waiting) * math.exp(-speed * t) + waiting * both

    return next(step / 1000 for step in range(100_000) if beyond(step / 1000) < 0.05)


def test_sizing_on_a_percentile_takes_few_simulations():
    limit = (p95_of_mmm(55, 0.1, 6) + p95_of_mmm(55, 0.1, 7)) / 2
    body = {
        "spec": network(arrivals("w", 55, a=0.1), a=FCFS),
        "objectives": [at_most("response_time_p95", limit)],
        "stations": [{"name": "a", "max_servers": 64}],
    }
    solves = []
    result = answer("sizing", body | SIMULATED, solves=solves)

    assert (result["cost"], result["exact"], result["proven"]) == (7, False, False)
    assert solves.count("simulation") <= 4


def test_a_percentile_that_no_servers_can_give():
    body = {
        "spec": network(arrivals("w", 20, a=0.1), a=FCFS),
        "objectives": [at_most("response_time_p95", 0.2)],
        "stations": [{"name": "a", "max_servers": 64}],
    }
    result = answer("sizing", body | SIMULATED)

    assert (result["feasible"], result["proven"]) == (False, False)
    assert result["limited_by"][0]["value"] == pytest.approx(0.1 * math.log(20), rel=0.05)


def test_a_simulated_sweep_has_percentiles_with_margins():
    sweep = {"axes": [{"over": "arrival_rate", "values": [2, 5, 20]}]}
    body = {"spec": network(arrivals("w", 1, a=0.1), a=FCFS), "sweep": sweep, **SIMULATED}
    [curve] = answer("whatif", body, parts=2)["sweep"]["curves"]

    [p90] = [one for one in curve["series"] if one["metric"] == "response_time_p90"]
    for rate, value, margin in zip((2, 5), p90["values"], p90["margins"], strict=False):
        assert value == pytest.approx(math.log(10) / (10 - rate), abs=2 * margin)
    assert p90["values"][2] is p90["margins"][2] is None
