"""A run."""

from queuecast.documents.runs import RunRequest
from queuecast.documents.specs import Solution
from queuecast_workers.analyses.context import Context
from queuecast_workers.analyses.judging import judged
from queuecast_workers.analyses.solve import solve


def run(request: RunRequest, context: Context) -> Solution:
    return judged(solve(request.subject(context.catalog), request, context), request.objectives)
