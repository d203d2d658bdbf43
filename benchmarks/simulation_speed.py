"""Events per second of CPU time, beside Ciw on the same network.

python -m benchmarks.simulation_speed
"""

import sys
import time
from statistics import median

from queuecast_workers.analyses.simulation import warm_up
from tests.simulation.peer import SPEC, ciw_events, ciw_simulation
from tests.simulation.support import simulated

ROUNDS = 3
TARGET = 50


def own_speed(seed):
    """From the document to the result, statistics included."""
    started = time.process_time()
    result = simulated(SPEC, seed=seed, precision=1e-6, max_events=10_000_000)
    return result.simulation.events / (time.process_time() - started)


def ciw_speed(seed):
    """The event loop alone."""
    simulation = ciw_simulation(seed)
    started = time.process_time()
    simulation.simulate_until_max_time(5_000)
    seconds = time.process_time() - started
    return ciw_events(simulation) / seconds


def main():
    warm_up()
    rounds = [(own_speed(seed), ciw_speed(seed)) for seed in range(ROUNDS)]
    own, peer = (median(column) for column in zip(*rounds, strict=True))
    print(f"Queuecast {own:12,.0f} events/s")
    print(f"Ciw       {peer:12,.0f} events/s")
    print(f"ratio     {own / peer:12.0f} (target {TARGET})")
    return 0 if own / peer >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
