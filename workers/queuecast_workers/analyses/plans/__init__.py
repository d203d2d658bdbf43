"""Answers to the planner's questions."""

from queuecast_workers.analyses.context import Analysis

PLAN_ANALYSES: dict[str, Analysis] = {}
