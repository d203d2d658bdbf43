"""Numbers with units, in flags and in files."""

import pytest

from queuecast.formats.documents.units import UnitError, without_units

SHOP = """
kind: queueing_network
stations: [{name: 4h, mttf: 30d, mttr: 4h}]
classes:
  - {name: web, arrival_rate: 2400/min, demands: {4h: 15ms}}
"""


def test_a_model_file_and_flags_take_units(cli, saved):
    limits = ("--objective", "utilization max=80%", "--objective", "response_time max=40ms")
    job = cli("run", saved(SHOP, "shop.yaml"), *limits, "--format", "json").json

    assert job["request"]["spec"]["stations"] == [{"name": "4h", "mttf": 2592000, "mttr": 14400}]
    assert [one["max"] for one in job["request"]["objectives"]] == [0.8, 0.04]
    assert job["result"]["classes"][0]["response_time"] == pytest.approx(0.015 / (1 - 0.6))
    cli("run", saved(SHOP, "shop.yaml"), "--objective", "utilization max=50%", status=3)


def test_flags_that_hold_one_number_take_units(cli, saved):
    words = ("--objective", "utilization max=80%", "--timeout", "2min", "--format", "json")
    file = saved(SHOP, "shop.yaml")
    job = cli("plan", "performability", file, *words, "--target-share", "99%").json

    assert job["request"]["target_share"] == 0.99
    assert "is a time" in cli("run", file, "--precision", "4h", status=2).err
    assert "under 0" in cli("run", file, "--timeout", "-1s", status=2).err


def test_a_unit_that_does_not_suit_is_refused_where_it_stands(cli, saved):
    file = saved(SHOP.replace("2400/min", "40ms"), "shop.yaml")
    in_flag = ("run", saved(SHOP, "fine.yaml"), "--objective", "utilization max=15ms")

    assert (
        "shop.yaml:5: classes[0].arrival_rate: '40ms' is a time" in cli("run", file, status=1).err
    )
    assert "--objective 'utilization max=15ms': max: " in cli(*in_flag, status=1).err


def axis(over, **fields):
    return {"sweep": {"axes": [{"over": over, **fields}]}}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ({"think_time": "1.5 min"}, {"think_time": 90}),
        ({"times": ["1y", "250us", 3]}, {"times": [31_557_600, 0.00025, 3]}),
        ({"growth": {"rate": "5%"}}, {"growth": {"rate": 0.05}}),
        ({"transitions": [{"rate": "6/h"}]}, {"transitions": [{"rate": 1 / 600}]}),
        ({"metric": "availability", "min": "99.99%"}, {"metric": "availability", "min": 0.9999}),
        ({"metric": "throughput", "min": "30/min"}, {"metric": "throughput", "min": 0.5}),
        ({"metric": "earnings", "min": "36/h"}, {"metric": "earnings", "min": 0.01}),
        ({"op": "set_demand", "value": "7ms"}, {"op": "set_demand", "value": 0.007}),
        ({"parameters": {"name": "2d"}}, {"parameters": {"name": 172_800}}),
        ({"tolerances": {"response_time": "20%"}}, {"tolerances": {"response_time": 0.2}}),
        (axis("demand", values=["1ms", "2ms"]), axis("demand", values=[0.001, 0.002])),
        (axis("arrival_rate", range={"to": "90/min"}), axis("arrival_rate", range={"to": 1.5})),
        ({"name": "80%", "service": "3d", "tags": {"window": "4h"}}, None),
    ],
)
def test_each_field_is_read_by_what_it_measures(written, meant):
    assert without_units(written) == (meant or written)


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ({"population": "80%"}, "plain number"),
        ({"servers": "4h"}, "plain number"),
        ({"mttr": "5m"}, "min for minutes"),
        ({"demands": {"cpu": "30/min"}}, "is a rate"),
        ({"visits": {"cpu": "3s"}}, "plain number"),
        ({"metric": "response_time_p99", "max": "80%"}, "is a share"),
        ({"metric": "queue_length", "max": "2s"}, "plain number"),
        ({"factor": "+25%"}, "125%"),
        ({"mttf": "1e999y"}, "too large"),
        (axis("population", values=["5s"]), "plain number"),
    ],
)
def test_what_cannot_be_meant_is_refused(written, words):
    with pytest.raises(UnitError, match=words):
        without_units(written)


def test_a_gate_can_fail_on_an_uncertain_outcome(cli, saved):
    # M/M/1 at 60% takes 37.5 ms, and a short run cannot tell that from the limit.
    words = ("run", saved(SHOP, "shop.yaml"), "--method", "simulation", "--precision", "20%")
    row = cli(*words, "--format", "json").json["result"]["classes"][0]
    close = f"response_time max={row['response_time'] + row['response_time_margin'] / 2}"

    assert "It is uncertain whether" in cli(*words, "--objective", close).out
    cli(*words, "--objective", close, "--fail-on-uncertain", status=3)
    cli(*words, "--objective", "response_time max=1s", "--fail-on-uncertain")
