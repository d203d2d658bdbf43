"""Zipkin's JSON, versions 1 and 2. Times are in microseconds.

A call's client and server may share one id. Both halves go into the table, and the trees part them.
"""

from collections.abc import Iterator
from typing import Any

from queuecast.formats.traces.reading.spans import (
    ATTRIBUTES,
    FAILED,
    MALFORMED,
    Origin,
    SpanTable,
    whole_number,
)

Span = dict[str, Any]

_HALVES = (  # version 1: the annotations at a half's start and end, and the tag of its peer
    ("CLIENT", "cs", "cr", "sa"),
    ("SERVER", "sr", "ss", "ca"),
    ("PRODUCER", "ms", "ws", "ma"),
    ("CONSUMER", "mr", "mr", "ma"),
)


def is_span(value: Any) -> bool:
    return isinstance(value, dict) and "traceId" in value and "id" in value


def read(spans: list[Span], table: SpanTable) -> str:
    joined: dict[tuple[Any, ...], Span] = {}
    origins: dict[tuple[Any, ...], Origin] = {}
    version = "zipkin"
    for written in spans:
        try:
            is_old = "localEndpoint" not in written and _is_version_1(written)
            version = "zipkin_v1" if is_old else version
            for span in _halves(written) if is_old else (written,):
                _join(span, joined)
        except MALFORMED:
            table.malformed += 1
    for span in joined.values():
        try:
            local = span.get("localEndpoint") or {}
            where = (local.get("serviceName"), local.get("ipv4") or local.get("ipv6") or "")
            if where not in origins:
                origins[where] = table.origin(where[0], {"host.name": where[1]})
            _add(span, origins[where], table)
        except MALFORMED:
            table.malformed += 1
    return version


def _join(span: Span, joined: dict[tuple[Any, ...], Span]) -> None:
    """A span may be reported in parts, of which only one has its kind."""
    service = (span.get("localEndpoint") or {}).get("serviceName")
    key: tuple[Any, ...] = (span["traceId"], span["id"], service)
    if key in joined and {joined[key].get("kind"), span.get("kind")} == {"CLIENT", "SERVER"}:
        key += (span["kind"],)  # a service that calls itself
    if (known := joined.setdefault(key, span)) is not span:
        tags = (span.get("tags") or {}) | (known.get("tags") or {})
        joined[key] = span | {k: v for k, v in known.items() if v} | {"tags": tags}


def _add(span: Span, origin: Origin, table: SpanTable) -> None:
    tags = span.get("tags") or {}
    roles = {ATTRIBUTES[key]: value for key, value in tags.items() if key in ATTRIBUTES}
    if peer := (span.get("remoteEndpoint") or {}).get("serviceName"):
        roles["peer"] = peer
    if "sql.query" in tags:
        roles.setdefault("database", "database")
    start, parent = whole_number(span["timestamp"], 1_000), span.get("parentId")
    is_message = span.get("kind") in ("PRODUCER", "CONSUMER")  # which may be an instant
    duration = span.get("duration", 0) if is_message else span["duration"]
    table.add(
        origin,
        span["traceId"],
        span["id"],
        None if parent == span["id"] else parent,
        start,
        start + whole_number(duration, 1_000),
        span.get("name") or "",
        span.get("kind"),
        roles,
        FAILED if "error" in tags else 0,
    )


def _is_version_1(span: Span) -> bool:
    annotations = span.get("annotations") or ()
    return "binaryAnnotations" in span or any("endpoint" in each for each in annotations)


def _halves(span: Span) -> Iterator[Span]:
    """A span of version 1, as one or two of version 2."""
    events = {each["value"]: each for each in span.get("annotations") or ()}
    tags = {each["key"]: each for each in span.get("binaryAnnotations") or ()}
    common = span | {"tags": {key: tag.get("value") for key, tag in tags.items()}}
    halves = [half for half in _HALVES if half[1] in events]
    for kind, first, last, peer in halves:
        start = whole_number(events[first]["timestamp"])
        yield common | {
            "kind": kind,
            "timestamp": start,
            "duration": whole_number(events[last]["timestamp"]) - start
            if last in events
            else span.get("duration", 0),
            "localEndpoint": events[first].get("endpoint"),
            "remoteEndpoint": tags.get(peer, {}).get("endpoint"),
        }
    if not halves:
        endpoints = (each.get("endpoint") for each in (*events.values(), *tags.values()))
        yield common | {"localEndpoint": next(filter(None, endpoints), None)}
