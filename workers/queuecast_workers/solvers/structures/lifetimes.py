"""Components that work at time 0, and then fail and are repaired at constant rates."""

from typing import NamedTuple

import numpy as np

from queuecast_workers.solvers.kernel import Floats
from queuecast_workers.solvers.structures.evaluation import Chances


class Lifetimes(NamedTuple):
    failure_rates: Floats
    repair_rates: Floats
    fixed: Floats
    """Where the failure rate is 0: the chance of being down from the start and for good."""

    def unrepaired(self) -> "Lifetimes":
        return self._replace(repair_rates=np.zeros(len(self.fixed)))

    def at(self, times: Floats) -> Chances:
        """An infinite time is the long run."""
        failure, repair, fixed = (column[:, None] for column in self)
        ages = failure > 0
        pace = np.where(ages, failure + repair, 1.0)
        down = failure / pace * -np.expm1(-pace * times)
        up = (repair + failure * np.exp(-pace * times)) / pace
        return Chances(np.where(ages, down, fixed), np.where(ages, up, 1 - fixed))
