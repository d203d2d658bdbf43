"""Semi-Markov chains, and nets with delays or in discrete time, by formulas and by simulation."""

import math
import random

import numpy as np
import pytest
from scipy import integrate, linalg, stats

from queuecast.contract.problems import InvalidInputError
from tests.dependability.models import (
    at_time,
    chain,
    close,
    column,
    measure,
    move,
    net,
    solve,
    submit,
    warning,
    within_margin,
)

ERLANG = {"type": "gamma", "scv": 0.5}
QUICK = {"method": "simulation", "simulation": {"precision": 0.02, "max_events": 1_500_000}}


def semi_markov(states, *moves, **fields):
    return {
        "kind": "markov_chain",
        "time": "semi_markov",
        "states": [{"name": name, **own} for name, own in states.items()],
        "transitions": [{"from": a, "to": b, **timing} for a, b, timing in moves],
        "initial": {next(iter(states)): 1},
        **fields,
    }


def assert_agree(simulated, exact):
    """Every figure that was simulated, within two of its margins."""
    assert (simulated["method"], exact.get("simulation")) == ("simulation", None)
    for row in simulated["measures"]:
        if row["value"] is not None:
            assert within_margin(simulated, row["name"], row["time"]) == measure(
                exact, row["name"], row["time"]
            ), row
    for rows, metric in (
        ("states", "probability"),
        ("places", "mean_tokens"),
        ("transitions", "throughput"),
    ):
        for one, truth in zip(simulated.get(rows, ()), exact.get(rows, ()), strict=True):
            assert one[metric] == pytest.approx(
                truth[metric], abs=2 * one[f"{metric}_margin"] + 1e-9
            ), one
            for point, true in zip(
                one.get("over_time", ()), truth.get("over_time", ()), strict=False
            ):
                assert point["value"] == pytest.approx(
                    true["value"], abs=2 * point["margin"] + 1e-6
                ), one


def test_the_long_run_is_the_embedded_chain_weighted_by_the_mean_stays():
    picks = np.array([[0.1, 0.6, 0.3], [0.5, 0, 0.5], [1, 0, 0]])
    stays = [{"delay": 4, "distribution": {"type": "weibull", "shape": 0.4}}, {"delay": 2}]
    stays.append({"delay": 7, "distribution": {"type": "lognormal", "sigma": 2}, "up": False})
    moves = [("abc"[i], "abc"[j], {"probability": p}) for (i, j), p in np.ndenumerate(picks) if p]
    result = solve(semi_markov(dict(zip("abc", stays, strict=True)), *moves))

    weights = np.linalg.matrix_power(picks, 200)[0] * [4, 2, 7]
    assert column(result["states"], "probability") == close(weights / weights.sum(), 1e-9)
    assert measure(result, "mttf") == close(
        linalg.solve(np.eye(2) - picks[:2, :2], [4, 2])[0], 1e-9
    )
    assert (result["method"], result["exact"]) == ("regenerative", True)


@pytest.mark.drill
def test_age_replacement_equals_the_renewal_reward_formula():
    life = stats.weibull_min(3, scale=1_000)
    wear = {"delay": life.mean(), "distribution": {"type": "weibull", "shape": 3}}
    spec = semi_markov(
        {"working": {"up": True}, "serviced": {"up": True}, "broken": {"up": False}},
        ("working", "broken", wear),
        ("working", "serviced", {"delay": 400}),
        ("serviced", "working", {"delay": 2}),
        ("broken", "working", {"rate": 1 / 50}),
    )
    result = solve(spec, times=[300, 400, 401, 402, 700])

    before = integrate.quad(life.sf, 0, 400)[0] + 2 * life.sf(400)
    assert measure(result, "unavailability") == close(1 / (1 + before / (50 * life.cdf(400))), 1e-9)
    assert measure(result, "mttf") == close(before / life.cdf(400), 1e-9)
    for time, expected in (
        (300, life.sf(300)),
        (402, life.sf(400)),
        (700, life.sf(400) * life.sf(298)),
    ):
        assert within_margin(result, "reliability", time, times=1) == expected
        assert measure(result, "reliability", time) == close(expected, 1e-4)
    assert at_time(result["states"], 1)[1] == close(life.sf(400), 1e-4)  # it jumps just then


