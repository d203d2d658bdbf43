"""A report's figures against formulas, and its words against its own figures."""

import math
from datetime import UTC, datetime, timedelta

import pytest

from tests.over_time.support import DAY, START, Registry, office_hours, windows_of
from tests.plans.support import answer, arrivals, at_least, at_most, network, refusal, users

SHOP = network(arrivals("web", 100, app=0.05, db=0.01), app=8, db=2)
"""'app' is 62.5% busy, so it reaches 80% at 1.28 times the load."""
SHARES = {"app": 0.05 / 8, "db": 0.01 / 2}
MONTHLY = {"rate": 0.05, "per": "month", "start": START.isoformat()}
PRICES = [
    {"name": "app", "max_servers": 40, "cost_per_server": 400},
    {"name": "db", "max_servers": 8, "cost_per_server": 2500},
]


def report(spec=SHOP, windows=None, **fields):
    if windows is None:
        return answer("report", {"spec": spec, **fields})
    request = {"spec": spec, "workload": "measured@1", **fields}
    return answer("report", request, catalog=Registry(windows))


def days_to(date):
    return (datetime.fromisoformat(date) - START) / timedelta(days=1)


def added(plan):
    names = {one["station"] for one in plan["purchases"]}
    return {k: sum(one["add"] for one in plan["purchases"] if one["station"] == k) for k in names}


def test_room_date_purchases_and_cost():
    result = report(growth=MONTHLY, stations=PRICES, currency="EUR", lead_time=14 * DAY)

    assert result["verdict"] == (
        "The load can grow by 28% before the utilization of 'app' passes 80%. At growth of 5% a "
        "month, that is on 10 Jun 2030. The model has not been checked against measurements."
    )
    day = 30.4375 * math.log(1.28) / math.log(1.05)
    assert days_to(result["runs_out_at"]) == pytest.approx(day, abs=0.01)
    # A year on the load is 179.6/s, which takes 12 servers at 'app' and 3 at 'db'.
    assert result["advice"][:2] == [
        "Order 1 server at 'app' by 27 May 2030.",
        "To last until 7 Jan 2031, add in all 4 servers at 'app' and 1 server at 'db', "
        "for 4,100 EUR.",
    ]
    for point in result["curve"]["points"]:
        assert point["value"] == pytest.approx(0.625 * point["load_factor"])


def test_a_closed_load_is_told_in_users():
    result = report(network(users("a", 10, k=1)), objectives=[at_most("response_time", 25.5)])
    assert "grow by 150%, from 10 to 25 users, before" in result["verdict"]  # R = N


def test_a_part_without_work_is_not_passed_off_as_roomy():
    result = report(network(arrivals("a", 5, k=0.04), spare=1))
    assert "puts no work on 'spare'" in result["verdict"]


def test_made_up_times_are_not_told_as_dates():
    window = {
        "start": "2000-01-01T00:00:00Z",
        "duration": 60,
        "classes": {"web": {"throughput": 100}},
    }
    window["stations"] = {"app": {"utilization": 0.625}}
    notes = " ".join(report(windows=[window])["trust"]["notes"])
    assert "matches 1 measurement." in notes
    assert "days old" not in notes


def test_without_growth_or_prices_it_names_no_date_and_no_cost():
    result = report(
        objectives=[at_most("response_time", 0.1)], spec=network(arrivals("a", 5, k=0.04))
    )

    assert "grow by 200% before the mean response time of 'a' passes 100 ms." in result["verdict"]
    assert (result["runs_out_at"], result["plan"]["cost"]) == (None, None)
    assert result["advice"][0] == "To carry 275% more load than today, add 1 server at 'k'."


def test_a_load_that_is_too_high_already():
    result = report(changes=[{"op": "scale_load", "factor": 1.5}], growth=MONTHLY)

    assert result["outcome"] == "missed"
    assert "93.8%, over a limit of 80%. It would have to fall by 15%." in result["verdict"]
    assert (
        days_to(result["runs_out_at"]) == days_to(result["plan"]["purchases"][0]["needed_by"]) == 0
    )


def test_growth_stops_at_the_first_miss():
    """Past its peak at 2 users the station thrashes, until it speeds up again from 7."""
    spec = network(users("web", 1, k=1.0), k={"rate_factors": [1, 2, 0.5, 0.5, 0.5, 0.5, 9, 9, 9]})
    objectives = [at_most("response_time", 1.5)]

    assert answer("headroom", {"spec": spec, "objectives": objectives})["load_factor"] == 13
    assert report(spec, objectives=objectives)["load_factor"] == 2


@pytest.mark.parametrize("source", ["trend", "forecast"])
def test_the_date_is_that_of_the_first_purchase(source):
    rates = [0.7 * rate * (1 + hour / 4800) for hour, rate in enumerate(office_hours(15))]
    windows = windows_of(web=rates, demands=SHARES)
    result = report(windows=windows, growth={source: True}, horizon=120 * DAY, every="quarter")

    # The peak at 14:00 is 93.8 (1 + day / 200) a second, and the limit is 128.
    day, first = days_to(result["runs_out_at"]), result["plan"]["purchases"][0]
    assert day == pytest.approx(200 * (128 / 93.8 - 1), abs=8)
    assert 0 <= day - days_to(first["needed_by"]) <= 1
    assert result["trust"]["level"] == "checked"
    assert "the highest load that was measured" in result["verdict"]


