"""Jobs that bring models and measurements together."""

from queuecast.documents.fitting.calibrations import CALIBRATION
from queuecast.documents.fitting.validations import VALIDATION
from queuecast.documents.jobs import JobKind

FITTING_KINDS: tuple[JobKind, ...] = (CALIBRATION, VALIDATION)
