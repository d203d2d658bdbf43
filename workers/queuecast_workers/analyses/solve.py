"""Solve a model of any kind."""

from queuecast.documents.options import SolveOptions
from queuecast.documents.specs import Solution, Spec
from queuecast_workers.analyses import network
from queuecast_workers.analyses.context import Context

WARM_UPS = (network.warm_up,)
"""Each compiles the kernels of one family of solvers, or loads them from the cache."""


def solve(spec: Spec, options: SolveOptions, context: Context) -> Solution:
    solution = network.solve_network(spec, options, context.limits, context.progress)
    context.solve_times.append((solution.method, solution.solve_seconds))
    return solution
