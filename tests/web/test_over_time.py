"""Forecasts, purchase plans and replays."""

import pytest

from tests.over_time.support import office_hours, windows_of
from tests.web.models import one_queue


@pytest.fixture
def fortnight(api):
    return api.store_workload(measurements=windows_of(page=office_hours(14, peak=25, mean=15)))


def test_a_forecast_is_drawn_after_the_measurements(user, fortnight):
    user.open(f"workloads/{fortnight}/forecast")
    user.fill("How far ahead", "1 d")
    user.press("Forecast")
    user.sees("expected to peak at 25/s", "Measured")

    drawn = user.drawn("Throughput of page")
    assert drawn["Forecast"] == pytest.approx(office_hours(1, peak=25, mean=15))


def test_a_purchase_plan_starts_from_the_busy_hour(user, api, fortnight):
    user.open(f"models/{api.store_model(one_queue(4))}/purchases")
    user.choose("Metric", "Utilization")
    user.choose("Workload", fortnight)
    user.choose("The load grows", "By the workload's forecast")
    user.press("Plan the purchases")

    assert user.rows("Purchases") == [["21 January 2030", "21 January 2030", "cpu", "3", "4", "3"]]
    assert user.rows("The load used") == [["page", "25/s arriving", "25/s arriving"]]


def test_a_what_if_prices_its_servers(user, api):
    user.open(f"models/{api.store_model(one_queue(servers=4))}/whatif")
    user.unfold("Put prices on the servers")
    user.fill("A server at cpu", "50")
    user.press("Compare with the baseline")

    assert user.rows("Cost of the servers")[0] == ["Baseline", "200", "0"]


def test_a_replay_compares_an_autoscaler_with_a_timetable(user, api, fortnight):
    user.open(f"models/{api.store_model(one_queue())}/replay")
    user.choose("Workload", fortnight)
    user.fill("At most", "1 s")
    user.press("Add an autoscaler")
    user.fill("Target", "50%")
    user.press("Compare with another policy")
    user.card("Policy 2").get_by_label("Resized by").select_option(label="A timetable")
    user.press("Replay")

    assert max(user.drawn("Servers")["cpu"]) == 5
    assert [(row[0], row[-1]) for row in user.rows("Policies")] == [
        ("As given", "Met"),
        ("Policy 2", "Not met"),
    ]
