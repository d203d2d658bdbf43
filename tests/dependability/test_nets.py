"""Petri nets against a plain exploration in which immediate transitions are merely very fast."""

import itertools
import random

import numpy as np
import pytest
from mpmath import mp

from queuecast.contract.problems import InvalidInputError, ProblemError, UnsolvableError
from tests.dependability import slow_chains
from tests.dependability.models import (
    at_time,
    close,
    column,
    measure,
    move,
    net,
    ring_net,
    solve,
    submit,
    warning,
)

FAST = mp.mpf(10) ** 25


def explored(spec):
    """The markings, and the firings as (from, to, rate, transition)."""
    markings, firings = [{place["name"]: place["tokens"] for place in spec["places"]}], []
    for number, marking in enumerate(markings):
        enabled = [
            each
            for each in spec["transitions"]
            if all(marking[place] >= count for place, count in each["inputs"].items())
            and all(marking[place] < count for place, count in each["inhibitors"].items())
        ]
        best = max((("weight" in each, each["priority"]) for each in enabled), default=None)
        for each in enabled:
            if ("weight" in each, each["priority"]) == best:
                taken, given = each["inputs"], each["outputs"]
                after = {p: n - taken.get(p, 0) + given.get(p, 0) for p, n in marking.items()}
                markings += [after] * (after not in markings)
                busy = min(each["servers"], *(marking[p] // n for p, n in taken.items()))
                rate = each["weight"] * FAST if "weight" in each else each["rate"] * busy
                firings.append((number, markings.index(after), rate, each["name"]))
    return markings, firings


def random_net(rng):
    """Bounded, as every transition gives back what it takes."""
    places = ["a", "b", "c", "d"]
    transitions = []
    for number in range(rng.randint(6, 9)):
        count = rng.choice([1, 1, 1, 2])
        speed = {"rate": rng.uniform(0.1, 3), "servers": rng.choice([1, 2, 9])}
        if rng.random() < 0.3:
            speed = {"weight": rng.uniform(0.1, 3), "servers": 1}
        inhibitors = {rng.choice(places): rng.randint(1, 2)} if rng.random() < 0.3 else {}
        ends = {places[number % 4]: count}, {rng.choice(places): count}
        priority = int(rng.random() < 0.2)
        transitions.append(
            move(f"t{number}", *ends, inhibitors=inhibitors, priority=priority, **speed)
        )
    return net({"a": 2, "b": rng.randint(0, 1), "c": 0, "d": 0}, *transitions)


@pytest.mark.parametrize("seed", range(40))
def test_random_nets_match_a_plain_exploration(seed):
    spec = random_net(random.Random(seed))
    markings, firings = explored(spec)
    size, moves = len(markings), [firing[:3] for firing in firings]
    start = [1] + [0] * (size - 1)
    limit = slow_chains.limit(size, moves, start)
    if any(limit[source] * rate > 1e12 for source, _, rate in moves):
        with pytest.raises(InvalidInputError, match="endless loop"):
            solve(spec)
        return
    result = solve(spec, times=[0.7])
    checks = [
        (
            limit,
            column(result["places"], "mean_tokens"),
            column(result["transitions"], "throughput"),
        )
    ]
    if size <= 8:
        at, _ = slow_chains.course(size, moves, start, 0.7)
        checks.append((at, at_time(result["places"], 0), at_time(result["transitions"], 0)))
    assert result["tangible_markings"] + result["vanishing_markings"] == size
    for weights, tokens, throughputs in checks:
        expected = np.array(weights) @ [list(marking.values()) for marking in markings]
        assert tokens == pytest.approx(expected, rel=1e-10, abs=1e-18)
        flows = [
            float(
                sum(weights[source] * rate for source, _, rate, name in firings if name == wanted)
            )
            for wanted in column(spec["transitions"], "name")
        ]
        assert throughputs == pytest.approx(flows, rel=1e-10, abs=1e-18)


def test_a_loop_that_ends_once_in_a_trillion_is_counted_exactly():
    spec = net(
        {"idle": 0, "ping": 1, "pong": 0},
        move("start", "idle", "ping", rate=2),
        move("there", "ping", "pong", weight=1),
        move("back", "pong", "ping", weight=1e12),
        move("end", "pong", "idle", weight=1),
    )
    result = solve(spec)
    assert column(result["transitions"], "throughput") == close([2, 2e12 + 2, 2e12, 2])
    assert column(result["places"], "mean_tokens") == [1, 0, 0]


def test_conditions_give_availability_and_rewards():
    spec = net(
        {"ok": 2, "broken": 0},
        move("fail", "ok", "broken", rate=0.001, servers=2),
        move("mend", "broken", "ok", rate=0.1),
        up={"any": [{"place": "ok", "min": 2}, {"all": [{"places": ["broken"], "max": 1}]}]},
        rewards=[
            {"name": "profit", "value": 5, "per_token": "ok"},
            {"name": "profit", "value": -100, "when": {"place": "ok", "max": 0}},
        ],
    )
    result = solve(spec)
    weights = np.array([1, 0.02, 0.0002]) / 1.0202
    assert measure(result, "unavailability") == close(weights[2])
    assert measure(result, "profit") == close(weights @ [10, 5, -100])
    assert measure(result, "mttf") == close((3 * 0.001 + 0.1) / (2 * 0.001**2))


def test_a_deadlock_and_a_transition_that_never_fires_are_named():
    spec = net({"a": 3, "b": 0}, move("go", "a", "b", rate=2), move("never", {"b": 4}, "a", rate=1))
    result = solve(spec)
    assert measure(result, "mean_time_to_absorption") == close(1.5)
    assert "3 in 'b'" in warning(result, "deadlock")
    assert "'never'" in warning(result, "dead_transition")


def test_a_rate_of_zero_switches_a_transition_off():
    spec = net(
        {"a": 1}, move("flood", None, "a", rate=1, rate_parameter="on"), parameters={"on": 0}
    )
    result = solve(spec)
    assert (result["places"][0]["mean_tokens"], result["transitions"][0]["throughput"]) == (1, 0)


SERVE = move("serve", "queue", None, rate=2)
ARRIVE = move("arrive", None, "queue", rate=1)


@pytest.mark.parametrize(
    "transitions",
    [
        [ARRIVE | {"inhibitors": {"queue": 30_000}}, SERVE],
        [ARRIVE, SERVE, move("shed", {"queue": 30_000}, {"queue": 29_999}, weight=1)],
        [ARRIVE, SERVE, move("shed", {"queue": 30_000}, {"queue": 29_999}, rate=1, priority=1)],
    ],
    ids=["inhibitor", "immediate", "priority"],
)
def test_growth_that_something_stops_is_not_taken_for_unbounded(transitions):
    assert solve(net({"queue": 0}, *transitions))["places"][0]["mean_tokens"] == close(1)


@pytest.mark.parametrize(
    "spec",
    [
        net({"queue": 0}, ARRIVE, SERVE),
        net({"queue": 0}, move("arrive", None, "queue", weight=1)),
        net(
            {"a": 1, "b": 0, "queue": 0},
            move("arrive", "a", {"b": 1, "queue": 1}, rate=1, inhibitors={"b": 1}),
            move("return", "b", "a", weight=1),
            SERVE,
        ),
    ],
)
def test_an_unbounded_net_is_refused_at_submission_by_its_place(spec):
    with pytest.raises(InvalidInputError, match=r"unbounded.*'arrive'.*tokens in 'queue'"):
        submit(spec)


def after_a_long_start(*transitions):
    """The trouble starts beyond what is explored at submission."""
    count = move("count", "left", None, rate=1)
    held = [each | {"inhibitors": {"left": 1}} for each in transitions]
    return net({"left": 20_000, "queue": 1, "other": 0}, count, *held)


@pytest.mark.parametrize(
    ("transitions", "words"),
    [
        ([ARRIVE, SERVE], "unbounded.*tokens in 'queue'"),
        (
            [move("ping", "queue", "other", weight=1), move("pong", "other", "queue", weight=1)],
            "'ping' and 'pong' fire in an endless loop",
        ),
    ],
)
def test_the_worker_refuses_what_lies_deeper(transitions, words):
    submit(spec := after_a_long_start(*transitions))
    with pytest.raises(ProblemError, match=words):
        solve(spec)


def test_a_net_too_large_for_the_memory_names_the_place_that_varies_most():
    with pytest.raises(UnsolvableError, match=r"markings.*10 MiB.*Place 's0'") as refusal:
        solve(ring_net([1] * 10, 50), memory=10 * 2**20)
    assert refusal.value.code == "memory_limit"


def test_tokens_never_overflow():
    grow = move("grow", "left", {"heap": 10**9}, rate=1)
    with pytest.raises(UnsolvableError, match="Place 'heap' comes to hold over"):
        solve(net({"left": 5, "heap": 0}, grow))


def test_a_long_solve_reports_progress_and_can_be_stopped():
    shares = []
    solve(ring_net([1, 2, 3, 4, 5, 6, 7, 8], 9), progress=shares.append)
    assert len(shares) > 20
    assert 0 <= min(shares) < 0.8 < max(shares) <= 1
    calls = itertools.count()

    def stop(_):
        if next(calls) == 10:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        solve(ring_net([1] * 10, 20), progress=stop)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (net({"queue": 0}, SERVE | {"weight": 1}), "either a rate"),
        (net({"queue": 0}, move("t", "queue", None, weight=1, servers=2)), "servers mean nothing"),
        (net({"queu": 0}, SERVE), "no place 'queue'. Did you mean 'queu'"),
        (net({"queue": 0}, SERVE, up={"place": "queue"}), "with min, max or both"),
        (net({"queue": 0}, SERVE, up={"all": [{"place": "x", "min": 1}]}), "no place 'x'"),
        (net({"queue": 0}, SERVE, up="queue > 1"), "should be an object"),
        (net({"queue": 1}, move("spin", "queue", "queue", weight=1)), "'spin' fire in an endless"),
    ],
)
def test_what_is_wrong_is_refused_at_submission(spec, words):
    with pytest.raises(InvalidInputError, match=words):
        submit(spec)
