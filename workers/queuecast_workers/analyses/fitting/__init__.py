"""Bring models and measurements together."""

from queuecast_workers.analyses.context import Analysis

FITTING_ANALYSES: dict[str, Analysis] = {}
