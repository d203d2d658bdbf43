"""Solvers that share nothing with the real ones, and are slow enough to be plainly right."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import factorial, prod

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


def speed(station, jobs):
    if station.get("type") == "delay":
        return jobs
    factors = station.get("rate_factors") or range(1, (station.get("servers") or 1) + 1)
    return factors[min(jobs, len(factors)) - 1]


class States:
    """Probabilities of states, each being the jobs of every class at every station."""

    def __init__(self, spec, weights):
        self.spec = spec
        self.constant = sum(weights.values())
        self._weights = weights

    def mean(self, function):
        total = sum(weight * function(state) for state, weight in self._weights.items())
        return float(total / self.constant)

    def lengths(self):
        return {
            (station["name"], work["name"]): self.mean(lambda state, r=r, k=k: state[r][k])
            for r, work in enumerate(self.spec["classes"])
            for k, station in enumerate(self.spec["stations"])
        }

    def distribution(self, k):
        by_jobs = defaultdict(int)
        for state, weight in self._weights.items():
            by_jobs[sum(row[k] for row in state)] += weight
        return [float(by_jobs[jobs] / self.constant) for jobs in range(max(by_jobs) + 1)]

    def variance(self, k):
        jobs = {state: sum(row[k] for row in state) for state in self._weights}
        mean = sum(self._weights[state] * count for state, count in jobs.items()) / self.constant
        return self.mean(lambda state: (jobs[state] - mean) ** 2)

    def at_least(self, event):
        wanted = [event.get(station["name"], 0) for station in self.spec["stations"]]
        return self.mean(
            lambda state: all(sum(row[k] for row in state) >= n for k, n in enumerate(wanted))
        )


def product_form(spec):
    """Every state of a closed network with its weight, in exact fractions."""
    stations = spec["stations"]

    def placements(work):
        times = [work["demands"].get(station["name"], 0) for station in stations]
        for counts in product(range(work["population"] + 1), repeat=len(stations)):
            if (thinking := work["population"] - sum(counts)) >= 0:
                places = zip([*times, work["think_time"]], [*counts, thinking], strict=True)
                yield counts, prod(Fraction(time) ** n / factorial(n) for time, n in places)

    everyone = sum(work["population"] for work in spec["classes"])
    orderings = [
        [
            prod(j / Fraction(speed(station, j)) for j in range(1, n + 1))
            for n in range(everyone + 1)
        ]
        for station in stations
    ]
    weights = {}
    for choice in product(*(list(placements(work)) for work in spec["classes"])):
        state = tuple(counts for counts, _ in choice)
        weights[state] = prod(weight for _, weight in choice) * prod(
            orderings[k][sum(jobs)] for k, jobs in enumerate(zip(*state, strict=True))
        )
    return States(spec, weights)


def product_form_means(spec):
    """Throughputs as G(N - 1) / G(N), and queue lengths, as `means_of` gives them."""
    states = product_form(spec)
    means = states.lengths()
    for work in spec["classes"]:
        means[work["name"]] = 0.0
        if work["population"]:
            fewer = {**work, "population": work["population"] - 1}
            classes = [fewer if other is work else other for other in spec["classes"]]
            smaller = product_form({**spec, "classes": classes})
            means[work["name"]] = float(smaller.constant / states.constant)
    return means


def global_balance(spec, most_open=0):
    """Solve the Markov chain of a routed network under processor sharing.

    Return its states and each class's throughput. Closed classes must think. Open arrivals are
    refused beyond `most_open` jobs, and at a full station a request ends unserved.
    """
    stations = {station["name"]: station for station in spec["stations"]}
    classes = {work["name"]: work for work in spec["classes"]}

    def moves(state):
        """Rate, next state and the class that it completes. A job is (origin, class, station)."""

        def onward(others, origin, as_class, source, rate):
            for route in classes[as_class]["routing"]:
                if route["from"] != source:
                    continue
                share, target = rate * route["probability"], route["to"]
                if target is None:
                    yield share, others, origin
                elif sum(job[2] == target for job in others) < stations[target].get(
                    "capacity", 999
                ):
                    job = origin, route.get("to_class", as_class), target
                    yield share, tuple(sorted((*others, job))), None

        for name, work in classes.items():
            if "population" in work:
                rate = (work["population"] - sum(job[0] == name for job in state)) / work[
                    "think_time"
                ]
            else:
                inside = sum("arrival_rate" in classes[job[0]] for job in state)
                rate = work.get("arrival_rate", 0) * (inside < most_open)
            if rate:
                yield from onward(state, name, name, None, rate)
        for job in dict.fromkeys(state):
            present, at = sum(other[2] == job[2] for other in state), state.index(job)
            rate = speed(stations[job[2]], present) * state.count(job) / present
            time = classes[job[1]]["service_times"][job[2]]
            yield from onward(state[:at] + state[at + 1 :], *job, rate / time)

    found, index, flows, completions = [()], {(): 0}, [], []
    for source, state in enumerate(found):
        for rate, target, completed in moves(state):
            if target not in index:
                index[target] = len(found)
                found.append(target)
            flows += [(rate, index[target], source), (-rate, source, source)]
            completions.append((completed, source, rate))
    rates, rows, columns = zip(*flows, strict=True)
    balance = sparse.csc_array((rates, (rows, columns)))
    weights = np.append(1.0, spsolve(balance[1:, 1:], -balance[1:, [0]].toarray()))

    by_counts, throughputs = defaultdict(float), defaultdict(float)
    for state, weight in zip(found, weights, strict=True):
        places = [(job[0], job[2]) for job in state]
        by_counts[tuple(tuple(places.count((r, k)) for k in stations) for r in classes)] += weight
    for name, source, rate in completions:
        throughputs[name] += rate * weights[source] / weights.sum()
    return States(spec, by_counts), {name: throughputs[name] for name in classes}
