"""Read a file of traces, whichever tool wrote it, into the table of spans."""

import io
import re
from collections.abc import Callable, Iterator
from typing import IO, Any

from queuecast.formats.notes import ImportNotes, UnreadableError, listed, shown, unknown_format
from queuecast.formats.tables.file_text import FileText, UnpackedBytes
from queuecast.formats.text import evident_encoding
from queuecast.formats.traces.reading import jaeger, otlp, protobuf, zipkin
from queuecast.formats.traces.reading.json_pieces import JsonPieces
from queuecast.formats.traces.reading.spans import MALFORMED, SpanTable
from queuecast.registry.imports.options import FileOptions
from queuecast.registry.imports.traces import TraceFileRead

_FORMATS = "Send OTLP (JSON or protobuf), or the JSON of Tempo, Jaeger or Zipkin."
_ENVELOPES = ("data", "result", "trace", "traces")
_OTHER_SIGNALS = {"resourceLogs", "resourceMetrics", "resource_logs", "resource_metrics"}
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")

Reader = Callable[[Any, SpanTable], str]


def read_file(
    name: str, file: IO[bytes], table: SpanTable, notes: ImportNotes, most_bytes: int
) -> TraceFileRead:
    before, table.malformed = len(table), 0
    start = UnpackedBytes(file, most_bytes).read(4096) or b""
    if start.startswith(b"PK\x03\x04") or start[257:262] == b"ustar":
        raise unknown_format("It is an archive. Send the files in it, plain or gzipped.")
    is_binary = _BINARY.search(start) and not evident_encoding(start)
    if is_binary and protobuf.begins(start):
        found = protobuf.read(io.BufferedReader(UnpackedBytes(file, most_bytes)), table, notes)
    else:
        found = _read_json(FileText(file, FileOptions(), most_bytes), table, notes)
    detail = "They lack an id or a time, end before they start, or last for weeks."
    notes.drop("malformed_spans", table.malformed, "spans", detail)
    if len(table) == before and table.malformed:
        raise UnreadableError(f"None of its {table.malformed:,} spans can be used. {detail}")
    return TraceFileRead(name=name, format=found, spans=len(table) - before)


def _read_json(text: FileText, table: SpanTable, notes: ImportNotes) -> str:
    if text.head.lstrip()[0] not in "{[":
        first = shown(text.first_lines(1)[0], 30)
        raise unknown_format(f"It is neither JSON nor OTLP's protobuf, but has {first}. {_FORMATS}")
    found, others, stranger = None, 0, None
    pieces = JsonPieces(text)
    for piece in pieces:
        for reader, part in _parts(piece):
            if reader is None:
                others, stranger = others + 1, part if stranger is None else stranger
                continue
            try:
                found = reader(part, table)
            except UnreadableError:
                raise
            except MALFORMED:
                raise UnreadableError(
                    "It begins like traces, but its lists of spans are not laid out as in "
                    "OTLP, Jaeger or Zipkin."
                ) from None
    if found is None and stranger is not None:
        raise unknown_format(f"{_what_it_is(stranger)} {_FORMATS}")
    notes.drop("broken_lines", pieces.broken_lines, "rows", "They are not JSON, or are cut off.")
    notes.drop("not_traces", others, "rows", "They hold logs, metrics or something else.")
    return found or "empty"


def _parts(value: Any, depth: int = 0) -> Iterator[tuple[Reader | None, Any]]:
    """What lies inside the envelopes, each part with its reader if it has one."""
    if value is None or value in ([], {}):
        return
    if isinstance(value, list) and depth < 4:
        if any(map(zipkin.is_span, value[:5])):
            yield zipkin.read, value
        else:
            for member in value:
                yield from _parts(member, depth + 1)
    elif not isinstance(value, dict) or depth >= 4:
        yield None, value
    elif otlp.is_request(value):
        yield otlp.read, value
    elif jaeger.is_trace(value):
        yield jaeger.read, value
    elif zipkin.is_span(value):
        yield zipkin.read, [value]
    elif envelope := next((key for key in _ENVELOPES if key in value), None):
        yield from _parts(value[envelope], depth + 1)
    else:
        yield None, value


def _what_it_is(value: Any) -> str:
    if not isinstance(value, dict):
        return "It is JSON, but holds no spans."
    if _OTHER_SIGNALS & value.keys():
        return "It holds OTLP's logs or metrics, and no spans."
    if "rootServiceName" in value:
        return "It is a search result of Tempo, which lists traces without their spans."
    if "context" in value and "parent_id" in value:
        return "It is the output of a console exporter, which is not OTLP."
    return f"It is JSON with {listed(value, 4)}, and holds no spans."
