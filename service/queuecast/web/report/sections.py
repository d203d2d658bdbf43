"""The headline figures and the tables of a report, as text."""

import json
import math
from collections.abc import Iterator
from typing import NamedTuple

from queuecast.contract.findings import Finding
from queuecast.contract.metrics import Reading, Subject
from queuecast.contract.objectives import TIME_METRICS
from queuecast.contract.uncertainty import Uncertainty
from queuecast.contract.wording import amount, counted, duration, joined, percent
from queuecast.jobs.base import JobSummary
from queuecast.jobs.reports import wording
from queuecast.jobs.reports.phrases import (
    additions,
    capitalized,
    day,
    deadline,
    loads,
    measure,
    money,
    part,
    signed_change,
    units_added,
)
from queuecast.jobs.reports.request import ReportRequest
from queuecast.jobs.reports.result import ReportResult
from queuecast.jobs.reports.trust import extrapolation
from queuecast.models.kinds import PerformanceResult

# What fits on two pages. The job's result has the rest.
_MOST_ORDERS, _MOST_OBJECTIVES, _MOST_PARTS, _MOST_CHANGES = 8, 6, 6, 3
_TRUST = {
    "checked": ("Checked", "against measurements"),
    "partly_checked": ("Partly checked", "what gives way was not measured"),
    "fitted": ("Fitted", "to measurements, but untested"),
    "unchecked": ("Unchecked", "never compared with measurements"),
    "contradicted": ("Contradicted", "by the measurements"),
}


class Tile(NamedTuple):
    label: str
    value: str
    note: str


class Table(NamedTuple):
    heads: list[str]
    rows: list[list[str]]
    note: str


class PartRow(NamedTuple):
    name: str
    is_bottleneck: bool
    shares: list[tuple[float, str]]
    """Today and at the limit: the bar's length, and its words."""


def standing(report: ReportResult) -> tuple[str, str]:
    """A tone and a label, which says more of an `uncertain` outcome."""
    if wording.is_contradicted(report):
        return "bad", "Unreliable"
    if wording.is_overdue(report):
        return "warn", "Out of date"
    if wording.is_today_in_doubt(report):
        return "warn", "Too close to call"
    if not report.objectives_met:
        return "bad", "Objectives missed"
    if report.outcome == "uncertain":
        return "warn", "Headroom uncertain"
    return "good", "Objectives met"


def base_label(report: ReportResult) -> str:
    since = wording.older_start(report)
    return day(since) if since else "Today"


def tiles(report: ReportResult) -> list[Tile]:
    label, note = _TRUST[report.trust.level]
    if extrapolation(report) and not wording.is_contradicted(report):
        note += "; the limit is extrapolated"
    trust = Tile("The model is", label, note)
    if wording.is_contradicted(report):
        return [trust]
    return [*filter(None, (_room(report), _cause(report), _date(report), _spend(report))), trust]


def _room(report: ReportResult) -> Tile:
    if report.load_factor is None:
        return Tile("Room to grow", "No limit" if report.unbounded else "None", "")
    if not report.objectives_met and report.load_factor >= 1:
        return Tile("Room to grow", "None", "the objectives need more load")
    if wording.is_overdue(report) and report.forecast:
        then = f"{signed_change(report.load_factor)} on {day(report.forecast.start)}"
        return Tile("Room to grow", "Perhaps none", f"it was {then}")
    span = wording.limit_range(report)
    note = f"may be {span}" if span else f"up to {loads(report.classes, most=1)}"
    return Tile("Room to grow", signed_change(report.load_factor), note)


def _cause(report: ReportResult) -> Tile | None:
    if (cause := wording.bottleneck(report)) is None:
        return None
    note = f"its {cause.element}" if cause.element else "the bottleneck"
    return Tile("Gives way first", cause.station or "", note)


def _date(report: ReportResult) -> Tile | None:
    if report.forecast is None:
        return None
    growth, span = f"at {wording.growth_in_words(report)}", wording.date_range(report)
    if not report.objectives_met:
        return Tile("Runs out", "Now", span or "")
    if wording.is_overdue(report):
        return Tile("Runs out", "Overdue", span or growth)
    if report.runs_out_at is None:
        return Tile("Runs out", "Not in 10 years", f"but {span}" if span else growth)
    return Tile("Runs out", wording.run_out_date(report), span or growth)


def _spend(report: ReportResult) -> Tile | None:
    if (plan := report.plan) is None or not plan.purchases:
        return None
    goal = f"to last until {day(plan.covered_until)}"
    if plan.load_factor:
        goal = f"for {signed_change(plan.load_factor)} load"
    if plan.load_factor == 1:
        goal = "for today's load"
    if plan.cost is not None:
        return Tile("To spend", money(plan.cost, report.currency), goal)
    return Tile("To add", units_added(plan.purchases), goal)


