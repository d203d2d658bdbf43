"""Markov chains against closed forms, arithmetic with 120 digits, and Octave."""

import json
import math
import random
import subprocess

import numpy as np
import pytest

from queuecast.contract.problems import InvalidInputError
from tests.dependability import slow_chains
from tests.dependability.models import (
    at_time,
    chain,
    close,
    column,
    measure,
    solve,
    submit,
    warning,
)
from tests.support.processes import require_program

BREAKDOWN = [("up", "wrecked", 0.001), ("wrecked", "up", 0.1)]
RUIN = [(0, 0, 1), (3, 3, 1), (1, 0, 0.6), (1, 2, 0.4), (2, 1, 0.6), (2, 3, 0.4)]


def random_moves(rng, size, time, orders, ring=False):
    """Often reducible or periodic, unless a ring joins all the states."""
    pairs = [(state, (state + 1) % size if ring else state) for state in range(size)]
    pairs += [(rng.randrange(size), rng.randrange(size)) for _ in range(size + 2)]
    moves = [(a, b, 10 ** rng.uniform(-orders, orders)) for a, b in pairs]
    if time == "continuous":
        return moves
    return [(a, b, x / sum(y for c, _, y in moves if c == a)) for a, b, x in moves]


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize("seed", range(15))
def test_stiff_and_reducible_chains_keep_their_digits(seed, time):
    rng = random.Random(seed)
    size = rng.randint(3, 6)
    moves = random_moves(rng, size, time, orders=5, ring=seed % 3 == 0)
    initial, up = [0.75, 0.25] + [0] * (size - 2), range(size - 1)
    times = [3, 10**8] if time == "discrete" else [1e-4, 10 ** rng.uniform(0, 8)]
    spec = chain(moves, time, down=[size - 1], initial=dict(enumerate(initial)))
    for number, state in enumerate(spec["states"]):
        state["rewards"] = {"power": number}
    result = solve(spec, times=times)

    limit = slow_chains.limit(size, moves, initial)
    assert column(result["states"], "probability") == close(limit)
    assert measure(result, "unavailability") == close(limit[-1])
    assert measure(result, "power") == close(np.dot(limit, range(size)))
    mttf = slow_chains.time_among(up, size, moves, initial)
    assert measure(result, "mttf") == (None if mttf is None else close(mttf))
    until_failure = [move for move in moves if move[0] in up]
    for position, moment in enumerate(times):
        at, spent = slow_chains.course(size, moves, initial, moment, time == "discrete")
        assert at_time(result["states"], position) == pytest.approx(at, rel=1e-11, abs=1e-70)
        assert measure(result, "interval_unavailability", moment) == close(spent[-1] / moment)
        assert measure(result, "accumulated_power", moment) == close(np.dot(spent, range(size)))
        at, _ = slow_chains.course(size, until_failure, initial, moment, time == "discrete")
        assert measure(result, "unreliability", moment) == close(at[-1])


def test_octave_agrees_on_long_runs_transients_and_absorption(tmp_path):
    octave = require_program("octave-cli", "octave")
    rng, script, ours = random.Random(1), ["pkg load queueing"], []
    for time in ["continuous", "discrete"] * 15:
        size = rng.randint(2, 25)
        moves = random_moves(rng, size, time, orders=1, ring=True)
        result = solve(chain(moves, time, down=[size - 1], initial={0: 1}), times=[7])
        states = result["states"]
        ours.append([*column(states, "probability"), *at_time(states, 0), measure(result, "mttf")])
        matrix = np.zeros((size, size))
        for source, target, amount in moves:
            matrix[source, target] += amount if source != target or time == "discrete" else 0
        script.append(f"M = {json.dumps(matrix.tolist()).replace('], [', ']; [')}; n = {size};")
        if time == "continuous":
            script.append("M -= diag(sum(M, 2)); A = M; A(n, :) = 0; p = eye(n)(1, :);")
            script.append("disp(mat2str([ctmc(M), ctmc(M, 7, p), ctmcmtta(A, p)], 17))")
        else:
            script.append("A = M; A(n, :) = eye(n)(n, :); p = eye(n)(1, :);")
            script.append("disp(mat2str([dtmc(M), dtmc(M, 7, p), dtmcmtta(A, p)], 17))")
    (tmp_path / "cases.m").write_text("\n".join(script))
    printed = subprocess.run(
        [octave, "-q", "cases.m"], cwd=tmp_path, capture_output=True, text=True
    )
    theirs = [list(map(float, line.strip("[]").split())) for line in printed.stdout.splitlines()]
    assert len(theirs) == len(ours), printed.stderr
    for mine, peer in zip(ours, theirs, strict=True):
        assert mine == pytest.approx(peer, rel=1e-8, abs=1e-12)


def test_rate_times_time_of_1e15_matches_the_closed_form():
    fail, repair = 1e-9, 1e6
    spec = chain([(0, 1, fail), (1, 0, repair)], down=[1], initial={0: 1})
    result = solve(spec, times=[0, 1e-7, 1e9, 1e11])
    for time in (0, 1e-7, 1e9, 1e11):
        down = fail / (fail + repair) * -math.expm1(-(fail + repair) * time)
        assert measure(result, "unavailability", time) == close(down)
        assert measure(result, "reliability", time) == close(math.exp(-fail * time))
    assert measure(result, "interval_availability", 0) == 1


def test_far_states_have_their_tiny_probabilities_early_on():
    result = solve(chain([(n, n + 1, 1) for n in range(100)], initial={0: 1}), times=[0.5, 3, 40])
    for position, time in enumerate([0.5, 3, 40]):
        poisson = [math.exp(-time) * time**n / math.factorial(n) for n in range(100)]
        assert at_time(result["states"], position)[:100] == close(poisson)


