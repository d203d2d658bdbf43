"""Write to standard output and standard error. Users' text stays text on both."""

import io
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO


def printable(text: str) -> str:
    """With escapes spelled out, so that a name cannot move the cursor or forge a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def show(line: str = "") -> None:
    """A line of the answer."""
    _write_line(sys.stdout, line)


def say(line: str) -> None:
    """A line about the answer: progress, a warning or an error."""
    sys.stdout.flush()
    _write_line(sys.stderr, line)


def warn(warnings: Iterable[Mapping[str, Any]]) -> None:
    for detail in dict.fromkeys(warning["detail"] for warning in warnings):
        say(f"Warning: {detail}")


def _write_line(stream: TextIO, line: str) -> None:
    encoding = stream.encoding or "utf-8"
    stream.write(printable(line).encode(encoding, "backslashreplace").decode(encoding) + "\n")


def show_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        show()
        show(title)
        for line in lines:
            show(f"- {line}")


def show_file(text: str) -> None:
    """A whole document. To a pipe or a file it goes as it is, in UTF-8 whatever the locale."""
    if sys.stdout.isatty():
        for line in text.replace("\r\n", "\n").removesuffix("\n").split("\n"):
            show(line)
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def show_json(document: Any) -> None:
    show_file(json.dumps(document, indent=2) + "\n")


def show_yaml(document: Any) -> None:
    from ruamel.yaml import YAML

    yaml = YAML(typ="safe", pure=True)
    yaml.width = 100
    yaml.representer.sort_base_mapping_type_on_output = False
    text = io.StringIO()
    yaml.dump(document, text)
    show_file(text.getvalue())
