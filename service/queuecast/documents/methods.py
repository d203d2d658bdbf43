"""Which method solves a network, what that costs, and when it is refused."""

from typing import NamedTuple

from queuecast.documents.base import Notice
from queuecast.documents.limits import Limits
from queuecast.documents.network import Network
from queuecast.documents.options import SolveOptions
from queuecast.documents.problems import InvalidInputError

LARGEST_COST = 1e308


class MethodChoice(NamedTuple):
    method: str
    cost: float
    exact_threshold: float
    seconds: float
    """A rough guess at the solver's time, which decides the job's queue and how it is split."""
    warnings: tuple[Notice, ...] = ()


def cost_of(network: Network) -> float:
    """K * R * prod(1 + N_r) over the closed classes, with m servers counted m times."""
    populations = [work.population for work in network.classes if work.population is not None]
    cost = float(sum(station.width for station in network.stations) * len(populations))
    for population in populations:
        cost = min(cost * (1 + population), LARGEST_COST)
    return cost


def choose_method(network: Network, options: SolveOptions, limits: Limits) -> MethodChoice:
    """Pick the method for a solvable network, or raise InvalidInputError.

    The API calls this at submission and the worker again, so it must be quick.
    """
    cost = cost_of(network)
    threshold = (
        limits.exact_threshold if options.exact_threshold is None else options.exact_threshold
    )
    method: str = options.method
    if method == "auto":
        several = sum(work.is_closed for work in network.classes) > 1
        method = "schweitzer" if cost > threshold else "mva" if several else "convolution"
    if method in ("mva", "convolution") and cost > limits.max_cost:
        raise InvalidInputError(
            f"An exact solve would cost {cost:.3g}, over the limit of {limits.max_cost:.3g}. "
            "Use the approximation, method 'schweitzer'.",
            at=["method"],
            code="cost_limit",
        )
    return MethodChoice(method, cost, threshold, 0.0 if method == "schweitzer" else cost * 1e-9)
