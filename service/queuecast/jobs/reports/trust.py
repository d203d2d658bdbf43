"""How far a report can be trusted, and why."""

from collections.abc import Iterator

from queuecast.contract.base import Reply
from queuecast.contract.metrics import WEIGHTY_WARNINGS, Subject
from queuecast.contract.objectives import TIME_METRICS
from queuecast.contract.wording import counted, figure, listed, percent
from queuecast.jobs.reports.facts import ModelCheck, ReportFacts
from queuecast.jobs.reports.phrases import day, measure

_SAME_LOAD = 1.02
_OLD_DAYS = 30
_LAST_MADE_UP_YEAR = 2000
"""A load test that states no times is imported with times up to this year."""
_SAID_OTHERWISE = (
    "approximate_plan",
    "beyond_measured_load",
    "crossed_exact_threshold",
    "objective_within_margin",
    "simulated_longer",
    "solved_again",
)
"""Warnings that the report has its own words for, or that only tell how it was computed."""


class Trust(Reply):
    """What stands behind a report's figures."""

    level: str
    """`checked` against measurements that it was not fitted to; `partly_checked`, if those lack
    the figure that gives way; only `fitted`; `unchecked`; or `contradicted` by measurements."""
    notes: list[str]
    """The evidence, and then each doubt, the gravest first."""


def trust_in(facts: ReportFacts) -> Trust:
    notes = [
        *_evidence(facts),
        *blind_spots(facts),
        *_reach(facts),
        *_ranges(facts),
        *_warnings(facts),
    ]
    return Trust(level=_level(facts), notes=list(dict.fromkeys(notes)))


def extrapolation(facts: ReportFacts) -> float | None:
    """The limit over the highest measured load, if it lies beyond that."""
    limit, measured = facts.load_factor, facts.measured_load_factor
    return limit / measured if limit and measured and limit > _SAME_LOAD * measured else None


def blind_spots(facts: ReportFacts) -> Iterator[str]:
    """A model from traces has hosts before it has their CPU use, and they look roomy."""
    if idle := [name for name, used in facts.baseline.utilizations().items() if used == 0]:
        yield f"The model puts no work on {listed(idle, 3)}, where the real limit may come sooner."


def worst_check(check: ModelCheck) -> str:
    worst = check.checks[0]
    name = measure(Subject(worst.metric, worst.class_name, worst.station))
    if worst.predicted is None:
        return "it is overloaded by load that the system bore"
    off = percent(worst.error, 2) if worst.error >= 0.001 else "under 0.1%"
    return f"{name} is off by {off}, where {percent(worst.tolerance)} is allowed"


def _level(facts: ReportFacts) -> str:
    check = facts.check
    if check and not check.valid:
        return "contradicted"
    if check and check.independent:
        return "checked" if _is_limit_measured(facts, check) else "partly_checked"
    return "fitted" if check or facts.calibrated else "unchecked"


def _is_limit_measured(facts: ReportFacts, check: ModelCheck) -> bool:
    compared = {(one.metric, one.class_name, one.station) for one in check.checks}
    if facts.curve is None:
        return True
    metric, name, station = facts.curve.subject[:3]
    metric = "utilization" if metric == "saturation" else metric
    places = (station, f"{station}/{facts.curve.element}")
    return any((metric, name, place) in compared for place in places)


def _evidence(facts: ReportFacts) -> Iterator[str]:
    if (check := facts.check) is None:
        yield (
            "The model was fitted to measurements, but has not been checked against others."
            if facts.calibrated
            else "The model has not been checked against measurements, so these figures are only "
            "as good as the service times that it states."
        )
        return
    span = " to ".join(dict.fromkeys([day(check.since), day(check.until)]))
    is_dated = check.since.year > _LAST_MADE_UP_YEAR
    data = counted(check.window_count, "measurement") + f" ({span})" * is_dated
    if not check.valid:
        yield f"The model does not match {data}: {worst_check(check)}."
        return
    yield f"The model matches {data}. At worst, {worst_check(check)}."
    if not check.independent:
        yield "It was fitted to measurements, and no newer ones have tested it."
    if facts.curve and not _is_limit_measured(facts, check):
        yield f"The limit rests on {measure(facts.curve.subject)}, which was not measured."
    if is_dated and (age := (facts.made_at - check.until).days) > _OLD_DAYS:
        yield f"The newest measurement is {age:,} days old."


def _reach(facts: ReportFacts) -> Iterator[str]:
    measured, plan = facts.measured_load_factor, facts.plan
    if beyond := extrapolation(facts):
        yield (
            f"The limit is {figure(beyond)} times the highest load that was measured, so it is an "
            "extrapolation. A load test near it would settle it."
        )
    elif measured and facts.load_factor:
        yield "The limit lies within the loads that were measured."
    if plan and plan.purchases:
        yield "The plan assumes that added servers share the work evenly, which only a test shows."
    if measured and plan and plan.purchases:
        planned = plan.load_factor or facts.timeline[-1].load_factor
        if planned > _SAME_LOAD * measured:
            yield f"The plan reaches {figure(planned / measured)} times the highest measured load."


def _ranges(facts: ReportFacts) -> Iterator[str]:
    solution = facts.solution or facts.baseline
    if facts.calibrated:
        yield "The model's ranges should hold 9 of 10 real outcomes."
    elif facts.check or facts.load_factor_low is not None:
        yield "The model has no calibrated range, so no range here allows for errors in it."
    if inexact := solution.inexactness():
        yield inexact
    if facts.forecast and all(point.low == point.high for point in facts.timeline):
        is_given = facts.forecast.fitted_to is None and facts.forecast.method is None
        yield (
            "The growth rate is an assumption, and the dates move with it."
            if is_given
            else ("The dates hold only if the load goes on as it was measured.")
        )
    metrics = {row.metric for row in solution.objectives or ()}
    if not metrics & set(TIME_METRICS):
        yield "No objective limits response times."


def _warnings(facts: ReportFacts) -> Iterator[str]:
    """Only their first sentences, since the rest tell a modeller which field to change."""
    solved = (facts, facts.baseline, facts.solution or facts.baseline)
    details = {one.code: one.detail for each in reversed(solved) for one in each.warnings}
    ranks = {code: rank for rank, code in enumerate(WEIGHTY_WARNINGS)}
    for code in sorted(details, key=lambda code: ranks.get(code, len(ranks))):
        if code not in _SAID_OTHERWISE:
            is_whole = code in ("error_rate_implied", "not_planned")
            text = details[code].partition(". To " if is_whole else ". ")[0]
            yield f"{text.removesuffix('.')}."
