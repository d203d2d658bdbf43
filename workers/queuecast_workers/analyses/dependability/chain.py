"""Solve or simulate a Markov or semi-Markov chain."""

import math
from collections.abc import Iterator
from time import perf_counter
from typing import Any

import numpy as np

from queuecast.contract.wording import listed
from queuecast.models.dependability.chain import MarkovChain
from queuecast.models.dependability.results import MarkovChainResult, StateResult
from queuecast_workers.analyses.dependability.as_nets import net_of_chain
from queuecast_workers.analyses.dependability.measures import MeasureSheet
from queuecast_workers.analyses.dependability.semi_markov import process_of
from queuecast_workers.analyses.dependability.simulated import Account, Simulation
from queuecast_workers.analyses.dependability.state_space import StateSpace
from queuecast_workers.solvers.budget import Budget
from queuecast_workers.solvers.chains.long_run import Chain, Classes, classify, periods
from queuecast_workers.solvers.chains.rates import (
    exits_of,
    matrix_of,
    rows_divided,
    without_diagonal,
)


def solve_chain(model: MarkovChain, sheet: MeasureSheet, budget: Budget) -> MarkovChainResult:
    started = perf_counter()
    _warn_of_assumptions(model, sheet)
    up = np.array(marks) if (marks := model.up_states) else None
    rewards = {
        name: np.array([(state.rewards or {}).get(name, 0.0) for state in model.states])
        for name in model.reward_names
    }
    chain = _chain_of(model)
    dynamics = process_of(model, chain.initial) if model.time == "semi_markov" else chain
    space = StateSpace(dynamics, up, rewards, sheet, budget)
    seconds = perf_counter() - started
    states = list(_state_results(model, chain, space, budget))
    if periodic := [state for state in states if (state.period or 1) > 1 and state.probability]:
        sheet.warn(
            "periodic",
            f"State '{periodic[0].name}' comes round only every {periodic[0].period} steps, so the "
            "probabilities may never settle. The long run is given as shares of all steps.",
        )
    return MarkovChainResult(
        kind=model.kind, solve_seconds=seconds, states=states, **space.fields()
    )


def simulate_chain(
    model: MarkovChain, sheet: MeasureSheet, account: Account, budget: Budget
) -> MarkovChainResult:
    started, chain = perf_counter(), _chain_of(model)
    _warn_of_assumptions(model, sheet)
    runs = Simulation(
        net_of_chain(model), sheet, account, budget, places=len(model.states), are_states=True
    )
    runs.add_all(has_start=chain.initial is not None)
    states = [
        StateResult(name=state.name, **runs.place(at, "probability"), **fields)
        for at, (state, fields) in enumerate(
            zip(model.states, _classified(chain, classify(chain.rates)), strict=True)
        )
    ]
    return MarkovChainResult(
        kind=model.kind,
        solve_seconds=perf_counter() - started,
        states=states,
        **account.fields(sheet),
    )


def _warn_of_assumptions(model: MarkovChain, sheet: MeasureSheet) -> None:
    if {state.up for state in model.states} == {True, False, None}:
        unmarked = (state.name for state in model.states if state.up is None)
        sheet.warn(
            "assumed_up",
            f"Some states are marked up and some down, but not {listed(unmarked)}, "
            "which are taken to be up. Give them up too.",
        )
    if model.time == "discrete":
        sources = {move.source for move in model.transitions}
        if ends := [state.name for state in model.states if state.name not in sources]:
            sheet.warn(
                "assumed_absorbing",
                f"No transition leads from {listed(ends)}, so the chain is taken to stay there. "
                "If that is meant, give each a transition to itself with probability 1.",
            )


def _chain_of(model: MarkovChain) -> Chain:
    """Probabilities that add up to 1 only within rounding are scaled so that they do."""
    positions, moves = model.positions, model.transitions
    matrix = matrix_of(
        [positions[move.source] for move in moves],
        [positions[move.target] for move in moves],
        [model.amount(move) for move in moves],
        (len(positions), len(positions)),
    )
    initial = stays = None
    if given := model.initial or (dict.fromkeys(positions, 1.0) if len(positions) == 1 else None):
        initial = np.array([given.get(name, 0.0) for name in positions])
        initial /= initial.sum()
    if model.time == "discrete":
        totals = exits_of(matrix)
        matrix = rows_divided(matrix, totals)
        stays = np.where(totals > 0, matrix.diagonal(), 1.0)
    return Chain(without_diagonal(matrix), initial, stays)


def _classified(chain: Chain, classes: Classes) -> Iterator[dict[str, Any]]:
    cycles = None if chain.stays is None else periods(chain.rates, chain.stays, classes)
    sorts = np.select(
        [classes.absorbing, classes.recurrent], ["absorbing", "recurrent"], "transient"
    ).tolist()
    for position, (sort, label) in enumerate(zip(sorts, classes.labels.tolist(), strict=True)):
        fields = {"classification": sort, "communicating_class": label + 1}
        if classes.recurrent[position] and cycles is not None:
            fields["period"] = int(cycles[position])
        yield fields


def _state_results(
    model: MarkovChain, chain: Chain, space: StateSpace, budget: Budget
) -> Iterator[StateResult]:
    end, at, errors = space.end, space.course.probabilities, space.errors.probabilities
    for position, fields in enumerate(_classified(chain, end.classes)):
        budget.progress(1)
        fields |= space.over_time(at[position], errors[position])
        if not end.classes.recurrent[position] and chain.initial is not None:
            time = float(end.passing_times[position])
            fields["time_before_absorption"] = time if math.isfinite(time) else None
        name = model.states[position].name
        yield StateResult(name=name, probability=end.probabilities[position], **fields)
