"""Headroom."""

from collections.abc import Iterator

import numpy as np

from queuecast.documents.base import Notice
from queuecast.documents.editing.load import LOAD_FIELDS
from queuecast.documents.network import ClassLoad, Network
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.plans.growth import measured_load
from queuecast.documents.plans.headroom import HeadroomRequest, HeadroomResult
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.judging import Finding, close_calls, judged
from queuecast_workers.analyses.plans.growth import Outlook, outlook_by_rate, outlook_by_trend
from queuecast_workers.analyses.plans.load_limit import LoadLimit
from queuecast_workers.analyses.plans.load_search import LoadSearch
from queuecast_workers.analyses.plans.solving import approximation_notices


def headroom(request: HeadroomRequest, context: Context) -> HeadroomResult:
    limit = LoadLimit(request, request.network(context.catalog), context)
    ladder, search, rung = limit.ladder, limit.search, limit.rung
    unbounded = rung is not None and rung >= limit.whole_top
    found = None if unbounded else rung
    miss = _nearest_miss(search) if rung is None else search.next_miss(rung)
    failures = [] if miss is None else search.failures[miss]
    deciding = [limit.solutions[each] for each in (rung, miss) if each is not None]
    factor = None if found is None or ladder.base is None else ladder.factor(found)
    baseline = judged(limit.baseline, request.objectives)
    solution = None if found is None else judged(limit.solutions[found], request.objectives)
    classes = [] if found is None else _loads(ladder.network_at(found))

    first_break = rung
    if ladder.base is not None and baseline.objectives_met:
        first_break = search.last_before_a_miss(ladder.base)
    outlook = _outlook(request, limit, first_break, context)
    return HeadroomResult(
        feasible=rung is not None,
        unbounded=unbounded,
        objectives_met=bool(baseline.objectives_met),
        load_factor=factor,
        headroom=-1.0 if rung is None else 1.0 if factor is None else 1 - 1 / factor,
        classes=classes,
        limited_by=[finding.outcome() for finding in failures],
        reason=_reason(rung is not None, unbounded, failures),
        runs_out_at=outlook.runs_out_at,
        forecast=outlook.forecast,
        exact=all(each.exact for each in deciding),
        warnings=[
            *approximation_notices(deciding),
            *_notices(limit, deciding, first_break, classes),
            *close_calls(failures),
            *outlook.warnings,
        ],
        solution=solution,
        baseline=baseline,
    )


def _outlook(
    request: HeadroomRequest, limit: LoadLimit, rung: int | None, context: Context
) -> Outlook:
    growth, ladder = request.growth, limit.ladder
    if growth is None:
        return Outlook(None, None, [])
    if rung is None or rung >= limit.whole_top:
        ceiling = 0.0 if rung is None else np.inf
        factor, loads = ceiling, {"population": ceiling, "throughput": ceiling}
    else:
        names = {work.name for work in ladder.growing}
        users = (work for work in ladder.network_at(rung).classes if work.name in names)
        served = (work for work in limit.solutions[rung].classes if work.name in names)
        factor = ladder.factor(rung)
        loads = {
            "population": sum(work.population or 0 for work in users),
            "throughput": sum(work.throughput or 0.0 for work in served),
        }
    if not growth.trend:
        return outlook_by_rate(growth, factor)
    assert request.workload is not None
    measure, points = measured_load(context.catalog.windows(request.workload), ladder.growing)
    return outlook_by_trend(growth, measure, points, loads[measure])


def _nearest_miss(search: LoadSearch) -> int:
    return min(sorted(search.failures), key=lambda rung: round(search.failures[rung][0].excess, 6))


def _loads(network: Network) -> list[ClassLoad]:
    return [
        ClassLoad(**work.model_dump(include={"name", *LOAD_FIELDS}, exclude_none=True))
        for work in network.classes
        if work.is_closed or work.is_open
    ]


def _reason(feasible: bool, unbounded: bool, failures: list[Finding]) -> str:
    if unbounded:
        return "The objectives hold even at the largest load that can be asked for."
    if not failures:
        return "The objectives hold at the largest load that was tried."
    if feasible:
        return f"Just beyond this load, {failures[0]}."
    return f"No load meets the objectives. At the nearest miss, {failures[0]}."


def _notices(
    limit: LoadLimit,
    deciding: list[NetworkResult],
    first_break: int | None,
    classes: list[ClassLoad],
) -> Iterator[Notice]:
    ladder, rung = limit.ladder, limit.rung
    methods = {solution.method for solution in (limit.baseline, *deciding)}
    if "schweitzer" in methods and len(methods) > 1:
        at_the_limit = any(solution.method == "schweitzer" for solution in deciding)
        detail = "The search crossed the exact threshold, above which figures are approximate. " + (
            "Raise exact_threshold for an exact limit."
            if at_the_limit
            else "The limit is exact, but the figures at the base load are not."
        )
        yield Notice(code="crossed_exact_threshold", detail=detail)
    if rung is None:
        return
    if ladder.top <= rung < limit.whole_top:
        detail = (
            f"The objectives still hold at the largest load that method '{limit.baseline.method}' "
            "was taken to, so the true limit is higher. Try a larger base load or another method."
        )
        yield Notice(code="search_limit", detail=detail)
    if first_break is not None and first_break < rung:
        detail = (
            f"The objectives hold up to a load factor of {ladder.factor(first_break):.6g}, fail "
            "beyond it, and hold again later. Any date is that of the first failure."
        )
        yield Notice(code="gap_below_limit", detail=detail)
    elif ladder.base is not None and ladder.base < rung and not limit.search.meets(ladder.base):
        worst = limit.search.failures[ladder.base][0]
        detail = f"A higher load meets the objectives, but at the base load {worst}."
        yield Notice(code="gap_below_limit", detail=detail)
    growing = {work.name for work in ladder.growing}
    if gone := [load.name for load in classes if load.name in growing and load.population == 0]:
        detail = f"At this load class '{gone[0]}' rounds to no users, so it is not judged."
        yield Notice(code="class_rounded_away", detail=detail)
