"""Each guide's path, pressed as the guide words it. Every view on the way is checked by axe."""

import pytest
from playwright.sync_api import expect

from tests.support.api import unique
from tests.support.processes import ROOT
from tests.web.models import one_queue

EXAMPLES = ROOT / "examples"


def upload(user, file):
    user.open("upload")
    user.attach("Files", EXAMPLES / file)
    user.fill("Workload name", name := unique())
    user.sees("Holds")
    user.finds_no_barriers()
    return name


def fit(user, **servers):
    user.press("Import")
    user.follow("Fit a model")
    for station, count in servers.items():
        user.fill(f"Servers at {station}", str(count))
    user.finds_no_barriers()
    user.press("Calibrate")
    demands = {station: demand for _, station, demand, _ in user.rows("Demands")}
    user.finds_no_barriers()
    return demands


def report(user, api):
    user.finds_no_barriers()
    user.press("Make the report")
    result = user.job(api)["result"]
    expect(user.page.frame_locator("iframe").get_by_role("heading", level=1)).to_be_visible()
    user.finds_no_barriers()
    assert "<script" not in user.download("Save as HTML")
    return result


def test_from_a_load_test(user, api):
    """The file's 4 cores are 70.8% busy at 71 requests a second."""
    name = upload(user, "measurements/load-test.csv")
    assert float(fit(user, cpu=4)["cpu"].removesuffix(" ms")) == pytest.approx(40, rel=0.01)
    user.open(f"models/{name}/report")
    user.choose("Metric", "Response time")
    user.fill("At most", "250 ms")
    assert "can grow by" in report(user, api)["verdict"]


def test_from_production_metrics(user, api):
    name = upload(user, "over-time/fortnight.csv")
    assert set(fit(user, app=10, db=2)) == {"app", "db"}
    user.open(f"models/{name}/report")
    user.choose("The load grows", "By a growth rate")
    user.choose("Since", "Today")
    result = report(user, api)
    assert result["plan"]["purchases"]

    user.open("models")
    row = user.page.get_by_role("row").filter(has_text=name)
    expect(row).to_contain_text("Met")
    expect(row).to_contain_text("grow by")
    user.finds_no_barriers()
    user.open("results")
    user.sees(name)
    user.finds_no_barriers()


def test_from_traces(user, api):
    user.open("new-model")
    user.page.get_by_role("link", name="From traces").click()
    user.attach("Files", *sorted(EXAMPLES.glob("traces/*.gz")))
    user.fill("Model name", name := unique())
    user.press("Read the traces")
    user.fill("Threads of payments", "3")
    user.finds_no_barriers()
    user.press("Store the model")
    user.sees(f"Stored as {name}@1")
    user.open(f"models/{name}/report")
    user.choose("Workload", f"{name}-traced")
    assert "the threads of 'payments'" in report(user, api)["verdict"]


def test_columns_with_unknown_headings_are_mapped(user):
    upload(user, "measurements/orders.csv")
    user.will_be_refused(422)
    user.fill("Time zone", "Europe/Berlin")
    for column, holds, unit, whose in (
        ("Orders", "Throughput: requests done", "Per minute", "order"),
        ("Avg", "Response time", "Milliseconds", "order"),
        ("Load", "Utilization: how busy", "Percent busy", "cpu"),
    ):
        user.choose(f"{column} holds", holds)
        user.choose(f"Unit of {column}", unit)
        user.fill(f"Class or station of {column}", whose)
    user.press("Preview, and store nothing")
    user.is_told("Set “Dates” to day first or month first")
    user.choose("Dates", "Day first")
    user.press("Preview, and store nothing")
    assert user.rows("Stations") == [["cpu", "46.3%"]]


def test_a_thousand_scenarios_are_ranked_and_filtered(user, api):
    scenarios = [
        {
            "name": f"rate {n}",
            "changes": [{"op": "set_load", "class": "page", "arrival_rate": rate}],
        }
        for n in range(1000, 0, -1)
        for rate in [n / 80]
    ]
    job = api.job("/v1/whatifs", {"spec": one_queue(), "scenarios": scenarios})
    user.open(f"whatifs/{job['id']}")
    assert [row[1] for row in user.rows("Ranking")[:2]] == ["1", "2"]
    assert user.rows("Ranking")[0][0].startswith("rate 1page")
    user.fill("At most", "200 ms")  # 1 / (10 - rate)
    user.sees("400 of 1,000 scenarios")
    user.fill("At most", "")
    user.choose("Outcome", "Overloaded (201)")
    user.sees("201 of 1,000 scenarios")
    user.finds_no_barriers()


def test_the_manual_is_one_press_away(user):
    user.open("models")
    user.follow("Manual")
    user.follow("From a load test")
    expect(user.page.get_by_role("heading", level=1)).to_have_text("From a load test")
    user.finds_no_barriers()
