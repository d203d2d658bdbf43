"""The commands that start workers and the scheduler. The service never imports the workers."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from queuecast.broker import QUEUES
from queuecast.launch.supervisor import Program
from queuecast.settings import Settings

# -P keeps the current directory, and any numpy.py in it, off the import path.
_PYTHON = (sys.executable, "-P", "-m")
_THREAD_POOLS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def worker_programs(settings: Settings, only_queue: str | None = None) -> list[Program]:
    """A pool for all jobs, and one more process for short ones, so that those never wait long."""
    if only_queue is not None:
        return [_worker(f"{only_queue}-job worker", settings, settings.concurrency, [only_queue])]
    return [
        _worker("worker", settings, settings.concurrency, QUEUES),
        _worker("short-job worker", settings, 1, ["short"]),
    ]


def scheduler_program(settings: Settings) -> Program:
    return Program("scheduler", [*_PYTHON, "queuecast", "scheduler"], settings.as_environment())


def _worker(name: str, settings: Settings, processes: int, queues: Sequence[str]) -> Program:
    # Processes give the parallelism; threads on top would only fight over the cores.
    environment = settings.as_environment() | dict.fromkeys(_THREAD_POOLS, "1")
    if "NUMBA_CACHE_DIR" not in os.environ and not os.access(Path(__file__).parent, os.W_OK):
        environment["NUMBA_CACHE_DIR"] = str(settings.data_dir.resolve() / "kernels")
    return Program(name, [*_PYTHON, "queuecast_workers", str(processes), *queues], environment)
