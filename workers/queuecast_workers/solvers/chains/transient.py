"""A chain's probabilities at given times, and the time spent in each state until then."""

import math

import numpy as np

from queuecast_workers.solvers.budget import Budget, NoAnswerError
from queuecast_workers.solvers.chains.long_run import Chain, LongRun
from queuecast_workers.solvers.chains.rates import among, rates_of, reachable
from queuecast_workers.solvers.chains.squaring import by_squaring, needs_of_squaring
from queuecast_workers.solvers.chains.stationary import sojourn
from queuecast_workers.solvers.chains.uniformization import MOST_TICKS, Clock, Course
from queuecast_workers.solvers.kernel import Floats

_SECONDS_TO_FOLLOW = 1_000
"""Up to this much work, a large chain is followed tick by tick to the last time."""
_SECONDS_TO_SETTLE = 30
"""Beyond that, it has this much in which to settle."""
_SETTLED = 1e-10


def transient(chain: Chain, times: Floats, budget: Budget, end: LongRun | None = None) -> Course:
    """The chain must have a start. If its long run is given, the work may end on reaching it."""
    assert chain.initial is not None
    size = len(chain.initial)
    if 8 * 6 * size * len(times) > budget.memory:
        raise budget.exceeded(
            f"The chain has {size:,} states at each of {len(times):,} times", "Ask for fewer times."
        )
    reached = reachable(chain.rates, chain.initial > 0)
    stays = None if chain.stays is None else chain.stays[reached]
    clock = Clock(Chain(among(chain.rates, reached), None, stays))
    squaring, memory = needs_of_squaring(clock, times)
    ticks = clock.rate * times.max()
    seconds_per_tick = 2e-5 + 1.5e-9 * (clock.tick.nnz + 6 * size)
    following = (ticks + 30 * len(times)) * seconds_per_tick

    allowed = math.inf if following < min(squaring, _SECONDS_TO_FOLLOW) else _SECONDS_TO_SETTLE
    if memory > budget.memory and following < _SECONDS_TO_FOLLOW:
        allowed = math.inf
    elif memory <= budget.memory and allowed < math.inf:
        allowed = min(allowed, squaring / 2) if squaring > 1 and end else 0
    share = 1.0 if allowed == math.inf or memory > budget.memory else 0.3 * bool(allowed)
    if allowed:
        most_ticks = min(ticks, allowed / seconds_per_tick)
        if course := _follow(chain, times, most_ticks, end, budget.between(0, share)):
            return course
    if memory > budget.memory:
        raise NoAnswerError(
            "too_stiff",
            f"The chain has {size:,} states, makes up to {ticks:.2g} moves by time "
            f"{times.max():g}, and does not settle on the way. Ask for times up to "
            f"{_SECONDS_TO_FOLLOW / 2 / seconds_per_tick / clock.rate:.1g}, or make the model "
            f"smaller. The operator can raise QUEUECAST_MAX_SOLVER_BYTES to {memory:.0f}.",
        )
    course = Course(np.zeros((size, len(times))), np.zeros((size, len(times))))
    course.probabilities[reached], course.spent[reached] = by_squaring(
        clock, chain.initial[reached], times, budget.between(share, 1).progress
    )
    return course


def _follow(
    chain: Chain, times: Floats, most_ticks: float, end: LongRun | None, budget: Budget
) -> Course | None:
    """Tick by tick, until the last time or until the chain settles. None if it takes too long."""
    assert chain.initial is not None
    clock = Clock(chain)
    at, spent = chain.initial, np.zeros(len(chain.initial))
    course = Course(np.zeros((len(at), len(times))), np.zeros((len(at), len(times))))
    order, now, next_proof = np.argsort(times), 0.0, 0.0
    for done, column in enumerate(order):
        while now < times[column]:
            if now * clock.rate > most_ticks:
                return None
            here = budget.at(now * clock.rate / most_ticks)
            then, before = now, at
            now = min(times[column], now + MOST_TICKS / clock.rate)
            at, more = clock.advance(at, (now - then) * clock.rate, here.progress)
            at, spent = at / at.sum(), spent + more
            if end is None:
                continue
            left, rest = order[done:], None
            if _agree(at, end.probabilities, _SETTLED + end.error_bound):
                rest = Course(end.probabilities[:, None], np.outer(at, times[left] - now))
            elif now > next_proof and _keeps_its_shape(before, at, end):
                rest, next_proof = _draining(chain, at, times[left] - now, end, here), 2 * now
            if rest:
                course.probabilities[:, left] = rest.probabilities
                course.spent[:, left] = spent[:, None] + rest.spent
                return course
        course.probabilities[:, column], course.spent[:, column] = at, spent
    return course


def _agree(values: Floats, others: Floats, tolerance: float) -> bool:
    """In every entry, however small. Once distributions agree so, they go on agreeing."""
    return bool(np.allclose(values, others, rtol=tolerance, atol=1e-190))


def _keeps_its_shape(before: Floats, at: Floats, end: LongRun) -> bool:
    passing = ~end.classes.absorbing
    if end.classes.recurrent[passing & end.reached].any() or at[passing].sum() < 1e-150:
        return False
    return _agree(
        before[passing] / before[passing].sum(), at[passing] / at[passing].sum(), _SETTLED
    )


def _draining(
    chain: Chain, at: Floats, times: Floats, end: LongRun, budget: Budget
) -> Course | None:
    """The course of a chain whose transient states all drain at one rate into absorbing ones.

    That holds for good only if their mean times to come are in proportion to their probabilities.
    """
    passing = reachable(chain.rates, at > 0) & ~end.classes.absorbing
    share = at[passing].sum()
    shape = np.where(passing, at, 0.0) / share
    absorbed = np.where(passing, 0.0, shape @ chain.rates)
    rate = absorbed.sum()
    to_come = sojourn(chain.rates, passing, shape[passing], budget)
    if rate == 0 or not _agree(rate * to_come.values, shape[passing], 10 * _SETTLED):
        return None
    stays = None if chain.stays is None else np.array([max(0.0, 1 - rate), 1.0])
    two_states = Clock(Chain(rates_of([0], [1], [rate], 2), None, stays))
    lumped = by_squaring(two_states, np.array([1.0, 0.0]), times, budget.progress)
    spread = share * np.column_stack([shape, absorbed / rate])
    gone = np.where(passing, 0.0, at)[:, None]
    return Course(gone + spread @ lumped.probabilities, gone * times + spread @ lumped.spent)
