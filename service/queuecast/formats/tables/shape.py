"""How a table is laid out: its separator, its header, and where its data begins."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from queuecast.formats.notes import too_large, unknown_format
from queuecast.formats.tables.headings import read_heading, unit_named
from queuecast.registry.imports.options import MAX_SERIES

SEPARATORS = "\t;|,"
ROWS_TO_LOOK_AT = 200

_STATED_SEPARATOR = re.compile(r'\s*"?sep=(.)"?[,;]*\n', re.IGNORECASE)
_FIGURE = re.compile(r"[-+\u2212]?[.,]?\d[\d.,'\s]*(e[-+]?\d+)?\s*[a-zµμ%/]{0,7}", re.IGNORECASE)
_TIME = re.compile(
    r"([a-z]{3,9}\.?,? ){0,2}\d{1,4}[-/. ,]+\w{1,9}[-/.,: ]+\d[\w\s:.,+()/-]*", re.IGNORECASE
)
_ANNOTATION = re.compile(r"#(group|datatype|default)$")


class Row(NamedTuple):
    line: int
    """The number of its last line."""
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


class Shape(NamedTuple):
    separator: str
    header: list[str] | None
    width: int
    lines_above: int
    """Titles and the header."""
    sample: list[Row]
    """The first rows of data."""


def is_figure(cell: str) -> bool:
    """Whether it looks like a number or a time."""
    return len(cell) < 80 and bool(_FIGURE.fullmatch(cell) or _TIME.fullmatch(cell))


def shape_of(head: str) -> Shape:
    stated = _STATED_SEPARATOR.match(head)
    separators = stated[1] if stated and stated[1] in SEPARATORS + " :" else SEPARATORS
    skipped = stated[0].count("\n") if stated else 0
    readings = {each: first_rows(head, each, skipped) for each in separators}
    separator = max(readings, key=lambda each: _plausibility(readings[each]))
    rows = readings[separator]
    if not _plausibility(rows):
        raise unknown_format(
            "It is in no format that can be read. A table needs at least two columns, separated "
            "by commas, semicolons, tabs or bars."
        )
    width = _usual_width(rows)
    if width > MAX_SERIES:
        raise too_large(f"It has over {MAX_SERIES:,} columns.")
    first = _first_data_row(rows, width)
    units = rows[first - 1] if first > 1 and _holds_units(rows[first - 1]) else None
    above = [row for row in rows[:first] if row.filled > 1 and row is not units]
    above = [row for row in above if len(row.cells) >= width or row.cells[0][:1] != "#"]
    above = [row for row in above if not _ANNOTATION.match(row.cells[0])]
    if not above:
        lines_above = rows[first - 1].line if first else skipped
        return Shape(separator, None, width, lines_above, rows[first:])
    header = max(
        reversed(above),
        key=lambda row: min(row.filled, width) - sum(map(is_figure, row.cells)) / 2,
    )
    names = [header.cells[0].lstrip("# "), *header.cells[1:]]
    if units:
        names = [_with_unit(name, units.cell(at).strip("()[]-")) for at, name in enumerate(names)]
    return Shape(separator, names, len(names), (units or header).line, rows[first:])


def _with_unit(name: str, unit: str) -> str:
    is_news = unit_named(unit) not in (None, read_heading(name).unit)
    return f"{name} ({unit})" if is_news else name


def first_rows(head: str, separator: str, skipped: int) -> list[Row]:
    reader = csv.reader(io.StringIO(head), delimiter=separator, skipinitialspace=True)
    rows = (Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
    try:
        filled = (row for row in rows if row.filled and row.line > skipped)
        return list(islice(filled, ROWS_TO_LOOK_AT))
    except csv.Error:
        return []


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in reversed(rows) if len(row.cells) > 1)
    return max(widths, key=widths.__getitem__, default=0)


def _plausibility(rows: list[Row]) -> float:
    """The right separator gives rows of one width, and leaves the numbers whole."""
    width = _usual_width(rows)
    alike = (row for row in rows if len(row.cells) == width)
    return sum(0.01 + sum(map(is_figure, row.cells)) / width for row in alike)


def _first_data_row(rows: list[Row], width: int) -> int:
    """Find the first column that mostly holds figures. Data begins where its figures do."""
    later = [row for row in rows[len(rows) // 2 :] if row.filled > 1]
    for position in range(width):
        if 2 * sum(is_figure(row.cell(position)) for row in later) >= len(later) > 0:
            has_percentages = any(row.cell(position).endswith("%") for row in later)
            for index, row in enumerate(rows):
                cell = row.cell(position)
                is_rank = cell.endswith("%") and not has_percentages  # a header, like 95%
                if row.filled > 1 and (is_figure(cell) or cell[:1].isdigit()) and not is_rank:
                    while index and _is_flawed_data(rows[index - 1], position):
                        index -= 1
                    return index
    return next(index for index, row in enumerate(rows) if len(row.cells) == width) + 1


def _is_flawed_data(row: Row, position: int) -> bool:
    """A first row that lacks its time or its value must not pass for a header or a title."""
    if is_figure(row.cell(position)):
        return not row.cell(position).endswith("%")
    figures = [cell for cell in row.cells if is_figure(cell) and not unit_named(cell)]
    lacks_key = re.fullmatch(r"(?i)|nan|inf|n/a|#.*[!?A]", row.cell(position))
    is_header = "time" in row.cell(position).lower()  # Grafana names series like 0.95
    has_decimals = any(re.fullmatch(r"\d+[.,]\d+", cell) for cell in figures)
    return (
        row.filled - len(figures) <= 1
        and bool(figures)
        and bool(lacks_key or (has_decimals and not is_header))
    )


def _holds_units(row: Row) -> bool:
    units = [unit_named(cell.strip("()[]")) for cell in row.cells if cell.strip("-")]
    return 2 * sum(map(bool, units)) >= len(units) and not row.cells[0].lower().startswith("time")
