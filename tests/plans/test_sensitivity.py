"""Sensitivity, against closed forms."""

import pytest

from tests.plans.support import (
    answer,
    arrivals,
    at_most,
    closed_throughputs,
    codes,
    mmm_time,
    network,
    refusal,
    repairable,
    users,
)


def ranked(result, name):
    return [row for row in result["effects"] if row["class"] == name]


@pytest.mark.parametrize("parts", [1, 3])
def test_the_busiest_station_need_not_help_most(parts):
    spec = network(arrivals("w", 5, busy=0.1, slow=2), users("idle", 0, busy=1), slow=40, unused=1)
    body = {"spec": spec, "speedup": 2, "objectives": [at_most("response_time", 2)]}
    result = answer("sensitivity", body, parts=parts)

    before = 0.2 + mmm_time(5, 2, 40)
    after = [0.2 + mmm_time(5, 1, 40), mmm_time(5, 0.05, 1) + mmm_time(5, 2, 40), before]
    rows = result["effects"]
    assert [(row["rank"], row["station"]) for row in rows] == [
        (1, "slow"),
        (2, "busy"),
        (3, "unused"),
    ]
    assert [row["response_time_gain"] for row in rows] == pytest.approx(
        [1 - t / before for t in after]
    )
    assert [row["objectives_met"] for row in rows] == [True, False, False]
    assert (result["solution"]["bottleneck"], result["objectives_met"]) == ("busy", False)


def test_one_class_can_lose_by_another_class_s_gain():
    def spec(own):
        return network(users("x", 3, own=own, shared=0.5), users("y", 2, shared=0.5))

    last = ranked(answer("sensitivity", {"spec": spec(1.1)}), "y")[-1]

    assert last["station"] == "own"
    gain = closed_throughputs(spec(1))[1] / closed_throughputs(spec(1.1))[1] - 1
    assert last["throughput_gain"] == pytest.approx(gain)
    assert gain < 0


def test_under_overload_the_station_that_ends_it_comes_first():
    result = answer("sensitivity", {"spec": network(arrivals("w", 1, a=0.2, b=0.9, c=1.05))})

    assert [row["station"] for row in result["effects"]] == ["c", "b", "a"]
    assert [row["response_time"] is None for row in result["effects"]] == [False, True, True]
    assert codes(result) == ["overloaded"]


def test_only_the_stations_asked_for_and_an_approximation_is_said():
    body = {"spec": network(users("u", 9, a=1, b=2)), "stations": ["a"], "method": "schweitzer"}
    result = answer("sensitivity", body)

    assert [row["station"] for row in result["effects"]] == ["a"]
    assert (result["exact"], codes(result)) == (False, ["approximate_plan"])
    assert refusal("sensitivity", body | {"stations": ["a", "z"]})[0] == "/stations/1"
    assert "queueing network" in refusal("sensitivity", {"spec": repairable()})[1]
