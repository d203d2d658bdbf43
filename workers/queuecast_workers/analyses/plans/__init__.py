"""Answers to the planner's questions."""

from queuecast_workers.analyses.context import Analysis
from queuecast_workers.analyses.plans import headroom, performability, sensitivity, sizing

PLAN_ANALYSES: dict[str, Analysis] = {
    "headroom": Analysis(headroom.headroom),
    "sizing": Analysis(sizing.sizing),
    "sensitivity": Analysis(sensitivity.solve_part, join=sensitivity.rank),
    "performability": Analysis(performability.performability),
}
