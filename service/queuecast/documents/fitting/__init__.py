"""Jobs that bring models and measurements together."""

from queuecast.documents.jobs import JobKind

FITTING_KINDS: tuple[JobKind, ...] = ()
