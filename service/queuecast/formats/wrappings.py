"""Logs that come in another shape than their readers take: each becomes a line for each entry.

Those are Docker's `json-file`, whose `log` holds what the container printed; a JSON list of
objects, as log services export them; and logfmt, whose `key=value` pairs become JSON.
"""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from tempfile import TemporaryFile

from queuecast.formats.common.json_text import documents_in
from queuecast.formats.tables.file_text import FileText, lines_of
from queuecast.registry.imports.options import FileOptions

_DOCKER = re.compile(r'\{"log": ?".*"stream": ?"std(out|err)"')
_LIST = re.compile(r"\s*\[\s*\{")
_PAIR = re.compile(r'(?<!\S)([A-Za-z_][\w.-]*)=("(?:[^"\\]|\\.)*"|[^\s"]*)')
_OF_A_REQUEST = re.compile(r"(?i)(?<!\S)[\w.-]*(status|code|path|ur[il])=")
_TIME = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d([.,]\d+)?(Z|[-+]\d\d:?\d\d)?")


@contextmanager
def unwrapped(text: FileText, options: FileOptions, most_bytes: int) -> Iterator[FileText]:
    """The text itself, if it has none of these shapes."""
    with ExitStack() as files:
        for inner_lines in (_of_list, _of_docker, *([] if options.log_format else [_of_logfmt])):
            if lines := inner_lines(text):
                file = files.enter_context(TemporaryFile())
                file.writelines(line.encode(errors="replace") for line in lines)
                text = FileText(file, FileOptions(), most_bytes)
        yield text


def _of_list(text: FileText) -> Iterator[str] | None:
    if not _LIST.match(text.opening):
        return None
    lists = (each if isinstance(each, list) else [each] for each in documents_in(text))
    return (json.dumps(member) + "\n" for members in lists for member in members)


def _of_docker(text: FileText) -> Iterator[str] | None:
    return map(_printed, lines_of(text.open())) if _mostly(text, _DOCKER.match) else None


def _of_logfmt(text: FileText) -> Iterator[str] | None:
    return map(_as_json, lines_of(text.open())) if _mostly(text, _is_logfmt) else None


def _mostly(text: FileText, holds: Callable[[str], object]) -> bool:
    lines = text.first_lines()
    return 2 * sum(bool(holds(line)) for line in lines) > len(lines)


def _printed(line: str) -> str:
    """Docker splits a long line over several entries, of which only the last ends it."""
    try:
        return str(json.loads(line)["log"])
    except (ValueError, LookupError, TypeError, RecursionError):
        return line  # for the reader to report


def _is_logfmt(line: str) -> bool:
    """A web server's line may end in pairs too, but its request stands before them, in quotes."""
    others, pairs = _PAIR.subn("", line[:5_000])
    return pairs >= 3 and bool(_OF_A_REQUEST.search(line[:5_000])) and not {*'"{'} & {*others}


def _as_json(line: str) -> str:
    pairs = list(_PAIR.finditer(line))
    fields = {pair[1]: pair[2].removeprefix('"').removesuffix('"') for pair in pairs}
    if pairs and (found := _TIME.search(line, 0, pairs[0].start())):  # a logger's prefix
        fields.setdefault("time", found[0])
    return json.dumps(fields) + "\n"
