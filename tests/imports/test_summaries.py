"""Load tests without times, and the logs of JMeter's XML and of Gatling."""

import json

import pytest

from tests.imports.test_load_tests import every_second
from tests.support.imports import NINE, Imported, recorded, refusal, table


def curve(imported, name="all"):
    users = [window.population for window in imported.windows]
    return list(
        zip(users, imported.of(name, "throughput"), imported.of(name, "response_time"), strict=True)
    )


@pytest.mark.parametrize("users", ["users", "Concurrency", "threads", "num_clients", "VUs"])
def test_a_table_of_users_against_throughput(users):
    header = f"{users},throughput (1/s),response time (ms),p95 (ms),cpu utilization (%),duration"
    imported = Imported(table(header, [(10, 9, 100, 300, 20, 30), (40, 32, 250, 700, 71, 90)]))
    assert curve(imported) == [(10, 9, 0.1), (40, 32, 0.25)]
    assert (imported.of("cpu"), imported.of("all", "response_time_p95")) == (
        [0.2, 0.71],
        [0.3, 0.7],
    )
    assert [window.duration for window in imported.windows] == [30, 90]
    assert (imported.format, imported.warnings) == ("steps", ["no_times"])


def test_steps_with_a_row_for_each_class_and_errors():
    rows = [(5, "a", 4, 0), (5, "b", 1, 0), (9, "a", 8, 25), (9, "b", 2, 0)]
    imported = Imported(table("users,class,rps,error %", [(*row,) for row in rows]))
    assert curve(imported, "a") == [(5, 4, None), (9, 6, None)]


def locust(count, failures=0):
    header = "Type,Name,Request Count,Failure Count,Average Response Time,Requests/s,50%,95%"
    rows = [
        ("GET", "/a", count, failures, 200, count / 60, 150, 900),
        ("GET", "/b", 0, 0, 0, 0, "N/A", "N/A"),
    ]
    return table(header, [*rows, ("", "Aggregated", *rows[0][2:])])


def test_several_of_locusts_summaries_make_one_curve():
    files = {"run_10users_stats.csv": locust(600), "b_stats.csv": locust(1200, 60)}
    imported = Imported(files, files=[{}, {"population": 25}])
    assert curve(imported, "/a") == [(10, 10, 0.2), (25, 19, 0.2)]
    assert imported.of("/a", "response_time_p95") == [0.9, 0.9]
    assert imported.warnings == ["users_guessed", "failures_in_response_time", "no_times"]


def test_a_summary_joins_a_monitor_once_its_start_is_known():
    files = {"stats.csv": locust(600), "cpu.csv": table("time,cpu %", [(NINE, 1), (NINE + 60, 40)])}
    assert "time_shift" in refusal(files).detail
    imported = Imported(files, files=[{"time_shift": NINE}])
    assert (imported.starts, imported.of("cpu"), imported.of("/a", "throughput")) == (
        [0],
        [0.4],
        [10],
    )


def test_appended_summaries_get_times_of_their_own():
    starts = [Imported(locust(count), append=True).starts for count in (600, 600, 700)]
    assert starts[0] == starts[1] != starts[2]


@pytest.mark.parametrize(
    ("header", "errors"),
    [
        ("Label,# Samples,Average,90% Line,Error %,Throughput", "10.000%"),
        (
            "sampler_label,aggregate_report_count,average,aggregate_report_90%_line,aggregate_report_error%,aggregate_report_rate",
            0.1,
        ),
    ],
)
def test_jmeters_reports_are_over_the_whole_tests_time(header, errors):
    rows = [("home", 600, 200, 400, errors, 10), ("login", 6, 90, 95, 0, 3)]
    imported = Imported(
        table(header, [*rows, ("TOTAL", 606, 199, 400, errors, 10.1)]), {"population": 5}
    )
    assert (imported.format, imported.classes) == ("jmeter_summary", ["home", "login"])
    assert (curve(imported, "home"), curve(imported, "login")) == ([(5, 9, 0.2)], [(5, 0.1, 0.09)])


def test_a_reports_row_that_looks_like_a_transaction_is_warned_of():
    rows = [("cart", 60, 200, 1), ("pay", 60, 300, 1), ("buy", 60, 501, 1), ("TOTAL", 180, 333, 3)]
    assert "possible_total" in Imported(table("Label,# Samples,Average,Throughput", rows)).warnings


