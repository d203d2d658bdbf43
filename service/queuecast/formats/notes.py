"""What an import tells its user: what it dropped, its warnings, and why it cannot go on."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from json import JSONDecodeError
from typing import Self

from queuecast.contract.base import Notice
from queuecast.contract.problems import InvalidInputError
from queuecast.registry.imports.reports import Dropped


class UnreadableError(InvalidInputError):
    code = "unreadable_file"


class BrokenRowsError(UnreadableError):
    """A fault of some rows only. If they are few, the file is read without them."""

    def __init__(self, detail: str, rows: Iterable[int], code: str | None = None) -> None:
        super().__init__(detail, code=code)
        self.rows = rows


too_large = partial(UnreadableError, code="limit_exceeded")
no_measurements = partial(UnreadableError, code="no_measurements")
unknown_format = partial(UnreadableError, code="unknown_format")
mapping_needed = partial(UnreadableError, code="mapping_needed")


def not_json(error: Exception, lines_before: int = 0) -> UnreadableError:
    if not isinstance(error, JSONDecodeError):
        return UnreadableError(f"It is not JSON: {error}.")
    line = lines_before + error.lineno
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return UnreadableError(f"Its JSON is cut off, in line {line:,}. Export it again.")
    return UnreadableError(f"It is not JSON: {error.msg.removesuffix(' at')} in line {line:,}.")


@dataclass(frozen=True)
class ImportNotes:
    """What was dropped and what was warned of so far. Both go into the report."""

    source: str | None = None
    dropped: list[Dropped] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    def about(self, source: str) -> Self:
        """A view that adds to the same lists, and names this file or query in each entry."""
        return replace(self, source=source)

    def drop(self, code: str, count: float, unit: str, detail: str) -> None:
        if count := round(float(count), 3):
            self.dropped.append(
                Dropped(code=code, source=self.source, count=count, unit=unit, detail=detail)
            )

    def warn(self, code: str, detail: str) -> None:
        warning = Notice(code=code, detail=f"{self.source}: {detail}" if self.source else detail)
        if warning not in self.warnings:
            self.warnings.append(warning)

    def has_warned(self, code: str) -> bool:
        mine = (each for each in self.warnings if each.detail.startswith(f"{self.source}: "))
        return any(warning.code == code for warning in mine)


def shown(value: object, most: int = 80) -> str:
    """A user's text, short and printable enough for a message."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[: most + 1])
    return f"'{text[:most]}...'" if len(text) > most else f"'{text}'"


def listed(values: Iterable[object], most: int = 12) -> str:
    values = list(values)
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(shown, values[:most])) + more


def moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


def when(seconds: float) -> str:
    return f"{moment(seconds):%Y-%m-%dT%H:%M:%SZ}"
