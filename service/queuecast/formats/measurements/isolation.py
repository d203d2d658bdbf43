"""Read files in a process of its own, which holds up no other request and leaves no memory behind.

The child inherits the open files. It writes one line of JSON, the report or a refusal, and then
one for each window.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from typing import IO

from queuecast.documents.imports.options import ImportOptions
from queuecast.documents.imports.reports import ImportReport
from queuecast.documents.problems import InvalidInputError
from queuecast.documents.workloads import Window
from queuecast.settings import Settings

MOST_MEMORY_BYTES = 8 * 1024**3
OUT_OF_MEMORY = 3
"""The child's exit status then, unless a signal ends it."""

_COMMAND = (sys.executable, "-P", "-m", "queuecast.formats.measurements")
_THREADS = {"POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"}


def import_in_child(
    files: Sequence[tuple[str, IO[bytes]]], options: ImportOptions, settings: Settings
) -> tuple[ImportReport, list[Window]]:
    descriptors = [file.fileno() for _, file in files]
    for _, file in files:
        file.flush()
    order = {
        "files": [(name, file.fileno()) for name, file in files],
        "options": options.to_dict(),
        "most_bytes": settings.max_upload_bytes,
    }
    environment = {key: value for key, value in os.environ.items() if "QUEUECAST_" not in key}
    with tempfile.TemporaryFile() as output:
        try:
            child = subprocess.run(
                _COMMAND,
                input=json.dumps(order).encode(),
                stdout=output,
                stderr=subprocess.PIPE,
                pass_fds=descriptors,
                env=_THREADS | environment,
                timeout=settings.max_solve_seconds,
            )
        except subprocess.TimeoutExpired:
            limit = f"{settings.max_solve_seconds:g} s (QUEUECAST_MAX_SOLVE_SECONDS)"
            raise _too_large(limit) from None
        if child.returncode in (OUT_OF_MEMORY, -6, -9):  # Rust aborts, and the kernel kills
            raise _too_large("the memory that an import may have")
        if child.returncode:
            raise RuntimeError(f"The import failed: {child.stderr.decode(errors='replace')}")
        output.seek(0)
        first = json.loads(output.readline())
        if "refusal" in first:
            raise InvalidInputError(first["refusal"], at=first["at"], code=first["code"])
        return ImportReport.model_validate(first), list(map(Window.model_validate_json, output))


def _too_large(limit: str) -> InvalidInputError:
    return InvalidInputError(
        f"Reading the files took more than {limit}. Append them in parts, and workbooks as CSV.",
        at=["files"],
        code="limit_exceeded",
    )
