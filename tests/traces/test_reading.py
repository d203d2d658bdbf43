"""Each format gives the same graph; what is broken is refused, or dropped and counted."""

import gzip
import json
import re

import pytest

from queuecast.formats.traces.inference import trees
from queuecast.formats.traces.names import operation_name
from queuecast.formats.traces.reading import json_pieces
from tests.traces.support import (
    SHOP,
    Imported,
    Span,
    as_bytes,
    graph_of,
    in_base64,
    jaeger,
    otlp,
    protobuf,
    refusal,
    traces_of,
    zipkin,
    zipkin_v1,
)

SPANS = traces_of(SHOP, 12, network=0.001)
THIRDS = [SPANS[n::3] for n in range(3)]


def lines(*documents):
    return "".join(json.dumps(each) + "\n" for each in documents)


WRITINGS = {
    "lines with logs": ("otlp_json", [lines(*map(otlp, THIRDS), {"resourceLogs": [{}]})]),
    "three files, one twice": ("otlp_json", [*THIRDS, THIRDS[0], ""]),
    "hex beside base64": ("otlp_json", [THIRDS[0] + THIRDS[1], otlp(THIRDS[2], in_base64)]),
    "indented UTF-16": ("otlp_json", [json.dumps(otlp(SPANS), indent=2).encode("utf-16")]),
    "Jaeger's API v3": ("otlp_json", [{"result": otlp(SPANS)}]),
    "tempo": ("tempo", [{"batches": otlp(SPANS, in_base64)["resourceSpans"]}]),
    "protobuf": ("otlp_protobuf", [protobuf(SPANS)]),
    "framed protobuf, gzipped": (
        "otlp_protobuf",
        [gzip.compress(b"".join(len(p).to_bytes(4) + p for p in map(protobuf, THIRDS)))],
    ),
    "jaeger": ("jaeger", [gzip.compress(as_bytes(jaeger(SPANS)))]),
    "bare traces": ("jaeger", [lines(*jaeger(SPANS)["data"])]),
    "zipkin": ("zipkin", [zipkin(SPANS)]),
    "zipkin's list of traces": ("zipkin", [[zipkin(third) for third in THIRDS]]),
    "zipkin v1": ("zipkin_v1", [zipkin_v1(SPANS)]),
}


@pytest.fixture(scope="module")
def expected():
    return Imported(SPANS)


