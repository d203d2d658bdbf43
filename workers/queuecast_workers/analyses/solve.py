"""Solve a model of any kind."""

from queuecast.documents.methods import choose_method
from queuecast.documents.network import Network
from queuecast.documents.options import SolveOptions
from queuecast.documents.specs import Solution, Spec
from queuecast_workers.analyses import dependability, network, simulation
from queuecast_workers.analyses.context import Context

WARM_UPS = (
    network.warm_up,
    simulation.warm_up,
    dependability.warm_up_chains,
    dependability.warm_up_structures,
)
"""Each compiles the kernels of one family of solvers, or loads them from the cache."""


def solve(spec: Spec, options: SolveOptions, context: Context) -> Solution:
    limits, progress = context.limits, context.progress
    solution: Solution
    if not isinstance(spec, Network):
        solution = dependability.solve_dependability(spec, options, limits, progress)
    elif choose_method(spec, options, limits).method == "simulation":
        solution = simulation.simulate(spec, options, limits, progress)
    else:
        solution = network.solve_network(spec, options, limits, progress)
    context.solve_times.append((solution.method, solution.solve_seconds))
    return solution
