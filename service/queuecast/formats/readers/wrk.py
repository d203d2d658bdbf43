"""What wrk and wrk2 print, for one run or several. Each connection is a user who never thinks,
except with wrk2, which sends at a set rate."""

import re

from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import whole_text
from queuecast.formats.common.steps import (
    Step,
    Tally,
    series_of_steps,
    step_of,
    warn_of_failures_in_times,
)
from queuecast.formats.paths import is_path, route_of
from queuecast.formats.tables.headings import percentile_metric
from queuecast.formats.windows.time_series import TimeSeries
from queuecast.registry.imports.units import Metric

_NUMBER = r"\d+(?:\.\d+)?"
_TIME = rf"({_NUMBER})(us|ms|s|m|h)\b"
_SECONDS = {"us": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "h": 3600}
_USERS = re.compile(r"\d+ threads and (\d+) connections")


def detect(file: InputFile) -> bool:
    return bool(_USERS.search(file.text.opening))


def read(file: InputFile) -> list[TimeSeries]:
    runs = re.split(r"(?=Running \S+ test @)", whole_text(file.text))
    steps = [_step(file, run) for run in runs if _USERS.search(run)]
    file.rows = len(steps)
    file.notes.drop("cut_off", steps.count(None), "rows", "These runs have no results.")
    return series_of_steps(file, list(filter(None, steps)))


def _step(file: InputFile, run: str) -> Step | None:
    total = re.search(rf"(\d+) requests in {_TIME}", run)
    rate = re.search(rf"Requests/sec:\s*({_NUMBER})", run)
    mean = re.search(rf"Latency\s+{_TIME}", run)
    if not (total and rate and mean and float(rate[1])):
        return None
    times: dict[Metric, float] = {"response_time": float(mean[1]) * _SECONDS[mean[2]]}
    for rank, number, unit in re.findall(rf"(?m)^\s*(\d\d(?:\.\d+)?)%\s+{_TIME}", run):
        if metric := percentile_metric(rank):
            times.setdefault(metric, float(number) * _SECONDS[unit])
    failures = sum(map(float, re.findall(r"Non-2xx or 3xx responses:\s*(\d+)", run)))
    if errors := re.search(r"Socket errors:.*", run):
        detail = f"{errors[0][:100].strip()}. Its response times leave out those that timed out."
        file.notes.warn("socket_errors", detail)
    address = "".join(re.findall(r"test @ (\S+)", run)[:1])
    tally = Tally(
        route_of(address) if is_path(address) else "all", float(total[1]), failures, times
    )
    warn_of_failures_in_times(file, [tally])
    is_paced = "Thread calibration" in run or "HdrHistogram" in run
    users = None if is_paced else float(_USERS.findall(run)[0])
    # The time that it prints is rounded, and the rate is not.
    return step_of(file, tally.requests / float(rate[1]), users, [tally])