K6 = {
    "http_reqs": {"count": 660, "rate": 11},
    "http_req_failed": {"passes": 60, "fails": 600},
    "http_req_duration": {"avg": 183},
    "http_req_duration{expected_response:true}": {"avg": 200, "p(95)": 61_500},
    "vus": {"value": 1, "min": 1, "max": 8},
    "iterations": {"count": 300, "rate": 5},
    "iteration_duration": {"avg": 1000},
}
K6_TEXT = """
   ✓ http_req_duration..............: avg=183ms min=1µs
       { expected_response:true }...: avg=200ms min=0s p(95)=1m1.5s
     http_req_failed................: 9.09%  ✓ 60       ✗ 600
     http_reqs......................: 660    11/s
     iteration_duration.............: avg=1s
     iterations.....................: 300    5/s
     vus............................: 1      min=1      max=8
"""


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"metrics": K6}),
        json.dumps({"metrics": {k: {"values": v} for k, v in K6.items()}}),
        K6_TEXT,
    ],
    ids=["export", "handleSummary", "printed"],
)
def test_k6s_summary_has_its_mean_users_by_littles_law(text):
    imported = Imported(text)
    assert (curve(imported), imported.of("all", "response_time_p95")) == ([(5, 10, 0.2)], [61.5])
    assert "users_varied" in imported.warnings


def test_k6s_json_output():
    tags = {"name": "home", "method": "GET", "status": "200", "expected_response": "true"}
    lines = [{"type": "Metric", "data": {"name": "vus"}, "metric": "vus"}] + [
        {
            "metric": metric,
            "type": "Point",
            "data": {"time": f"2026-01-05T09:00:0{n}Z", "value": 200, "tags": tags},
        }
        for n in range(4)
        for metric in ("http_req_duration", "http_req_waiting")
    ]
    assert curve(Imported("\n".join(map(json.dumps, lines)), window=4), "home") == [(None, 1, 0.2)]


def test_real_runs_of_wrk_make_one_curve_from_two_files_or_one():
    files = {name: recorded(name) for name in ("wrk_1.txt", "wrk_4.txt")}
    for imported in (Imported(files), Imported("".join(files.values()))):
        assert curve(imported, "/")[0] == pytest.approx((1, 77407.87, 13.31e-6))
        assert [window.population for window in imported.windows] == [1, 4]
        assert imported.of("/", "response_time_p99")[0] == 30e-6


def test_jmeters_xml_gives_what_its_csv_does_even_if_cut_off():
    def element(tag, second, start, elapsed, label, inside=""):
        own = f'ts="{(NINE + second) * 1000 + start}" t="{elapsed}" lb="{label}"'
        return f'<{tag} {own} s="true" tn="Group 1-1" ng="1" na="1">{inside}</{tag}>\n'

    text = '<?xml version="1.0"?>\n<testResults version="1.2">\n'
    for n in range(21):
        cart = element("httpSample", n, 0, 100, "cart", element("httpSample", n, 0, 50, "a.css"))
        text += element(
            "sample", n, 0, 300, "buy", cart + element("httpSample", n, 100, 200, "pay")
        )
    csv = every_second(
        {"elapsed": 100, "label": "cart"}, {"start": 100, "elapsed": 200, "label": "pay"}
    )
    for ending in ("</testResults>", '<httpSample t="2'):
        assert Imported(text + ending).windows == Imported(csv).windows
    assert Imported(text, {"only": ["buy"]}).classes == ["buy"]
    assert "DOCTYPE" in refusal('<!DOCTYPE x [<!ENTITY a "b">]><testResults/>').detail


@pytest.mark.parametrize(
    ("user", "request_line"),
    [
        ("USER\tShop\tSTART\t{0}", "REQUEST\tbuy\thome\t{0}\t{1}\t{2}\t "),
        ("USER\tShop\t1\tSTART\t{0}\t{0}", "REQUEST\t1\t\thome\t{0}\t{1}\t{2}\t "),
        ("Shop\t1\tUSER\tSTART\t{0}\t0", "Shop\t1\tREQUEST\t\thome\t{0}\t{0}\t{0}\t{1}\t{2}\t "),
    ],
    ids=["3.4", "3.0", "2.1"],
)
def test_gatling(user, request_line):
    start = NINE * 1000
    lines = [user.format(start)] * 2 + [f"GROUP\tbuy\t{start}\t{start + 900}\t400\tOK"]
    for n in range(22):
        lines.append(
            request_line.format(start + 500 * n, start + 500 * n + 200, "KO" if n % 2 else "OK")
        )
    imported = Imported("\n".join(lines), window=10)
    assert (imported.format, curve(imported, "home")) == ("gatling", [(2, 1, 0.2)])


@pytest.mark.parametrize(
    "row",
    ["{},200,home,200,OK,Shop 1-1,text,true,100,4,4,150", "{}|200|home|200|Shop 1-1|true|9|4|4|31"],
)
def test_jmeters_columns_are_found_without_a_header(row):
    text = "".join(row.format(NINE * 1000 + 500 * n) + "\n" for n in range(21))
    [load] = Imported(text).report.suggested_load.classes
    assert (load.population, load.think_time) == (4, 1.8)


