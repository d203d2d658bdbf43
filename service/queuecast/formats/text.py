"""A small file's bytes as text, however an editor saved it."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class UndecodableError(ValueError):
    def __init__(self, line: int, encoding: str) -> None:
        name = encoding.removesuffix("-sig").upper()
        super().__init__(f"This is not {name} text. Save the file as UTF-8.")
        self.line = line


def evident_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes give away, if they do."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte in every ASCII character.
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return encoding
    return None


def decode(data: bytes, stated: str = "utf-8") -> str:
    """The text, with line feeds for line ends. A code page is never guessed."""
    encoding = evident_encoding(data[:4096]) or stated
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding, errors="replace")
        raise UndecodableError(_with_line_feeds(before).count("\n") + 1, encoding) from None
    return _with_line_feeds(text).lstrip("\ufeff").rstrip("\x1a")  # DOS ends a file with Ctrl-Z


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
