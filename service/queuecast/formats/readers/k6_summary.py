"""k6's summary of a test: as it prints it, as `--summary-export` writes it, or as `handleSummary`
gets it. Its times are milliseconds."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from queuecast.formats.common.input_file import InputFile
from queuecast.formats.common.json_text import documents_in, is_json_with, laid_out_as, whole_text
from queuecast.formats.common.steps import (
    Step,
    Tally,
    series_of_steps,
    step_of,
    users_of_test,
    warn_of_failures_in_times,
)
from queuecast.formats.tables.headings import percentile_metric
from queuecast.formats.windows.time_series import TimeSeries
from queuecast.registry.imports.units import Metric

_Metrics = Mapping[str, Mapping[str, Any]]
_SUCCEEDED = "http_req_duration{expected_response:true}"
_LINE = re.compile(r"^\W*?(\w+|\{ expected_response:true \})\.{2,}: (.*)", re.MULTILINE)
_MILLISECONDS = {"h": 3.6e6, "ms": 1, "m": 6e4, "s": 1e3, "µs": 1e-3, "us": 1e-3, "ns": 1e-6}


def detect(file: InputFile) -> bool:
    is_export = is_json_with(file, "metrics") and is_json_with(file, "http_reqs", "root_group")
    return is_export or bool(re.search(r"http_reqs(\x1b\[\d*m)?\.{2,}:", file.text.head))


def read(file: InputFile) -> list[TimeSeries]:
    with laid_out_as("k6's summary of HTTP requests (or run k6 with --out csv=FILE)"):
        tests: list[_Metrics]
        if is_json_with(file, "metrics"):
            tests = [
                {name: own.get("values", own) for name, own in document["metrics"].items()}
                for document in documents_in(file.text)
            ]
        else:
            tests = list(_printed(whole_text(file.text)))
        file.rows = len(tests)
        return series_of_steps(file, [_step(file, metrics) for metrics in tests])


def _step(file: InputFile, metrics: _Metrics) -> Step:
    requests = float(metrics["http_reqs"]["count"])
    failed = metrics.get("http_req_failed", {})
    # A request that failed `passes` this metric's test.
    share = float(failed.get("rate", failed.get("value", 0)))
    failures = float(failed.get("passes", round(share * requests)))
    is_apart = _SUCCEEDED in metrics and not file.options.keep_failed
    times: dict[Metric, float] = {}
    for name, value in metrics[_SUCCEEDED if is_apart else "http_req_duration"].items():
        rank = re.fullmatch(r"p\((\d\d[\d.]*)\)", "p(50)" if name == "med" else name)
        if metric := "response_time" if name == "avg" else rank and percentile_metric(rank[1]):
            times[metric] = float(value) / 1000
    tallies = [Tally("all", requests, failures, times)]
    if not is_apart:
        warn_of_failures_in_times(file, tallies)
    seconds = requests / float(metrics["http_reqs"]["rate"])
    return step_of(file, seconds, _users(file, metrics), tallies)


def _users(file: InputFile, metrics: _Metrics) -> float | None:
    gauge = metrics.get("vus") or metrics.get("vus_max")
    if file.options.population or not gauge:
        return users_of_test(file)
    most = float(gauge["max"] if "max" in gauge else gauge["value"])
    if float(gauge.get("min", most)) == most:
        return most
    users = most
    if "iterations" in metrics and "iteration_duration" in metrics:  # by Little's law
        users = metrics["iterations"]["rate"] * metrics["iteration_duration"]["avg"] / 1000
        if users >= 0.95 * most:
            return most
    file.notes.warn(
        "users_varied",
        f"The test had {gauge['min']:g} to {most:g} users, and was taken as one step of "
        f"{users:.4g}. For each level apart, run k6 with --out csv=FILE.",
    )
    return users


def _printed(text: str) -> Iterator[_Metrics]:
    """Each test's lines like `http_reqs......: 600  10/s`, in the shape of the JSON."""
    metrics: dict[str, dict[str, float]] = {}
    for name, rest in _LINE.findall(re.sub(r"\x1b\[[\d;]*m", "", text)):
        name = _SUCCEEDED if name.startswith("{") else name
        if name in metrics and "http_reqs" in metrics:
            yield metrics
            metrics = {}
        values = {key: _amount(value) for key, value in re.findall(r"([\w().]+)=(\d\S*)", rest)}
        if found := re.match(r"(\d+) +([\d.]+)/s", rest):
            values |= {"count": float(found[1]), "rate": float(found[2])}
        elif found := re.match(r"([\d.]+)%(?:\W+(\d+))?", rest):
            values |= {"passes": float(found[2])} if found[2] else {"rate": float(found[1]) / 100}
        metrics[name] = values
    if "http_reqs" in metrics:
        yield metrics


def _amount(text: str) -> float:
    """A number, or the milliseconds in a duration like 1m2.5s."""
    parts = re.findall(rf"([\d.]+)({'|'.join(_MILLISECONDS)})", text.replace("\u03bc", "µ"))
    return (
        sum(float(number) * _MILLISECONDS[unit] for number, unit in parts) if parts else float(text)
    )
