"""The examples, through the real service."""

import pytest
from prometheus_client.parser import text_string_to_metric_families
from ruamel.yaml import YAML

from tests.services.support import call, graph, service, users
from tests.support.api import by_name, ok, problem, unique
from tests.support.processes import ROOT


def example(name):
    return YAML(typ="safe").load(ROOT / "examples" / "services" / f"{name}.yaml")


def test_more_connections_help_the_shop_and_more_cores_do_not(api):
    shop = example("shop")
    changes = (
        [],
        [{"op": "set_cores", "host": "db", "cores": 8}],
        [{"op": "set_threads", "service": "conn", "threads": 8}],
    )
    results = [api.solve(shop, method="layered", changes=one) for one in changes]
    now, cores, connections = (
        by_name(one["classes"])["browse"]["response_time"] for one in results
    )

    assert (results[0]["bottleneck"], results[0]["bottleneck_kind"]) == ("conn", "pool")
    assert "the bottleneck is 'conn'" in results[0]["verdict"]
    assert cores > 0.8 * now
    assert connections < 0.6 * now


def test_a_queue_limit_cures_the_retry_storm(api):
    limit = [{"op": "set_queue_limit", "service": "stock", "queue_limit": 20}]
    run = {"simulation": {"precision": 0.05}}
    before, after = (api.solve(example("retries"), changes=one, **run) for one in ([], limit))

    assert "collapsed" in before["verdict"]
    assert after["warnings"] == []
    assert after["classes"][0]["goodput"] == pytest.approx(100, rel=0.05)


def test_a_deadlock_is_refused_at_submission(api):
    spec = graph(service("a", call("a", count=0.1), threads=9, delay=1), classes=[users(9, 1, "a")])
    refused = problem(api.post("/v1/runs", json={"spec": spec}))

    assert "a/do -> a/do can deadlock" in refused["detail"]


def test_service_levels_are_refused_rather_than_left_out(api):
    refused = problem(api.post("/v1/runs", json={"spec": example("shop"), "waits_within": [1]}))

    assert refused["code"] == "unsuited_option"


def test_a_schedule_has_gauges_for_hosts_and_pools(api):
    """Ten calls a second hold a thread and a core for 100 ms each: one of each is busy."""
    operations = [{"name": "a", "demand": 0.1}]
    spec = {
        "kind": "service_graph",
        "hosts": [{"name": "api", "cores": 8}],
        "services": [{"name": "api", "host": "api", "threads": 4, "operations": operations}],
        "classes": [{"name": "web", "arrival_rate": 10, "calls": [{"to": "api/a"}]}],
    }
    name, job = unique(), {"kind": "run", "request": {"model": api.store_model(spec)}}
    ok(api.put(f"/v1/schedules/{name}", json={"cron": "@yearly", "job": job}))
    ok(api.post(f"/v1/schedules/{name}/run?wait=60"), 201)

    used = {
        sample.labels["station"]: sample.value
        for family in text_string_to_metric_families(api.get("/metrics").text)
        if family.name == "queuecast_schedule_utilization_ratio"
        for sample in family.samples
        if sample.labels["schedule"] == name
    }
    assert used == pytest.approx({"api/cores": 1 / 8, "api/threads": 1 / 4}, rel=1e-3)
