"""Structured logs on standard error, with the ids of the request or job in hand, and no secrets."""

import json
import logging
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from types import MappingProxyType
from typing import Any

from queuecast.settings import Settings

_ids: ContextVar[Mapping[str, str]] = ContextVar("log_ids", default=MappingProxyType({}))

_SECRET_SHAPES = re.compile(
    r"""(?<=://)[^\s/]*(?=@)          # the user and password in a URL
      | (?<=password=)[^\s&]+
      | (?<=qc_)[\w-]{16,}            # an API key
    """,
    re.VERBOSE,
)
_CHATTY_LIBRARIES = ("alembic", "celery", "httpcore", "httpx", "kombu", "numba", "redis", "uvicorn")


@contextmanager
def logged_with(**ids: str) -> Iterator[None]:
    """Add these ids to every line that is logged inside the block."""
    token = _ids.set({**_ids.get(), **ids})
    try:
        yield
    finally:
        _ids.reset(token)


def facts(**values: Any) -> dict[str, Any]:
    """The `extra` of a log call, whose values become fields of the line."""
    return {"facts": values}


def without_secrets(text: str) -> str:
    return _SECRET_SHAPES.sub("***", text)


class _Formatter(logging.Formatter):
    def __init__(self, process: str, *, as_json: bool) -> None:
        super().__init__()
        self._process = process
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        head = {
            "time": time.replace("+00:00", "Z"),
            "level": record.levelname.lower(),
            "process": self._process,
            "message": without_secrets(record.getMessage()),
        }
        fields: dict[str, Any] = {"pid": record.process, **_ids.get()}
        for name, value in getattr(record, "facts", {}).items():
            fields[name] = without_secrets(value) if isinstance(value, str) else value
        trace = without_secrets(self.formatException(record.exc_info)) if record.exc_info else ""
        if self._as_json:
            return json.dumps(head | fields | ({"exception": trace} if trace else {}))
        pairs = (f"{name}={json.dumps(value)}" for name, value in fields.items())
        return f"{' '.join([*head.values(), *pairs])}\n{trace}".rstrip()


def configure_logging(settings: Settings, process: str) -> None:
    to_terminal = settings.log_format == "auto" and sys.stderr.isatty()
    as_json = settings.log_format != "text" and not to_terminal
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_Formatter(process, as_json=as_json))
    logging.basicConfig(handlers=[handler], level=settings.log_level.upper(), force=True)
    logging.captureWarnings(True)
    for library in _CHATTY_LIBRARIES:
        logging.getLogger(library).setLevel(max(logging.WARNING, logging.root.level))
