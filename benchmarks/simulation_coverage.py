"""How often a simulation's 95% intervals hold the exact answer, at each type of station.

python -m benchmarks.simulation_coverage [PRECISION [TRIALS]]
"""

import sys

from tests.simulation.known import MODELS, coverage

METRICS = {
    "throughput": "X",
    "response_time": "R",
    "utilization": "U",
    "queue_length": "Q",
    "drop_probability": "drops",
    **{f"response_time_p{level}": f"p{level}" for level in (50, 90, 95, 99)},
}


def main(precision="0.01", trials="200"):
    print(f"Percent of {trials} seeds, at precision {precision}")
    print(" " * 22, *(f"{heading:>5}" for heading in METRICS.values()))
    shares = []
    for name in MODELS:
        found = coverage(name, int(trials), float(precision))
        cells = (f"{100 * found[one]:5.1f}" if one in found else " " * 5 for one in METRICS)
        print(f"{name:22}", *cells, flush=True)
        shares += found.values()
    print(
        f"lowest {min(shares):.1%}, mean {sum(shares) / len(shares):.1%}, highest {max(shares):.1%}"
    )
    return 0 if min(shares) >= 0.9 and max(shares) <= 0.99 else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
