"""What a caller may say about the files of an import. Most files need none of it."""

from fnmatch import fnmatchcase
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from queuecast.contract.base import (
    Document,
    Flag,
    Label,
    NonNegative,
    NullIsAbsent,
    Positive,
    PositiveCount,
    Timestamp,
    TimeZone,
    example,
)
from queuecast.contract.limits import MAX_CLASSES
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.workloads import LONGEST_WINDOW_SECONDS, WorkloadSpec
from queuecast.registry.imports.units import Metric, Unit
from queuecast.registry.versions import NewVersion

MAX_FILES = 200
MAX_SERIES = 5_000
"""Columns or series in one file."""
MAX_IMPORTED_WINDOWS = 200_000
MAX_IMPORTED_MEASUREMENTS = 1_000_000
"""Windows times classes and stations, in one import or pull."""

Format = Literal[
    "table",
    "requests",
    "jmeter",
    "locust",
    "k6",
    "sadf",
    "sar",
    "iostat",
    "grafana",
    "prometheus",
    "nginx",
    "apache",
    "haproxy",
    "envoy",
    "aws_elb",
    "iis",
    "json_lines",
    "jmeter_xml",
    "gatling",
    "steps",
    "jmeter_summary",
    "locust_stats",
    "k6_summary",
    "k6_json",
    "wrk",
    "perfmon",
    "docker_stats",
    "kubectl_top",
    "vmstat",
    "pidstat",
    "sysstat_json",
    "cloudwatch",
    "influxdb",
]
DateOrder = Literal["dmy", "mdy", "ymd"]
Length = Annotated[Positive, Field(ge=0.001, le=LONGEST_WINDOW_SECONDS)]
Margin = Annotated[NonNegative, Field(le=LONGEST_WINDOW_SECONDS)]


def _a_text_encoding(name: str) -> str:
    try:
        b"text".decode(name, errors="replace")
    except (LookupError, ValueError):
        raise InvalidInputError("Name a text encoding like utf-8 or windows-1252.") from None
    return name


def matches(name: str, pattern: str) -> bool:
    """Only `*` is special, since names are often URLs, which hold `?` and brackets."""
    return fnmatchcase(name, pattern.replace("[", "[[]").replace("?", "[?]"))


class Meaning(Document):
    """What some numbers measure."""

    metric: Metric | None = None
    unit: Unit | None = None
    """Needed unless the header or the cells state it. `count` is requests in the row's interval,
    and `counter` a running total of requests or of busy seconds. `core_percent` is 100 for each
    busy server."""
    class_name: Label | None = Field(default=None, alias="class")
    """The class that they belong to."""
    station: Label | None = None
    """The station that they belong to."""
    servers: PositiveCount | None = None
    """How many servers the station has. `busy_servers`, `core_percent`, `millicores` and a
    `counter` of busy seconds are divided by it."""


class ColumnMapping(Meaning):
    """What one column of a table holds, or one series of a long table or a Prometheus reply."""

    column: Label
    """Its name, or its position from 1. For Prometheus, a label's value will do as a name."""


