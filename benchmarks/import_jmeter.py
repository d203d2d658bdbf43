"""Time and memory of importing large JMeter files over HTTP, and whether others wait meanwhile.

Usage: python -m benchmarks.import_jmeter [ROWS ...]
"""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import polars as pl
import psutil

from tests.support.api import Api, ok, unique
from tests.support.servers import Service

LABELS, THREADS, PER_SECOND = 20, 200, 500
ROWS_AT_ONCE = 250_000


def write_results(path, rows):
    """All 17 columns, out of order, with quoted failure messages in 1% of the rows."""
    random = np.random.default_rng(1)
    with path.open("wb") as file:
        for first in range(0, rows, ROWS_AT_ONCE):
            count = min(ROWS_AT_ONCE, rows - first)
            elapsed = random.exponential(120, count).astype(int)
            ends = 1_767_603_600_000 + (first + np.arange(count)) * 1000 // PER_SECOND
            good = pl.Series(random.random(count) > 0.01)
            page = pl.Series(random.integers(LABELS, size=count)).cast(pl.String)
            thread = pl.Series(random.integers(1, THREADS + 1, count)).cast(pl.String)
            pl.select(
                timeStamp=ends - elapsed,
                elapsed=elapsed,
                label="Page " + page,
                responseCode=pl.when(good).then(200).otherwise(500),
                responseMessage=pl.when(good).then(pl.lit("OK")).otherwise(pl.lit("Server Error")),
                threadName="Thread Group 1-" + thread,
                dataType=pl.lit("text"),
                success=good,
                failureMessage=pl.when(~good).then(pl.lit('Expected "200", got "500"')),
                bytes=random.integers(500, 50_000, count),
                sentBytes=412,
                grpThreads=THREADS,
                allThreads=THREADS,
                URL="https://shop.example/pages/" + page,
                Latency=elapsed,
                IdleTime=0,
                Connect=1,
            ).write_csv(file, include_header=first == 0)


def cpu_seconds(process):
    """Its own, and that of the children that have ended."""
    return sum(process.cpu_times()[:4])


def measure(service, path):
    api_process = psutil.Process(service.popen.pid)
    known = set(api_process.children())
    cpu_before, memory_before = cpu_seconds(api_process), api_process.memory_info().rss
    peak, waits = 0, []
    started = time.perf_counter()
    with path.open("rb") as file, Api(service.url) as api, ThreadPoolExecutor(1) as pool:
        address = f"/v1/workloads/{unique()}/imports"
        upload = pool.submit(api.post, address, files={"files": file}, timeout=900)
        while not upload.done():
            asked = time.perf_counter()
            ok(service.api.get("/healthz"))
            waits.append(time.perf_counter() - asked)
            with suppress(psutil.NoSuchProcess, FileNotFoundError, IndexError):
                for child in set(api_process.children()) - known:
                    status = Path(f"/proc/{child.pid}/status").read_text()
                    peak = max(peak, int(status.split("VmHWM:")[1].split()[0]) * 1024)
            time.sleep(0.1)
    report = ok(upload.result(), 201)
    return {
        "rows": report["files"][0]["rows"],
        "file MB": path.stat().st_size / 1e6,
        "wall s": time.perf_counter() - started,
        "CPU s": cpu_seconds(api_process) - cpu_before,
        "peak MB": peak / 1e6,
        "API grew MB": (api_process.memory_info().rss - memory_before) / 1e6,
        "slowest /healthz ms": max(waits) * 1000,
    }


def main():
    sizes = [int(word) for word in sys.argv[1:]] or [1_000_000, 10_000_000]
    with tempfile.TemporaryDirectory() as folder, Service(folder) as service:
        path = Path(folder) / "results.jtl"
        for rows in sizes:
            write_results(path, rows)
            print("; ".join(f"{key} {value:,.1f}" for key, value in measure(service, path).items()))


if __name__ == "__main__":
    main()