def with_erlang_delays(seed):
    """A net with one Erlang delay at a time, and the same with each as two exponential phases.

    A job's service is lost when the server breaks, and kept when a job arrives or is turned away.
    """
    rng = random.Random(seed)
    arrive, serve, fail, mend = (rng.uniform(0.3, 2) for _ in range(4))
    tokens = {"room": 3, "door": 0, "jobs": 0, "up": 1, "down": 0}
    common = [
        move("arrive", "room", "door", rate=arrive),
        move("enter", "door", "jobs", weight=3),
        move("balk", "door", "room", weight=1),
        move("fail", "up", "down", rate=fail / 4),
    ]
    served = {"jobs": 1, "up": 1}, {"room": 1, "up": 1}
    fields = {
        "up": {"place": "room", "min": 1},
        "rewards": [{"name": "cost", "value": -2, "per_token": "jobs"}],
    }
    timed = net(
        tokens,
        *common,
        move("serve", *served, delay=serve, distribution=ERLANG),
        move("mend", "down", "up", delay=mend, distribution=ERLANG),
        **fields,
    )
    phased = net(
        tokens | {"half": 0, "nearly": 0},
        *common,
        move("serve", served[0] | {"half": 1}, served[1], rate=2 / serve),
        move("mend", {"down": 1, "nearly": 1}, "up", rate=2 / mend),
        move("start", served[0], served[0] | {"half": 1}, rate=2 / serve, inhibitors={"half": 1}),
        move("begin", "down", {"down": 1, "nearly": 1}, rate=2 / mend, inhibitors={"nearly": 1}),
        move("lose", {"half": 1, "down": 1}, "down", weight=1),
        **fields,
    )
    return timed, phased


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.drill
def test_erlang_delays_equal_a_net_of_exponential_phases(seed):
    timed, phased = (solve(spec, times=[0.7, 30]) for spec in with_erlang_delays(seed))

    assert (timed["method"], timed["exact"]) == ("regenerative", True)
    for row in phased["measures"]:
        assert within_margin(timed, row["name"], row["time"], times=1) == row["value"]
    for rows, metric in (("places", "mean_tokens"), ("transitions", "throughput")):
        theirs = phased[rows][: len(timed[rows])]
        assert column(timed[rows], metric) == close(column(theirs, metric), 1e-9)
        assert at_time(timed[rows], 0) == pytest.approx(at_time(theirs, 0), rel=1e-6, abs=1e-9)
    assert_agree(solve(with_erlang_delays(seed)[0], times=[0.7, 30], **QUICK), timed)


def queue(room, servers=1, **service):
    arrive = move("arrive", None, "jobs", rate=0.8, inhibitors=room and {"jobs": room})
    return net(
        {"jobs": 0}, arrive, move("serve", "jobs", None, delay=1, servers=servers, **service)
    )


def test_md1k_equals_its_embedded_chain():
    result = solve(queue(20))
    assert 1 - result["transitions"][0]["throughput"] / 0.8 == close(4.8272e-05, 1e-4)


@pytest.mark.parametrize(
    ("distribution", "scv"),
    [
        (None, 0),
        ({"type": "uniform", "spread": 1}, 1 / 3),
        ({"type": "weibull", "shape": 2}, 4 / math.pi - 1),
    ],
)
def test_a_long_queue_equals_pollaczek_khinchine(distribution, scv):
    result = solve(queue(120, distribution=distribution))
    assert result["places"][0]["mean_tokens"] == close(0.8 + 0.64 * (1 + scv) / 0.4, 1e-8)