def test_another_hour_with_less_room_decides():
    """'app' is the busiest, by day. But 'db' is nearer to its own limit, at night."""
    spec = network(arrivals("web", 1, app=0.01), arrivals("batch", 1, db=0.01))
    windows = windows_of(web=[60] * 12 + [10] * 12, batch=[10] * 12 + [40] * 12)
    objectives = [at_most("utilization", 0.9), at_most("utilization", 0.5, station="db")]
    result = report(spec, windows, objectives=objectives, load="peak")

    assert "grow by 25% before the utilization of 'db' passes 50%" in result["verdict"]


def test_a_model_that_the_measurements_contradict_promises_nothing():
    windows = windows_of(web=office_hours(1, 100, 60), demands=SHARES | {"app": 0.009})
    result = report(windows=windows, growth=MONTHLY, stations=PRICES)

    assert (result["outcome"], result["trust"]["level"]) == ("uncertain", "contradicted")
    assert "grow" not in result["verdict"]
    assert [step[:11] for step in result["advice"]] == ["Buy nothing"]


def test_room_that_is_smaller_than_the_models_error_is_uncertain():
    """The model says 78%, and the monitor 82%: within the tolerance, but over the limit."""
    windows = windows_of(web=[124.8] * 24, demands=SHARES | {"app": 0.82 / 124.8})
    result = report(windows=windows, load="peak")

    assert (result["check"]["valid"], result["outcome"]) == (True, "uncertain")
    assert result["verdict"].startswith("It is uncertain")


def test_an_old_load_is_not_passed_off_as_todays():
    start = datetime.now(UTC) - timedelta(days=200)
    result = report(growth=MONTHLY | {"start": start.isoformat()}, lead_time=30 * DAY)

    assert result["outcome"] == "uncertain"
    assert result["verdict"].startswith("Capacity may have run out.")
    # In 230 days the load is 144.6/s, which takes 10 servers.
    assert "Order 2 servers at 'app' now." in result["advice"]


def test_objectives_that_no_load_or_every_load_meets():
    hopeless = report(objectives=[at_most("response_time", 0.01)], growth=MONTHLY)
    spec = network(users("web", 5, 1.0, k=0.1), k={"type": "delay"})
    boundless = report(spec, objectives=[at_least("throughput", 1)])

    assert "no load meets them" in hopeless["verdict"]
    assert hopeless["advice"][0].startswith("Neither less load nor more servers")
    assert boundless["verdict"].startswith("The objectives set no limit")


def test_a_service_graph():
    graph = {
        "kind": "service_graph",
        "hosts": [{"name": "box", "cores": 2}],
        "services": [{"name": "api", "host": "box", "operations": [{"name": "a", "demand": 0.01}]}],
        "classes": [{"name": "web", "arrival_rate": 100, "calls": [{"to": "api/a"}]}],
    }
    result = report(graph, growth=MONTHLY, every="once")

    assert "grow by 60% before the utilization of the cores of 'box' passes" in result["verdict"]
    assert added(result["plan"]) == {"box/cores": 1}


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        (
            {"stations": [PRICES[0], {"name": "db", "max_servers": 8}]},
            "/stations/1/cost_per_server",
        ),
        ({"horizon": DAY}, "/horizon"),
        ({"survive_server_loss": True}, "/stations"),
        ({"growth": MONTHLY, "until": "2020-01-01T00:00:00Z"}, "/until"),
        ({"growth": MONTHLY, "high": True}, "/high"),
        ({"spec": network(arrivals("web", 0, app=0.1))}, "/spec"),
    ],
)
def test_refusals(fields, pointer):
    assert refusal("report", {"spec": SHOP, **fields})[0] == pointer


@pytest.mark.parametrize(
    ("age", "fields", "days_gone"),
    [
        (40, {}, 40),
        (40, {"load": "stated"}, 40),
        (40, {"changes": [{"op": "set_load", "class": "web", "arrival_rate": 110}]}, 0),
        (1000, {}, 0),
    ],
    ids=["the busy hour", "stated alike", "another load", "an old sample"],
)
def test_a_rate_counts_from_when_the_load_was_measured(age, fields, days_gone):
    now = datetime.now(UTC).replace(microsecond=0)
    rates = office_hours(2, peak=100, mean=60)
    windows = windows_of(start=now - timedelta(days=age + 2), demands=SHARES, web=rates)
    growth = {"rate": 0.05, "per": "month"}
    result = report(windows=windows, growth=growth, horizon=200 * DAY, **fields)

    def days_from_now(date):
        return (datetime.fromisoformat(date) - now) / timedelta(days=1)

    load = result["load"]["classes"][0]["arrival_rate"]
    days = 30.4375 * math.log(128 / load) / math.log(1.05)
    assert days_from_now(result["runs_out_at"]) == pytest.approx(days - days_gone, abs=1)
    assert days_from_now(result["plan"]["until"]) == pytest.approx(200, abs=0.01)
