"""The way back from elimination: each state's weight from those of the states that outlived it."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from queuecast_workers.solvers.chains.rates import Sparse
from queuecast_workers.solvers.kernel import Floats, Integers, kernel

_NOTHING = -(2**40)
"""The exponent of zero."""


class Step(NamedTuple):
    """States that were eliminated together, in order."""

    states: Integers
    exits: Floats
    """The total rate out of each, when it was eliminated."""
    sources: Integers
    entering: "Floats | Sparse"
    """The rates into them at that time, with a row for each of the `sources`."""


class Weights:
    """Probabilities up to a factor, each with an exponent of its own.

    A state that is 1e-400 as likely as the last one may be the only way to a likely one.
    """

    def __init__(self, size: int, states: Integers, values: Floats) -> None:
        self.mantissas, self.exponents = np.zeros(size), np.full(size, _NOTHING)
        self.mantissas[states], self.exponents[states] = np.frexp(values)
        self.exponents[self.mantissas == 0] = _NOTHING

    def undo(self, step: Step) -> None:
        columns = sparse.csc_array(step.entering)
        starts, sources = columns.indptr.astype(np.int64), step.sources[columns.indices]
        _balance(
            step.states, step.exits, starts, sources, columns.data, self.mantissas, self.exponents
        )

    def probabilities(self) -> Floats:
        shifts = np.maximum(self.exponents - self.exponents.max(), -2_000).astype(np.int32)
        weights = np.ldexp(self.mantissas, shifts)
        return np.asarray(weights / weights.sum())


@kernel()
def _balance(
    states: Integers,
    exits: Floats,
    starts: Integers,
    sources: Integers,
    rates: Floats,
    mantissas: Floats,
    exponents: Integers,
) -> None:
    for column in range(len(states) - 1, -1, -1):
        top, inflow = _NOTHING, 0.0
        for entry in range(starts[column], starts[column + 1]):
            top = max(top, exponents[sources[entry]])
        for entry in range(starts[column], starts[column + 1]):
            shift = max(exponents[sources[entry]] - top, -2_000)
            inflow += math.ldexp(mantissas[sources[entry]] * rates[entry], shift)
        if inflow > 0:
            inflow, inflow_exponent = math.frexp(inflow)
            mantissa, exponent = math.frexp(inflow / exits[column])
            mantissas[states[column]] = mantissa
            exponents[states[column]] = top + inflow_exponent + exponent