def purchases(request: ReportRequest, report: ReportResult) -> Table | None:
    plan = report.plan
    if plan is None or not plan.purchases or wording.is_contradicted(report):
        return None
    now, rows = report.made_at, []
    shown, rest = plan.purchases[:_MOST_ORDERS], plan.purchases[_MOST_ORDERS:]
    if len(rest) == 1:
        shown, rest = plan.purchases, []
    for one in shown:
        dates = [deadline(when, now).removeprefix("by ") for when in (one.order_by, one.needed_by)]
        added = [additions([one]), f"{one.servers:,}", money(one.cost, report.currency)]
        rows.append([*map(capitalized, dates), *added])
    if rest:
        cost = money(sum(one.cost for one in rest), report.currency)
        more = f"{len(rest):,} more orders: {additions(rest)}"
        when = "From now" if deadline(rest[0].order_by, now) == "now" else "Later"
        rows.append([when, "", more, "", cost])
    heads = ["Order by", "Needed by", "Add", "Then in all", "Cost"]
    is_dated, is_priced = plan.until is not None, plan.cost is not None
    kept = [is_dated, is_dated and request.lead_time > 0, True, True, is_priced]

    def columns(row: list[str]) -> list[str]:
        return [cell for cell, is_kept in zip(row, kept, strict=True) if is_kept]

    note = " ".join(_terms(request, is_dated=is_dated))
    return Table(columns(heads), list(map(columns, rows)), note)


def _terms(request: ReportRequest, *, is_dated: bool) -> Iterator[str]:
    if is_dated:
        lead_time = duration(request.lead_time)
        yield (
            f"An order takes {lead_time}." if request.lead_time else "No lead time is allowed for."
        )
    if not request.is_priced:
        yield "No prices were given, so the plan keeps the number added low."


def objectives(report: ReportResult) -> Table:
    """Those closest to their limits, then any mean response time that has no limit."""
    sides = [report.baseline, *filter(None, [report.solution])]
    first = report.curve.subject if report.curve else None
    judged = [one for one in sides[-1].findings() if one.subject.metric != "stable"]
    # A part without work says nothing here. The notes on trust name it.
    judged = [one for one in judged if one.value != 0 or one.subject.metric != "utilization"]
    judged.sort(key=lambda one: (one.subject != first, -one.excess))
    limits: dict[Subject, list[Finding]] = {}
    for one in judged:
        limits.setdefault(one.subject, []).append(one)
    times = [Subject("response_time", one.name) for one in report.baseline.classes]
    loaded = {one.name for one in report.load.classes} - {"background"}
    times = [one for one in times if one.class_name in loaded][:2]
    shown = list(dict.fromkeys([*list(limits)[: _MOST_OBJECTIVES - len(times)], *times]))
    figures = [_figures(side, shown, limits) for side in sides]
    rows = [
        [
            _heading(subject),
            ", ".join(map(_limit, limits.get(subject, ()))) or "none",
            *(side.get(subject, "") for side in figures),
        ]
        for subject in shown
    ]
    notes = []
    if left := len(limits.keys() - set(shown)):
        notes.append(f"{counted(left, 'more figure')} with more room to the limit: not shown.")
    if any(one.metric in TIME_METRICS[:3] for one in shown):
        notes.append("A mean is no maximum: many requests take longer.")
    if any("(" in cell for side in figures for cell in side.values()):
        notes.append("In brackets: where the truth may lie.")
    heads = ["Figure", "Objective", base_label(report), "At the limit"]
    return Table(heads[: 2 + len(sides)], rows, " ".join(notes))


def _limit(one: Finding) -> str:
    ends = (("at least", one.min), ("at most", one.max))
    return ", ".join(
        f"{words} {amount(one.subject.metric, end, 6)}" for words, end in ends if end is not None
    )


def _figures(
    solution: PerformanceResult, subjects: list[Subject], limits: dict[Subject, list[Finding]]
) -> dict[Subject, str]:
    uncertainty = Uncertainty(solution)
    readings = {one.subject: one for one in solution.readings() if one.subject in subjects}
    for one in solution.findings():
        readings.setdefault(one.subject, Reading(one.subject, one.value, one.margin))

    def written(reading: Reading) -> str:
        metric, value = reading.subject.metric, reading.value
        if value is None:
            return "overloaded" if solution.overloads() else "unknown"
        judged = (one._replace(value=value) for one in limits.get(reading.subject, ()))
        missed = next((one for one in judged if not one.met), None)
        words = amount(metric, value, missed.digits() if missed else 3)
        if interval := uncertainty.of(reading):
            low, high = (amount(metric, x) if x < math.inf else "overload" for x in interval[:2])
            words += f" ({low} to {high})" * (low != high)
        return f"{words}, missed" if missed else words

    return {subject: written(readings[subject]) for subject in subjects if subject in readings}


