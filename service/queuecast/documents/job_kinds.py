"""Every kind of job. Routes, workers and schedules all go by this table."""

from functools import cache

from pydantic import TypeAdapter

from queuecast.documents.fitting import FITTING_KINDS
from queuecast.documents.imports.pulls import PULL
from queuecast.documents.jobs import JobKind
from queuecast.documents.metrics import JobResult
from queuecast.documents.plans import PLAN_KINDS
from queuecast.documents.runs import RUN
from queuecast.documents.whatifs import WHATIF

JOB_KINDS: dict[str, JobKind] = {
    kind.name: kind for kind in (RUN, WHATIF, *PLAN_KINDS, *FITTING_KINDS, PULL)
}


def read_result(kind: str, stored: str) -> JobResult:
    return _result_reader(kind).validate_json(stored)


@cache
def _result_reader(kind: str) -> TypeAdapter[JobResult]:
    return TypeAdapter(JOB_KINDS[kind].result)
