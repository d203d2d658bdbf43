"""Solve a chain, a net or a system of components."""

import numpy as np

from queuecast.documents.dependability.assess import DependabilityModel
from queuecast.documents.dependability.chain import MarkovChain
from queuecast.documents.dependability.petri import PetriNet
from queuecast.documents.dependability.results import DependabilityResult
from queuecast.documents.limits import Limits
from queuecast.documents.options import SolveOptions
from queuecast.documents.problems import UnsolvableError
from queuecast_workers.analyses.dependability.chain import solve_chain
from queuecast_workers.analyses.dependability.measures import Findings
from queuecast_workers.analyses.dependability.net import solve_net
from queuecast_workers.analyses.dependability.structure import solve_structure
from queuecast_workers.solvers.budget import Budget, NoAnswerError
from queuecast_workers.solvers.kernel import Progress


def solve_dependability(
    model: DependabilityModel, options: SolveOptions, limits: Limits, progress: Progress
) -> DependabilityResult:
    """Solve a model that has passed `assess_solve`."""
    furthest = 0.0

    def never_back(share: float) -> None:
        """A solver that changes its method starts its own count again."""
        nonlocal furthest
        furthest = max(furthest, min(1.0, float(share)))
        progress(furthest)

    findings, budget = Findings(options.times or ()), Budget(limits.max_solver_bytes, never_back)
    try:
        with np.errstate(all="ignore"):  # a measure that overflows is given as null, with a warning
            if isinstance(model, MarkovChain):
                return solve_chain(model, findings, budget)
            if isinstance(model, PetriNet):
                return solve_net(model, findings, budget)
            return solve_structure(model, findings, budget)
    except NoAnswerError as error:
        raise UnsolvableError(str(error), code=error.code) from None
