"""A capacity report: run each analysis, and make their answers one."""

from datetime import UTC, datetime, timedelta
from typing import Any

from queuecast.contract.base import Notice
from queuecast.contract.problems import ProblemError
from queuecast.jobs.forecasts import LONGEST_HORIZON
from queuecast.jobs.plans.growth import Growth
from queuecast.jobs.plans.headroom import HeadroomResult
from queuecast.jobs.plans.purchases import PurchasesRequest
from queuecast.jobs.reports.facts import ReportFacts, ReportPlan
from queuecast.jobs.reports.request import USUAL_HORIZON, ReportRequest
from queuecast.jobs.reports.result import ReportResult
from queuecast.models.kinds import PerformanceModel
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.load.choice import chosen_load
from queuecast_workers.analyses.plans.purchases import purchases
from queuecast_workers.analyses.ranges import calibrated
from queuecast_workers.analyses.report import buying, evidence
from queuecast_workers.analyses.report.dates import Outlook
from queuecast_workers.analyses.report.limit import limit_curve, tightest_limit

_OLDEST_LOAD = 2 * USUAL_HORIZON
"""Older measurements are taken for a stand-in for today's load, such as a public sample."""
_REDATED = ("date_passed", "distant_forecast")
"""A headroom's warnings about its own date, which the report replaces."""


def report(request: ReportRequest, context: Context) -> ReportResult:
    now = datetime.now(UTC).replace(microsecond=0)
    chosen = chosen_load(request.headroom_request(), context)
    if request.growth and request.growth.rate is not None and not request.growth.start:
        request = _starting(request, request.growth, now, chosen.measured_until())
        chosen.amend(growth=request.growth)
    asked, found = tightest_limit(chosen, context.between(0, 0.25))
    model = asked.performance_model(context.catalog)
    curve = limit_curve(asked, found, context.between(0.25, 0.35))
    check, about_check = evidence.model_check(request, context.between(0.35, 0.5))
    outlook = Outlook(asked, found, context.between(0.5, 0.5)) if request.growth else None
    if outlook and request.until is None and request.horizon is None:
        horizon = USUAL_HORIZON + max(0.0, now.timestamp() - outlook.start)
        request = request.model_copy(update={"horizon": min(horizon, LONGEST_HORIZON)})
    plans = _Plans(request, model, found, outlook, context.between(0.5, 1))
    fields: dict[str, Any] = {name: getattr(found, name) for name in found.model_fields_set}
    if outlook:
        fields |= outlook.dates(plans.expected, keeps_reserves=plans.keeps_reserves)
    warnings = [one for one in found.warnings if one.code not in _REDATED]
    fields["warnings"] = list({one.code: one for one in (*plans.warnings, *warnings)}.values())
    fields["warnings"] += about_check
    facts = ReportFacts(
        **fields,
        made_at=now,
        growing=[work.name for work in asked.growing(model)],
        curve=curve,
        timeline=outlook.timeline(plans.end) if outlook else [],
        plan=plans.expected,
        cautious_plan=plans.cautious,
        reserves=request.reserves(),
        currency=request.currency,
        calibrated=calibrated(model) is not None,
        check=check,
        measured_load_factor=evidence.measured_load_factor(
            model, asked.growing(model), check, context
        ),
    )
    return ReportResult.of(facts, evidence.overturned_by_measurements(facts))


def _starting(
    request: ReportRequest, growth: Growth, now: datetime, measured: float | None
) -> ReportRequest:
    """A growth rate counts from when the load was measured, since it has been growing meanwhile."""
    age = now.timestamp() - (measured or now.timestamp())
    age = age if 0 < age < _OLDEST_LOAD else 0.0
    growth = growth.model_copy(update={"start": now - timedelta(seconds=round(age))})
    horizon = request.horizon and min(request.horizon + age, LONGEST_HORIZON)
    return request.model_copy(update={"growth": growth} | ({"horizon": horizon} if horizon else {}))


class _Plans:
    """The purchases for what is expected, and those for the bad end of everything in doubt."""

    def __init__(
        self,
        request: ReportRequest,
        model: PerformanceModel,
        found: HeadroomResult,
        outlook: Outlook | None,
        context: Context,
    ) -> None:
        self._request = request
        self.warnings: list[Notice] = []
        self.expected: ReportPlan | None = None
        self.cautious: ReportPlan | None = None
        self.end, self._factor = 0.0, None
        if outlook:
            self.end = request.end_after(outlook.start)
            growth = outlook.load_factor_at(self.end)
        else:
            growth = self._factor = buying.undated_load_factor(found)
        stations = request.stations or buying.helpful_stations(model, growth)
        self.keeps_reserves = bool(request.reserves()) or any(
            one.min_servers > 1 for one in stations
        )
        if not stations or (found.unbounded and not (outlook or self.keeps_reserves)):
            return
        plan = request.purchases_request(stations)
        if self._factor:
            plan = buying.at_load_factor(plan, self._factor)
        self.expected = self._made(plan, context.between(0, 0.5))
        has_range, has_band = calibrated(model) is not None, bool(outlook and outlook.has_band)
        if self.expected and (has_range > request.hold_at_bad_end or has_band > request.high):
            plan = plan.model_copy(update={"hold_at_bad_end": has_range, "high": has_band})
            self.cautious = self._made(plan, context.between(0.5, 1))

    def _made(self, plan: PurchasesRequest, context: Context) -> ReportPlan | None:
        """The rest of the report stands without a plan that cannot be made."""
        try:
            result = purchases(plan, context)
        except ProblemError as error:
            which = "cautious plan" if self.expected else "purchase plan"
            detail = f"No {which} could be made: {error.detail}"
            self.warnings.append(Notice(code="not_planned", detail=detail))
            return None
        if self.expected is None:
            self.warnings += [one for one in result.warnings if one.code == "distant_forecast"]
        return buying.summary(result, self._request, self._factor)
