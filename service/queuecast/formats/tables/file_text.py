"""An uploaded file as text, whether it is gzipped, a workbook, or in another encoding."""

import gzip
import io
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from queuecast.formats.notes import UnreadableError, no_measurements, too_large, unknown_format
from queuecast.formats.tables.workbook import Sheet, read_sheet
from queuecast.formats.text import evident_encoding
from queuecast.registry.imports.options import FileOptions

HEAD_CHARACTERS = 1_000_000
LONGEST_LINE = 1_000_000
BLOCK_CHARACTERS = 4_000_000

_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file. Save it as xlsx or CSV",
    b"\x96\xd5": "sysstat's binary data. Convert it with `sadf -d FILE -- -u -d`",
    b"\0\0\0\0\x063.": "Gatling's binary log. Send the text log of Gatling 3.10 or older",
    b"\xfd7zXZ": "packed with xz. Send it plain or gzipped",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Send it plain or gzipped",
    b"BZh9": "packed with bzip2. Send it plain or gzipped",
}


class UnpackedBytes(io.RawIOBase):
    """A file from its start, unpacked up to a limit. Closing it leaves the file open."""

    def __init__(self, file: IO[bytes], most_bytes: int) -> None:
        file.seek(0)
        is_packed = file.read(2) == b"\x1f\x8b"
        file.seek(0)
        self._file = gzip.GzipFile(fileobj=file, mode="rb") if is_packed else file
        self._most_bytes = most_bytes

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._file.read(len(buffer))
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise UnreadableError("Its gzip data is damaged or cut off. Send it again.") from None
        if self._file.tell() > self._most_bytes:
            raise too_large(
                f"It unpacks to over {self._most_bytes:,} bytes (QUEUECAST_MAX_UPLOAD_BYTES). "
                "Append it in parts."
            )
        buffer[: len(data)] = data
        return len(data)


class FileText:
    """Bytes that do not fit the encoding become U+FFFD, which matters only in cells in use."""

    def __init__(self, file: IO[bytes], options: FileOptions, most_bytes: int) -> None:
        self._file, self._most_bytes = file, most_bytes
        self.sheet: Sheet | None = None
        start = UnpackedBytes(file, most_bytes).read(4096) or b""
        for magic, kind in _OTHER_KINDS.items():
            if start.startswith(magic):
                raise unknown_format(f"It is {kind}.")
        if start.startswith(b"PK\x03\x04"):
            self.sheet = read_sheet(UnpackedBytes(file, most_bytes), options.sheet)
            self._file, self._encoding = io.BytesIO(self.sheet.csv), "utf-8"
        else:
            self._encoding = evident_encoding(start) or options.encoding or "utf-8"
        self.head = self.open().read(HEAD_CHARACTERS)
        self.opening = _with_plain_spaces(self.head[:100_000])  # enough to detect the format
        if not self.head.strip():
            raise no_measurements("It is empty.")
        if self.head[:4096].count("\0") > 4:
            raise unknown_format("It is not text. Send a log, CSV, xlsx or JSON.")

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(map(_with_plain_spaces, lines_of(self.open())), start=1)

    def first_lines(self, most: int = 200) -> list[str]:
        """Those that are not empty, without their margins."""
        lines = filter(None, map(str.strip, self.opening.split("\n")))
        return list(islice(lines, most))

    def count_lines(self) -> int:
        return sum(block.count("\n") for block in blocks_of(self.open())) + 1

    def open(self) -> IO[str]:
        """The text from its start, with every line end as a line feed."""
        stream = io.BufferedReader(UnpackedBytes(self._file, self._most_bytes), 1 << 20)
        return io.TextIOWrapper(stream, self._encoding, errors="replace")


def _with_plain_spaces(text: str) -> str:
    """Pages and mail programs keep a tool's columns in line with no-break spaces."""
    return text.replace("\u00a0", " ")


def _next_line(text: IO[str]) -> str:
    line = text.readline(LONGEST_LINE)
    if len(line) == LONGEST_LINE:
        raise too_large(f"It has a line of over {LONGEST_LINE:,} characters.")
    return line


def lines_of(text: IO[str]) -> Iterator[str]:
    return iter(lambda: _next_line(text), "")


def blocks_of(text: IO[str]) -> Iterator[str]:
    """Many whole lines at a time."""
    while block := text.read(BLOCK_CHARACTERS):
        yield block + _next_line(text)
