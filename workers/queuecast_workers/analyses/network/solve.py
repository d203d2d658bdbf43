"""Solve a network by the method that suits it."""

from time import perf_counter

import numpy as np

from queuecast.documents.limits import Limits
from queuecast.documents.methods import MethodChoice, choose_method
from queuecast.documents.network import Network
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.options import SolveOptions
from queuecast_workers.analyses.network.arrays import NetworkArrays
from queuecast_workers.analyses.network.methods import METHODS
from queuecast_workers.analyses.network.report import report
from queuecast_workers.solvers.kernel import Integers, Progress, progress_between


def solve_network(
    network: Network, options: SolveOptions, limits: Limits, progress: Progress
) -> NetworkResult:
    """Solve a network that has passed `require_solvable`, and that is not to be simulated."""
    choice = choose_method(network, options, limits)
    with np.errstate(all="ignore"):  # what overflows is caught by the check of the figures
        arrays = NetworkArrays(network)
        return solve_points(arrays, arrays.populations[None], choice, options, progress)[0]


def solve_points(
    arrays: NetworkArrays,
    points: Integers,
    choice: MethodChoice,
    options: SolveOptions,
    progress: Progress,
) -> list[NetworkResult]:
    """The solver's time is shared evenly among the points."""
    middle = 1.0 if len(points) == 1 else 0.8
    started = perf_counter()
    figures = METHODS[choice.method](arrays, points, options, progress_between(progress, 0, middle))
    seconds = (perf_counter() - started) / len(points)
    return report(arrays, figures, choice, options, seconds, progress_between(progress, middle, 1))