def test_a_timer_among_fast_moves_keeps_its_digits():
    """A weekly restart, while the state flips every millisecond and a rare flip is fatal."""
    spec = net(
        {"a": 1, "b": 0, "dead": 0, "clock": 1},
        move("flip", "a", "b", rate=1e3),
        move("flop", "b", "a", rate=1e3),
        move("die", "b", "dead", rate=2e-9),
        move("tick", "clock", None, delay=604_800),
        move("revive", "dead", {"a": 1, "clock": 1}, weight=2, priority=1, inhibitors={"clock": 1}),
        move("wind", None, "clock", weight=1, inhibitors={"clock": 1}),
        up={"place": "dead", "max": 0},
    )
    exposure = 604_800e-9
    result = solve(spec)
    assert measure(result, "unavailability") == close(1 + math.expm1(-exposure) / exposure, 1e-7)
    assert measure(result, "mttf") == close(1e9, 1e-7)


def test_several_delays_at_once_are_simulated():
    """Erlang's loss formula holds for any service time."""
    result = solve(queue(2, servers=2, distribution={"type": "lognormal", "scv": 2}))
    [jobs] = result["places"]

    assert "Several delays" in warning(result, "simulated")
    assert jobs["mean_tokens"] == pytest.approx(
        0.8 * 1.8 / 2.12, abs=2 * jobs["mean_tokens_margin"]
    )
    assert jobs["mean_tokens_margin"] < 0.01 * jobs["mean_tokens"]


def test_a_queue_without_a_bound_is_simulated_and_one_that_grows_says_so():
    options = {"simulation": {"precision": 0.03, "max_events": 3_000_000}}
    [jobs] = solve(queue(None), memory=2**22, **options)["places"]
    assert jobs["mean_tokens"] == pytest.approx(2.4, abs=2 * jobs["mean_tokens_margin"])

    growing = queue(None)
    growing["transitions"][1]["delay"] = 2
    assert warning(solve(growing, memory=2**22, **options), "not_steady")


@pytest.mark.drill
def test_fixed_delays_alone_give_exact_steps():
    spec = semi_markov(
        {"on": {"up": True}, "off": {}},
        ("on", "off", {"delay": 0.3}),
        ("off", "on", {"delay": 0.1}),
    )
    result = solve(spec, times=[0.2, 0.3, 0.4, 1.15])

    assert [measure(result, "availability", t) for t in (0.2, 0.3, 0.4, 1.15)] == pytest.approx(
        [1, 0, 1, 0], abs=1e-8
    )
    assert measure(result, "interval_availability", 1.15) == close(0.9 / 1.15, 1e-8)
    late = solve(spec, times=[4_000.35], simulation={"max_events": 10_000_000})
    assert (late["method"], measure(late, "availability", 4_000.35)) == ("simulation", 0)


def test_a_queue_in_discrete_time_equals_its_birth_death_chain():
    """Geo/Geo/1 with room for three. A full queue starts no arrival, so none comes as it frees."""
    p, q = 0.3, 0.5
    arrive = move("arrive", None, "jobs", probability=p, inhibitors={"jobs": 3})
    spec = net(
        {"jobs": 0},
        arrive,
        move("serve", "jobs", None, probability=q),
        time="discrete",
        up={"place": "jobs", "max": 2},
    )
    steps = np.diag([p, p * (1 - q), p * (1 - q)], 1) + np.diag([q * (1 - p), q * (1 - p), q], -1)
    steps += np.diag(1 - steps.sum(axis=1))
    result = solve(spec, times=[4])

    assert result["places"][0]["mean_tokens"] == close(
        np.linalg.matrix_power(steps, 500)[0] @ range(4), 1e-9
    )
    assert at_time(result["places"], 0) == close([np.linalg.matrix_power(steps, 4)[0] @ range(4)])
    assert measure(result, "mttf") == close(linalg.solve(np.eye(3) - steps[:3, :3], np.ones(3))[0])
    assert_agree(solve(spec, times=[4], **QUICK), result)


