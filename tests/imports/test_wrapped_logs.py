"""A log gives the same windows in Docker's wrapping, as a JSON list, and as logfmt."""

import json

import pytest

from tests.support.imports import Imported, recorded, refusal

REQUESTS = [
    {"time": f"2026-01-05T09:00:{n // 2:02}Z", "path": "/cart", "status": 200, "duration_ms": 250}
    for n in range(40)
]
FAILURE = REQUESTS[0] | {"status": 503, "duration_ms": 9_000}


def in_docker(text, longest=10_000):
    pieces = (
        line[at : at + longest]
        for line in text.splitlines(keepends=True)
        for at in range(0, len(line), longest)
    )
    entries = ({"log": each, "stream": "stdout", "time": "2026-02-02T00:00:00Z"} for each in pieces)
    return "".join(json.dumps(entry, separators=(",", ":")) + "\n" for entry in entries)


def lines(pattern):
    return "".join(pattern.format(**request) + "\n" for request in [FAILURE, *REQUESTS])


LOGFMT = 'ts={time} msg="a \\"b\\" path=/x" path={path} status={status} took={duration_ms}ms'
SHAPES = {
    "list": json.dumps([FAILURE, *REQUESTS], indent=2),
    "list in one line": json.dumps([FAILURE, *REQUESTS]),
    "logfmt": lines(LOGFMT),
    "logfmt in docker": in_docker(lines(LOGFMT)),
    "heroku": lines(
        '{time} heroku[router]: at=info method=GET path="{path}?q=1" host=shop.example '
        'fwd="192.0.2.1" dyno=web.1 connect=1ms service={duration_ms}ms status={status} bytes=13'
    ),
    "lograge": lines(
        "I, [{time} #17]  INFO -- : method=GET path={path} format=html controller=Carts "
        "action=show status={status} duration={duration_ms}.00 view=40.43 db=15.26"
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_two_requests_a_second_take_a_quarter_of_one(shape):
    imported = Imported(SHAPES[shape], window=10)
    assert imported.of("/cart", "throughput") == [2, 2]
    assert imported.of("/cart", "response_time") == pytest.approx([0.25, 0.25])
    assert imported.dropped == {"failed_requests": 1}


@pytest.mark.parametrize("longest", [10_000, 60])
@pytest.mark.parametrize("name", ["nginx.log", "haproxy.log", "nginx_json.log"])
def test_a_server_in_a_container_is_read_as_by_itself(name, longest):
    assert Imported(in_docker(recorded(name), longest)).windows == Imported(recorded(name)).windows


def test_an_entry_that_is_cut_off_is_a_broken_row():
    imported = Imported(in_docker(recorded("nginx.log")) + '{"log":"192.0.2.1 - - [20/')
    assert imported.dropped["broken_rows"] == 1


def test_pairs_after_a_web_servers_fields_are_not_logfmt():
    line = '- - - [05/Jan/2026:09:00:{:02} +0000] "GET /a HTTP/1.1" 200 5 rt=0.250 ucs=- code=200\n'
    imported = Imported("".join(line.format(second) for second in range(20)), window=10)
    assert (imported.format, imported.of("/a", "throughput")) == ("nginx", [1, 1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(REQUESTS, indent=1)[:-30], "cut off"),
        ('$ aws cloudwatch get-metric-data\n{\n "MetricDataResults": []\n}', "JSON: Expecting"),
    ],
)
def test_what_is_no_whole_json_is_refused_with_its_line(text, cause):
    detail = refusal(text).detail
    assert cause in detail
    assert "in line" in detail
