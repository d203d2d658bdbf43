"""However a table was saved, it gives the same windows, or a message with the cause and the row."""

import gzip
import io
import zipfile
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest

from queuecast.formats.tables import file_text, workbook
from tests.support.imports import NINE, Imported, recorded, refusal, table

HEADER = "time,café throughput (1/s),cpu utilization (%),note"
TIMES = [datetime(2026, 1, 25, 12, 59, tzinfo=UTC) + timedelta(minutes=n) for n in range(3)]
VALUES = [(1234.5, 40.25), (987, 50), (1500, 0.5)]


def written(pattern="%Y-%m-%d %H:%M:%S"):
    rows = zip(TIMES, VALUES, strict=True)
    return table(HEADER, [(f'"{time:{pattern}}"', *values, "x") for time, values in rows])


PLAIN = written()


def as_workbook(rows, number_format=None, more_sheets=False):
    book = openpyxl.Workbook()
    for sheet in [book.active, *([book.create_sheet("other")] if more_sheets else [])]:
        for row in rows:
            sheet.append(row)
    if number_format:
        book.active["B2"].number_format = number_format
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


CELLS = [[t.replace(tzinfo=None), *values, "x"] for t, values in zip(TIMES, VALUES, strict=True)]
SAVED = {
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 without a mark": PLAIN.encode("utf-16-be"),
    "decomposed accent": PLAIN.replace("é", "e\u0301"),
    "gzip": gzip.compress(PLAIN.encode()),
    "xlsx": as_workbook([HEADER.split(","), *CELLS]),
    "xlsx with a title": as_workbook([[], ["Report"], [], HEADER.split(","), *CELLS]),
    "carriage returns": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.strip(),
    "tabs": PLAIN.replace(",", "\t"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "grouped digits": PLAIN.replace("1234.5", '"1,234.5"').replace("1500", "1 500"),
    "spaces": PLAIN.replace(",", " , "),
    "capitals": PLAIN.replace("time", "TIME").replace("utilization", "Utilization"),
    "title": "Load test, January\nExported,2026-01-26\n\n" + PLAIN,
    "units below": PLAIN.replace(" (1/s)", "").replace(" (%),note", ",note\n,1/s,%,"),
    "empty rows": PLAIN.replace("\n", "\n\n,,,\n"),
    "comments": PLAIN.replace("x\n", "x\n# so far, so good\n"),
    "repeated header": PLAIN.replace("x\n", f"x\n{HEADER}\n"),
    "total": PLAIN + "Total,3721.5,90.75,\n",
    "cell of two lines": PLAIN.replace(",x", ',"one,\n""two"""'),
    "cut off": PLAIN + '"2026-01-25 13:02:00",12',
    "newest first": table(HEADER, [[line] for line in PLAIN.splitlines()[:0:-1]]),
    "date apart": written('%Y-%m-%d","%H:%M').replace("time", "date,time"),
}


@pytest.mark.parametrize("block", [file_text.BLOCK_CHARACTERS, 40])
@pytest.mark.parametrize("way", SAVED)
def test_the_windows_are_the_same(way, block, monkeypatch):
    monkeypatch.setattr(file_text, "BLOCK_CHARACTERS", block)
    imported = Imported(SAVED[way])
    assert imported.of("café", "throughput") == [1234.5, 987, 1500]
    assert imported.of("cpu") == [0.4025, 0.5, 0.005]
    assert [window.end for window in imported.windows] == TIMES


@pytest.mark.parametrize(
    "pattern",
    [
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y/%m/%d %H:%M:%S,000",
        "%d.%m.%Y %H:%M",
        "%d/%m/%y %H:%M:%S",
        "%m/%d/%Y %I:%M:%S %p",
        "%b %d, %Y, %I:%M %p",
        "%d-%b-%y %H:%M",
        "%d/%b/%Y:%H:%M:%S +0000",
        "%a %b %d %H:%M:%S UTC %Y",
        "%a, %d %B %Y %H:%M:%S GMT",
        "%a %b %d %Y %H:%M:%S GMT+0000 (Coordinated Universal Time)",
        "%H:%M:%S %Y-%m-%d",
    ],
)
def test_dates_in_any_spelling(pattern):
    assert [window.end for window in Imported(written(pattern)).windows] == TIMES


def minutes(*stamps):
    return table("time,cpu %", [(stamp, 10) for stamp in stamps])


@pytest.mark.parametrize(
    ("stamps", "options"),
    [
        ([(NINE + 60) * 1000, (NINE + 120) * 1000], {}),
        ([(NINE + 60) * 10**9, (NINE + 120) * 10**9], {}),
        (["2026-01-05T14:31:00+05:30", "2026-01-05 01:02:00 -0800"], {}),
        (["2026-01-05 04:01:00 EST", "2026-01-05 04:02:00 EST"], {"time_zone": "America/New_York"}),
        (["05/01/2026 09:01", "05/01/2026 09:02"], {"date_order": "dmy"}),
        (["01/05/2026 09:01", "01/05/2026 09:02"], {"date_order": "mdy"}),
        ([20260105090100, 20260105090200], {"time_format": "%Y%m%d%H%M%S"}),
        ([60, 120], {"time_unit": "s", "time_shift": NINE}),
        ([46027.3756944444, 46027.3763888889], {"time_unit": "spreadsheet_days"}),
    ],
)
def test_times_in_any_unit_or_zone(stamps, options):
    assert Imported(minutes(*stamps), options).starts == [0, 60]


def test_the_hour_that_came_twice_is_read_in_order():
    stamps = [
        f"2025-10-26 {time}" for time in ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")
    ]
    windows = Imported(minutes(*stamps), time_zone="Europe/Berlin").windows
    assert [f"{w.end:%H:%M}" for w in windows] == [
        "23:30",
        "00:00",
        "00:30",
        "01:00",
        "01:30",
        "02:00",
    ]


BERLIN = {"time_zone": "Europe/Berlin"}
UNCLEAR = [
    (minutes("05/01/2026 09:01", "05/01/2026 09:02"), {}, "Row 2", "date_order"),
    (minutes("25/01/2026 09:01", "01/26/2026 09:02"), {}, "Row 3", "date_order"),
    (minutes("2026-02-28 09:01", "2026-02-30 09:02"), {}, "Row 3", "no date"),
    (minutes("2026-01-05 09:01", "2026-01-05 25:02"), {}, "Row 3", "no time of day"),
    (minutes("2026-01-05 09:01Z", "2026-01-05 09:02"), {}, "Row 3", "time_zone"),
    (minutes("2026-01-05 09:01 CST", "2026-01-05 09:02 CST"), {}, "Row 2", "time_zone"),
    (minutes("2026-03-29 01:30", "2026-03-29 02:30"), BERLIN, "Row 3", "skipped"),
    (minutes("2025-10-26 02:10", "2025-10-26 02:20"), BERLIN, "Row 2", "twice"),
    (minutes("1.76760E+12", "1.76761E+12"), {}, "Row 2", "rounded"),
    (minutes(60, 120), {}, "Row 2", "time_unit"),
    (minutes(NINE, NINE + 60, NINE * 1000), {}, "Row 4", "like the others"),
    (f"time;a tps\n{NINE};1,234\n{NINE + 60};2,345\n", {}, "Row 2", "Set decimal"),
    (f"time,a tps\n{NINE},987\n{NINE + 60},1.234\n", {}, "Row 3", "Set decimal"),
    (f"time;a tps\n{NINE};1,5\n{NINE + 60};2.5\n{NINE + 120};3,5\n", {}, "Row 3", "decimal comma"),
    (PLAIN.replace("40.25", "40,25"), {}, "Row 2", "5 cells"),
    ("Title\n\n" + PLAIN.replace("987", "many"), {}, "Row 5", "no number"),
    (PLAIN.replace("987", "987 kg"), {}, "Row 3", "known unit"),
    (PLAIN.replace("987", "-987"), {}, "row 3", "no throughput"),
    (minutes(NINE, NINE + 60, NINE + 120).replace("60,10", '60,"10'), {}, "Row 3", "quote"),
    (as_workbook([[], ["time", "cpu %"], [NINE, 1], [NINE + 9, "x"]]), {}, "Row 4", "no number"),
]


@pytest.mark.parametrize(("content", "options", "row", "cause"), UNCLEAR, ids=range(len(UNCLEAR)))
def test_what_is_unclear_is_refused_by_row(content, options, row, cause):
    detail = refusal(content, options).detail
    assert row in detail
    assert cause in detail


@pytest.mark.parametrize(("mark", "expected"), [("comma", 1.234), ("point", 1234)])
def test_a_stated_decimal_mark_settles_it(mark, expected):
    text = f"time;a tps\n{NINE};1,234\n{NINE + 60};1,234\n"
    assert Imported(text, {"decimal": mark}).of("a", "throughput") == [expected] * 2


def test_a_code_page_must_be_named_only_if_a_name_needs_it():
    assert refusal(PLAIN.encode("cp1252")).code == "encoding_needed"
    assert Imported(PLAIN.encode("cp1252"), {"encoding": "windows-1252"}).classes == ["café"]
    assert Imported(PLAIN.replace("é", "e").replace(",x", ",ü").encode("cp1252")).classes == [
        "cafe"
    ]


def test_cells_that_show_percent_hold_fractions():
    book = as_workbook([["time", "cpu (%)"], [NINE, 0.45], [NINE + 60, 0.5]], "0%")
    assert "set unit to fraction" in refusal(book).detail
    assert Imported(book, {"unit": "fraction"}).of("cpu") == [0.45, 0.5]


def test_a_workbook_with_two_tables_needs_a_sheet():
    book = as_workbook([HEADER.split(","), *CELLS], more_sheets=True)
    assert refusal(book).code == "sheet_needed"
    assert len(Imported(book, {"sheet": "Other"}).windows) == 3


def test_unpacking_is_bounded(monkeypatch):
    packed = gzip.compress(PLAIN.encode() + b"\n" * 100_000)
    assert refusal(packed, most_bytes=50_000).code == "limit_exceeded"
    assert "cut off" in refusal(packed[:-20]).detail
    monkeypatch.setattr(workbook, "LARGEST_WORKBOOK_BYTES", 10_000)
    assert refusal(SAVED["xlsx"]).code == "limit_exceeded"


def a_zip():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("data.csv", PLAIN)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (HEADER, "no rows"),
        ("just some words\n", "no format"),
        (bytes(range(256)) * 20, "not text"),
        (a_zip(), "one by one"),
        ('<?xml version="1.0"?><plan/>', "XML or HTML"),
        ("Label,# Samples,Average,Min,Max,Std. Dev.\nhome,10,5,1,9,2\n", "'Throughput'"),
        ("a," * 10_000, "columns"),
        (PLAIN + "a" * 6_000_000, "line of over"),
    ],
    ids=range(9),
)
def test_other_files_are_named_for_what_they_are(content, words):
    assert words in refusal(content).detail


def test_a_no_break_space_makes_no_other_series_or_station():
    rows = [(NINE + 60 * n, host, "cpu util %", 40) for n in range(3) for host in ("a 1", "b 1")]
    text = table("time,host,metric,value", rows)
    pasted = text.replace("a 1", "a\u00a01", 1).replace("cpu util", "cpu\u00a0util", 1)
    assert Imported(pasted).of("a 1/cpu") == [0.4] * 3


def test_a_monitor_pasted_from_a_page_is_read():
    pasted = recorded("vmstat.txt").replace(" ", "\u00a0")
    assert Imported(pasted).windows == Imported(recorded("vmstat.txt")).windows
