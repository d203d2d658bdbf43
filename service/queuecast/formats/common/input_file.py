"""What a reader is given: one file with its options, and ways to read its columns and names."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from queuecast.contract.base import LABEL_PATTERN
from queuecast.contract.limits import MAX_CLASSES
from queuecast.formats.notes import ImportNotes, UnreadableError, listed, shown, too_large
from queuecast.formats.tables.broken_rows import BrokenRows
from queuecast.formats.tables.cells import (
    Column,
    Labels,
    Notation,
    compact,
    mark_seen_in,
    read_numbers,
)
from queuecast.formats.tables.file_text import FileText
from queuecast.formats.tables.table import ROW, Table
from queuecast.formats.tables.times import FileClock
from queuecast.formats.windows.intervals import Floats, Mask
from queuecast.formats.windows.time_series import FACTORS
from queuecast.registry.imports.options import FileOptions, matches
from queuecast.registry.imports.units import SERVER_UNITS, UNITS_OF, Metric, Unit, checked_unit

_LABEL = re.compile(LABEL_PATTERN.removesuffix("*$") + "{1,200}")


@dataclass
class InputFile:
    name: str
    text: FileText
    options: FileOptions
    notes: ImportNotes
    broken: BrokenRows
    rows: int = 0
    format: str | None = None
    """Set by a reader that can name the format more exactly once it has seen the rows."""
    is_untimed: bool = False
    default_name: str | None = None
    """For a class or a station that has no other, if that is not to be the file's name."""
    field_names: dict[str, str] | None = None
    """Set by a reader that makes its own frames: what messages call each of their columns."""
    proposal: dict[str, Any] = field(default_factory=dict)
    """The options to propose if the file turns out to need a mapping."""
    _names: dict[str, str | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.clock = FileClock(self.options)

    @cached_property
    def table(self) -> Table:
        return Table(self.text, self.notes, self.broken, self.options.where or {})

    @cached_property
    def notation(self) -> Notation:
        shape = self.table.shape
        seen = mark_seen_in(cell for row in shape.sample[:50] for cell in row.cells)
        is_workbook = self.text.sheet is not None
        return Notation(
            self.options.decimal, "point" if is_workbook else seen, shape.separator == ";"
        )

    @property
    def rows_read(self) -> int:
        return self.rows or self.table_rows_read

    @property
    def table_rows_read(self) -> int:
        """0 if its reader never took it for a table."""
        return self.table.rows_read if "table" in vars(self) else 0

    @property
    def stem(self) -> str:
        """The file's name, for a class or a station that has no other."""
        if self.default_name:
            return self.default_name
        return re.sub(r"(\.[A-Za-z]\w{1,4}){1,2}$", "", re.split(r"[/\\]", self.name)[-1]) or "all"

    def lines(self) -> Iterator[tuple[int, str]]:
        """With their numbers, and without those that are known to be broken."""
        return (each for each in self.text.numbered_lines() if each[0] not in self.broken.rows)

    def column(self, frame: pl.DataFrame, key: str) -> Column:
        """A column of rows that `table.load` returned, or that have `field_names`."""
        if self.field_names is not None:
            name = self.field_names.get(key, key)
            return Column(name, frame[key], frame[ROW], Notation(seen="point"))
        return Column(self.table.loaded_names[key], frame[key], frame[ROW], self.notation)

    def times(self, frame: pl.DataFrame, key: str = "time") -> Floats:
        return self.clock.read(self.column(frame, key))

    def quantities(
        self, column: Column, metric: Metric, unit: Unit | None, servers: int | None = None
    ) -> tuple[Floats, Unit]:
        """The numbers and their one unit. Cells that state a unit are converted to it."""
        values, in_cells = read_numbers(column)
        for cell_unit, has_it in in_cells.items():
            # Where servers are counted, 120% is 1.2 of them.
            of_servers = (cell_unit in SERVER_UNITS, unit in SERVER_UNITS)
            is_other_kind = unit is not None and of_servers == (True, False)
            if cell_unit not in UNITS_OF[metric] or unit in ("count", "counter") or is_other_kind:
                column.refuse(has_it, f"whose unit does not suit {unit or metric}.", "unit_needed")
        if unit is None and in_cells:
            is_bare = ~np.any(list(in_cells.values()), axis=0) & (np.nan_to_num(values) != 0)
            column.refuse(is_bare, "with no unit, while others have one. Set unit.", "unit_needed")
            unit = next(iter(in_cells))
        unit = checked_unit(metric, unit, servers, f"Column {shown(column.name)}")
        for cell_unit, has_it in in_cells.items():
            values[has_it] *= FACTORS.get(cell_unit, 1) / FACTORS.get(unit, 1)
        return values, unit

    def name_for(self, original: str, given: str | None = None) -> str | None:
        """The class or station for a name in the file, or None if it is not wanted."""
        original = normal_name(original)
        if not self.wants(original):
            self._names[original] = None
            return None
        rename = self._rename
        renamed = (new for pattern, new in rename.items() if matches(original, pattern))
        name = rename.get(original) or next(renamed, given or original)
        if "\ufffd" in name:
            raise UnreadableError(
                f"The name {shown(name)} is not UTF-8. Set encoding, like windows-1252.",
                code="encoding_needed",
            )
        if not _LABEL.fullmatch(name):
            raise UnreadableError(
                f"{shown(name)} cannot be a name, which is 1 to 200 printable characters. "
                "Give it another with rename."
            )
        self._names[original] = name
        return name

    def classes_of(
        self, labels: Labels, counted: Mask | None = None, given: str | None = None
    ) -> Labels:
        """Each row's class. It is the empty name for rows that are not counted or not wanted."""
        counted = np.ones(len(labels.codes), dtype=bool) if counted is None else counted
        given = given or self.options.class_name
        is_used = np.zeros(len(labels.names), dtype=bool)
        is_used[labels.codes[counted]] = True
        names = {"": 0}
        codes = np.zeros(len(labels.names), dtype=np.int64)
        for code in np.flatnonzero(is_used):
            name = self.name_for(labels.names[code] or "unnamed", given)
            codes[code] = names.setdefault(name or "", len(names))
            if len(names) - 1 > MAX_CLASSES:
                raise too_large(
                    f"It has over {MAX_CLASSES:,} kinds of request, such as {shown(name)}. "
                    'Merge them with rename, like {"/item/*": "item"}, choose some with only, '
                    "or set class."
                )
        return Labels(list(names), compact(codes)[labels.codes] * counted)

    @cached_property
    def _rename(self) -> dict[str, str]:
        return {normal_name(old): new for old, new in (self.options.rename or {}).items()}

    def renames(self, original: str) -> bool:
        return any(matches(normal_name(original), pattern) for pattern in self._rename)

    def wants(self, original: str) -> bool:
        only = self.options.only
        return only is None or any(matches(original, normal_name(pattern)) for pattern in only)

    def report_names(self) -> None:
        unwanted = [original for original, name in self._names.items() if name is None]
        detail = f"only leaves out {listed(unwanted)}."
        self.notes.drop("not_selected", len(unwanted), "series", detail)
        for pattern in (*(self.options.only or ()), *(self.options.rename or ())):
            if not any(matches(original, normal_name(pattern)) for original in self._names):
                detail = f"Nothing is called {shown(pattern)}. It has {listed(self._names)}."
                self.notes.warn("unmatched_name", detail)
        spellings: dict[str, str] = {}
        for name in filter(None, self._names.values()):
            if (other := spellings.setdefault(name.casefold(), name)) != name:
                detail = f"{listed([other, name])} were kept apart. If they are one, set rename."
                self.notes.warn("similar_names", detail)


def normal_name(name: str) -> str:
    """One spelling for names that look alike, whatever their spaces and accents are made of."""
    return unicodedata.normalize("NFC", " ".join(name.split()))
