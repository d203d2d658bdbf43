"""Solve or simulate a Petri net."""

from collections.abc import Iterator
from itertools import islice
from time import perf_counter
from typing import NamedTuple

import numpy as np

from queuecast.contract.problems import InvalidInputError
from queuecast.contract.wording import listed, percent
from queuecast.models.dependability.firing import IMMEDIATE, NetFiring, NetRules
from queuecast.models.dependability.petri import MarkingCondition, PetriNet
from queuecast.models.dependability.results import PetriNetResult, PlaceResult, TransitionResult
from queuecast_workers.analyses.dependability.dynamics import Dynamics
from queuecast_workers.analyses.dependability.measures import MeasureSheet
from queuecast_workers.analyses.dependability.net_arrays import arrays_of, timings_of
from queuecast_workers.analyses.dependability.simulated import Account, Simulation
from queuecast_workers.analyses.dependability.state_space import StateSpace
from queuecast_workers.analyses.dependability.steps import SteppedNet
from queuecast_workers.solvers.budget import Budget, OutOfReachError
from queuecast_workers.solvers.chains.rates import Mask, Sparse, exits_of
from queuecast_workers.solvers.durations import EXPONENTIAL
from queuecast_workers.solvers.kernel import Floats, Integers
from queuecast_workers.solvers.petri.clocks import clocked_net
from queuecast_workers.solvers.petri.reachability import MOST_TOKENS, Exploration, Small
from queuecast_workers.solvers.petri.vanishing import Graph, endless_loop, tangible_chain
from queuecast_workers.solvers.regenerative.periods import BeyondFormulasError
from queuecast_workers.solvers.simulation.nets.events import STUCK

_MARKINGS_INSPECTED = 8  # for signs of unbounded growth; a judgement, like the next
_LONGEST_HISTORY = 5_000
_BYTES_WITH_CLOCKS = 2**27
"""Some 100,000 markings. With more, the stages of a clock are too large anyway."""


class _Moving(NamedTuple):
    """A net's states, and how it moves between them."""

    dynamics: Dynamics
    markings: Small | Integers
    vanishing: int
    firing_rates: Sparse  # [state, transition]
    firings_per_ending: "Sparse | None" = None


def solve_net(model: PetriNet, sheet: MeasureSheet, budget: Budget) -> PetriNetResult:
    """Raises BeyondFormulasError if only a simulation can."""
    started, rules = perf_counter(), NetRules.of(model)
    exploring = _in_steps if model.time == "discrete" else _in_continuous_time
    net = exploring(model, rules, sheet, budget.between(0, 0.25))
    markings = net.markings
    up = _holds(model.up, markings, model.positions) if model.up else None
    space = StateSpace(net.dynamics, up, _rewards(model, markings), sheet, budget.between(0.25, 1))
    weights = np.column_stack([space.end.probabilities, space.course.probabilities])
    errors = np.column_stack([np.zeros(len(markings)), space.errors.probabilities])
    firings, doubts = (np.asarray(net.firing_rates.T @ one) for one in (weights, errors))
    if net.firings_per_ending is not None:
        firings += net.firings_per_ending.T @ space.solved.endings
        doubts += net.firings_per_ending.T @ space.solved.ending_errors
    rows = {rule.name: pair for rule, *pair in zip(rules.rules, firings, doubts, strict=False)}
    never = np.zeros((2, weights.shape[1]))
    places = [
        PlaceResult(
            name=place.name,
            mean_tokens=means[0],
            **space.over_time(means[1:], held @ errors[:, 1:]),
        )
        for place, held in zip(model.places, markings.T, strict=True)
        for means in [held @ weights]
    ]
    transitions = [
        TransitionResult(
            name=each.name, throughput=rates[0], **space.over_time(rates[1:], doubt[1:])
        )
        for each in model.transitions
        for rates, doubt in [rows.get(each.name, never)]
    ]
    return PetriNetResult(
        kind=model.kind,
        solve_seconds=perf_counter() - started,
        tangible_markings=len(markings),
        vanishing_markings=net.vanishing,
        places=places,
        transitions=transitions,
        **space.fields(),
    )


def simulate_net(
    model: PetriNet, sheet: MeasureSheet, account: Account, budget: Budget
) -> PetriNetResult:
    started = perf_counter()
    runs = Simulation(model, sheet, account, budget, places=len(model.places))
    runs.add_all()
    if stuck := runs.long_run.columns.value[STUCK]:
        sheet.warn(
            "deadlock",
            f"Nothing can fire for {percent(stuck)} of the long run. If the net is not meant to "
            "stop, check its arcs.",
        )
    places = [
        PlaceResult(name=one.name, **runs.place(at, "mean_tokens"))
        for at, one in enumerate(model.places)
    ]
    firings = {
        rule.name: pair
        for rule, *pair in zip(runs.rules.rules, *runs.long_run.firings, strict=True)
    }
    return PetriNetResult(
        kind=model.kind,
        solve_seconds=perf_counter() - started,
        tangible_markings=0,
        vanishing_markings=0,
        places=places,
        transitions=[
            TransitionResult(name=each.name, throughput=rate, throughput_margin=margin)
            for each in model.transitions
            for rate, margin in [firings.get(each.name, (0.0, 0.0))]
        ],
        **account.fields(sheet),
    )


