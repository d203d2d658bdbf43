"""The kinds of model, and the kinds of solution that they have."""

from typing import Annotated

from pydantic import Field, TypeAdapter

from queuecast.documents.dependability.assess import DependabilityModel, assess, rows_per_time
from queuecast.documents.dependability.results import DependabilityResult
from queuecast.documents.limits import Limits
from queuecast.documents.methods import choose_method
from queuecast.documents.network import Network
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.options import SolveOptions
from queuecast.documents.problems import InvalidInputError
from queuecast.documents.simulation_needs import assess_simulation
from queuecast.documents.visits import require_solvable

Spec = Annotated[Network | DependabilityModel, Field(discriminator="kind")]
Solution = Annotated[NetworkResult | DependabilityResult, Field(discriminator="kind")]

SPECS: TypeAdapter[Spec] = TypeAdapter(Spec)


def assess_solve(spec: Spec, options: SolveOptions, limits: Limits) -> float:
    """Refuse what cannot be solved as asked, and guess the seconds that the solver will take."""
    if not isinstance(spec, Network):
        return assess(spec, options)
    if options.times:
        raise InvalidInputError(
            "A queueing network is solved for the long run only. Leave out times.",
            at=["times"],
            code="unsuited_option",
        )
    require_solvable(spec)
    choice = choose_method(spec, options, limits)
    if choice.method == "simulation":
        return assess_simulation(spec, options, limits)
    return choice.seconds


def result_rows(spec: Spec, options: SolveOptions | None = None) -> int:
    """Roughly how many rows the model's solution has."""
    if isinstance(spec, Network):
        return len(spec.stations) * len(spec.classes)
    times = options.times if options else None
    return rows_per_time(spec) * (1 + len(times or ())) + len(getattr(spec, "components", ()))
