"""Objectives on runs and what-ifs."""

import math

import pytest

from tests.plans.support import (
    answer,
    arrivals,
    at_least,
    at_most,
    codes,
    network,
    refusal,
    repairable,
    users,
)

SHOP = network(
    arrivals("web", 3, cpu=0.1, net=0.5),
    arrivals("batch", 1, disk=0.5),
    users("idle", 0, cpu=1),
    net={"type": "delay"},
)


def judge(spec, *objectives, **fields):
    return answer("run", {"spec": spec, "objectives": list(objectives), **fields})


def places(result):
    return [(one["class"], one["station"], one["met"]) for one in result["objectives"]]


@pytest.mark.parametrize(
    ("objective", "expected"),
    [
        (at_most("response_time", 0.9), [("web", None, True), ("batch", None, False)]),
        (at_most("utilization", 0.4), [(None, "cpu", True), (None, "disk", False)]),
        (at_least("throughput", 2, class_="web"), [("web", None, True)]),
        (at_least("throughput", 2, station="disk"), [(None, "disk", False)]),
        (at_most("utilization", 0.2, class_="web"), [("web", "cpu", False), ("web", "disk", True)]),
        (at_most("queue_length", 0.9, class_="batch", station="disk"), [("batch", "disk", False)]),
        (
            at_most("residence_time", 0.9, station="disk"),
            [("web", "disk", True), ("batch", "disk", False)],
        ),
    ],
)
def test_an_objective_holds_for_each_class_or_station_that_has_the_metric(objective, expected):
    result = judge(SHOP, objective)

    assert places(result) == expected
    assert result["objectives_met"] is all(met for _, _, met in expected)


def test_a_value_at_its_limit_meets_it_despite_rounding():
    assert judge(SHOP, at_most("utilization", 0.3, station="cpu"))["objectives_met"]
    assert not judge(SHOP, at_most("utilization", 0.2999999999, station="cpu"))["objectives_met"]


def test_an_overloaded_model_fails_whatever_the_objective():
    result = judge(network(arrivals("w", 2, a=1, b=0.1)), at_most("utilization", 0.5, station="b"))

    assert result["objectives_met"] is False
    assert [(one["metric"], one["met"]) for one in result["objectives"]] == [
        ("utilization", True),
        ("stable", False),
    ]


def test_a_result_without_objectives_has_no_verdict():
    assert "objectives_met" not in answer("run", {"spec": SHOP})


def test_joint_probabilities_and_variances_can_be_limited():
    result = judge(
        SHOP,
        at_most("probability", 0.2, element="disk >= 2"),
        at_most("queue_length_variance", 2.5, station="disk"),
        joint=[{"disk": 2}],
        distributions=True,
    )
    values = [(one["value"], one["met"]) for one in result["objectives"]]
    assert values == [(pytest.approx(0.25), False), (pytest.approx(2), True)]


@pytest.mark.parametrize(
    ("objective", "field", "words"),
    [
        (at_most("response_tme", 1), "metric", "Did you mean 'response_time'"),
        (at_most("response_time", 1, class_="wbe"), "class", "Did you mean 'web'"),
        (at_most("utilization", 1, station="cpus"), "station", "Did you mean 'cpu'"),
        (at_most("utilization", 1, station="net"), "metric", "is a delay"),
        (at_least("service_level", 0.8), "time", "longest wait"),
        (at_most("response_time", 1, station="cpu"), "station", "residence_time"),
        (at_most("response_time", 1, class_="idle"), "metric", "without load"),
        (at_most("drop_probability", 1), "metric", "without a capacity"),
        (at_most("queue_length_variance", 1), "metric", "distributions"),
        (at_most("probability", 1), "metric", "joint"),
        (at_most("throughput", 1, time=3), "time", "long-run"),
        (at_most("throughput", 1, element="cpu"), "element", "Leave out element"),
        (at_least("availability", 0.9), "metric", "no metric 'availability'"),
    ],
)
def test_an_objective_that_could_never_apply_is_refused(objective, field, words):
    at, detail = refusal(
        "run", {"spec": SHOP, "objectives": [at_most("utilization", 1), objective]}
    )
    assert at == f"/objectives/1/{field}"
    assert words in detail


def test_objectives_on_another_kind_of_model():
    objectives = at_least("availability", 0.89), at_least("reliability", 0.8)
    result = judge(repairable(), *objectives, times=[9, 90])

    assert [(one["time"], one["value"], one["met"]) for one in result["objectives"]] == [
        (None, pytest.approx(0.9), True),
        (9, pytest.approx(math.exp(-0.1)), True),
        (90, pytest.approx(math.exp(-1)), False),
    ]


@pytest.mark.parametrize(
    ("objective", "words"),
    [
        (at_least("availabilty", 0.9), "Did you mean 'availability'"),
        (at_least("reliability", 0.9), "Add times"),
        (at_least("availability", 0.9, time=5), "at time 5"),
        (at_least("availability", 0.9, station="disk"), "has no station"),
        (at_most("criticality", 0.9, element="disc"), "Did you mean 'disk'"),
    ],
)
def test_refusals_for_another_kind_of_model(objective, words):
    assert words in refusal("run", {"spec": repairable(), "objectives": [objective]})[1]


def test_a_whatif_meets_objectives_only_if_every_solution_does():
    def whatif(factor):
        scenario = {"name": "more", "changes": [{"op": "scale_load", "factor": factor}]}
        body = {"spec": SHOP, "objectives": [at_most("utilization", 0.7)], "scenarios": [scenario]}
        return answer("whatif", body)

    assert whatif(1.2)["objectives_met"] is True
    result = whatif(1.6)
    assert (result["objectives_met"], result["baseline"]["objectives_met"]) == (False, True)
    assert result["scenarios"][0]["result"]["objectives_met"] is False


def test_a_scenario_without_what_an_objective_names_says_so():
    body = {
        "spec": SHOP,
        "objectives": [at_most("response_time", 2, class_="batch")],
        "scenarios": [{"name": "none", "changes": [{"op": "remove_class", "class": "batch"}]}],
    }
    without = answer("whatif", body)["scenarios"][0]["result"]

    assert (without["objectives"], codes(without)) == ([], ["objective_not_applicable"])
    nowhere = body | {"objectives": [at_most("response_time", 2, class_="other")]}
    assert refusal("whatif", nowhere)[0] == "/objectives/0/class"
