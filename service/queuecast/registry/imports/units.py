"""What can be measured, and the units in which it may be given."""

from typing import Literal, cast

from queuecast.contract import classes
from queuecast.contract.problems import InvalidInputError

Metric = Literal[
    "throughput",
    "response_time",
    "utilization",
    "population",
    "think_time",
    "response_time_p50",
    "response_time_p90",
    "response_time_p95",
    "response_time_p99",
    "response_time_p999",
]
Unit = Literal[
    "s",
    "ms",
    "us",
    "ns",
    "min",
    "per_second",
    "per_minute",
    "per_hour",
    "count",
    "counter",
    "fraction",
    "percent",
    "idle_fraction",
    "idle_percent",
    "busy_servers",
    "users",
    "core_percent",
    "millicores",
]

SECONDS_IN: dict[Unit, float] = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60}
PERCENTILES = cast(dict[Metric, float], classes.PERCENTILES)
SERVER_UNITS: tuple[Unit, ...] = ("busy_servers", "core_percent", "millicores", "counter")
"""A utilization in these counts busy servers, and is divided by their number."""
UNITS_OF: dict[Metric, tuple[Unit, ...]] = {
    "throughput": ("per_second", "per_minute", "per_hour", "count", "counter"),
    "response_time": tuple(SECONDS_IN),
    "utilization": ("fraction", "percent", "idle_fraction", "idle_percent", *SERVER_UNITS),
    "population": ("users",),
    "think_time": tuple(SECONDS_IN),
    **dict.fromkeys(PERCENTILES, tuple(SECONDS_IN)),
}


def checked_unit(metric: Metric, unit: Unit | None, servers: int | None, what: str) -> Unit:
    """The unit of `what`, which must be stated and must suit its metric."""
    suitable = UNITS_OF[metric]
    if unit is None and len(suitable) == 1:
        return suitable[0]
    if unit is None or unit not in suitable:
        fault = "states no unit" if unit is None else f"is in '{unit}'"
        raise InvalidInputError(
            f"{what} {fault}. For {metric}, set unit to one of {', '.join(suitable)}.",
            at=["unit"],
            code="unit_needed",
        )
    if metric == "utilization" and unit in SERVER_UNITS and servers is None:
        raise InvalidInputError(
            f"{what} counts busy servers or cores. Set servers to how many there are.",
            at=["servers"],
            code="unit_needed",
        )
    return unit
