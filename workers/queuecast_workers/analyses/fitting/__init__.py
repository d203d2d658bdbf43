"""Bring models and measurements together."""

from queuecast_workers.analyses.context import Analysis
from queuecast_workers.analyses.fitting import calibration, validation

FITTING_ANALYSES: dict[str, Analysis] = {
    "calibration": Analysis(calibration.calibrate, calibration.save),
    "validation": Analysis(validation.validate),
}
