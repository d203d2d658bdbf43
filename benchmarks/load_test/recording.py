"""Load the server with Locust on one core, while sysstat records the server's core."""

import json
import math
import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.support.processes import free_port

LIGHT_USERS = (5, 10, 15)
HEAVY_USERS = (20, 30, 40, 50, 70, 100)
WARM_UP_SECONDS = 10
SPARE_SECONDS = 4


@contextmanager
def running(core, *command, **options):
    process = subprocess.Popen(["taskset", "-c", str(core), *map(str, command)], **options)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


def record(folder, step_seconds):
    """Leave `locust_stats_history.csv`, `cpu.csv` and `run.json` in the folder."""
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        sys.exit("This needs two cores: one for the server, and one for Locust.")
    start = math.ceil((time.time() + WARM_UP_SECONDS) / step_seconds) * step_seconds
    steps = [
        [start + number * step_seconds, users]
        for number, users in enumerate(LIGHT_USERS + HEAVY_USERS, start=1)
    ]
    run = {
        "core": cores[-1],
        "step_seconds": step_seconds,
        "start": start,
        "light_end": steps[len(LIGHT_USERS) - 1][0],
        "end": steps[-1][0],
        "load_average_before": os.getloadavg()[0],
    }
    steps[-1][0] += SPARE_SECONDS
    seconds, port = math.ceil(steps[-1][0] - time.time()), free_port()
    (folder / "sa").unlink(missing_ok=True)  # sar would append to it
    with ExitStack() as stack, (folder / "locust.log").open("w") as log:
        server = sys.executable, "-m", "benchmarks.load_test.server", port
        stack.enter_context(running(cores[-1], *server))
        sar = stack.enter_context(
            running(cores[0], "sar", "-o", folder / "sa", 1, seconds, stdout=subprocess.DEVNULL)
        )
        time.sleep(1)
        command = [sys.executable, "-m", "locust", "-f", Path(__file__).with_name("locustfile.py")]
        command += ["--headless", "--only-summary", "--host", f"http://127.0.0.1:{port}"]
        command += ["--csv", folder / "locust", "--csv-full-history"]
        environment = os.environ | {"STEPS": json.dumps(steps)}
        locust = stack.enter_context(
            running(cores[0], *command, env=environment, stdout=log, stderr=log)
        )
        if locust.wait(seconds + 60):
            sys.exit(f"Locust failed, or some requests did: see {log.name}.")
        sar.wait(60)
    table = subprocess.check_output(["sadf", "-d", folder / "sa", "--", "-u", "-P", "ALL"])
    (folder / "cpu.csv").write_bytes(table)
    (folder / "run.json").write_text(json.dumps(run))
