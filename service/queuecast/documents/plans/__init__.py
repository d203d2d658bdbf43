"""The planner's questions, each a kind of job."""

from queuecast.documents.jobs import JobKind

PLAN_KINDS: tuple[JobKind, ...] = ()