class FileOptions(Meaning):
    """How to read a file. Its `metric`, `unit`, `class` and `station` hold for all its columns."""

    file: Label | None = None
    """The names of the files that this is for; `*` matches anything. If left out, it is for the
    file in the same position. Where several entries are for one file, later fields win."""
    format: Format | None = None
    """Detected if left out. A `table` has a row for each interval, `requests` for each
    request, and `steps` for each level of load. Any format may be gzipped, and any CSV may be an
    xlsx workbook."""
    log_format: Annotated[str, Field(min_length=1, max_length=2_000)] | None = None
    """An access log's layout: nginx's `log_format` or Apache's `LogFormat`, as configured."""
    columns: Annotated[list[ColumnMapping], Field(max_length=MAX_SERIES)] | None = None
    """The columns to read. If left out, those whose headers name a metric."""
    time_column: Label | None = None
    class_column: Label | None = None
    """The column that names each row's class."""
    station_column: Label | None = None
    """The column that names each row's station."""
    series_column: Label | None = None
    """In a long table, the column that says what `value_column` holds in each row."""
    value_column: Label | None = None
    success_column: Label | None = None
    """In a log of requests, the column with true or false, or with an HTTP status."""
    only: Annotated[list[Label], Field(min_length=1, max_length=MAX_CLASSES)] | None = None
    """Keep only the classes and stations with these names in the file; `*` matches anything."""
    where: Annotated[dict[Label, Label], Field(max_length=20), NullIsAbsent] | None = None
    """Keep only a table's rows that have these texts in these columns; `*` matches anything."""
    rename: Annotated[dict[Label, Label], Field(max_length=MAX_CLASSES), NullIsAbsent] | None = None
    """From names in the file to class and station names; `*` matches anything. Requests that get
    the same name become one class."""
    max_routes: Annotated[PositiveCount, Field(lt=MAX_CLASSES)] | None = None
    """How many routes of a log stay classes of their own, however rare. The others become the
    class `other`. If left out, up to 50 that are not rare."""
    population: PositiveCount | None = None
    """The users of a load test whose summary does not state them."""
    keep_failed: Flag | None = None
    """Count failed requests like the others."""
    stamp: Literal["start", "end"] | None = None
    """Which end of its interval or request a row's time marks: `end`, but `start` for JMeter."""
    interval: Length | None = None
    """The seconds that a row covers. If left out, the usual distance between rows."""
    time_zone: TimeZone | None = None
    """The zone of times that state none."""
    time_unit: Literal["s", "ms", "us", "ns", "spreadsheet_days"] | None = None
    """For times that are plain numbers. Needed only if they are no dates since 1990."""
    time_format: Label | None = None
    """A strftime pattern like `%Y%m%d-%H%M%S`, for times that are not recognised."""
    time_shift: Annotated[float, Field(strict=True, ge=-4e9, le=4e9)] | None = None
    """Seconds to add to every time, for a clock that was wrong or that counts from 0. For a file
    without times, when it began, in seconds since 1970."""
    date_order: DateOrder | None = None
    """The order of day, month and year, for dates like 01/02/24."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, for numbers like 1,234."""
    encoding: Annotated[Label, AfterValidator(_a_text_encoding)] | None = None
    """For text that is neither UTF-8 nor UTF-16, like `windows-1252`."""
    sheet: Label | None = None
    """The sheet to read, in a workbook with several."""


class ImportOptions(NewVersion):
    """How to make a workload version from files."""

    model_config = example(
        {
            "window": 30,
            "warm_up": 60,
            "files": [
                {"file": "cpu.csv", "metric": "utilization", "unit": "percent", "station": "cpu"}
            ],
        }
    )

    files: Annotated[list[FileOptions], Field(max_length=MAX_FILES)] | None = None
    window: Length | None = None
    """The seconds in a window. If left out, chosen to suit the files."""
    warm_up: Margin | None = None
    """Seconds to leave out after the load begins."""
    cool_down: Margin | None = None
    """Seconds to leave out before it ends."""
    start: Timestamp | None = None
    """Leave out what was measured before this."""
    end: Timestamp | None = None
    """Leave out what was measured after this."""
    time_zone: TimeZone | None = None
    """The zone of times that state none, in all files."""
    spec: WorkloadSpec | None = None
    """The load to store. If left out: none, or with `append` that of the latest version."""
    append: Flag = False
    """Keep the latest version's windows, and add these. Those it already has are skipped."""
    dry_run: Flag = False
    """Say what was understood, and store nothing."""

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.start and self.end and self.start >= self.end:
            raise InvalidInputError("end must be after start.", at=["end"])
        return self

    def for_files(self, names: list[str]) -> list[FileOptions]:
        """The options of each of these files."""
        merged = [{"time_zone": self.time_zone} for _ in names]
        for position, entry in enumerate(self.files or ()):
            chosen = [
                fields
                for index, (name, fields) in enumerate(zip(names, merged, strict=True))
                if (matches(name, entry.file) if entry.file else index == position)
            ]
            if not chosen:
                raise InvalidInputError(
                    f"Entry {position + 1} of files is for none of the files that were sent: "
                    f"{', '.join(names)}.",
                    at=["options", "files", position],
                )
            for fields in chosen:
                fields.update(entry.model_dump(exclude_none=True))
        return [FileOptions.model_validate(fields) for fields in merged]
