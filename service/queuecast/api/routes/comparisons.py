"""Stored results side by side."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, cast

from fastapi import Query, Response

from queuecast.api.guard import guarded_router
from queuecast.api.parameters import JobId, RowFormat
from queuecast.api.problems import problem_responses
from queuecast.api.replies import OR_CSV, csv_reply, json_reply
from queuecast.api.routes.jobs import read_job, result_of
from queuecast.api.services import Backend
from queuecast.documents.base import Label, Notice
from queuecast.documents.comparisons import Comparison, ComparisonRow, compare, mixed_methods
from queuecast.documents.solution import BaseSolution
from queuecast.documents.whatifs import WhatIfResult

router = guarded_router("/v1", tag="comparisons")
_RESPONSES = OR_CSV | problem_responses(404, 409)


@router.get(
    "/whatifs/{id}/comparison",
    operation_id="get_whatif_comparison",
    response_model=Comparison,
    responses=_RESPONSES,
)
def compare_scenarios(backend: Backend, id: JobId, row_format: RowFormat = "json") -> Response:
    """Every number of every scenario beside the baseline's, as flat rows."""
    result = cast(WhatIfResult, result_of(read_job(backend, id, "whatif")))
    solved = [(each.name, each.result) for each in result.scenarios if each.result]
    failures = [
        Notice(code="scenario_failed", detail=f"'{each.name}' has no rows: {each.error.detail}")
        for each in result.scenarios
        if each.error
    ]
    return _reply(result.baseline, solved, [*result.warnings, *failures], row_format)


@router.get(
    "/comparisons", operation_id="compare_runs", response_model=Comparison, responses=_RESPONSES
)
def compare_runs(
    backend: Backend,
    run: Annotated[
        list[Label], Query(min_length=2, max_length=100, description="Run ids, the baseline first.")
    ],
    row_format: RowFormat = "json",
) -> Response:
    """The same rows for any stored runs. `scenario` is a run's name if unique, or else its id."""
    runs = [read_job(backend, run_id, "run") for run_id in run]
    names = Counter(each.summary.name for each in runs)
    labels = [
        each.summary.name
        if each.summary.name and names[each.summary.name] == 1
        else each.summary.id
        for each in runs
    ]
    solutions = [cast(BaseSolution, result_of(each)) for each in runs]
    others = list(zip(labels, solutions, strict=True))[1:]
    return _reply(solutions[0], others, mixed_methods(solutions), row_format)


def _reply(
    baseline: BaseSolution,
    others: Sequence[tuple[str, BaseSolution]],
    warnings: list[Notice],
    row_format: str,
) -> Response:
    rows = compare(baseline, others)
    if row_format == "csv":
        return csv_reply(ComparisonRow, rows, "comparison.csv")
    return json_reply(Comparison(items=list(rows), next_cursor=None, warnings=warnings).to_json())
