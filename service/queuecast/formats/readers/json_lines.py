"""A log with one JSON object for each request. Its fields are found by their usual names."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from queuecast.formats.common.access_logs import read_requests
from queuecast.formats.common.candidates import CandidateSeries
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import Path, field_blocks, flattened
from queuecast.formats.common.outcomes import find_outcomes
from queuecast.formats.common.proposals import propose
from queuecast.formats.common.request_logs import warn_of_counts
from queuecast.formats.common.roles import counts_requests, surely_counts_requests
from queuecast.formats.notes import UnreadableError, listed, mapping_needed, shown
from queuecast.formats.paths import is_path
from queuecast.formats.tables.headings import plain
from queuecast.formats.windows.time_series import TimeSeries
from queuecast.registry.imports.options import Meaning
from queuecast.registry.imports.units import SECONDS_IN, Unit

_TIMES = (
    *("msec", "startutc", "starttime", "timestamp", "ts", "time", "timeiso8601", "timelocal"),
    *("datetime", "date", "t"),
)
_PATHS = ("route", "path", "requestpath", "uri", "requesturi", "url", "requesturl", "endpoint")
_OWN_PATH = re.compile(r"(client|http|cs)?(req(uest)?|resource)?(path|ur[il](stem|path)?)")
_NAMES = ("operation", "class", "transaction", "handler")
_PART = re.compile(r"upstream|backend|origin|target|connect|header|queue|db|sql|view|first")
_UNITS_OF_SERVERS: list[tuple[str, str, Unit]] = [
    ("request_time", "request_time", "s"),  # nginx
    ("duration", "request.proto", "s"),  # Caddy
    ("duration", "response_flags", "ms"),  # Envoy
    ("Duration", "DownstreamStatus", "ns"),  # Traefik
    ("responseTime", "res.statusCode", "ms"),  # pino
    ("duration", "controller", "ms"),  # Rails, by lograge
    ("event.duration", "event.duration", "ns"),  # Elastic's common schema
]
"""A duration's name, a name by which its server is known, and its unit."""


def detect(file: InputFile) -> bool:
    lines = file.text.first_lines()
    return 2 * sum(line.endswith("}") and bool(flattened(line)) for line in lines) > len(lines)


def read(file: InputFile) -> list[TimeSeries]:
    options = file.options
    cells: dict[str, list[str]] = {}
    paths: dict[str, Path] = {}
    for line in file.text.head.split("\n")[:2_000]:
        for path, value in (flattened(line) or {}).items():
            paths[name := ".".join(path)] = path
            cells.setdefault(name, []).extend([value] if value else [])
    names = list(cells)
    success, error = find_outcomes(names, lambda at: cells[names[at]])
    duration, unit = _duration(file, cells)
    with_paths = [name for name in names if any(map(is_path, cells[name][:20]))]
    fields = {
        "time": options.time_column or _called(names, _TIMES) or _with_times(file, cells),
        "path": options.class_column
        or _called(with_paths, (*_PATHS, "request", "original", "target"))
        or _called(names, _NAMES)
        or next((name for name in with_paths if _OWN_PATH.fullmatch(plain(name))), None),
        "success": options.success_column or (None if success is None else names[success]),
        "error": None if error is None or options.success_column else names[error],
        "elapsed": duration,
        "count": _count(file, cells),
    }
    if fields["path"] in with_paths and not re.match(r"\w+ ", cells[fields["path"]][0]):
        fields["method"] = _called(names, ("method", "requestmethod", "httpmethod", "verb"))
    if not (fields["path"] or fields["success"] or duration):
        raise UnreadableError(
            f"Its lines have no path, status or duration, so they are no requests. They have "
            f"{listed(names, 30)}. Send other measurements as CSV.",
            code="unknown_format",
        )
    file.field_names = {key: name for key, name in fields.items() if name}
    for name in set(file.field_names.values()) - set(names):
        detail = f"It has no field {shown(name)}. Its fields are {listed(names, 30)}."
        raise UnreadableError(detail, code="unknown_column")
    stamp = "start" if "start" in plain(file.field_names["time"]) else "end"
    blocks = field_blocks(file, {key: paths[name] for key, name in file.field_names.items()})
    return read_requests(file, _of_requests(file, blocks), unit, stamp)


def _count(file: InputFile, cells: dict[str, list[str]]) -> str | None:
    """The field that says how many requests a line stands for."""
    likely = [name for name, own in cells.items() if counts_requests(name, own)]
    sure = next(filter(surely_counts_requests, likely), None)
    if likely:
        warn_of_counts(file, sure or likely[0], are_read=bool(sure))
    return sure


def _called(names: Sequence[str], usual: Sequence[str]) -> str | None:
    """The first with a usual name, at any depth."""
    ends = {plain(name.rpartition(".")[2]): name for name in sorted(names, key=len, reverse=True)}
    return next((ends[each] for each in usual if each in ends), None)


def _with_times(file: InputFile, cells: dict[str, list[str]]) -> str:
    looks = re.compile(r"\d\d:\d\d:\d\d|^[12]\d{9}")
    found = [name for name, own in cells.items() if own and all(map(looks.search, own))]
    if len(found) == 1:
        return found[0]
    file.proposal = {"time_column": found[0]} if found else {}
    raise mapping_needed(
        f"Which field holds the time is unclear. Set time_column to one of {listed(cells, 30)}."
    )


def _duration(file: InputFile, cells: dict[str, list[str]]) -> tuple[str | None, Unit | None]:
    candidates = {
        name: CandidateSeries.called(name, 0, own[:200]) for name, own in cells.items() if own
    }
    durations = [
        name
        for name, each in candidates.items()
        if each.is_numeric
        and not (_PART.search(plain(name)) or each.heading.is_no_mean)
        and (
            each.heading.metric == "response_time"
            or (
                re.fullmatch("rt|took|dur|service|(req|total)?time", plain(each.heading.subject))
                and each.unit in SECONDS_IN
            )
            or plain(name) in ("rt", "took", "dur", "reqtime")
        )
    ]
    durations.sort(key=lambda name: (not candidates[name].unit, len(name)))
    given = file.options.columns[0] if file.options.columns else None
    if (
        not (name := given.column if given else next(iter(durations), None))
        or name not in candidates
    ):
        return name, None
    proposal = propose([candidates[name]], [Meaning(metric="response_time")], True)
    file.proposal = proposal
    of_server = (unit for own, sign, unit in _UNITS_OF_SERVERS if own == name and sign in cells)
    return name, (given and given.unit) or candidates[name].unit or next(of_server, None)


def _of_requests(file: InputFile, blocks: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """An application writes other lines too, and perhaps one as each request begins."""
    others = 0
    for block in blocks:
        signs = [key for key in ("success", "elapsed") if key in block] or ["path"]
        requests = block.filter(pl.any_horizontal(pl.col(signs).is_not_null()))
        others += block.height - requests.height
        yield requests
    file.notes.drop("other_lines", others, "rows", "They are of no finished request.")
