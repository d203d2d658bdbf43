"""Systems that are repaired while they run, and lifetimes that are not exponential."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy import integrate, linalg, stats

from queuecast.contract.problems import InvalidInputError
from queuecast_workers.solvers.structures import repairs
from tests.dependability.models import (
    close,
    diagram,
    graph,
    group,
    measure,
    part,
    solve,
    submit,
    tree,
    warning,
    within_margin,
)

YEAR = 31_536_000
FIXED = {"type": "fixed"}


def weibull(name, scale, shape, **fields):
    mean = scale * math.gamma(1 + 1 / shape)
    return {
        "name": name,
        "mttf": mean,
        "mttf_distribution": {"type": "weibull", "shape": shape},
        **fields,
    }


def of(kind, *components, k=None):
    return diagram(list(components), group("top", kind, *(one["name"] for one in components), k=k))


def test_a_repaired_pair_gives_both_figures_and_says_which_is_which(api):
    spec = of("parallel", part("a", 1e7, 14_400), part("b", 1e7, 14_400))
    result = api.solve(spec, times=[YEAR], objectives=[{"metric": "mttf", "min": 1e9}])
    labels = {row["name"]: row.get("with_repairs") for row in result["measures"]}

    assert measure(result, "mttf_with_repairs") == close((3e-7 + 1 / 14_400) / 2e-14)
    assert measure(result, "unreliability_with_repairs", YEAR) == close(0.009, 1e-3)
    assert measure(result, "mttf") == close(1.5e7)
    assert (labels["mttf"], labels["mttf_with_repairs"], labels["availability"]) == (
        False,
        True,
        None,
    )
    assert "174 days, but 111 years" in warning(result, "repairs_ignored")
    assert "count no repairs" in result["verdict"]
    assert "failure with repairs is 111 years" in api.solve(spec)["verdict"]


def by_every_state(components, works, time):
    """The measures with repairs, from the chain on all subsets of the components."""
    states = list(itertools.product((0, 1), repeat=len(components)))
    rates, start, settled = (
        np.zeros((len(states), len(states))),
        np.ones(len(states)),
        np.ones(len(states)),
    )
    for (at, state), (c, one) in itertools.product(enumerate(states), enumerate(components)):
        other, fixed = (
            states.index((*state[:c], 1 - state[c], *state[c + 1 :])),
            one.get("probability", 0),
        )
        mean = one.get("mttr" if state[c] else "mttf")
        down = 1 / (1 + one["mttf"] / (one["mttr"] or math.inf)) if "mttf" in one else fixed
        rates[at, other] = 1 / mean if mean else 0
        start[at] *= fixed if state[c] else 1 - fixed
        settled[at] *= down if state[c] else 1 - down
    generator, up = rates - np.diag(rates.sum(axis=1)), np.array([works(one) for one in states])
    working, broken = generator[up][:, up], generator[~up][:, ~up]
    failing = settled[up] @ rates[up][:, ~up]
    return {
        ("mttf_with_repairs", None): start[up] @ linalg.solve(-working, np.ones(up.sum())),
        ("reliability_with_repairs", time): start[up] @ linalg.expm(working * time).sum(axis=1),
        ("mtbf", None): 1 / failing.sum(),
        ("mttr", None): failing @ linalg.solve(-broken, np.ones((~up).sum())) / failing.sum(),
        ("maintainability", time): 1
        - failing @ linalg.expm(broken * time).sum(axis=1) / failing.sum(),
    }


def random_tree(seed, lives=(20, 50)):
    """Few rates, so that some components are alike, and some only seem so."""
    rng = random.Random(seed)
    components = [part(f"c{at}", rng.choice(lives), rng.choice([1, 1, 1, 3])) for at in range(7)]
    if seed % 3 == 0:
        components[0] = {"name": "c0", "probability": 0.1}
    cuts = [rng.sample(range(1, 7), rng.randint(1, 3)) for _ in range(3)] + [
        [0, *rng.sample(range(1, 7), 2)]
    ]
    needs = [rng.randint(min(2, len(cut)), len(cut)) for cut in cuts]
    gates = [
        group(f"g{at}", "k_of_n", *(f"c{c}" for c in cut), k=k)
        for at, (cut, k) in enumerate(zip(cuts, needs, strict=True))
    ]

    def works(state):
        return all(sum(state[c] for c in cut) < k for cut, k in zip(cuts, needs, strict=True))

    return tree(components, *gates, group("top", "or", *(gate["name"] for gate in gates))), works


@pytest.mark.parametrize("seed", range(24))
def test_small_trees_equal_the_chain_on_every_state(seed):
    spec, works = random_tree(seed)
    result = solve(spec, times=[2])
    for (name, time), expected in by_every_state(spec["components"], works, 2).items():
        assert measure(result, name, time) == close(expected, 1e-8), name


@pytest.mark.parametrize("seed", range(12))
def test_without_a_chain_the_margins_hold_the_truth(seed, monkeypatch):
    monkeypatch.setattr(repairs, "lumped", lambda *_, **__: None)
    spec, works = random_tree(seed, lives=(500, 2_000))
    result = solve(spec, times=[2])
    for (name, time), expected in by_every_state(spec["components"], works, 2).items():
        assert within_margin(result, name, time, times=1) == expected, name
        assert measure(result, name, time) == close(expected, 0.03), name


def test_a_graph_equals_the_chain_on_every_state():
    links = [part(name, 30 + 5 * at, 2) for at, name in enumerate("abcde")]
    edges = ["sxa", "syb", "xyc", "yxc", "xtd", "yte"]

    def works(down):
        return any(
            not any(down["abcde".index(link)] for link in path)
            for path in ("ad", "be", "ace", "bcd")
        )

    result = solve(graph(links, edges), times=[40])
    for (name, time), expected in by_every_state(links, works, 40).items():
        assert measure(result, name, time) == close(expected, 1e-8), name


def test_hundreds_of_like_components_are_one_birth_death_chain():
    result = solve(of("k_of_n", *(part(f"c{at}", 100, 1) for at in range(200)), k=190))
    passage = total = 0.0
    for down in range(11):
        passage = (1 + down * passage) / ((200 - down) / 100)
        total += passage
    assert measure(result, "mttf_with_repairs") == close(total, 1e-9)


def test_weibull_in_series_and_in_parallel():
    scales, shape, times = (100, 250, 400), 2.5, [0, 50, 300, 2_000]
    parts = [weibull(f"c{scale}", scale, shape) for scale in scales]
    series, pair = (
        solve(of("series", *parts), times=times),
        solve(of("parallel", *parts[:2]), times=times),
    )

    def scale_of(*some):
        return sum(one**-shape for one in some) ** (-1 / shape)

    assert measure(series, "mttf") == close(scale_of(*scales) * math.gamma(1.4), 1e-9)
    assert measure(pair, "mttf") == close((350 - scale_of(100, 250)) * math.gamma(1.4), 1e-9)
    for time in times[:3]:
        whole = stats.weibull_min(shape, scale=scale_of(*scales))
        a, b = (stats.weibull_min(shape, scale=scale) for scale in scales[:2])
        density = a.pdf(time) * b.cdf(time) + b.pdf(time) * a.cdf(time)
        assert measure(series, "reliability", time) == close(whole.sf(time))
        assert measure(series, "hazard_rate", time) == close(whole.pdf(time) / whole.sf(time))
        assert measure(pair, "unreliability", time) == close(a.cdf(time) * b.cdf(time))
        assert measure(pair, "hazard_rate", time) == close(
            density / (1 - a.cdf(time) * b.cdf(time))
        )
    assert measure(pair, "hazard_rate", 2_000) == close(shape / 250 * 8 ** (shape - 1), 1e-9)
    assert series["exact"]


LAWS = [
    ({"type": "weibull", "shape": 0.5}, stats.weibull_min(0.5, scale=5)),
    ({"type": "lognormal", "sigma": 1.2}, stats.lognorm(1.2, scale=10 * math.exp(-0.72))),
    (
        {"type": "lognormal", "scv": math.expm1(0.09)},
        stats.lognorm(0.3, scale=10 * math.exp(-0.045)),
    ),
    ({"type": "gamma", "scv": 0.25}, stats.gamma(4, scale=2.5)),
    ({"type": "uniform", "spread": 0.5}, stats.uniform(5, 10)),
]


@pytest.mark.parametrize(("distribution", "law"), LAWS)
@pytest.mark.drill
def test_each_distribution_as_a_lifetime_and_as_a_repair(distribution, law):
    shaped = {"name": "a", "mttf": 10, "mttf_distribution": distribution}
    timer = {"name": "b", "mttf": 12, "mttf_distribution": FIXED}
    result = solve(of("series", shaped, timer), times=[7, 12])
    assert measure(result, "mttf") == close(integrate.quad(law.sf, 0, 12, points=[5])[0], 1e-8)
    assert measure(result, "hazard_rate", 7) == close(law.pdf(7) / law.sf(7))
    assert (measure(result, "reliability", 12), measure(result, "hazard_rate", 12)) == (0, None)

    # An outage of the pair ends with the repair that began last, or with the rest of the other.
    pair = [part(name, 90, 10) | {"mttr_distribution": distribution} for name in "ab"]
    result, rest = (
        solve(of("parallel", *pair), times=[6]),
        1 - integrate.quad(law.sf, 0, 6, points=[5])[0] / 10,
    )
    assert measure(result, "maintainability", 6) == close(1 - law.sf(6) * rest, 1e-8)
    long_run = [
        measure(result, name) for name in ("unavailability", "mtbf", "mean_up_time", "mttr")
    ]
    assert long_run == close([0.01, 500, 495, 5])


@pytest.mark.parametrize("time", [0.5, 2, 3, 25, 1e9])
def test_availability_with_a_fixed_repair_equals_a_sum_of_poisson_terms(time):
    result = solve(of("series", part("a", 5, 2) | {"mttr_distribution": FIXED}), times=[time])
    repaired = range(int(time // 2) + 1) if time < 1e3 else ()
    expected = sum(stats.poisson.pmf(n, (time - 2 * n) / 5) for n in repaired) or 5 / 7

    assert within_margin(result, "availability", time, times=1) == expected
    assert measure(result, "availability", time) == close(expected, 1e-4 if time == 2 else 1e-6)


def test_erlang_lifetimes_equal_their_chain_of_phases():
    """A pair, each with two phases of life and one of repair."""
    own = np.array([[-2, 2, 0], [0, -2, 2], [500, 0, -500]]) / 1_000
    both = (np.kron(own, np.eye(3)) + np.kron(np.eye(3), own))[:8, :8]
    pair = [
        part(name, 1_000, 2) | {"mttf_distribution": {"type": "gamma", "scv": 0.5}} for name in "ab"
    ]
    result = solve(of("parallel", *pair), times=[300, 5_000])

    assert measure(result, "unavailability", 300) == close(linalg.expm(300 * own)[0, 2] ** 2, 1e-7)
    mttf = linalg.solve(-both, np.ones(8))[0]
    assert within_margin(result, "mttf_with_repairs", times=1) == mttf
    assert measure(result, "mttf_with_repairs") == close(mttf, 0.005)
    for time in (300, 5_000):
        failed = 1 - linalg.expm(both * time)[0].sum()
        assert within_margin(result, "unreliability_with_repairs", time, times=1) == failed


@pytest.mark.drill
def test_a_system_that_fails_often_is_simulated_and_so_can_any_be():
    own = np.array([[-2, 2, 0], [0, -2, 2], [2, 0, -2]]) / 10
    both = (np.kron(own, np.eye(3)) + np.kron(np.eye(3), own))[:8, :8]
    pair = [
        part(name, 10, 5) | {"mttf_distribution": {"type": "gamma", "scv": 0.5}} for name in "ab"
    ]
    exact = solve(of("parallel", *pair), times=[12])
    simulated = solve(of("parallel", *pair), times=[12], method="simulation")

    for result in (exact, simulated):
        assert within_margin(result, "mttf_with_repairs") == linalg.solve(-both, np.ones(8))[0]
        assert (
            within_margin(result, "reliability_with_repairs", 12) == linalg.expm(12 * both)[0].sum()
        )
    for name, time in (
        ("availability", None),
        ("availability", 12),
        ("mttf", None),
        ("reliability", 12),
    ):
        assert within_margin(simulated, name, time) == measure(exact, name, time)
    assert (exact["method"], simulated["method"]) == ("decision_diagram", "simulation")


def test_components_that_keep_time_together_fail_together():
    pair = [
        part(name, 9, 1) | {"mttf_distribution": FIXED, "mttr_distribution": FIXED} for name in "ab"
    ]
    result = solve(of("parallel", *pair), times=[19.5], simulation={"max_events": 1_000_000})

    assert within_margin(result, "unavailability") == 0.1
    assert (measure(result, "availability", 19.5), measure(result, "mttf_with_repairs")) == (0, 9)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"mttr_distribution": FIXED}, "Give its mean too, as mttr"),
        ({"mttf_distribution": {"type": "weibull"}}, "its shape"),
        ({"mttf_distribution": {"type": "fixed", "scv": 1}}, "has no scv"),
        ({"mttf_distribution": {"type": "lognormal", "scv": 1, "sigma": 1}}, "either its sigma"),
    ],
)
def test_a_distribution_that_cannot_be_meant_is_refused(fields, words):
    with pytest.raises(InvalidInputError, match=words):
        submit(of("series", part("a") | fields))


def test_the_order_of_failures_needs_exponential_lifetimes():
    spec = tree([weibull("a", 1, 2), part("b")], group("top", "priority_and", "a", "b"))
    with pytest.raises(InvalidInputError, match="'a' is not exponential"):
        submit(spec)
