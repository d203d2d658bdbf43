"""One network without product form, for Queuecast and for the simulator Ciw."""

from collections import defaultdict

import ciw

from tests.simulation.support import arrivals, fcfs, network, routes

STATIONS = {"gate": fcfs(capacity=5), "app": fcfs(servers=2), "db": fcfs()}
# The arrival rate, the mean and scv at each station, and the chance of another round of app and db.
CLASSES = {
    "read": (2.0, [(0.2, 0.0), (0.25, 0.5), (0.1, 1.0)], 0.2),
    "write": (0.7, [(0.4, 2.0), (0.4, 0.0), (0.25, 3.0)], 0.3),
}

SPEC = network(
    STATIONS,
    *(
        arrivals(
            rate,
            name=name,
            service_times={at: mean for at, (mean, _) in zip(STATIONS, services, strict=True)},
            service_scv={at: scv for at, (_, scv) in zip(STATIONS, services, strict=True)},
            routing=routes(
                (None, "gate", 1),
                ("gate", "app", 1),
                ("app", "db", 1),
                ("db", "app", again),
                ("db", None, 1 - again),
            ),
        )
        for name, (rate, services, again) in CLASSES.items()
    ),
)


def _distribution(mean, scv):
    if scv == 1:
        return ciw.dists.Exponential(1 / mean)
    return ciw.dists.Gamma(1 / scv, mean * scv) if scv else ciw.dists.Deterministic(mean)


def ciw_simulation(seed):
    ciw.seed(seed)
    model = ciw.create_network(
        arrival_distributions={
            name: [ciw.dists.Exponential(rate), None, None] for name, (rate, *_) in CLASSES.items()
        },
        service_distributions={
            name: [_distribution(*service) for service in services]
            for name, (_, services, _) in CLASSES.items()
        },
        routing={
            name: [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, again, 0.0]]
            for name, (*_, again) in CLASSES.items()
        },
        number_of_servers=[station.get("servers", 1) for station in STATIONS.values()],
        queue_capacities=[STATIONS["gate"]["capacity"] - 1, float("inf"), float("inf")],
    )
    return ciw.Simulation(model)


def ciw_events(simulation):
    """Counted as Queuecast counts them: starts of requests, and ends of visits."""
    visits = simulation.get_all_records(only=["service"])
    return simulation.nodes[0].number_of_individuals + len(visits)


def ciw_requests(simulation):
    """For each class, the response times of the served requests; and which ones were dropped."""
    times, dropped = defaultdict(list), []
    for request in sorted(simulation.nodes[-1].all_individuals, key=lambda one: one.id_number):
        first, last = request.data_records[0], request.data_records[-1]
        dropped.append(first.record_type == "rejection")
        if not dropped[-1]:
            times[first.customer_class].append(last.exit_date - first.arrival_date)
    return times, dropped
