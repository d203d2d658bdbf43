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

HEADER = re.compile(r'^[\s"#]*hostname[ "]*([;,\t|])[ "]*interval[ "]*\1', re.I | re.M)


def read_sadf(reading: Reading) -> list[Track]:
    found = HEADER.search(reading.source.head)
    if not found:
        raise UnreadableError("It lacks the header of `sadf -d`: # hostname;interval;timestamp.")
    recording = Recording(reading)
    header: list[str] = []
    intervals: list[float] = []
    latest = None
    for row, line in enumerate(lines_of(reading.source.open()), start=1):
        cells = _cells(line, found[1])
        if HEADER.match(line):
            header = [cell.lower() for cell in cells]
            if any("[...]" in name for name in header):
                raise UnreadableError("It was written by `sadf -dh`. Leave out the -h.")
        elif len(cells) > 3 and re.match(r"(?i)linux.restart|com ", cells[3]):
            recording.note_cpus(line)
            recording.skipped["restart"] += 1
        elif header and cells and not line.startswith("#"):
            if cells[1:3] != latest and len(cells) >= len(header):
                latest = cells[1:3]
                intervals.append(_interval(row, cells[1]))
                recording.stamps.append((row, cells[2]))
            recording.add(row, line, header, cells, host=cells[0])
    ends = reading.clock.read(recording.stamp_column(), Notation(seen="point"))
    return recording.tracks(ends - np.array(intervals), ends)


def _cells(line: str, separator: str) -> list[str]:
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
