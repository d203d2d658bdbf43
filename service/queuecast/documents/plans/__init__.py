"""The planner's questions, each a kind of job."""

from queuecast.documents.jobs import JobKind
from queuecast.documents.plans.headroom import HEADROOM
from queuecast.documents.plans.performability import PERFORMABILITY
from queuecast.documents.plans.sensitivity import SENSITIVITY
from queuecast.documents.plans.sizing import SIZING

PLAN_KINDS: tuple[JobKind, ...] = (HEADROOM, SIZING, SENSITIVITY, PERFORMABILITY)