@pytest.mark.parametrize(
    "text",
    [
        "VUs,req/s,avg,p95\n10,9,100ms,1s\n20,18,200ms,2s\n",
        "clients,Requests per second,Time per request (ms)\n10,9,100\n20,18,200\n",
        "date,threads,tps,lat_ms\n2026-01-05,10,9,100\n2026-01-05,20,18,200\n",
        "users,total_requests,duration_s,avg_latency_ms\n10,270,30,100\n20,540,30,200\n",
    ],
)
def test_steps_are_read_under_the_headers_that_people_write(text):
    imported = Imported(text)
    assert (imported.of("all", "throughput"), imported.warnings) == ([9, 18], ["no_times"])
    assert imported.of("all", "response_time") == [0.1, 0.2]


@pytest.mark.parametrize(("mean", "classes"), [(200, ["a", "b"]), (250, ["Yhteensä", "a", "b"])])
def test_a_summarys_total_shows_by_its_figures_in_any_language(mean, classes):
    text = f"Label,# Samples,Average,Throughput\na,60,100,1\nb,30,400,0.5\nYhteensä,90,{mean},1.5\n"
    assert Imported(text).classes == classes


@pytest.mark.parametrize("labels", [["all"], ["TOTAL"], ["all", "TOTAL"]])
def test_summaries_one_below_the_other_are_steps_and_do_not_add_up(labels):
    tests = [(540, 100, 9, 10), (1080, 200, 18, 20)]
    rows = [(label, *figures) for figures in tests for label in labels]
    imported = Imported(table("Label,# Samples,Average,Throughput,Users", rows))
    assert imported.of("all", "throughput") == [9, 18]
    assert imported.of("all", "population") == [10, 20]


@pytest.mark.parametrize(
    "header", ["", "Label,# 样本,平均值,中位数,a,b,c,最小值,最大值,异常 %,吞吐量,KB\n"]
)
def test_an_aggregate_report_is_known_by_its_cells_in_any_language(header):
    figures = "600,100,90,200,210,250,1,300,0.000%,10.0,1.5\n"
    imported = Imported(f"{header}a,{figures}总体,{figures}")
    assert (imported.of("a", "throughput"), imported.of("a", "response_time_p95")) == ([10], [0.21])


def compared(column, values, factors=(1, 2)):
    rows = [
        (value, users, factor * min(users, 40))
        for value, factor in zip(values, factors, strict=True)
        for users in (10, 20, 80)
    ]
    return table(f"{column},users,throughput (req/s)", rows)


@pytest.mark.parametrize(
    ("column", "values"),
    [("version", ("v1", "v2")), ("replicas", (1, 2)), ("server", ("nginx", "apache"))],
)
def test_steps_of_two_systems_are_no_single_curve(column, values):
    text = compared(column, values)
    error = refusal(text)
    assert f"'{column}'" in error.detail
    assert Imported(text, **error.proposed_options).of("all", "throughput") == [10, 20, 40]
    second = Imported(text, {"where": {column: str(values[1])}})
    assert second.of("all", "throughput") == [20, 40, 80]
    assert second.dropped["not_selected"] == 3


@pytest.mark.parametrize(
    ("text", "each"),
    [
        (compared("run", (1, 2)), None),
        (compared("day", ("mon", "tue"), (1, 1.1)), None),
        (compared("version", ("v1", "v2")), {"where": {"version": "*"}}),
    ],
)
def test_repeats_of_a_test_make_one_curve(text, each):
    assert len(Imported(text, each).windows) == 6


def test_a_choice_of_rows_is_never_ignored():
    assert "'v1', 'v2'" in refusal(compared("v", ("v1", "v2")), {"where": {"v": "v3"}}).detail
    assert refusal(compared("v", ("v1", "v2")), {"where": {"w": "v1"}}).code == "unknown_column"
    assert "rows of a table" in refusal(recorded("wrk_1.txt"), {"where": {"v": "v1"}}).detail


def test_a_header_may_begin_with_a_percentile():
    imported = Imported(table("95%,users,throughput (req/s)", [(120, 10, 9), (180, 20, 17)]))
    assert imported.of("all", "throughput") == [9, 17]


def test_rows_are_chosen_by_several_columns():
    rows = [(v, d, n, f * n) for v, f in (("v1", 1), ("v2", 2)) for d in "ab" for n in (10, 20)]
    text = table("version,day,users,throughput (req/s)", rows)
    imported = Imported(text, {"where": {"version": "v2", "day": "b"}})
    assert (imported.of("all", "throughput"), imported.dropped["not_selected"]) == ([20, 40], 6)
    assert "leaves no row" in refusal(text, {"where": {"version": "v3", "day": "b"}}).detail
