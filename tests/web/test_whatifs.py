"""Solutions, what-ifs and curves."""
# ruff: noqa: RUF001

import csv
import io
import json
import re

import pytest
from playwright.sync_api import expect

from queuecast.jobs.whatifs import DISK_WHATIF
from queuecast.models.network.spec import ORDERS_DB
from tests.support.api import unique
from tests.support.models import balanced
from tests.web.models import one_queue


def test_a_newcomer_gets_from_the_first_page_to_a_chart_of_a_whatif(user):
    user.open("")
    user.follow("New model")
    user.page.get_by_role("link", name="Web shop").click()
    user.fill("Model name", unique("shop"))
    user.press("Create model")
    user.follow("Try a change")
    user.press("Compare with the baseline")

    # The database's 2 servers take 30 ms a request; made twice as fast, the web's 4 at 40 ms limit.
    lines = user.drawn("Throughput of shopper")
    assert lines["Baseline"][-1] == pytest.approx(2 / 0.03, rel=1e-3)
    assert lines["database 2× as fast"][-1] == pytest.approx(4 / 0.04, rel=1e-3)
    assert lines["Upper bound"][-1] == pytest.approx(2 / 0.03)
    user.sees(f"Knee at {(5 + 0.078) / 0.015:.0f} users")
    assert user.rows("Throughput of shopper")[0][:2] == ["1", f"{1 / 5.078:.4}/s"]


def test_a_solution_marks_the_bottleneck(user, api):
    user.open(f"models/{api.store_model(ORDERS_DB)}")
    user.press("Solve now")
    assert user.rows("Utilization") == [
        ["disk1", "93.3%", "Bottleneck"],
        ["cpu", "58.3%"],
        ["disk2", "9.82%"],
    ]
    user.sees("Exact")


def test_the_disk_whatif_is_built_in_the_form_and_shared_by_its_link(user, visit, service, api):
    user.open(f"models/{api.store_model(ORDERS_DB)}/whatif")
    user.choose("Change", "Move work")
    for label, option in {"From": "disk1", "To": "disk2", "For": "query"}.items():
        user.choose(label, option, within="Change 1")
    user.fill("Call it", "moved")
    user.press("Compare with the baseline")
    assert user.job(api)["request"]["scenarios"] == DISK_WHATIF["scenarios"]

    colleague = visit(service.url)
    colleague.page.goto(user.page.url)
    assert colleague.rows("Response time")[2:] == [
        ["update", "Baseline", "2.443 s"],
        ["moved", "1.933 s", "−20.9%, better"],
    ]
    colleague.sees(f"Knee at {(0.105 + 0.18) / 0.18:.3} users, other classes aside")
    colleague.unfold("Every number")
    rows = csv.DictReader(io.StringIO(colleague.download("Download as CSV")))
    assert {row["scenario"] for row in rows} == {"moved"}

    colleague.follow("Change and ask again")
    colleague.fill("Share", "50")
    colleague.press("Compare with the baseline")
    assert colleague.job(api)["request"]["scenarios"][0]["changes"][0]["fraction"] == 0.5


def test_every_change_and_every_axis_starts_out_acceptable(user, api):
    mixed = {**ORDERS_DB, "classes": [ORDERS_DB["classes"][0], *one_queue(1)["classes"]]}
    name = api.store_model(mixed)
    user.open(f"models/{name}/whatif")
    expect(user.field("Change")).to_be_visible()
    changes = user.field("Change").locator("option").all_text_contents()
    for number, change in enumerate(changes, start=1):
        user.choose("Change" if number == 1 else "And then", change, f"Change {number}")
        user.press("Add a change")
    user.press(f"Remove change {len(changes) + 1}")
    user.choose("Station", "disk1", f"Change {len(changes) - 1}")
    user.choose("Class", "new class", f"Change {len(changes)}")
    user.press("Compare with the baseline")
    [scenario] = user.job(api)["request"]["scenarios"]
    assert len({change["op"] for change in scenario["changes"]}) == len(changes) == 14
    user.sees("without disk1")

    user.open(f"models/{name}/curves")
    expect(user.field("Vary")).to_be_visible()
    for axis in user.field("Vary").locator("option").all_text_contents():
        user.choose("Vary", axis)
        user.press("Draw the curves")
        work = "page" if axis == "Arrival rate" else "query"
        assert any(user.drawn(f"Throughput of {work}")["Baseline"]), axis
        user.page.go_back()


