"""A CSV table, read a block at a time so that only the wanted columns take memory."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import IO

import polars as pl

from queuecast.formats.notes import (
    ImportNotes,
    UnreadableError,
    listed,
    no_measurements,
    shown,
    too_large,
)
from queuecast.formats.tables.broken_rows import BrokenRows
from queuecast.formats.tables.cells import Labels
from queuecast.formats.tables.file_text import FileText, blocks_of, lines_of
from queuecast.formats.tables.headings import plain
from queuecast.formats.tables.records import RecordReader
from queuecast.formats.tables.shape import Row, Shape, shape_of
from queuecast.registry.imports.options import matches

MAX_ROWS = 50_000_000
ROW = "row"
"""The column with each row's number in the file."""

_SUMMARY = r"(?i)^(grand )?(totals?|sum|average|mean):?$"


class Table:
    def __init__(
        self, source: FileText, notes: ImportNotes, broken: BrokenRows, where: Mapping[str, str]
    ) -> None:
        self._source, self._notes, self._broken, self._where = source, notes, broken, where
        self.shape = shape_of(source.head)
        self.names = self.shape.header or [str(n + 1) for n in range(self.shape.width)]
        self.rows_read = 0
        self.loaded_names: dict[str, str] = {}  # each loaded column's name in the file, by its key

    def find(self, *candidates: str) -> int | None:
        """The position of a column, trying each of these names in turn."""
        for candidate in candidates:
            for spelling in (str.strip, plain):
                wanted = spelling(candidate)
                found = [n for n, name in enumerate(self.names) if spelling(name) == wanted]
                if len(found) > 1 and wanted:
                    raise UnreadableError(
                        f"Columns {found[0] + 1} and {found[1] + 1} are both called "
                        f"{shown(candidate)}. Rename one, or give its position."
                    )
                if found and wanted:
                    return found[0]
        return None

    def use_header(self, header: Row) -> None:
        """For a format that knows its header better than a look at the rows does."""
        below = [row for row in self.shape.sample if row.line > header.line]
        self.shape = Shape(
            self.shape.separator, header.cells, len(header.cells), header.line, below
        )
        self.names = header.cells

    def first_cells(self, position: int) -> list[str]:
        """Those of a column that are not empty."""
        return [cell for row in self.shape.sample if (cell := row.cell(position))]

    def has(self, *names: str) -> bool:
        return all(self.find(name) is not None for name in names)

    def require(self, name: str) -> int:
        """The position of the column with this name, or this number."""
        if (position := self.find(name)) is not None:
            return position
        if name.isdecimal() and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        raise UnreadableError(
            f"It has no column {shown(name)}. Its columns are {listed(self.names, 30)}.",
            code="unknown_column",
        )

    def load(
        self,
        columns: Mapping[str, int | None],
        *,
        labels: Collection[str] = (),
        figures: Collection[str] = (),
        keep: pl.Expr | None = None,
        keeps_totals: bool = False,
    ) -> pl.DataFrame:
        """The columns that have a position, under their keys, for the rows that `keep` accepts.

        `labels` come as categories; the others as integers if all cells are, and else as text.
        Among `figures`, a stray word breaks its row, and does not make text of the whole column.
        """
        positions = {key: position for key, position in columns.items() if position is not None}
        self.loaded_names = {key: self.names[position] for key, position in positions.items()}
        cells = [pl.col(key) for key in positions]
        is_header = pl.all_horizontal(
            pl.col(key).eq_missing(name) for key, name in self.loaded_names.items()
        )
        is_summary = pl.col("first").str.contains(_SUMMARY).fill_null(False) & (not keeps_totals)
        if "time" in positions:
            is_summary &= ~pl.col("time").str.contains(r"\d").fill_null(False)
        choosing = {f"where {name}": self.require(name) for name in self._where}
        blocks, summaries, others = [], 0, 0
        for block in self._blocks(positions | choosing | {"first": 0}):
            block = self._broken.without(block, ROW)
            block = block.with_columns(pl.exclude(ROW).str.strip_chars().replace("", None))
            block = block.filter(pl.any_horizontal(cell.is_not_null() for cell in cells))
            if self.shape.header:
                block = block.filter(~is_header)
            summaries += block.select(is_summary.sum()).item()
            block = block.filter(~is_summary).drop("first")
            self.rows_read += block.height
            if self.rows_read > MAX_ROWS:
                raise too_large(f"It has over {MAX_ROWS:,} rows. Append it in parts.")
            for key, pattern in zip(choosing, self._where.values(), strict=True):
                texts = Labels.of(block[key])
                chosen = block.filter(texts.rows_with(matches(one, pattern) for one in texts.names))
                others += block.height - chosen.height
                block = chosen.drop(key)
            block = block if keep is None else block.filter(keep)
            block = self._without_stray_text(block, [key for key in figures if key in positions])
            blocks.append(block.with_columns(compacted(block[key], labels) for key in positions))
        self._notes.drop("summary_rows", summaries, "rows", "They repeat the others.")
        if not self.rows_read:
            self._broken.judge(0)
            raise no_measurements("It has a header, but no rows.")
        if others == self.rows_read:
            found = dict.fromkeys(c for at in choosing.values() for c in self.first_cells(at))
            raise no_measurements(f"where leaves no row. Its columns have {listed(found)}.")
        self._notes.drop("not_selected", others, "rows", "where leaves them out.")
        return pl.concat(blocks, how="vertical_relaxed", rechunk=False)

    def _without_stray_text(self, block: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
        for key in keys:
            is_stray = block[key].cast(pl.Int64, strict=False).is_null() & block[key].is_not_null()
            if 0 < is_stray.sum() < block.height / 100:
                is_stray &= block[key].str.contains(r"[^\d.,]").fill_null(False)
                stray = block.filter(is_stray)
                for row, cell in stray.select(ROW, key).head(1).rows():
                    name = shown(self.loaded_names[key])
                    detail = f"Row {row}, column {name} has {shown(cell)}, which is no number."
                    self._broken.add(stray[ROW], detail)
                self.rows_read -= stray.height
                block = block.filter(~is_stray)
        return block

    def _blocks(self, positions: Mapping[str, int]) -> Iterator[pl.DataFrame]:
        text = self._source.open()
        done = sum(1 for _ in zip(range(self.shape.lines_above), lines_of(text), strict=False))
        for block in blocks_of(text):
            whole, line_feed, unfinished = block.rpartition("\n")
            frame = self._regular(whole, positions, done) if line_feed else None
            if frame is not None:
                done += frame.height
                block = unfinished
                yield frame
            if block:
                frame, done = self._irregular(block, text, positions, done)
                yield frame

    def _regular(self, block: str, positions: Mapping[str, int], done: int) -> pl.DataFrame | None:
        """The fast way, for a block whose every line is one row with all its cells."""
        separator = self.shape.separator
        lines = pl.Series([block]).str.split("\n").explode()
        if '"' in block:
            quoted = f'(^|{re.escape(separator)})"(?:[^"]|"")*"'
            lines = lines.str.replace_all(quoted, "$1")
        is_regular = lines.str.count_matches(separator, literal=True) == self.shape.width - 1
        if not is_regular.all() or lines.str.contains('^#|"').any():
            return None
        wanted = sorted(set(positions.values()))
        try:
            frame = pl.read_csv(
                block.encode(),
                has_header=False,
                separator=separator,
                columns=wanted,
                infer_schema=False,
            )
        except pl.exceptions.PolarsError:
            return None
        if frame.height != len(lines):
            return None
        columns = {key: frame.to_series(wanted.index(at)) for key, at in positions.items()}
        return pl.DataFrame(columns).with_row_index(ROW, done + 1)

    def _irregular(
        self, block: str, text: IO[str], positions: Mapping[str, int], done: int
    ) -> tuple[pl.DataFrame, int]:
        """The careful way. It reads on in `text` if the block ends inside a quoted cell."""
        records = RecordReader(self.shape, self._notes, self._broken, text, block, done)
        numbers, rows = [], []
        for number, cells in records:
            numbers.append(number)
            rows.append([cells[position] for position in positions.values()])
        frame = pl.DataFrame(rows, dict.fromkeys(positions, pl.String), orient="row")
        frame.insert_column(0, pl.Series(ROW, numbers, pl.UInt32))
        return frame, done + len(records.lines)


def compacted(column: pl.Series, labels: Collection[str]) -> pl.Series:
    if column.name in labels:
        return column.cast(pl.Categorical)
    integers = column.cast(pl.Int64, strict=False)
    return integers.shrink_dtype() if integers.null_count() == column.null_count() else column