def test_delays_in_steps_run_side_by_side_and_a_tie_is_a_fair_toss():
    spec = net(
        {"idle": 2, "busy": 0, "won": 0, "lost": 0, "prize": 1},
        move("start", "idle", "busy", probability=0.25, servers=2),
        move("finish", "busy", "idle", delay=3, servers=2),
        move("win", "prize", "won", delay=2),
        move("lose", "prize", "lost", probability=0.5),
        time="discrete",
    )
    result = solve(spec, times=[3])

    assert column(result["places"], "mean_tokens") == close([8 / 7, 6 / 7, 0.375, 0.625, 0])
    assert result["transitions"][1]["throughput"] == close(2 / 7)
    assert_agree(solve(spec, times=[3], **QUICK), result)


@pytest.mark.parametrize(
    "spec",
    [
        chain(
            [(0, 1, 0.5), (1, 0, 2), (1, 2, 0.2), (0, 3, 0.1)],
            down=[2, 3],
            initial={0: 0.7, 1: 0.3},
        ),
        chain(
            [(0, 0, 0.6), (0, 1, 0.4), (1, 2, 1), (2, 0, 1)], "discrete", down=[2], initial={0: 1}
        ),
        semi_markov(
            {"a": {"delay": 2, "rewards": {"pay": 3}}, "b": {}, "c": {"up": False}},
            ("a", "b", {"probability": 0.7}),
            (
                "a",
                "c",
                {
                    "probability": 0.3,
                    "delay": 1,
                    "distribution": {"type": "uniform", "spread": 0.5},
                },
            ),
            ("b", "b", {"rate": 0.5}),
            ("b", "a", {"delay": 1.5, "distribution": {"type": "weibull", "shape": 2}}),
            ("b", "c", {"delay": 3, "distribution": {"type": "lognormal", "sigma": 1}}),
            ("c", "a", {"delay": 0.4}),
        ),
    ],
)
@pytest.mark.drill
def test_a_chain_of_any_sort_can_be_simulated(spec):
    assert_agree(solve(spec, times=[0, 2, 5], **QUICK), solve(spec, times=[0, 2, 5]))


def test_a_verdict_in_discrete_time_counts_steps(api):
    spec = chain([(0, 0, 0.999), (0, 1, 0.001), (1, 0, 1)], "discrete", down=[1], initial={0: 1})
    assert "the mean time to failure is 1,000 steps" in api.solve(spec)["verdict"]
    limited = api.solve(spec, objectives=[{"metric": "mttf", "min": 2_000}])
    assert "1,000 steps, under a limit of 2000 steps" in limited["verdict"]


def test_a_simulation_that_sees_no_outage_decides_no_limit(api):
    spec = chain([(0, 1, 1), (1, 0, 1), (1, 2, 1e-12), (2, 0, 1)], down=[2], initial={0: 1})
    objectives = [{"metric": "unavailability", "max": 1e-9}, {"metric": "mttf", "min": 1e9}]
    result = api.solve(
        spec, objectives=objectives, method="simulation", simulation={"max_events": 100_000}
    )
    assert (result["outcome"], column(result["objectives"], "within_margin")) == (
        "uncertain",
        [True, True],
    )


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (semi_markov({"a": {}}, ("a", "a", {"probability": 1})), "how long the chain stays in 'a'"),
        (semi_markov({"a": {"delay": 1}}, ("a", "a", {"rate": 1})), "it has none"),
        (semi_markov({"a": {}}, ("a", "a", {"rate": 1, "delay": 1})), "either a rate"),
        (
            semi_markov(
                {"a": {}}, ("a", "a", {"delay": 1}), ("a", "a", {"delay": 1, "probability": 1})
            ),
            "all of them",
        ),
        (
            semi_markov({"a": {}}, ("a", "a", {"delay": 1}), time="continuous"),
            "time to semi_markov",
        ),
        (net({"a": 1}, move("t", "a", "a", probability=0.5)), "time: discrete"),
        (net({"a": 1}, move("t", "a", "a", delay=1.5), time="discrete"), "whole number of steps"),
        (net({"a": 1}, move("t", "a", "a", rate=1, distribution=ERLANG)), "mean too, as delay"),
    ],
)
def test_timing_that_cannot_be_meant_is_refused(spec, words):
    with pytest.raises(InvalidInputError, match=words):
        submit(spec)
