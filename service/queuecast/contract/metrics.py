"""The flat view of a result, which comparisons, objectives, curves and dashboards all read."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple, Self

from pydantic import Field

from queuecast.contract.base import Notice, Reply
from queuecast.contract.outcomes import Outcome

WEIGHTY_WARNINGS = (
    "implausible_limit",
    "rate_factors_replaced",
    "capacity_below_servers",
    "load_below_peak",
    "fails_at_bad_end",
    "beyond_measured_load",
    "poor_fit",
    "metastable",
    "retry_storm",
    "requests_fail",
    "not_converged",
    "not_steady",
    "states_left_out",
    "search_limit",
    "gap_below_limit",
    "date_passed",
    "order_overdue",
    "weak_trend",
    "distant_forecast",
    "short_history",
    "glitch_left_out",
    "unmeasured_servers",
    "objective_not_applicable",
    "point_failed",
)
"""The warnings that can overturn an answer, gravest first. A verdict repeats the gravest."""


class Subject(NamedTuple):
    """What a number measures. Two results are compared subject by subject."""

    metric: str
    class_name: str | None = None
    station: str | None = None
    element: str | None = None
    """A state, place, transition or component."""
    time: float | None = None


class Reading(NamedTuple):
    """One number in a result."""

    subject: Subject
    value: float | None
    margin: float | None = None
    """The half-width of its 95% confidence interval, if it was simulated."""
    scenario: str | None = None


class Headline(NamedTuple):
    """The one figure that stands for a result in a list."""

    metric: str | None = None
    value: float | None = None
    """None beside a metric if it has no end, like the response time under overload."""
    runs_out_at: datetime | None = None


class ReadingRow(Reply):
    """The columns that flat rows share. Those of a later base class come before them."""

    class_name: str | None = Field(alias="class")
    station: str | None
    element: str | None
    """A state, place or transition."""
    time: float | None
    metric: str
    value: float | None


class JobResult(Reply):
    """The result of a job of any kind."""

    verdict: str | None = None
    """The answer and the chief doubt, in a sentence or two. A job's result has it, unless 0.1.0
    stored it; the solutions inside a result do not."""
    outcome: str | None = None
    """If there are objectives: `met`, `missed`, or `uncertain` if a limit lies inside the answer's
    error estimate, margin or range."""

    def readings(self) -> Iterator[Reading]:
        """Every number that is worth comparing or plotting."""
        yield from ()

    @abstractmethod
    def answer(self) -> str:
        """One sentence that answers the job's question."""

    def headline(self) -> Headline:
        return Headline()

    def doubt(self) -> str | None:
        """One sentence on what is likeliest to make the answer wrong."""
        warnings = reversed(self.__dict__.get("warnings", ()))
        details = {warning.code: warning.detail for warning in warnings}
        gravest = next((details[code] for code in WEIGHTY_WARNINGS if code in details), None)
        return gravest and first_sentence(gravest)

    def derived_outcome(self) -> Outcome | None:
        """The outcome as far as the other fields tell it, for a result that was given none."""
        return None

    def concluded(self, about_request: Sequence[Notice] = ()) -> Self:
        """With its `outcome` and its `verdict`, which is worded here and nowhere else.

        `about_request` are warnings that the request earns, whatever its result.
        """
        outcome = self.outcome or self.derived_outcome()
        judged = self.model_copy(update={"outcome": outcome}) if outcome else self
        if about_request:
            warnings = [*about_request, *self.__dict__["warnings"]]
            judged = judged.model_copy(update={"warnings": warnings})
        verdict = self.verdict or " ".join(filter(None, (judged.answer(), judged.doubt())))
        return judged.model_copy(update={"verdict": verdict})


def first_sentence(text: str) -> str:
    return f"{text.partition('. ')[0].removesuffix('.')}."


def readings_of(
    row: Reply,
    metrics: tuple[str, ...],
    *,
    class_name: str | None = None,
    station: str | None = None,
    element: str | None = None,
) -> Iterator[Reading]:
    """Those of the named fields that were set in `row`, each with its `..._margin`."""
    fields = row.__dict__
    for metric in metrics:
        if metric in row.model_fields_set:
            subject = Subject(metric, class_name, station, element)
            yield Reading(subject, fields[metric], fields.get(f"{metric}_margin"))
