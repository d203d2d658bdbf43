"""Put a plan under the load that its request chooses, and say so in its result."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar, cast

from queuecast.contract.base import Notice, Reply
from queuecast.contract.classes import ClassLoad
from queuecast.contract.load_used import LoadUsed
from queuecast.contract.wording import listed
from queuecast.jobs.fitting.measured import unusable
from queuecast.jobs.plans.common import PlanRequest, PlanResult
from queuecast.models.common.load import LOAD_FIELDS, SetLoad
from queuecast.registry.catalog import Catalog
from queuecast_workers.analyses.context import Analysis, Context
from queuecast_workers.analyses.implied import with_implied_objectives
from queuecast_workers.analyses.load.busy_hour import (
    BusyHours,
    covers_a_day,
    is_at_peak,
    is_below_peak,
)
from queuecast_workers.analyses.load.series import load_series, stated_loads

_Request = TypeVar("_Request", bound=PlanRequest)
_Result = TypeVar("_Result", bound=PlanResult)


class LoadNote(Reply):
    """What a plan's result is to say of its load."""

    used: LoadUsed
    warnings: list[Notice]
    is_deliberate: bool

    def added_to(self, result: _Result) -> _Result:
        fields: dict[str, Any] = {"load": self.used, "warnings": [*self.warnings, *result.warnings]}
        if is_below_peak(self.used) and not self.is_deliberate:
            reach = (self.used.share_of_peak or 0.0) * result.load_factor_shown()
            if reach < 1 and (result.outcome or result.derived_outcome()) == "met":
                fields["outcome"] = "uncertain"
        return result.model_copy(update=fields)


class ChosenLoad(Generic[_Request]):
    """`request` is the plan's own, with the chosen load set by changes before any others."""

    def __init__(self, asked: _Request, catalog: Catalog) -> None:
        self._asked, self._catalog = asked, catalog
        self.workload = asked.measured_workload(catalog)
        self.hours: BusyHours | None = None
        self.basis, loads = "stated", []
        given = asked.before_changes(catalog)
        windows = catalog.windows(self.workload) if self.workload else []
        if series := load_series(windows, given) if windows else None:
            stated = {load.name for load in stated_loads(given)}
            hours = BusyHours(series, asked.performance_model(catalog), asked.peak_percentile)
            self.basis = asked.load or ("peak" if asked.needs_peak() else "stated")
            if self.basis != "stated":
                loads = hours.loads if self.basis == "peak" else series.mean_loads()
            elif asked.load is None:
                loads = [load for load in hours.loads if load.name not in stated]
                self.basis = "peak" if loads else "stated"
            if asked.load or loads or covers_a_day(series):
                self.hours = hours
        elif asked.load in ("peak", "mean") or asked.peak_percentile:
            names = listed([work.name for work in given.classes])
            raise unusable(f"No window of '{self.workload}' has the load of {names}.")
        self._loads = loads
        self._asked, self._implied = with_implied_objectives(
            asked, asked.performance_model(catalog)
        )
        self.request = self.under(loads)

    def under(self, loads: Sequence[ClassLoad]) -> _Request:
        changes = [*map(setting, loads), *(self._asked.changes or ())]
        stated = {"changes": changes, "load": "stated", "peak_percentile": None}
        return self._asked.model_copy(update=stated)

    def amend(self, **fields: Any) -> None:
        """Set fields of the request that have no bearing on its load."""
        self._asked = self._asked.model_copy(update=fields)
        self.request = self.under(self._loads)

    def measured_until(self) -> float | None:
        """In epoch seconds, if the load is that of a day or more of measurements."""
        if self.hours is None or not covers_a_day(self.hours.series):
            return None
        is_measured = self.basis != "stated" or is_at_peak(self.note().used)
        return self.hours.series.end if is_measured else None

    def at_other_busy_hours(self) -> list[_Request]:
        """The request under the load of each hour that is another queue's busiest."""
        if self.hours is None or self.basis != "peak":
            return []
        measured = {load.name for load in self._loads}
        hours = {tuple(loads): None for loads in self.hours.of_other_queues().values()}
        return [self.under([one for one in loads if one.name in measured]) for loads in hours]

    def note(self, *, serves_every_queue: bool = False, of: _Request | None = None) -> LoadNote:
        """Of the chosen request, or of one for another busy hour."""
        model = (of or self.request).performance_model(self._catalog)
        if self.hours is None or self.workload is None:
            used = LoadUsed(basis=self.basis, classes=stated_loads(model))
            return LoadNote(used=used, warnings=self._implied, is_deliberate=True)
        used = self.hours.report(self.basis, model, self.workload)
        sets_load = any(change.op.endswith("_load") for change in self._asked.changes or ())
        return LoadNote(
            used=used,
            warnings=[
                *self.hours.warnings(used, serves_every_queue=serves_every_queue),
                *self._implied,
            ],
            is_deliberate=bool(self._asked.load or self._asked.peak_percentile or sets_load),
        )


def chosen_load(asked: _Request, context: Context) -> ChosenLoad[_Request]:
    chosen = ChosenLoad(asked, context.catalog)
    if chosen.workload is not None:  # the API's check could not know this load
        chosen.request.assess(context.catalog, context.limits)
    return chosen


def setting(load: ClassLoad) -> SetLoad:
    fields = load.model_dump(include=LOAD_FIELDS, exclude_none=True)
    return SetLoad.model_validate({"op": "set_load", "class": load.name, **fields})


class NotedPart(Reply):
    """The output of one part of a plan. The plan's join adds the note to its result."""

    note: LoadNote | None = None


def at_chosen_load(
    compute: Callable[[Any, Context], Any],
    join: Callable[[Any, Sequence[str]], PlanResult] | None = None,
) -> Analysis:
    """The analysis of a plan that itself knows stated loads only."""

    def compute_part(request: PlanRequest, context: Context) -> Reply:
        chosen = chosen_load(request, context)
        output = compute(chosen.request, context)
        if join:
            return cast(NotedPart, output).model_copy(update={"note": chosen.note()})
        result: PlanResult = chosen.note().added_to(output)
        return result

    return Analysis(compute_part, join=join)
