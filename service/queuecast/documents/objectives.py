"""Limits that a result should keep to, and how it fares against them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from queuecast.documents.base import Document, Label, NonNegative, Number, Reply, example
from queuecast.documents.problems import InvalidInputError

TIME_METRICS = (
    "response_time",
    "residence_time",
    *(f"response_time_p{percent}" for percent in (50, 90, 95, 99)),
)
"""The metrics that a class without load does not have."""


class Objective(Document):
    """A limit on a metric. Without a `class` or a `station`, it holds for each one."""

    model_config = example({"metric": "response_time", "class": "update", "max": 2.0})

    metric: Label
    """Any metric of a result, such as `response_time`, `utilization` or `availability`."""
    class_name: Label | None = Field(default=None, alias="class")
    station: Label | None = None
    element: Label | None = None
    """A state, place or transition, in the other kinds of model."""
    time: NonNegative | None = None
    """For a measure at one of the request's `times`; the long run if left out."""
    max: Number | None = None
    min: Number | None = None

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.max is None and self.min is None:
            raise InvalidInputError("An objective needs a max, a min or both.")
        if self.max is not None and self.min is not None and self.min > self.max:
            raise InvalidInputError("No value meets a min above its max.", at=["min"])
        return self


Objectives = Annotated[list[Objective], Field(min_length=1, max_length=1_000)]


class ObjectiveOutcome(Reply):
    """One objective at one class or station."""

    metric: str
    """The objective's metric; or `stable` for a station that is overloaded or down."""
    class_name: str | None = Field(alias="class")
    station: str | None
    element: str | None
    time: float | None
    max: float | None
    min: float | None
    value: float | None
    """Null where it has no finite value, as under overload. That fails the objective."""
    met: bool
    margin: float | None = None
    """If simulated: the value's 95% half-width. The objective is judged by the value alone."""
