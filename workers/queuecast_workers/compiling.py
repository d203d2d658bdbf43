"""Compile every kernel before the pool forks, so that no request waits for the compiler."""

import fcntl
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path


def warm_up(steps: Sequence[Callable[[], None]]) -> None:
    """Run all steps. Workers that start together share the compiling through the disk cache."""
    installation = hashlib.sha256(f"{os.getuid()} {__file__} {sys.version}".encode()).hexdigest()
    locks = Path(tempfile.gettempdir()) / f"queuecast-compile-{installation[:16]}"
    locks.mkdir(mode=0o700, exist_ok=True)
    left = list(enumerate(steps))
    for mode in (fcntl.LOCK_EX | fcntl.LOCK_NB, fcntl.LOCK_EX):
        left = [
            (number, step) for number, step in left if not _ran(step, locks / str(number), mode)
        ]


def _ran(step: Callable[[], None], lock_file: Path, mode: int) -> bool:
    with lock_file.open("a") as lock:
        try:
            fcntl.flock(lock, mode)
        except BlockingIOError:
            return False
        step()
    return True
