"""From a fortnight's file to a fleet that holds, through the command line and real workers."""

import pytest

from tests.support.api import ok, unique
from tests.support.processes import ROOT

EXAMPLES = ROOT / "examples" / "over-time"
UNDER_80 = ("--objective", "utilization max=0.8")
APP = ("--station", "app max_servers=40 cost_per_server=400")
JSON = ("--format", "json")


@pytest.fixture
def shop(cli):
    """The name of both a calibrated model and its workload."""
    name = unique("shop")
    cli("workloads", "import", name, EXAMPLES / "fortnight.csv", "--time-zone", "Europe/Paris")
    cli("models", "push", name, EXAMPLES / "shop.yaml")
    assert "The load is the busy hour's" in cli("calibrate", name, "--workload", name, "--save").out
    return name


def test_the_sized_fleet_holds_in_every_measured_hour_and_the_means_does_not(cli, shop):
    for load, status in [((), 0), (("--load", "mean"), 3)]:
        sized = cli("plan", "sizing", shop, *UNDER_80, *APP, *load, *JSON)
        fleet = f"set_servers station=app servers={sized.json['result']['stations'][0]['servers']}"
        replay = ("plan", "replay", shop, "--workload", shop, *UNDER_80, "--change", fleet)

        assert ("hold in every window" in cli(*replay, status=status).out) == (not load)
        assert ("of the measured busy hour's" in sized.err) == bool(load)


def test_forecasts_purchases_and_autoscalers_by_command_and_on_a_schedule(cli, api, shop):
    ahead = cli("forecast", shop, "--horizon", "2d", "--step", "6 hours", *JSON).json["result"]
    assert (len(ahead["points"]), ahead["time_zone"]) == (8, "Europe/Paris")
    assert cli("forecast", shop).row("web")[0] == "weekly"

    plan = cli("plan", "purchases", shop, *UNDER_80, *APP, "--forecast", "--horizon", "2mo")
    assert plan.row("today") == ["-", "app=10", "-"]
    assert "at 'app', for an extra cost of" in plan.out

    autoscaler = ("--autoscaler", f"app manifest={EXAMPLES / 'hpa.yaml'}")
    replay = ("plan", "replay", shop, "--workload", shop, "--objective", "response_time max=0.2")
    job = cli(*replay, *autoscaler, "--price", "app=2", "--last", "1d", *JSON).json
    [app, _] = job["result"]["stations"]
    assert 2 < app["fewest_servers"] < app["most_servers"] < 16
    assert job["result"]["cost"] == 2 * app["server_hours"]

    def scheduled(kind, request, metric):
        definition = {"cron": "@yearly", "job": {"kind": kind, "request": request}}
        ok(api.put(f"/v1/schedules/{shop}", json=definition))
        ok(api.post(f"/v1/schedules/{shop}/run", params={"wait": 60}))
        [row] = api.all_items(f"/v1/schedules/{shop}/history", metric=metric)
        api.delete(f"/v1/schedules/{shop}")
        return row["value"]

    assert scheduled("replay", job["request"], "cost") == job["result"]["cost"]
    request = {"workload": shop, "horizon": 172_800, "step": 21_600}
    peak = max(point["throughput"] for point in ahead["points"])
    assert scheduled("forecast", request, "peak_throughput") == peak
    request = {
        "model": shop,
        "objectives": [{"metric": "utilization", "max": 0.8}],
        "stations": [{"name": "app", "max_servers": 40, "cost_per_server": 400}],
        "growth": {"forecast": True},
        "horizon": 2 * 2_629_800,
    }
    assert f"extra cost of {scheduled('purchases', request, 'extra_cost'):.0f}," in plan.out


def test_a_what_if_prices_its_servers(cli, shop):
    change = ("--change", "set_servers station=app servers=12")
    assert "costs 800 more than" in cli("whatif", shop, *change, "--price", "app=400").out
