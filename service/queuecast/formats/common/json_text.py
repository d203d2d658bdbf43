"""Files that are one JSON document, or one on each line."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import polars as pl

from queuecast.contract.problems import InvalidInputError
from queuecast.formats.common.access_logs import line_blocks
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.notes import UnreadableError, not_json, shown, too_large
from queuecast.formats.prometheus_reply import LARGEST_REPLY_BYTES
from queuecast.formats.tables.file_text import FileText
from queuecast.formats.tables.table import ROW

Path = tuple[str, ...]


def is_json_with(file: InputFile, *keys: str) -> bool:
    """Whether it begins as JSON, perhaps below a few stray lines, and has one of these keys."""
    first, *later = file.text.first_lines(4)
    begins = first[0] in "{[" or any(re.match(r'\{\s*("|$)', line) for line in later)
    return begins and any(f'"{key}"' in file.text.opening for key in keys)


def whole_text(source: FileText) -> str:
    text = source.open().read(LARGEST_REPLY_BYTES + 1)
    if len(text) > LARGEST_REPLY_BYTES:
        raise too_large(f"It is over {LARGEST_REPLY_BYTES:,} bytes. Append it in parts.")
    return text


def documents_in(source: FileText) -> Iterator[Any]:
    """A file may have several, as when a command was run again and its output appended."""
    text, decoder, end = whole_text(source).rstrip("\x1a \t\n"), json.JSONDecoder(), 0
    while end < len(text):
        start = end + len(rest := text[end : end + 1_000]) - len(rest.lstrip())
        try:
            document, end = decoder.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            raise not_json(error) from None
        yield document


@contextmanager
def laid_out_as(what: str) -> Iterator[None]:
    """For code that picks a document apart, and finds that it is not what it looked like."""
    try:
        yield
    except InvalidInputError:
        raise
    except KeyError as error:
        raise UnreadableError(f"It is not {what}: it lacks {shown(error.args[0])}.") from None
    except (AttributeError, IndexError, TypeError, ValueError, ArithmeticError) as error:
        raise UnreadableError(f"It is not {what}: {shown(error)}.") from None


def flattened(line: str) -> dict[Path, str] | None:
    """The plain values of the object in a line, as text."""

    def leaves(value: Any, path: Path) -> Iterator[tuple[Path, str]]:
        if isinstance(value, dict) and len(path) < 4:
            for key, inner in value.items():
                yield from leaves(inner, (*path, key.encode(errors="replace").decode()))
        elif isinstance(value, str):
            yield path, value.encode(errors="replace").decode()
        elif isinstance(value, bool | int | float):
            yield path, json.dumps(value)

    try:
        document = json.loads(line[line.index("{") :].rstrip(", "))
    except (ValueError, RecursionError):
        return None
    return dict(leaves(document, ()))


def field_blocks(file: InputFile, paths: Mapping[str, Path]) -> Iterator[pl.DataFrame]:
    """The values at these paths in each line's object, as text. Other lines have only nulls."""
    for block in line_blocks(file):
        try:
            frame = _decoded(block, paths)
        except pl.exceptions.PolarsError:
            frame = _decoded_one_by_one(file, block, paths)
        yield frame.with_columns(pl.exclude(ROW).str.strip_chars().replace("", None))


def _decoded(block: pl.DataFrame, paths: Mapping[str, Path]) -> pl.DataFrame:
    def struct_of(wanted: Sequence[Path]) -> pl.Struct:
        inner = {first: [p[1:] for p in wanted if p[0] == first and p[1:]] for first, *_ in wanted}
        return pl.Struct({key: struct_of(own) if own else pl.String for key, own in inner.items()})

    objects = block["line"].str.json_decode(struct_of(list(paths.values())))
    columns = {ROW: block[ROW]}
    for key, path in paths.items():
        columns[key] = objects
        for step in path:
            columns[key] = columns[key].struct.unnest().get_column(step)
    return pl.DataFrame(columns)


def _decoded_one_by_one(
    file: InputFile, block: pl.DataFrame, paths: Mapping[str, Path]
) -> pl.DataFrame:
    rows = []
    for row, line in block.select(ROW, "line").iter_rows():
        if (values := flattened(line)) is None and line.startswith("{"):
            file.broken.add([row], f"Row {row} is not JSON.")
        else:
            rows.append((row, *map((values or {}).get, paths.values())))
    return pl.DataFrame(rows, {ROW: pl.UInt32, **dict.fromkeys(paths, pl.String)}, orient="row")
