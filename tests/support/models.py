"""Models whose answers are known without a solver."""

import pytest

# T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed without rounding.
UPDATE_RESPONSE_TIME = pytest.approx(2.4429997272975186, rel=1e-9)
UPDATE_RESPONSE_TIME_AFTER_MOVE = pytest.approx(1.9332860649031907, rel=1e-9)


def balanced(populations, stations=2, demand=1.0):
    """Every class asks the same of every station, and nobody thinks."""
    names = [f"s{number}" for number in range(stations)]
    return {
        "kind": "queueing_network",
        "stations": [{"name": name} for name in names],
        "classes": [
            {"name": f"c{number}", "population": users, "demands": dict.fromkeys(names, demand)}
            for number, users in enumerate(populations)
        ],
    }


def balanced_response_time(spec):
    """An arrival finds the N - 1 others spread evenly over K stations: R = D * (K + N - 1)."""
    users = sum(work["population"] for work in spec["classes"])
    demand = spec["classes"][0]["demands"]["s0"]
    return pytest.approx(demand * (len(spec["stations"]) + users - 1), rel=1e-9)


def slow_run(cost):
    """A run by exact MVA, with little memory, whose cost is near `cost`. 1e10 takes seconds."""
    longest = round(cost / (20 * 3 * 101 * 101))
    return {"spec": balanced([longest, 100, 100], stations=20), "method": "mva"}


ENDLESS_RUN = slow_run(9e11)
"""Minutes of work, for tests that stop it."""
