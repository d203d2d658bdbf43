"""Plain tables: what their columns mean."""

import pytest

from tests.support.imports import NINE, Imported, refusal, table

MINUTES = [NINE + 60, NINE + 120, NINE + 180]


def series(name, *values):
    return table(f"time,{name}", zip(MINUTES, values, strict=False))


@pytest.mark.parametrize(
    ("header", "value", "subject", "metric", "expected"),
    [
        ("cpu utilization (%)", 45, "cpu", "utilization", 0.45),
        ("disk1_util_ratio", 0.45, "disk1", "utilization", 0.45),
        ("cpu idle %", 70, "cpu", "utilization", 0.3),
        ("CPU %", 45, "CPU", "utilization", 0.45),
        ("cpu busy", "45 %", "cpu", "utilization", 0.45),
        ("query.throughput [1/s]", 7, "query", "throughput", 7),
        ("query rpm", 120, "query", "throughput", 2),
        ("users throughput per hour", 7200, "users", "throughput", 2),
        ("query throughput", "1.2 K req/s", "query", "throughput", 1200),
        ("query_mean_latency_ms", 250, "query", "response_time", 0.25),
        ("query response time in seconds", 2, "query", "response_time", 2),
        ("query think time (min)", 2, "query", "think_time", 120),
        ("query users", 30, "query", "population", 30),
    ],
)
def test_a_header_says_what_it_holds(header, value, subject, metric, expected):
    assert Imported(series(header, value, value)).of(subject, metric) == [expected] * 2


@pytest.mark.parametrize("header", ["p95 latency (ms)", "max cpu util (%)", "eth0 kB/s", "value"])
def test_what_is_no_mean_of_a_metric_is_not_taken_for_one(header):
    assert refusal(series(header, 1, 2)).code == "mapping_needed"


@pytest.mark.parametrize("header", ["cpu utilization", "response time", "throughput"])
def test_a_unit_is_never_guessed(header):
    assert refusal(series(header, 0.5, 0.6)).code == "unit_needed"


@pytest.mark.parametrize(
    ("meaning", "values", "expected"),
    [
        ({"metric": "utilization", "unit": "busy_servers", "servers": 8}, [2, 4], [0.25, 0.5]),
        ({"metric": "utilization", "unit": "fraction"}, [-0.001, "45%"], [0, 0.45]),
        ({"metric": "throughput", "unit": "count"}, [30, 90], [0.5, 1.5]),
        ({"metric": "throughput", "unit": "counter"}, [1000, 1060, 1180], [1, 2]),
        ({"metric": "throughput", "unit": "counter"}, [1000, 7, 127], [2]),
        ({"metric": "response_time", "unit": "ms"}, [900, "1.5 s", "250 µs"], [0.9, 1.5, 0.00025]),
    ],
)
def test_stated_units_are_converted(meaning, values, expected):
    imported = Imported(table(None, zip(MINUTES, values, strict=False)), meaning)
    assert imported.of("data", meaning["metric"]) == expected


def test_a_percentage_given_as_a_fraction_is_refused():
    error = refusal(series("load", 0.5, 45), {"metric": "utilization", "unit": "fraction"})
    assert error.code == "impossible_value"
    assert "row 3" in error.detail


def test_wide_and_long_tables_give_the_same_windows():
    wide = table(
        "time,a throughput (1/s),a response time (ms),cpu util (%)",
        [(MINUTES[0], 4, 700, 50), (MINUTES[1], 5, 800, 60)],
    )
    by_subject = table(
        "time,class,station,throughput (1/s),response time (ms),utilization (%)",
        [
            (MINUTES[1], "a", "", 5, 800, ""),
            (MINUTES[0], "a", "", 4, 700, ""),
            (MINUTES[0], "", "cpu", "", "", 50),
            (MINUTES[1], "", "cpu", "", "", 60),
        ],
    )
    measures = [("a", "throughput", "1/s"), ("a", "response_time", "ms"), ("cpu", "util", "%")]
    long = table(
        "time,name,metric,unit,value",
        [
            (time, *measure, value)
            for time, values in zip(MINUTES, [(4, 700, 50), (5, 800, 60)], strict=False)
            for measure, value in zip(measures, values, strict=True)
        ],
    )
    assert Imported(wide).of("a", "response_time") == [0.7, 0.8]
    assert Imported(wide).windows == Imported(by_subject).windows == Imported(long).windows


