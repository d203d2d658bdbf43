"""One file to time series, without its broken rows; or else the options that would read it."""

from collections.abc import Sequence
from typing import IO, Any, NamedTuple

from pydantic import ValidationError

from queuecast.contract.problems import InvalidInputError
from queuecast.formats.common.input_file import InputFile
from queuecast.formats.notes import BrokenRowsError, ImportNotes, UnreadableError
from queuecast.formats.readers import READERS, detect_format
from queuecast.formats.tables.broken_rows import BrokenRows
from queuecast.formats.tables.file_text import FileText
from queuecast.formats.windows.time_series import TimeSeries
from queuecast.formats.wrappings import unwrapped
from queuecast.registry.imports.options import FileOptions, ImportOptions

MOST_READINGS = 12
"""A file is read again for each kind of fault that its rows have."""
MOST_TRIALS = 4
LARGEST_TRIAL_BYTES = 20 * 1024**2
"""A proposal for a larger file is not tried out."""


class ReadFile(NamedTuple):
    name: str
    format: str
    rows: int
    time_zone: str | None
    """The zone in which its times were read, if they state none."""
    is_untimed: bool
    series: list[TimeSeries]
    mapping: dict[str, Any]
    """Options that spell out how its columns were read."""


def read_file(
    name: str, data: IO[bytes], options: FileOptions, most_bytes: int, notes: ImportNotes
) -> ReadFile:
    """A refusal's `proposed_options` are options of this file."""
    try:
        with unwrapped(FileText(data, options, most_bytes), options, most_bytes) as text:
            return _without_broken_rows(name, text, options, notes)
    except UnicodeError:
        detail = "It is not in the encoding that was set. Set another, or none."
        raise UnreadableError(detail, code="encoding_needed") from None


def _without_broken_rows(
    name: str, text: FileText, options: FileOptions, notes: ImportNotes
) -> ReadFile:
    broken = BrokenRows()
    for _ in range(MOST_READINGS):
        file = InputFile(name, text, options, ImportNotes(name), broken)
        try:
            found = _read(file)
        except BrokenRowsError as error:
            broken.add(error.rows, error.detail, error.code)
            broken.judge(text.count_lines() - broken.count)
        else:
            notes.dropped.extend(file.notes.dropped)
            notes.warnings.extend(file.notes.warnings)
            return found
    raise broken.refusal()


def _read(file: InputFile) -> ReadFile:
    try:
        detected = file.options.format or detect_format(file)
        all_series = [series for series in READERS[detected].read(file) if series.intervals.size]
    except InvalidInputError as error:
        if file.broken.count and file.rows_read and not isinstance(error, BrokenRowsError):
            file.broken.judge(file.rows_read)  # they may be why the rest will not do
        if error.code in ("mapping_needed", "unit_needed"):
            error.proposed_options = error.proposed_options or file.proposal
        raise
    if file.options.where and not file.table_rows_read:
        raise UnreadableError(f"where chooses rows of a table, and this is {detected}. Use only.")
    rows = file.rows_read
    file.broken.report(rows, file.notes)
    file.report_names()
    zone = (file.options.time_zone or "UTC") if file.clock.is_local else None
    return ReadFile(
        file.name, file.format or detected, rows, zone, file.is_untimed, all_series, file.proposal
    )


def proposed_options(
    files: Sequence[tuple[str, IO[bytes]]], first: int, options: ImportOptions, most_bytes: int
) -> dict[str, Any] | None:
    """The options as sent, with an entry for each file from the `first` on that needs a mapping."""
    sent = options.model_dump(mode="json", by_alias=True, exclude_none=True, exclude_defaults=True)
    entries = []
    each_options = options.for_files([name for name, _ in files])
    for position, (name, data) in list(enumerate(files))[first:]:
        if position > first and data.seek(0, 2) > LARGEST_TRIAL_BYTES:
            continue
        if proposal := proposal_for(name, data, each_options[position], most_bytes):
            entries.append({"file": name, **proposal})
    return sent | {"files": [*sent.get("files", ()), *entries]} if entries else None


def proposal_for(
    name: str, data: IO[bytes], options: FileOptions, most_bytes: int
) -> dict[str, Any]:
    """Each refusal adds to it, since one need may hide the next."""
    proposal: dict[str, Any] = {}
    stated = options.model_dump(by_alias=True, exclude_none=True)
    for _ in range(MOST_TRIALS if data.seek(0, 2) <= LARGEST_TRIAL_BYTES else 1):
        try:
            read_file(name, data, options, most_bytes, ImportNotes())
        except InvalidInputError as error:
            longer = proposal | (error.proposed_options or {})
        else:
            break
        try:
            options = FileOptions.model_validate(stated | longer)
        except ValidationError:  # it quotes a name that no option can hold
            break
        if longer == proposal:
            break
        proposal = longer
    return proposal
