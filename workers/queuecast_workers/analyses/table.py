"""The analysis for each kind of job."""

from queuecast_workers.analyses import run, whatif
from queuecast_workers.analyses.context import Analysis
from queuecast_workers.analyses.fitting import FITTING_ANALYSES
from queuecast_workers.analyses.plans import PLAN_ANALYSES
from queuecast_workers.analyses.pull import PULL_ANALYSIS

ANALYSES: dict[str, Analysis] = {
    "run": Analysis(run.run),
    "whatif": Analysis(whatif.solve_part, join=whatif.join_parts),
    **PLAN_ANALYSES,
    **FITTING_ANALYSES,
    "pull": PULL_ANALYSIS,
}