def busiest_parts(report: ReportResult) -> tuple[list[PartRow], str]:
    sides = [_used(side) for side in (report.baseline, report.solution) if side]
    cause = wording.bottleneck(report)
    order = sorted(sides[-1], key=lambda one: (one != cause, -sides[-1][one]))
    rows = [
        PartRow(
            capitalized(part(one.station or "", one.element).removeprefix("the "))
            if one.element
            else one.station or "",
            one == cause,
            [(min(side[one], 1.0), percent(round(side[one], 12))) for side in sides if one in side],
        )
        for one in order[:_MOST_PARTS]
    ]
    rest = order[_MOST_PARTS:]
    most = percent(max((sides[-1][one] for one in rest), default=0.0))
    return rows, f"The {len(rest):,} not shown reach {most} at most." if rest else ""


def _used(solution: PerformanceResult) -> dict[Subject, float]:
    """A part with a hidden limit is fuller than its utilization shows."""
    used: dict[Subject, float] = {}
    for subject, value, *_ in solution.readings():
        is_share = subject.metric in ("utilization", "saturation") and not subject.class_name
        if is_share and value is not None:
            key = subject._replace(metric="utilization")
            used[key] = max(value, used.get(key, 0.0))
    return used


def checks(report: ReportResult) -> Table | None:
    if report.check is None:
        return None
    rows = [
        [
            _heading(Subject(one.metric, one.class_name, one.station)),
            amount(one.metric, one.measured),
            "overloaded" if one.predicted is None else amount(one.metric, one.predicted),
            "" if one.predicted is None else percent(one.error),
            percent(one.tolerance),
        ]
        for one in report.check.checks[: 2 * _MOST_OBJECTIVES]
    ]
    heads = ["Figure", "Measured", "Model", "Off by", "Allowed"]
    return Table(heads, rows, report.trust.notes[0])


def _heading(subject: Subject) -> str:
    return capitalized(measure(subject).removeprefix("the "))


def basis(job: JobSummary, request: ReportRequest, report: ReportResult) -> dict[str, str]:
    """What it was made from, so that it can be made again."""
    used, facts = report.load, {}
    source = {"stated": "as stated", "mean": "the mean of the measurements"}.get(used.basis)
    if source is None:
        hour = "the busy hour"
        if used.percentile and used.percentile < 100:
            hour = f"the hour at percentile {used.percentile:g}"
        is_that_hour = used.busy_hour and set(used.busy_hour.classes) <= set(used.classes)
        source = f"from {hour}"
        if used.busy_hour and is_that_hour:
            source = f"{hour}, from {used.busy_hour.start:%H:%M} UTC on {day(used.busy_hour.start)}"
    facts["Base load" if wording.older_start(report) else "Today's load"] = (
        f"{loads(used.classes)} ({source})"
    )
    if report.classes and not wording.is_contradicted(report):
        facts["Load at the limit"] = loads(report.classes)
    if report.forecast:
        growth = capitalized(wording.growth_in_words(report).removeprefix("growth of "))
        shape = "" if report.forecast.method else f", {report.forecast.shape}"
        facts["Growth"] = f"{growth}{shape}, from {day(report.forecast.start)}"
    if "objectives" not in request.model_fields_set:
        facts["Objectives"] = "None were given, so no utilization may pass 80%"
    if request.changes:
        changes = [_change(one.to_dict()) for one in request.changes]
        facts["Changed first"] = joined(changes, _MOST_CHANGES)
    workload = job.workload or used.workload or (report.check and report.check.workload)
    facts["Versions"] = ", ".join(
        [
            f"Model {job.model}" if job.model else "A model given inline",
            *([f"workload {workload}"] if workload else []),
            f"Queuecast {job.program_version}",
        ]
    )
    facts["Report"] = f"{job.id}, made at {report.made_at:%H:%M} UTC. Dates are in UTC too."
    return facts


def _change(fields: dict[str, object]) -> str:
    op = str(fields.pop("op")).replace("_", " ")
    given = ", ".join(f"{key} {json.dumps(x, ensure_ascii=False)}" for key, x in fields.items())
    return f"{op} ({given if len(given) <= 100 else given[:100] + '…'})"
