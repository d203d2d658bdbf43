"""One network at many populations of one class."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from queuecast.documents.limits import Limits
from queuecast.documents.methods import choose_method
from queuecast.documents.network import Network
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.options import SolveOptions
from queuecast_workers.analyses.network.arrays import NetworkArrays
from queuecast_workers.analyses.network.methods import WHOLE_CURVE
from queuecast_workers.analyses.network.solve import solve_network, solve_points
from queuecast_workers.solvers.kernel import Progress, progress_between, progress_of_step


def population_curve(
    network: Network,
    class_name: str,
    populations: Sequence[int],
    options: SolveOptions,
    limits: Limits,
    progress: Progress,
) -> list[NetworkResult]:
    """What `solve_network` gives at each population of a closed class, in the order given.

    The populations that get exact means share one pass, that of the largest. The rest are solved
    one by one. If any is refused, so is the curve.
    """
    position = list(network.classes_by_name).index(class_name)

    def at(population: int) -> Network:
        classes = list(network.classes)
        classes[position] = classes[position].model_copy(update={"population": population})
        return network.model_copy(update={"classes": classes})

    def is_alone(population: int) -> bool:
        return choose_method(at(population), options, limits).method not in WHOLE_CURVE

    wanted = sorted(set(populations) - {0})
    shared = (
        []
        if options.distributions or options.joint
        else wanted[: bisect_left(wanted, True, key=is_alone)]
    )
    middle = len(shared) / max(1, len(wanted))
    results: dict[int, NetworkResult] = {}
    if shared:
        largest = at(shared[-1])
        with np.errstate(all="ignore"):
            arrays = NetworkArrays(largest)
            if not arrays.overloaded():
                points = np.repeat(arrays.populations[None], len(shared), axis=0)
                points[:, arrays.closed.index(position)] = shared
                choice = choose_method(largest, options, limits)
                found = solve_points(
                    arrays, points, choice, options, progress_between(progress, 0, middle)
                )
                results.update(zip(shared, found, strict=True))

    rest = sorted(set(populations).difference(results))
    for step, population in enumerate(rest):
        part = progress_of_step(progress_between(progress, middle, 1), step, len(rest))
        part(0.0)
        results[population] = solve_network(at(population), options, limits, part)
    return [results[population] for population in populations]
