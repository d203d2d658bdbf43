"""The child process of `isolation`."""

import json
import os
import resource
import sys
from contextlib import suppress

from queuecast.documents.imports.options import ImportOptions
from queuecast.documents.problems import InvalidInputError
from queuecast.formats.measurements.files import import_files
from queuecast.formats.measurements.isolation import MOST_MEMORY_BYTES, OUT_OF_MEMORY


def main() -> None:
    with suppress(ValueError):  # the operator's limit is lower already
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
    order = json.load(sys.stdin)
    files = [(name, os.fdopen(descriptor, "rb")) for name, descriptor in order["files"]]
    options = ImportOptions.model_validate(order["options"])
    write = sys.stdout.buffer.write
    try:
        report, grid = import_files(files, options, order["most_bytes"])
    except InvalidInputError as error:
        refusal = {"refusal": error.detail, "at": error.faults[0].at, "code": error.code}
        write(json.dumps(refusal).encode())
        return
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
    write(f"{report.to_json()}\n".encode())
    for window in () if options.dry_run else grid.windows():
        write(f"{window.to_json()}\n".encode())


if __name__ == "__main__":
    main()