def test_the_gamblers_ruin_is_classified_and_absorbed():
    spec = chain(RUIN, "discrete", initial={1: 1})
    spec["states"][2]["rewards"] = {"drinks": 2}
    result = solve(spec, times=[2])
    states = result["states"]
    assert column(states, "classification") == ["absorbing", "transient", "transient", "absorbing"]
    assert column(states, "communicating_class") == [1, 2, 2, 3]
    assert column(states, "probability") == close([15 / 19, 0, 0, 4 / 19])
    assert column(states[1:3], "time_before_absorption") == close([25 / 19, 10 / 19])
    assert measure(result, "mean_time_to_absorption") == close(35 / 19)
    assert measure(result, "accumulated_drinks") == close(20 / 19)
    assert measure(result, "absorption_probability", 2) == close(0.76)


def test_a_discrete_state_without_transitions_is_absorbing():
    moves = [move for move in RUIN if move[0] != move[1]]
    short, full = (solve(chain(m, "discrete", initial={1: 1}), times=[5]) for m in (moves, RUIN))
    assert (short["states"], short["measures"]) == (full["states"], full["measures"])
    assert "from '0' and '3'" in warning(short, "assumed_absorbing")


def test_a_periodic_chain_has_shares_of_steps_and_keeps_its_phase():
    spec = chain([(0, 1, 1), (1, 2, 1), (2, 0, 1)], "discrete", initial={0: 1})
    result = solve(spec, times=[10**12])
    assert column(result["states"], "period") == [3, 3, 3]
    assert column(result["states"], "probability") == close([1 / 3] * 3)
    assert at_time(result["states"], 0) == [0, 1, 0]
    assert "every 3 steps" in warning(result, "periodic")


def test_an_infinite_mttf_is_null_with_the_reason():
    result = solve(chain([(0, 1, 1), (0, 2, 3)], down=[1], initial={0: 1}))
    assert measure(result, "mttf") is None
    assert "probability 0.75 it never fails" in warning(result, "infinite_measure")


def test_an_mttf_beyond_a_double_is_null():
    moves = [move for n in range(40) for move in ((n, n + 1, 1e-10), (n + 1, n, 1))]
    result = solve(chain(moves, down=[40], initial={0: 1}))
    assert measure(result, "mttf") is None
    assert "too large" in warning(result, "out_of_range")


def test_without_a_start_the_mttf_is_not_guessed():
    result = solve(chain(BREAKDOWN, down=["wrecked"]))
    assert measure(result, "availability") == close(100 / 101)
    assert measure(result, "mttf") is None
    assert "initial" in warning(result, "initial_required")


def test_a_chain_that_starts_down_has_failed_already():
    result = solve(chain(BREAKDOWN, down=["wrecked"], initial={"wrecked": 1}), times=[5])
    assert (measure(result, "mttf"), measure(result, "reliability", 5)) == (0, 0)


@pytest.mark.parametrize("marks", [(True, None), (None, False)])
def test_it_is_enough_to_mark_the_up_states_or_the_down_ones(marks):
    spec = chain(BREAKDOWN)
    for state, up in zip(spec["states"], marks, strict=True):
        state["up"] = up
    assert measure(solve(spec), "availability") == close(100 / 101)


def test_a_single_state_needs_no_start():
    spec = {**chain([]), "states": [{"name": "only", "rewards": {"pay": -2}}]}
    assert measure(solve(spec, times=[4]), "accumulated_pay", 4) == close(-8)


def edited(spec, field, position, **values):
    spec[field][position] |= values
    return spec


def test_availability_may_be_a_reward_where_no_state_is_marked():
    spec = edited(chain(BREAKDOWN), "states", 0, rewards={"availability": 1})
    assert measure(solve(spec), "availability") == close(100 / 101)


def test_the_settings_of_queueing_methods_are_ignored():
    result = solve(chain(BREAKDOWN), exact_threshold=0, simulation={"seed": 1})
    assert column(result["states"], "probability") == close([100 / 101, 1 / 101])


@pytest.mark.parametrize(
    ("spec", "options", "words"),
    [
        (chain(RUIN, "discrete"), {}, "neither of '3' and '0' can be reached.*initial"),
        (chain([(0, 1, 0), (1, 0, 0)]), {}, "long run depends on where"),
        (chain(BREAKDOWN), {"times": [1]}, "given time depends on where"),
        (chain(RUIN[:-1], "discrete"), {}, "from state '2' add up to 0.6"),
        (chain(RUIN, "discrete", initial={1: 1}), {"times": [1.5]}, "whole number"),
        (chain(BREAKDOWN, initial={"up": 0.5}), {}, "add up to 0.5"),
        (chain(BREAKDOWN, initial={"upp": 1}), {}, "Did you mean 'up'"),
        (chain(BREAKDOWN) | {"time": "discrete"}, {}, "a probability and no rate"),
        (chain([(0, 1, 1e60)]), {}, "rate is 1e.60"),
        (edited(chain(BREAKDOWN), "transitions", 0, rate_parameter="x"), {}, "no parameter 'x'"),
        (edited(chain(BREAKDOWN), "states", 0, up=True, rewards={"mttf": 1}), {}, "of a measure"),
        (chain(BREAKDOWN), {"method": "mva"}, "'mva' is for queueing networks"),
        (chain(BREAKDOWN), {"distributions": True}, "distributions is for queueing networks"),
        (chain(BREAKDOWN), {"joint": [{"up": 1}]}, "joint is for queueing networks"),
    ],
)
def test_what_is_wrong_is_refused_at_submission(spec, options, words):
    with pytest.raises(InvalidInputError, match=words):
        submit(spec, **options)
