"""Workloads and their windows of measurements, on both databases."""

from tests.support.api import ok, problem, unique

LOAD = {"classes": [{"name": "query", "population": 30, "think_time": 5}]}


def window(minute, utilization=0.5):
    return {
        "start": f"2026-01-05T09:{minute:02}:00Z",
        "duration": 60,
        "classes": {"query": {"throughput": 4.09, "response_time": 0.73}},
        "stations": {"cpu": {"utilization": utilization}},
    }


def push(api, name, **body):
    return api.post(f"/v1/workloads/{name}/versions", json=body)


def windows_of(api, name, version):
    return api.all_items(f"/v1/workloads/{name}/versions/{version}/measurements", limit=2)


def test_windows_come_back_paged_in_order_of_time(each_api):
    name = unique()
    stored = ok(push(each_api, name, spec=LOAD, measurements=[window(m) for m in (3, 0, 4, 1, 2)]))

    assert (stored["spec"], stored["measurement_count"]) == (LOAD, 5)
    assert windows_of(each_api, name, 1) == [window(minute) for minute in range(5)]
    assert ok(each_api.post(f"/v1/workloads/{name}/versions", json=stored), 200) == stored


def test_a_start_in_another_zone_comes_back_in_utc(each_api):
    name = each_api.store_workload(LOAD, [window(0) | {"start": "2026-01-05T10:00:00+01:00"}])
    assert windows_of(each_api, name, 1) == [window(0)]


def test_a_version_is_equal_only_if_its_windows_are_too(each_api):
    name = each_api.store_workload(LOAD, [window(0)])

    assert ok(push(each_api, name, spec=LOAD, measurements=[window(0)]), 200)["version"] == 1
    assert ok(push(each_api, name, spec=LOAD, measurements=[window(0, 0.6)]), 201)["version"] == 2
    assert ok(push(each_api, name, spec=LOAD), 201)["measurement_count"] == 0
    assert windows_of(each_api, name, 1) == [window(0)]
    diff = ok(each_api.get(f"/v1/workloads/{name}/diff", params={"from": 1, "to": 2}))
    assert [row["path"] for row in diff["changes"]] == ["/measurements"]


def test_appending_leaves_earlier_versions_as_they_were(each_api):
    name = each_api.store_workload(LOAD, [window(1), window(2)])
    appended = ok(push(each_api, name, measurements=[window(0), window(2), window(3)], append=True))

    assert (appended["version"], appended["spec"], appended["measurement_count"]) == (2, LOAD, 4)
    assert windows_of(each_api, name, 2) == [window(minute) for minute in range(4)]
    assert windows_of(each_api, name, 1) == [window(1), window(2)]
    assert ok(push(each_api, name, measurements=[window(3)], append=True), 200)["version"] == 2


def test_appending_cannot_count_the_same_time_twice(each_api):
    name = each_api.store_workload(LOAD, [window(1)])
    straddling = window(0) | {"start": "2026-01-05T09:00:30Z"}

    for clash in (straddling, window(1, utilization=0.9)):
        refusal = problem(push(each_api, name, measurements=[clash], append=True), 409)
        assert refusal["code"] == "overlapping_windows"


def test_a_percentage_does_not_pass_as_a_utilization(api):
    refusal = problem(push(api, unique(), measurements=[window(0, utilization=58)]))
    assert refusal["errors"][0]["pointer"] == "/measurements/0/stations/cpu/utilization"
    assert "percentage" in refusal["detail"]


def test_a_start_needs_its_time_zone(api):
    for start in ("2026-01-05T09:00:00", 1767603600, "1767603600"):
        refusal = problem(push(api, unique(), measurements=[window(0) | {"start": start}]))
        assert refusal["errors"][0]["pointer"] == "/measurements/0/start"
