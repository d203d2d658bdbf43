"""JSON of any size, a piece at a time.

A document that is too large to parse at once comes as several of the same shape, which share its
lists out among them. A file may hold many documents, as JSON lines do.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from queuecast.formats.notes import UnreadableError, not_json, too_large
from queuecast.formats.tables.file_text import FileText

WINDOW = 4_000_000
"""Characters. A value within this is always parsed whole."""
LARGEST_PIECE = 64_000_000
_BATCH = 200_000
_LISTS = {"resourceSpans", "resource_spans", "batches", "data", "result", "trace", "traces"}
_SCOPES = {"scopeSpans", "scope_spans", "instrumentationLibrarySpans"}
_NOT_SPACE = re.compile(r"[^ \t\r\n\x1a\ufeff]")
_TWO_DOCUMENTS = re.compile(r"\s*[{\[].+\n\s*?^[{\[]", re.MULTILINE)
_TOO_LONG = object()


class JsonPieces:
    def __init__(self, text: FileText) -> None:
        self._file, self._decode = text.open(), json.JSONDecoder().raw_decode
        self._text, self._at, self._is_all_read = "", 0, False
        self._characters_before = self._lines_before = 0
        self._has_lines = bool(_TWO_DOCUMENTS.match(text.head))
        self.broken_lines = 0

    def __iter__(self) -> Iterator[Any]:
        first_error, is_any_sound = None, False
        while self._next_character():
            start = self._position
            try:
                yield from self._pieces(None)
                is_any_sound = True
            except json.JSONDecodeError as error:
                first_error = first_error or not_json(error, self._lines_before)
                if not self._has_lines:
                    raise first_error from None
                self.broken_lines += 1
                self._skip_line(start)
            except RecursionError:
                raise UnreadableError("Its JSON is nested too deeply to be traces.") from None
        if first_error and not is_any_sound:
            raise first_error

    def _pieces(self, within: str | None) -> Iterator[Any]:
        opening = self._next_character()
        if (value := self._parsed()) is not _TOO_LONG:
            yield value
        elif opening == "[":
            yield from self._list_pieces(within)
        elif opening == "{":
            yield from self._object_pieces(within)
        else:
            yield self._whole()

    def _list_pieces(self, within: str | None) -> Iterator[list[Any]]:
        batch, start = [], self._position
        for _ in self._members("]"):
            for piece in self._pieces(within):
                batch.append(piece)
                if self._position - start > _BATCH:
                    yield batch
                    batch, start = [], self._position
        yield batch

    def _object_pieces(self, within: str | None) -> Iterator[dict[str, Any]]:
        """Spans are split off only once the service that they belong to is known."""
        seen: dict[str, Any] = {}
        is_split = False
        for _ in self._members("}"):
            key = str(self._whole())
            self._expect(":")
            if (
                key in _LISTS
                or (key in _SCOPES and "resource" in seen)
                or (key == "spans" and (within in _SCOPES or "processes" in seen))
            ):
                is_split = True
                yield from (seen | {key: piece} for piece in self._pieces(key))
            else:
                seen[key] = self._whole()
        if not is_split:
            yield seen

    def _members(self, closing: str) -> Iterator[None]:
        self._at += 1
        yield
        while self._expect("," + closing) == ",":
            yield

    def _expect(self, characters: str) -> str:
        found = self._next_character()
        if not found or found not in characters:
            raise json.JSONDecodeError(f"Expecting '{characters[0]}'", self._text, self._at)
        self._at += 1
        return found

    def _whole(self) -> Any:
        self._next_character()
        while (value := self._parsed()) is _TOO_LONG:
            if (ahead := len(self._text) - self._at) > LARGEST_PIECE:
                raise too_large(
                    f"It has a single trace or value of over {LARGEST_PIECE:,} characters."
                )
            self._read(2 * ahead)
        return value

    def _parsed(self) -> Any:
        try:
            value, self._at = self._decode(self._text, self._at)
        except json.JSONDecodeError as error:
            if self._is_all_read or not _is_at_end(error):
                raise
            return _TOO_LONG
        except ValueError:
            raise json.JSONDecodeError("A number is too long", self._text, self._at) from None
        return value

    def _next_character(self) -> str:
        """Moves past white space, and leaves a window of text ahead. Empty at the end."""
        while True:
            found = _NOT_SPACE.search(self._text, self._at)
            self._at = found.start() if found else len(self._text)
            if self._is_all_read or len(self._text) - self._at >= WINDOW:
                return found[0] if found else ""
            self._read(3 * WINDOW)

    def _read(self, characters: int) -> None:
        more = self._file.read(characters)
        self._characters_before += self._at
        self._lines_before += self._text.count("\n", 0, self._at)
        self._text, self._at = self._text[self._at :] + more, 0
        self._is_all_read = len(more) < characters

    def _skip_line(self, start: int) -> None:
        self._at = max(start - self._characters_before, 0)
        while (end := self._text.find("\n", self._at)) < 0 and not self._is_all_read:
            self._at = len(self._text)
            self._read(WINDOW)
        self._at = len(self._text) if end < 0 else end

    @property
    def _position(self) -> int:
        return self._characters_before + self._at


def _is_at_end(error: json.JSONDecodeError) -> bool:
    """Whether more text may mend it. A literal or an escape that is cut fails at its start."""
    return error.pos > len(error.doc) - 16 or error.msg.startswith("Unterminated")
