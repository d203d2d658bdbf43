"""The text that sar and iostat print. Both begin with a banner that holds the date."""

import re
from dataclasses import dataclass

import numpy as np

from queuecast.formats.measurements.cells import Notation
from queuecast.formats.measurements.dates import DateError, days_since_1970
from queuecast.formats.measurements.findings import UnreadableError, shown
from queuecast.formats.measurements.reading import Reading
from queuecast.formats.measurements.source import lines_of
from queuecast.formats.measurements.sysstat import Recording
from queuecast.formats.measurements.times import DAY
from queuecast.formats.measurements.tracks import Track

BANNER = re.compile(r"^\s*linux \S+ \(.*?\)\s+(\S+)", re.IGNORECASE | re.MULTILINE)
IOSTAT_HEADER = re.compile(r"^\s*avg-cpu:|^\s*device:?\s+\S+/s|%util\s+device\s*$", re.I | re.M)
SAR_HEADER = re.compile(r"^\s*\d\d\D\d\d\D\d\d.* (cpu .*%idle|dev .*%util|%util +dev)", re.I | re.M)

_TIME = re.compile(
    r"\s*(?:time: )?([01]?\d|2[0-3])[:.時]([0-5]\d)[:.分]([0-5]\d)秒?(?:\s([ap])m)?"
    r"(?:\s(?-i:[A-Z]{2,3}T|UTC))?(?=\s|$)",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"-?\d[\d.,]*[%kMGT]?")
CLOCK_CHANGE = 3600


@dataclass
class _Calendar:
    """Gives times of day their date: the banner's, and the next after each midnight."""

    midnight: float
    latest: float = 0

    def wall_time(self, found: re.Match[str]) -> float:
        hour = int(found[1])
        if found[4]:
            hour = hour % 12 + 12 * (found[4].lower() == "p")
        seconds = hour * 3600 + int(found[2]) * 60 + int(found[3])
        if seconds < self.latest - CLOCK_CHANGE:
            self.midnight += DAY
        self.latest = seconds
        return self.midnight + seconds


def read_sar(reading: Reading) -> list[Track]:
    recording = Recording(reading)
    banner: tuple[int, str] | None = None
    # Each section goes through the day anew, so each has its own calendar and its own last stamp.
    calendars: dict[bool, _Calendar] = {}
    header: list[str] = []
    walls: list[float] = []
    previous: list[int] = []
    for row, line in enumerate(lines_of(reading.source.open()), start=1):
        if found := BANNER.match(line):
            banner, calendars, header = (row, found[1]), {}, []
            recording.note_cpus(line)
        elif not (found := _TIME.match(line)):
            _skip_untimed(recording, row, line, header)
        elif re.search(r"(?i)linux restart|^\s*com ", rest := line[found.end() :]):
            recording.note_cpus(line)
            recording.skipped["restart"] += 1
        else:
            cells = rest.split()
            is_header = line.endswith("\n") and not any(map(_NUMBER.fullmatch, cells))
            if is_header:
                header = [cell.lower() for cell in cells]
            if "%idle" in header or "%util" in header:
                if (section := "%idle" in header) not in calendars:
                    calendars[section] = _Calendar(_midnight(reading, banner))
                wall = calendars[section].wall_time(found)
                if is_header or wall != walls[-1]:
                    # A header bears the time at which the interval below it began.
                    previous.append(len(walls) - (not is_header))
                    walls.append(wall)
                    recording.stamps.append((row, found[0].strip()))
            if not is_header:
                recording.add(row, line, header, cells)
    column = recording.stamp_column()
    ends = reading.clock.shifted(reading.clock.from_local(np.array(walls), column), column)
    return recording.tracks(ends[previous], ends)


def read_iostat(reading: Reading) -> list[Track]:
    recording = Recording(reading)
    banner: tuple[int, str] | None = None
    calendar: _Calendar | None = None
    header: list[str] = []
    first_header: list[str] = []
    stamp: tuple[int, str] | None = None
    wrapped: list[str] = []
    is_first: list[bool] = []
    for row, line in enumerate(lines_of(reading.source.open()), start=1):
        cells = line.split()
        if found := BANNER.match(line):
            banner, calendar, header, first_header = (row, found[1]), None, [], []
            recording.note_cpus(line)
        elif found := _TIME.match(line):
            calendar = calendar or _Calendar(_midnight(reading, banner))
            stamp = (row, str(np.datetime64(int(calendar.wall_time(found)), "s")))
        elif re.search(r"\d:\d\d:\d\d", line) and len(cells) <= 6:
            stamp = (row, line.strip())
        elif cells and not any(map(_NUMBER.fullmatch, cells)) and len(cells) > 1:
            header = [cell.lower().rstrip(":") for cell in cells if cell.lower() != "avg-cpu:"]
            if IOSTAT_HEADER.search(line) and (stamp or first_header in ([], header)):
                is_first.append(not first_header)
                first_header = first_header or header
                recording.stamps.append(stamp or (row, ""))
                stamp = None
        elif len(cells) == 1 and not _NUMBER.fullmatch(cells[0]):
            wrapped = cells  # a long device name has a line to itself
        elif cells and is_first:
            cells, wrapped = (wrapped + cells)[-len(header) :] if wrapped else cells, []
            if is_first[-1]:
                reading.rows += 1
                recording.skipped["since_boot"] += 1
            else:
                recording.add(row, line, header, cells)
    column = recording.stamp_column()
    if all(column.cells):
        ends = reading.clock.read(column, Notation())
    elif reading.options.interval and reading.options.time_shift is not None:
        ends = reading.clock.shifted(
            np.arange(len(is_first), dtype=float) * reading.options.interval, column
        )
    else:
        raise UnreadableError(
            f"The report in row {column.rows.filter(column.cells == '')[0]} has no time. Run "
            "iostat with -t, or set interval, and time_shift to its start in seconds since 1970.",
            code="interval_needed",
        )
    return recording.tracks(np.roll(ends, 1), ends)


def _skip_untimed(recording: Recording, row: int, line: str, header: list[str]) -> None:
    """Averages begin with a word, in whatever language."""
    cells = line.split()
    if len(cells) > 1 and any(map(_NUMBER.fullmatch, cells)) and header:
        if cells[0][0].isdigit() and line.endswith("\n"):
            raise UnreadableError(f"Row {row} begins with {shown(cells[0])}, no time of day.")
        recording.skipped["summary_rows"] += 1


def _midnight(reading: Reading, banner: tuple[int, str] | None) -> float:
    if banner is None:
        raise UnreadableError(
            "Its date is unknown without its first line, like `Linux 6.1 (host) 2026-01-05`."
        )
    row, text = banner
    try:
        return days_since_1970([text], reading.options.date_order)[0] * DAY
    except DateError as error:
        detail = f"Row {row} has the date {shown(text)}, {error.complaint}"
        raise UnreadableError(detail, code=error.code) from None