def test_a_curve_reaches_nearly_to_the_capacity_whatever_the_load_is(user, api):
    user.open(f"models/{api.store_model(one_queue(8))}/curves")
    expect(user.field("To")).to_have_value("9.4")  # of 10 a second


def test_two_axes_draw_a_line_for_each_value_of_the_second(user, api):
    user.open(f"models/{api.store_model(one_queue())}/curves")
    for label, text in {"From": "5", "To": "15", "Points": "2"}.items():
        user.fill(label, text)
    user.press("Vary a second thing")
    user.fill("To", "2", within="Axis 2")
    user.press("Draw the curves")
    # M/M/2: R = S / (1 - U^2).
    lines = user.drawn("Response time of page")
    assert lines["Servers at cpu: 1"] == [pytest.approx(200), None]
    assert lines["Servers at cpu: 2"] == pytest.approx([100 / (1 - u**2) for u in (0.25, 0.75)])
    user.sees("left out where the model is overloaded")


def test_an_approximation_shows_its_error_estimate(user, api):
    user.open(f"models/{api.store_model(ORDERS_DB)}/solve")
    user.choose("Method", "Schweitzer")
    user.press("Solve")
    estimate = user.job(api)["result"]["error_estimate"]
    user.sees("Approximate", f"expected to be within {100 * estimate:.3g}%")


def test_a_simulation_shows_margins_and_percentiles_and_marks_what_may_be_chance(user, api):
    name = api.store_model(one_queue(5, discipline="fcfs"))
    user.open(f"models/{name}/whatif")
    user.field("Also draw curves, for the baseline and each scenario").uncheck()
    user.choose("Method", "Simulation")
    user.fill("Precision", "3%")
    user.press("Compare with the baseline")

    [[*_, before], [_, _, difference]] = user.rows("Response time p95")
    value, margin = map(float, re.fullmatch(r"(\S+) ± (\S+) ms", before).groups())
    assert abs(value - 599.1) < 2 * margin  # an exponential time: ln(20) / (10 - 5) under FCFS
    assert difference.endswith("better")
    assert user.rows("Throughput")[1][-1].endswith(("within the margin", "no change"))
    user.sees("Simulated", "lowers the response time of 'page'")


def test_overload_and_missed_objectives_are_said_in_words(user, api):
    user.open(f"models/{api.store_model(one_queue(12))}/solve")
    user.press("Add an objective")
    user.fill("At most", "2 s")
    user.press("Solve")
    user.sees("The objectives are not met", "Work arrives faster than a station can serve it")
    assert user.rows("Utilization") == [["cpu", "120%", "Overloaded"]]


def test_a_request_that_the_form_cannot_show_is_still_sent_as_json(user, api):
    user.open(f"models/{api.store_model(balanced([2]))}/whatif")
    user.press("JSON")
    user.fill("The request as JSON", json.dumps({"sweep": {"axes": [{"over": "moon"}]}}))
    user.press("Form")
    user.sees("does not fit the form")
    user.will_be_refused(422)
    user.press("Compare with the baseline")
    user.is_told("population")

    request = {"sweep": {"axes": [{"over": "population", "values": [3, 1]}]}}
    user.fill("The request as JSON", json.dumps(request))
    user.press("Compare with the baseline")
    assert user.rows("Response time of c0")[1][:2] == ["3", "4 s"]
