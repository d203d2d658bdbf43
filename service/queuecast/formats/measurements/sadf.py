"""`sadf -d`: sysstat's records as CSV, with a header for each section."""

import csv
import re

import numpy as np

from queuecast.formats.measurements.cells import Notation
from queuecast.formats.measurements.findings import UnreadableError, shown
from queuecast.formats.measurements.reading import Reading
from queuecast.formats.measurements.source import lines_of
from queuecast.formats.measurements.sysstat import Recording
from queuecast.formats.measurements.tracks import Track

HEADER = re.compile(r"^(?=.*\bhostname\b)(?=.*\binterval\b).*\btimestamp\b", re.I | re.M)
_KEYS = ("hostname", "interval", "timestamp")
_EVENT = re.compile(r'[;,\t|][ "]*(linux.restart|com )', re.IGNORECASE)


def read_sadf(reading: Reading) -> list[Track]:
    if not HEADER.search(reading.source.head):
        raise UnreadableError("It lacks the header of `sadf -d`: # hostname;interval;timestamp.")
    recording = Recording(reading)
    header: list[str] = []
    intervals: list[float] = []
    latest = None
    for row, line in enumerate(lines_of(reading.source.open()), start=1):
        cells = _cells(line)
        if "hostname" in line.lower() and HEADER.match(line):
            header = [cell.lower().lstrip("# ") for cell in cells]
            if "[...]" in line:
                raise UnreadableError("It was written by `sadf -dh`. Leave out the -h.")
            if not set(_KEYS) <= set(header):
                raise UnreadableError(f"Row {row} is no header of `sadf -d`. Set format.")
        elif _EVENT.search(line):
            recording.note_cpus(line)
            recording.skipped["restart"] += 1
        elif header and len(cells) > 1 and not line.startswith("#"):
            values = dict(zip(header, cells, strict=False))
            host, interval, stamp = (values.get(key, "") for key in _KEYS)
            if (interval, stamp) != latest and len(cells) >= len(header):
                latest = (interval, stamp)
                intervals.append(_interval(row, interval))
                recording.stamps.append((row, stamp))
            recording.add(row, line, header, cells, host.lower())
    ends = reading.clock.read(recording.stamp_column(), Notation(seen="point"))
    return recording.tracks(ends - np.array(intervals), ends)


def _cells(line: str) -> list[str]:
    """A spreadsheet may have saved it with another separator, and padded its rows."""
    separator = max(";\t|", key=line.count)
    separator = separator if line.count(separator) > 1 else ","
    if '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _interval(row: int, text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,7}([.,]0*)?", text):
        raise UnreadableError(f"Row {row} has the interval {shown(text)}, no number of seconds.")
    return float(text.replace(",", "."))
