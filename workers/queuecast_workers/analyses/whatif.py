"""A what-if. Its pieces are the baseline and then each scenario, dealt out to parts in turn."""

from collections.abc import Sequence

from queuecast.documents.base import Reply
from queuecast.documents.catalog import Publisher
from queuecast.documents.comparisons import mixed_methods
from queuecast.documents.jobs import Failure
from queuecast.documents.problems import ProblemError
from queuecast.documents.specs import Solution, Spec
from queuecast.documents.whatifs import Scenario, ScenarioResult, WhatIfRequest, WhatIfResult
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.solve import solve


class WhatIfPart(Reply):
    baseline: Solution | None
    scenarios: list[ScenarioResult]


def solve_part(request: WhatIfRequest, context: Context) -> WhatIfPart:
    subject = request.subject(context.catalog)
    pieces = context.share_of(1 + len(request.scenarios))
    baseline, scenarios = None, []
    for done, piece in enumerate(pieces):
        step = context.between(done / len(pieces), (done + 1) / len(pieces))
        step.progress(0)
        if piece == 0:
            baseline = solve(subject, request, step)
        else:
            scenarios.append(_solve_scenario(request, request.scenarios[piece - 1], subject, step))
    return WhatIfPart(baseline=baseline, scenarios=scenarios)


def join_parts(request: WhatIfRequest, outputs: Sequence[str], _: Publisher) -> WhatIfResult:
    parts = [WhatIfPart.model_validate_json(output) for output in outputs]
    baseline = parts[0].baseline
    assert baseline is not None
    by_name = {scenario.name: scenario for part in parts for scenario in part.scenarios}
    scenarios = [by_name[scenario.name] for scenario in request.scenarios]
    solutions = [baseline, *(scenario.result for scenario in scenarios if scenario.result)]
    return WhatIfResult(baseline=baseline, scenarios=scenarios, warnings=mixed_methods(solutions))


def _solve_scenario(
    request: WhatIfRequest, scenario: Scenario, baseline: Spec, context: Context
) -> ScenarioResult:
    try:
        spec = request.subject_of(scenario, baseline, context.catalog)
        return ScenarioResult(name=scenario.name, result=solve(spec, request, context), error=None)
    except ProblemError as error:
        failure = Failure(code=error.code, detail=error.detail)
        return ScenarioResult(name=scenario.name, result=None, error=failure)
