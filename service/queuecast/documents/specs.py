"""The kinds of model, and the kinds of solution that they have."""

from typing import Annotated

from pydantic import Field, TypeAdapter

from queuecast.documents.limits import Limits
from queuecast.documents.methods import choose_method
from queuecast.documents.network import Network
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.options import SolveOptions
from queuecast.documents.visits import require_solvable

Spec = Annotated[Network, Field(discriminator="kind")]
Solution = Annotated[NetworkResult, Field(discriminator="kind")]

SPECS: TypeAdapter[Spec] = TypeAdapter(Spec)


def assess_solve(spec: Spec, options: SolveOptions, limits: Limits) -> float:
    """Refuse what cannot be solved as asked, and guess the seconds that the solver will take."""
    require_solvable(spec)
    return choose_method(spec, options, limits).seconds


def result_rows(spec: Spec) -> int:
    """Roughly how many rows the model's solution has."""
    return len(spec.stations) * len(spec.classes)