@pytest.mark.parametrize("window", [json_pieces.WINDOW, 40], ids=["whole", "in pieces"])
@pytest.mark.parametrize("writing", WRITINGS)
def test_every_writing_gives_the_same_graph(writing, window, expected, monkeypatch):
    monkeypatch.setattr(json_pieces, "WINDOW", window)
    monkeypatch.setattr(json_pieces, "_BATCH", 20 * window)
    kind, files = WRITINGS[writing]
    imported = Imported(*files)
    assert imported.report.files[0].format == kind
    assert imported.spec == expected.spec
    assert imported.report.workload == expected.report.workload


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no spans"),
        ({"data": []}, "no spans"),
        ("time,value\n1,2\n", "neither JSON nor"),
        ({"resourceMetrics": [{}]}, "logs or metrics"),
        ({"traces": [{"traceID": "a", "rootServiceName": "x"}]}, "search result"),
        ({"resourceSpans": [7]}, "not laid out"),
        (as_bytes(SPANS)[:-500], "cut off"),
        (protobuf(SPANS)[:200], "cut off"),
        (gzip.compress(as_bytes(SPANS))[:-20], "gzip"),
        ("[" * 100_000, "nested too deeply"),
        (b"PK\x03\x04rest", "archive"),
        ([Span("a", "x", 2, 1)], "end before they start"),
        ([Span("a", "x", 0, 1, Span("a", "gone", 0, 1), "internal")], "root span is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_refusal_names_its_cause(content, cause):
    assert cause in refusal(content).detail


def test_a_file_may_not_unpack_beyond_the_limit():
    assert refusal(gzip.compress(b"[" + b" " * 10**6), most_bytes=10**5).code == "limit_exceeded"


def test_a_line_that_is_cut_off_is_dropped(expected):
    first, *others = lines(*map(otlp, THIRDS)).splitlines(keepends=True)
    imported = Imported(first + first[:300] + "\n" + "".join(others) + first[:-40])
    assert imported.dropped == {"broken_lines": 2}
    assert imported.spec == expected.spec


def chain(length):
    spans = [Span("deep", "step", 0, 1)]
    while len(spans) < length:
        spans.append(Span("deep", "step", 0, 1, spans[-1], "internal"))
    return spans


def test_broken_traces_are_dropped_and_counted(expected, monkeypatch):
    monkeypatch.setattr(trees, "LARGEST_TRACE", 50)
    cycle, wide = chain(3), [Span("wide", "all", 0, 1)]
    cycle[0].parent = cycle[2]
    wide += [Span("wide", "part", 0, 1, wide[0], "internal") for _ in range(50)]
    root = Span("api", "GET /item", 1, 2)
    gapped = [root, Span("db", "query", 1, 2, Span("stock", "quote", 1, 2, root))]
    imported = Imported(SPANS + cycle + chain(1_002) + wide + gapped + [Span("a", "x", 5, 4)])
    assert imported.dropped == {
        "malformed_spans": 1,
        "cyclic_spans": 3,
        "missing_parent": 1,
        "too_deep": 1_002,
        "oversized_traces": 51,
        "incomplete_traces": 1,
    }
    assert imported.spec["services"] == expected.spec["services"]
    assert "cycle" in refusal(cycle).detail


def test_requests_may_enter_from_an_untraced_gateway():
    imported = Imported([Span("api", "get", n, n + 1, Span("lb", "x", 0, 9)) for n in range(3)])
    assert imported.classes["get"].requests == 3
    assert "untraced_caller" in imported.warnings


def test_a_zipkin_span_may_come_in_parts():
    [whole] = zipkin([Span("api", "get", 0, 0.25)])
    named = {key: whole[key] for key in ("traceId", "id", "name", "localEndpoint")}
    assert Imported([named, whole | {"name": ""}]).operations["api/get"]["delay"] == 0.25


@pytest.mark.parametrize(
    ("name", "roles", "folded"),
    [
        ("GET /users/17/cart?token=x", {}, "GET /users/{id}/cart"),
        ("http:/verify/2aaa7d4d-faf0-4dea-bdbe-568", {}, "http:/verify/{id}"),
        ("GET", {"route": "/items/:id"}, "GET /items/:id"),
        ("GET /v2/op-12", {"route": "/v2/op-12"}, "GET /v2/op-12"),
        ("process order 1234", {}, "process order {id}"),
        ("mail to ann@example.com", {}, "mail to {id}"),
        ("select name from users where id = 'ann'", {}, "SELECT users"),
        ("SET session:ann secret", {"database": "redis"}, "SET"),
        ("web.svc.local:9080/page", {}, "web.svc.local:9080/page"),
        ("op_12", {}, "op_12"),
    ],
)
def test_ids_are_folded_out_of_names(name, roles, folded):
    assert operation_name(name, roles) == folded


def test_values_that_only_their_number_gives_away_are_folded():
    users = [a + b for a in "abcdef" for b in "uvwxyz"]
    spans = [Span("api", f"GET /users/{user}", n, n + 1) for n, user in enumerate(users)]
    spans += [Span("api", f"job{n}", n, n + 1) for n in range(30)]
    assert set(Imported(spans).classes) == {"GET /users/{id}", "job{id}"}


def test_no_value_beyond_the_allow_list_is_kept():
    url = "https://ann:SECRET@10.1.2.3/api/users/SECRET?key=SECRET"
    root = Span("api", "GET", 0, 1, tags={"url.full": url, "user.id": "SECRET"}, instance="SECRET")
    tags = {"db.system": "postgresql", "db.statement": "SECRET", "server.address": "SECRET"}
    spans = [
        root,
        Span("api", "SELECT", 0.1, 0.2, root, "client", tags),
        Span("api", "POST", 0.3, 0.4, root, "client", {"server.address": "10.1.2.3"}),
    ]
    imported = Imported(spans)
    assert set(imported.operations) == {
        "api/GET /api/users",
        "postgresql/SELECT",
        "api external/POST",
    }
    assert "SECRET" not in imported.report.to_json()


@pytest.mark.parametrize(
    ("write", "pattern", "retyped"),
    [
        (zipkin_v1, r'("timestamp": )(\d+)', r'\1"\2"'),
        (zipkin, r'"(CLIENT|SERVER)"', lambda found: f'" {found[1].title()}"'),
        (jaeger, '"caf\u00e9"(?=.*"caf\u00e9")', '"cafe\u0301"'),
    ],
    ids=["times as text", "kinds in another case", "two spellings of an accent"],
)
def test_another_spelling_gives_the_same_graph(write, pattern, retyped):
    calls = [{"to": "caf\u00e9/brew"}]
    graph = graph_of(
        {"api/order": {"calls": calls}, "caf\u00e9/brew": {"delay": 0.01}}, "api/order"
    )
    text = json.dumps(write(traces_of(graph, 5, network=0.001)), ensure_ascii=False)
    other, changes = re.subn(pattern, retyped, text)
    assert changes
    assert Imported(other).spec == Imported(text).spec
