"""Headroom, sizing, sensitivity and performability."""
# ruff: noqa: RUF001

from tests.web.models import one_queue


def test_headroom_gives_the_largest_load_and_the_date(user, api):
    user.open(f"models/{api.store_model(one_queue(4))}/headroom")
    user.fill("At most", "500 ms")
    user.choose("Date when it runs out", "By a growth rate")
    user.press("Find the headroom")
    assert user.rows("The load at the limit") == [["page", "8/s arriving"]]
    user.sees("Can grow by100%to 2× today's load", "Headroom50%", "At 5% a month", "Runs out")

    user.follow("Change and ask again")
    user.fill("At most", "50 ms")
    user.press("Find the headroom")
    user.sees("No load meets the objectives")


def test_an_objective_on_a_percentile_chooses_simulation(user, api):
    user.open(f"models/{api.store_model(one_queue(2))}/solve")
    user.press("Add an objective")
    user.choose("Metric", "Response time p99")
    user.fill("At most", "5")
    user.press("Solve")
    [[objective, limit, value, verdict]] = user.rows("The objectives are met")
    assert (objective, limit, verdict) == ("Response time p99, page", "at most 5 s", "Met")
    assert "±" in value


def test_sizing_gives_the_cheapest_counts(user, api):
    user.open(f"models/{api.store_model(one_queue(25))}/sizing")
    user.choose("Metric", "Utilization")
    user.fill("Cost per server at cpu", "150")
    user.press("Find the cheapest servers")
    assert user.rows("Servers") == [["cpu", "1", "4", "62.5%", "600"]]

    user.follow("Change and ask again")
    user.fill("Most at cpu", "3")
    user.press("Find the cheapest servers")
    user.sees("No server counts meet the objectives")


def test_sensitivity_shows_what_a_speedup_gains(user, api):
    user.open(f"models/{api.store_model(one_queue(5))}/sensitivity")
    user.press("Rank the stations")
    assert user.rows("Gain for page") == [["cpu", "66.7%", "66.67 ms at 5/s"]]


def test_performability_shows_the_share_of_the_time_and_the_costly_failures(user, api):
    user.open(f"models/{api.store_model(one_queue())}/failures")
    user.sees("No station of this model ever fails")

    user.open(f"models/{api.store_model(one_queue(mttf=9_900, mttr=100))}/failures")
    user.fill("At most", "1")
    user.fill("Target share of the time", "99.9")
    user.press("Find the share of the time")
    user.sees("of the time, short of the target", "Objectives met99%")
    assert user.rows("The failures that cost most")[0][:2] == ["1 of 1 at cpu", "3.653 d"]


def test_performability_takes_zones_and_times(user, api):
    user.open(f"models/{api.store_model(one_queue(15, servers=3))}/failures")
    user.fill("At most", "1")
    user.fill("Also at these times", "0")
    for zone in ("zone", "zone 2"):
        user.press("Add a zone")
        user.fill(f"Time to failure of {zone}", "99 h")
        user.fill(f"Time to repair of {zone}", "1 h")
    user.press("Find the share of the time")
    user.sees("Objectives met99%")
    assert [row[:2] for row in user.rows("With one zone lost")] == [
        ["zone", "2 of 3 at cpu"],
        ["zone 2", "1 of 3 at cpu"],
    ]
    assert user.rows("After a start with everything up")[0][1] == "100%"