def test_columns_are_mapped_by_name_or_position():
    text = table("x,Zeit,y,z", [(4, MINUTES[0], 50, 1), (5, MINUTES[1], 60, 1)])
    columns = [
        {"column": "X", "metric": "throughput", "unit": "per_second", "class": "query"},
        {"column": "3", "metric": "utilization", "unit": "percent", "station": "cpu"},
    ]
    imported = Imported(text, {"columns": columns})
    assert (imported.of("query", "throughput"), imported.of("cpu")) == ([4, 5], [0.5, 0.6])
    assert imported.dropped == {"unused_columns": 1}
    assert "'x', 'y', 'z'" in refusal(text, {"columns": [{"column": "w"}]}).detail


def test_hosts_keep_their_stations_apart():
    rows = [(time, host, 10, 20) for time in MINUTES for host in ("a", "b")]
    imported = Imported(table("time,host,cpu util (%),disk util (%)", rows))
    assert imported.stations == ["a/cpu", "a/disk", "b/cpu", "b/disk"]


def test_two_values_for_one_time_are_refused_and_a_repeat_is_dropped():
    text = series("cpu %", 10, 20)
    assert Imported(f"{text}{MINUTES[0]},10\n").dropped == {"repeated": 1}
    assert "row 2 and row 4" in refusal(f"{text}{MINUTES[0]},11\n").detail


def test_a_time_ends_its_interval_unless_it_is_called_start():
    assert Imported(series("cpu %", 1, 2)).starts == [0, 60]
    assert Imported(series("cpu %", 1, 2), {"stamp": "start"}).starts == [60, 120]
    assert Imported(series("cpu %", 1, 2).replace("time", "start")).starts == [60, 120]


def test_a_single_row_needs_its_interval():
    assert refusal(series("cpu %", 10)).code == "interval_needed"
    assert Imported(series("cpu %", 10), {"interval": 60}).starts == [0]


@pytest.mark.parametrize(
    "text",
    [
        '\ufeff"Time","web","db"\r\n2026-01-05 10:01:00,22.9%,5%\r\n2026-01-05 10:02:00,30%,\r\n',
        "sep=;\nSeries;Time;Value\n"
        '"web";"2026-01-05T10:01:00+01:00";22.9%\n"web";"2026-01-05T10:02:00+01:00";30%\n'
        '"db";"2026-01-05T10:01:00+01:00";5%\n"db";"2026-01-05T10:02:00+01:00";null\n',
    ],
    ids=["wide", "long"],
)
def test_grafana_exports(text):
    imported = Imported(text, {"metric": "utilization"}, time_zone="Europe/Berlin")
    assert (imported.format, imported.starts) == ("grafana", [0, 60])
    assert (imported.of("web"), imported.of("db")) == ([0.229, 0.3], [0.05, None])


def test_a_log_of_requests_is_told_from_a_table_of_means():
    rows = [(0.5, "a", 500, 200), (1.3, "b", 100, 200), (1.4, "a", 300, 503), (4.1, "a", 100, 200)]
    rows += [(4.4, "a", 300, 200), (10, "b", 50, 200)]
    log = Imported(
        table("time,endpoint,duration_ms,status", [(NINE + t, *rest) for t, *rest in rows]),
        window=5,
    )
    assert log.format == "requests"
    assert log.of("a", "throughput") == [0.6, 0]
    assert log.of("a", "response_time") == [pytest.approx(0.3), None]
    assert log.dropped["failed_requests"] == 1

    even = series("latency (s)", 1, 2, 3)
    assert Imported(even).warnings == ["read_as_means"]
    assert Imported(even, {"format": "requests"}, window=60).of("data", "throughput")[
        0
    ] == pytest.approx(1 / 60)


def test_means_with_many_gaps_are_still_means():
    rows = [(NINE + 60 * minute, 1) for minute in (1, 2, 3, 5, 6, 9, 10, 14)]
    assert Imported(table("time,latency (s)", rows)).format == "table"


def test_rows_with_a_start_and_an_end_cover_just_that_time():
    header = "start,end,web throughput (1/s)"
    steps = [(NINE + 180, NINE + 300, 8), (NINE, NINE + 120, 4)]
    busy = [(NINE + 60 * minute, share) for minute, share in enumerate([20, 20, 0, 40, 40], 1)]
    files = {"steps.csv": table(header, steps), "cpu.csv": table("time,cpu util (%)", busy)}
    imported = Imported(files)
    assert (imported.starts, imported.of("cpu")) == ([0, 180], [0.2, 0.4])
    assert Imported(table(header, steps[:1])).windows[0].duration == 120
    overlapping = table(header, [*steps, (NINE + 100, NINE + 160, 5)])
    assert refusal(overlapping).code == "conflicting_values"
