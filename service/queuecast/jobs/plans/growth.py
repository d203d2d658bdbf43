"""How the load grows, and when that uses up the headroom."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from queuecast.contract.base import Document, Flag, Reply, Timestamp, example
from queuecast.contract.classes import ClassLoad
from queuecast.contract.problems import InvalidInputError
from queuecast.contract.workloads import DAY, Window

PERIOD_SECONDS = {"day": DAY, "week": 7 * DAY, "month": 365.25 * DAY / 12, "year": 365.25 * DAY}


class Growth(Document):
    """A growth `rate`, or the `trend` or the `forecast` of the workload's measurements."""

    model_config = example({"rate": 0.05, "per": "month"})

    rate: Annotated[float, Strict(), Field(gt=-1, le=1e6)] | None = None
    """The share by which the load grows in one period: 0.05 is 5%."""
    trend: Flag = False
    """Instead of `rate`: fit the growth to the windows of the request's `workload`."""
    forecast: Flag = False
    """Instead of either: follow those windows' forecast, with its seasons and its band."""
    per: Literal["day", "week", "month", "year"] | None = None
    """The period of `rate`. A year has 365.25 days, and a month is a twelfth of it. A trend is
    reported per month if this is left out."""
    shape: Literal["compound", "linear"] | None = None
    """By the same share or the same amount in each period. If left out: compound for a `rate`,
    and for a trend whichever fits better."""
    start: Timestamp | None = None
    """For a `rate`: when the load is the base load. Now, if left out; but in a report, the end of
    the measurements that gave that load."""

    @model_validator(mode="after")
    def _check_alternatives(self) -> Self:
        if (self.rate is not None) + self.trend + self.forecast != 1:
            raise InvalidInputError(
                "Give either a rate, trend: true or forecast: true.", at=["rate"]
            )
        if self.forecast and self.shape:
            raise InvalidInputError("A forecast chooses its own shape. Leave it out.", at=["shape"])
        if self.rate is not None and self.per is None:
            raise InvalidInputError(
                "Say whether the rate is per day, week, month or year.", at=["per"]
            )
        if self.rate is None and self.start is not None:
            raise InvalidInputError(
                "A trend takes its dates from the windows. Leave out start.", at=["start"]
            )
        return self


class Forecast(Reply):
    """The growth behind `runs_out_at`."""

    shape: str
    """`compound` or `linear`; or `forecast`."""
    method: str | None = None
    """For a forecast: its method."""
    rate: float | None
    """Growth in one period, as a share of the load at `start`. Null if that load is 0."""
    per: str
    start: datetime
    """The growth's `start`, or the middle of the last window that a trend was fitted to."""
    seconds_left: float | None
    """From `start` to `runs_out_at`."""
    fitted_to: str | None = None
    """For a trend: `population` or `throughput`, summed over the classes that grow."""
    points: int | None = None
    """For a trend: how many windows, or daily peaks, it was fitted to."""
    r_squared: float | None = None
    """For a trend: the share of their variation that it explains."""
    earliest: datetime | None = None
    """For a trend: the date at the fast end of the 95% interval of its slope. For a forecast:
    when the top of its 90% band reaches the limit."""
    latest: datetime | None = None
    """The date at the slow end. Null if the load may not be growing at all."""


def measured_load(
    windows: Sequence[Window], classes: Sequence[ClassLoad]
) -> tuple[str, list[tuple[float, float]]]:
    """What the windows tell of these classes' load: its measure, and (epoch seconds, load)."""
    closed = all(work.is_closed for work in classes)
    for measure in ("population", "throughput") if closed else ("throughput",):
        points = []
        for window in windows:
            loads = [getattr(window.classes.get(work.name), measure, None) for work in classes]
            known = [load for load in loads if load is not None]
            if len(known) == len(classes):
                points.append((window.start.timestamp() + window.duration / 2, sum(known)))
        if len({moment for moment, _ in points}) >= 2:
            return measure, sorted(points)
    names = ", ".join(f"'{work.name}'" for work in classes[:10])
    raise InvalidInputError(
        f"A trend needs windows at two times or more with the throughput of {names}. "
        "Add measurements to the workload, or give a growth rate.",
        at=("growth", "trend"),
        code="too_few_windows",
    )