def _in_continuous_time(
    model: PetriNet, rules: NetRules, sheet: MeasureSheet, budget: Budget
) -> _Moving:
    delays = {
        at: one for at, one in enumerate(timings_of(model, rules)) if one.family > EXPONENTIAL
    }
    memory = min(budget.memory, _BYTES_WITH_CLOCKS) if delays else budget.memory
    try:
        found = _explore(model, rules, budget.between(0, 0.8)._replace(memory=memory))
    except (InvalidInputError, OutOfReachError):
        if model.is_markovian:
            raise
        raise BeyondFormulasError("It has too many markings to list, or no end of them") from None
    graph = Graph(found.firings, found.rates, found.found, len(rules.rules))
    vanishing = np.zeros(graph.found, np.bool_)
    vanishing[graph.firings[found.net.ranks[graph.firings[:, 1]] >= IMMEDIATE, 0]] = True
    _inspect(rules, graph, vanishing, found.markings, sheet)
    markings, rest = found.markings[~vanishing], budget.between(0.8, 1)
    if delays:
        process, *firings = clocked_net(found, vanishing, delays, rest)
        return _Moving(process, markings, int(vanishing.sum()), *firings)
    chain, firing_rates = tangible_chain(graph, vanishing, rest)
    return _Moving(chain, markings, int(vanishing.sum()), firing_rates)


def _in_steps(model: PetriNet, rules: NetRules, sheet: MeasureSheet, budget: Budget) -> _Moving:
    graph, vanishing, markings = SteppedNet(model, rules).explore(budget.between(0, 0.8))
    _inspect(rules, graph, vanishing, markings, sheet)
    chain, firing_rates = tangible_chain(graph, vanishing, budget.between(0.8, 1))
    leaving = exits_of(chain.rates)
    chain = chain._replace(stays=np.where(leaving < 1 - 1e-14, 1 - leaving, 0.0))
    return _Moving(chain, markings[~vanishing], int(vanishing.sum()), firing_rates)


def _explore(model: PetriNet, rules: NetRules, budget: Budget) -> Exploration:
    graph = Exploration(arrays_of(model, rules), np.array(rules.initial))

    def history(marking: int) -> Iterator[NetFiring]:
        for before, transition in islice(graph.history(marking), _LONGEST_HISTORY):
            yield NetFiring(tuple(graph.markings[before].tolist()), rules.rules[transition])

    def refuse_growth() -> None:
        """The fullest of the newest markings are the likeliest to lie on an endless way up."""
        newest = np.arange(graph.found // 2, graph.found)
        markings = graph.markings[newest]
        suspects = {markings.sum(axis=1).argmax()}
        fullest = np.argsort(np.ptp(markings, axis=0) + markings.max(axis=0) - rules.initial)
        suspects |= set(markings[:, fullest[-_MARKINGS_INSPECTED:]].argmax(axis=0))
        for marking in newest[sorted(suspects)].tolist():
            rules.refuse_growth(tuple(graph.markings[marking].tolist()), history(marking))

    if graph.run(budget, refuse_growth):
        return graph
    refuse_growth()
    if graph.overflowed is not None:
        raise OutOfReachError(
            "limit_exceeded",
            f"Place '{rules.places[graph.overflowed]}' comes to hold over {MOST_TOKENS:,} tokens. "
            "Limit it with an inhibitor arc, or count in larger units.",
        )
    markings = graph.markings[: graph.found]
    place = int(np.ptp(markings, axis=0).argmax())
    raise budget.exceeded(
        f"The net has over {graph.found:,} markings",
        f"Place '{rules.places[place]}' varies most, from {markings[:, place].min():,} to "
        f"{markings[:, place].max():,} tokens so far. Bound it, or use fewer tokens.",
    )


def _inspect(
    rules: NetRules, graph: Graph, vanishing: Mask, markings: Small | Integers, sheet: MeasureSheet
) -> None:
    """Refuse an endless loop, and warn of the parts that are dead."""
    before, transitions, _ = graph.firings.T
    if vanishing.any() and (loop := endless_loop(graph, vanishing)) is not None:
        names = (rules.rules[each].name for each in np.unique(transitions[loop[before]]))
        raise rules.endless_loop(markings[loop.argmax()].tolist(), names)
    if len(stuck := np.flatnonzero(np.bincount(before, minlength=graph.found) == 0)):
        sheet.warn(
            "deadlock",
            f"Nothing can fire once the net has {rules.describe(markings[stuck[0]])}, and "
            "the long run includes that. If it is not meant to stop, check its arcs.",
        )
    counts = np.bincount(transitions, minlength=len(rules.rules))[: len(rules.rules)]
    if dead := [rule.name for rule, count in zip(rules.rules, counts, strict=True) if not count]:
        sheet.warn(
            "dead_transition",
            f"No reachable marking lets {listed(dead)} fire. Check the arcs and priorities.",
        )


def _holds(
    condition: MarkingCondition, markings: Small | Integers, positions: dict[str, int]
) -> Mask:
    if parts := condition.all or condition.any:
        combine = np.logical_and if condition.all else np.logical_or
        holds = _holds(parts[0], markings, positions)
        for part in parts[1:]:
            holds = combine(holds, _holds(part, markings, positions))
        return holds
    tokens = markings[:, [positions[name] for name in condition.counted]].sum(axis=1)
    most = np.inf if condition.max is None else condition.max
    return np.asarray((tokens >= (condition.min or 0)) & (tokens <= most))


def _rewards(model: PetriNet, markings: Small | Integers) -> dict[str, Floats]:
    positions = model.positions
    rewards = {name: np.zeros(len(markings)) for name in model.reward_names}
    for reward in model.rewards or ():
        earned = np.full(len(markings), reward.value, np.float64)
        if reward.per_token:
            earned *= markings[:, positions[reward.per_token]]
        if reward.when:
            earned[~_holds(reward.when, markings, positions)] = 0
        rewards[reward.name] += earned
    return rewards
