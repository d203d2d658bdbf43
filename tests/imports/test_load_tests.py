"""JMeter, Locust and k6."""

import gzip
import random
from datetime import UTC, datetime

import pytest

from tests.support.imports import NINE, Imported, recorded, refusal, table

JMETER = (
    "timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success,"
    "failureMessage,bytes,sentBytes,grpThreads,allThreads,URL,Latency,IdleTime,Connect"
)
TRANSACTION = '"Number of samples in transaction : 2, number of failing samples : 0"'


def sample(start, elapsed, label="home", thread="Group 1-1", users=(1, 1), message="OK", ok="true"):
    """Its times are milliseconds after nine."""
    first = (NINE * 1000 + start, elapsed, label, 200, message, thread, "text", ok)
    return (*first, "", 9, 9, *users, "null", 0, 0, 0)


def every_second(*samples, seconds=21):
    """A JMeter file in which these samples, given as dicts, come again each second."""
    rows = [
        sample(**each | {"start": 1000 * second + each.get("start", 0)})
        for second in range(seconds)
        for each in samples
    ]
    return table(JMETER, rows)


def test_requests_count_in_the_window_in_which_they_end():
    chance = random.Random(1)
    requests = [(0, 5, "a", True)] + [
        (
            chance.randrange(65_000),
            chance.randrange(3000),
            chance.choice("ab"),
            chance.random() > 0.03,
        )
        for _ in range(2000)
    ]
    rows = [sample(*request, ok=str(ok).lower()) for *request, ok in requests]
    imported = Imported(table(JMETER, rows), window=10)
    assert imported.starts == [0, 10, 20, 30, 40, 50]
    assert imported.dropped["failed_requests"] == sum(not ok for *_, ok in requests)
    for name in "ab":
        ended = [
            [e for s, e, n, ok in requests if n == name and ok and (s + e) // 10_000 == window]
            for window in range(6)
        ]
        assert imported.of(name, "throughput") == [len(times) / 10 for times in ended]
        assert imported.of(name, "response_time") == pytest.approx(
            [sum(t) / len(t) / 1000 for t in ended]
        )


def test_a_file_without_a_header_or_with_dates_or_cut_off_reads_the_same():
    text = every_second({"start": 1, "elapsed": 250})
    header, *lines = text.splitlines()
    dated = [
        f"{datetime.fromtimestamp(int(line[:13]) / 1000, UTC):%Y/%m/%d %H:%M:%S.%f}{line[13:]}"
        for line in lines
    ]
    expected = Imported(text)
    assert expected.of("home", "throughput") == [1] * 10
    for other in ("\n".join(lines), "\n".join([header, *dated]), text + lines[0][:15]):
        assert Imported(other).format == "jmeter"
        assert Imported(other).windows == expected.windows


def test_a_transaction_that_begins_with_a_timer_is_not_counted_beside_its_samples():
    parent = {"elapsed": 100, "label": "buy", "message": TRANSACTION}
    text = every_second({"start": 500, "elapsed": 100, "label": "pay"}, parent)
    lines = [
        line.removesuffix(",0,0") + ",500,0" if "buy" in line else line
        for line in text.splitlines()
    ]
    for first in (0, 1):
        assert Imported("\n".join([*lines[first:], ""])).classes == ["pay"]


def test_embedded_resources_that_are_named_by_their_address_are_not_counted():
    inside = {"start": 100, "elapsed": 150, "label": "https://shop.example/a.css"}
    after = {"start": 500, "elapsed": 100, "label": "https://shop.example/pay"}
    imported = Imported(every_second({"elapsed": 300}, inside, after))
    assert (imported.classes, imported.dropped["sub_samples"]) == (["home", after["label"]], 21)


def test_transactions_and_their_samples_are_not_both_counted():
    parent = {"elapsed": 300, "label": "buy", "message": TRANSACTION}
    steps = [{"elapsed": 100, "label": "cart"}, {"start": 100, "elapsed": 200, "label": "pay"}]
    imported = Imported(every_second(*steps, parent))
    assert (imported.classes, imported.dropped["transaction_parents"]) == (["cart", "pay"], 21)
    assert Imported(every_second(*steps, parent), {"only": ["buy"]}).classes == ["buy"]
    alone = every_second(parent, {"start": 500, "elapsed": 100})
    assert Imported(alone).classes == ["buy", "home"]


def test_parts_of_a_sample_are_dropped_but_not_samples_with_like_names():
    imported = Imported(
        every_second(
            {"elapsed": 300},
            {"elapsed": 100, "label": "home-0"},
            {"start": 100, "elapsed": 200, "label": "home-1"},
            {"start": 300, "elapsed": 200, "label": "home-2"},
        )
    )
    assert (imported.classes, imported.dropped["sub_samples"]) == (["home", "home-2"], 42)


def test_failures_can_be_kept():
    text = every_second({"elapsed": 100}, {"start": 500, "elapsed": 300, "ok": "FALSE"})
    assert Imported(text).warnings == ["many_failures"]
    assert Imported(text, {"keep_failed": True}, window=10).of("home", "response_time") == [0.2] * 2


def test_threads_belong_to_a_class_only_if_they_send_nothing_else():
    imported = Imported(
        every_second(
            {"elapsed": 100, "label": "report", "thread": "Batch 1-1", "users": (1, 4)},
            {"elapsed": 100, "label": "cart", "thread": "Shop 2-1", "users": (3, 4)},
            {"elapsed": 100, "label": "pay", "thread": "Shop 2-2", "users": (3, 4)},
        )
    )
    window = imported.windows[0]
    assert window.population == 4
    assert [window.classes[name].population for name in imported.classes] == [None, None, 1]
    assert imported.report.suggested_load is None


def test_the_threads_of_a_distributed_test_are_added_and_give_the_think_time():
    hosts = [{"elapsed": 250, "thread": f"host{n}:1099-Group 1-1"} for n in range(3)]
    imported = Imported(every_second(*hosts))
    assert {window.population for window in imported.windows} == {3}
    assert "machines_added" in imported.warnings
    assert imported.report.suggested_load.to_dict() == {
        "classes": [{"name": "home", "population": 3, "think_time": 0.75}]
    }


def test_threads_of_one_group_with_unlike_names_are_not_added_twice():
    threads = [{"elapsed": 250, "thread": name, "users": (2, 2)} for name in ("ann", "bob")]
    assert {window.population for window in Imported(every_second(*threads)).windows} == {2}


def test_more_requests_under_way_than_users_is_warned_of():
    text = every_second({"elapsed": 900}, {"elapsed": 900, "label": "logo.png"})
    assert Imported(text).warnings == ["more_requests_than_users"]


def test_labels_with_ids_are_folded_unless_they_are_renamed():
    text = table(JMETER, [sample(10 * n, 5, f"/item/{n}?x=[1]") for n in range(1200)])
    assert Imported(text).classes == ["/item/{id}"]
    assert refusal(text.replace("/item/", "item ")).code == "limit_exceeded"
    merged = Imported(text, {"rename": {"/item/*?x=[1]": "item"}}, window=4)
    assert merged.of("item", "throughput")[:2] == [100, 100]


def test_two_tests_in_one_file_leave_a_gap_and_no_idle_windows():
    rows = [sample(start + 500 * n, 100) for start in (0, 86_400_000) for n in range(41)]
    imported = Imported(table(JMETER, rows), window=10)
    assert imported.starts == [0, 10, 86_400, 86_410]
    assert imported.dropped["gap"] == pytest.approx(86_380, abs=1)


def test_locusts_history_agrees_with_a_log_of_the_same_requests():
    history = Imported(recorded("locust_stats_history.csv"), window=20)
    log = Imported(recorded("locust_requests.csv"), window=20)
    assert history.format == "locust"
    assert history.classes == log.classes == ["/browse", "/order"]
    for name in log.classes:
        for metric in ("throughput", "response_time"):
            assert history.of(name, metric) == pytest.approx(log.of(name, metric), rel=0.03)


def test_locusts_totals_alone_give_one_class_with_its_think_time():
    header, *lines = recorded("locust_stats_history.csv").splitlines(keepends=True)
    totals = header + "".join(line for line in lines if "Aggregated" in line)
    imported = Imported(totals, {"keep_failed": True}, warm_up=2)
    [load] = imported.report.suggested_load.classes
    assert (load.name, load.population, imported.warnings) == ("all", 4, ["one_class"])
    assert load.think_time == pytest.approx(0.2, rel=0.05)


def history(*rows):
    """Each row is a second after nine, a count of requests, and their mean milliseconds."""
    return table(
        "Timestamp,User Count,Type,Name,Requests/s,Total Request Count,Total Failure Count,"
        "Total Average Response Time",
        [(NINE + second, 2, "GET", "a", 99, count, 0, mean) for second, count, mean in rows],
    )


def test_locusts_totals_are_differenced_across_resets():
    imported = Imported(history((0, 10, 100), (1, 20, 150), (2, 3, 50), (3, 9, 250)))
    assert imported.starts == [0, 2]
    assert imported.of("a", "throughput") == [10, 6]
    assert imported.of("a", "response_time") == [0.2, 0.35]
    assert imported.dropped["counter_reset"] == 1


@pytest.mark.parametrize(
    ("seconds", "starts"),
    [([0, 1, 2, 600, 601], [0, 1, 600]), ([0, 1, 2, 3, 1, 2, 3, 4], [0, 1, 2, 3])],
    ids=["forward", "back"],
)
def test_a_jump_of_locusts_clock_makes_no_rate(seconds, starts):
    imported = Imported(history(*((second, 5 * n, 100) for n, second in enumerate(seconds))))
    assert (imported.starts, set(imported.of("a", "throughput"))) == (starts, {5})


@pytest.mark.parametrize(
    "stamp",
    [lambda s: s, lambda s: s * 10**9, lambda s: datetime.fromtimestamp(s, UTC).isoformat()],
    ids=["unix", "unix_nano", "rfc3339"],
)
def test_k6(stamp):
    rows = []
    for second in range(NINE, NINE + 4):
        rows += [
            ("http_reqs", stamp(second), 1, "true", "GET", "item", 200),
            ("http_req_duration", stamp(second), "100.000000", "true", "GET", "item", 200),
            ("http_req_duration", stamp(second), "300.000000", "true", "GET", "item", 404),
            ("http_req_duration", stamp(second), "500.000000", "true", "PUT", "item", 200),
            ("http_req_duration", stamp(second), "1.000000", "false", "PUT", "item", 0),
            ("vus", stamp(second), "5.000000", "", "", "", ""),
        ]
    header = "metric_name,timestamp,metric_value,expected_response,method,name,status"
    imported = Imported(gzip.compress(table(header, rows).encode()), window=2)
    assert (imported.format, imported.starts) == ("k6", [0, 2])
    assert imported.of("GET item", "throughput") == [2, 2]
    assert imported.of("GET item", "response_time") == [0.2, 0.2]
    assert imported.of("PUT item", "response_time") == [0.5, 0.5]
    assert [window.population for window in imported.windows] == [5, 5]
    assert imported.dropped == {"other_metrics": 4, "failed_requests": 4}
