"""What can be known about solving one of these models before a worker tries."""

from queuecast.contract.limits import MAX_RESULT_ROWS
from queuecast.contract.options import SolveOptions
from queuecast.contract.problems import InvalidInputError
from queuecast.models.dependability.base import LARGEST
from queuecast.models.dependability.chain import MarkovChain
from queuecast.models.dependability.firing import NetRules, preview
from queuecast.models.dependability.petri import PetriNet
from queuecast.models.dependability.refusals import refusals_of
from queuecast.models.dependability.structures import BlockDiagram, FaultTree, ReliabilityGraph
from queuecast.models.dependability.walks import neighbours, reachable, trapped_node

DependabilityModel = MarkovChain | PetriNet | BlockDiagram | FaultTree | ReliabilityGraph

_SECONDS_IF_UNKNOWN = 2.0
_SECONDS_TO_SIMULATE = 10.0
_SECONDS_PER_INVERSION = 0.1


def assess(model: DependabilityModel, options: SolveOptions) -> float:
    """Refuse what cannot be solved as asked, and guess the seconds that the solver will take."""
    _refuse_queueing_options(model, options)
    times = options.times or []
    _check_times(model, times)
    is_simulated = options.method == "simulation"
    if isinstance(model, MarkovChain):
        _require_start(model, times)
        seconds = _seconds_for_states(len(model.states), times)
        seconds += (model.time == "semi_markov") * _SECONDS_PER_INVERSION * len(times)
        return _SECONDS_TO_SIMULATE if is_simulated else seconds
    if isinstance(model, PetriNet):
        may_simulate = is_simulated or not model.is_markovian
        markings = preview(NetRules.of(model), may_grow=may_simulate)
        if may_simulate:
            return _SECONDS_TO_SIMULATE if is_simulated else _SECONDS_IF_UNKNOWN
        return _SECONDS_IF_UNKNOWN if markings is None else _seconds_for_states(markings, times)
    if isinstance(model, FaultTree):
        refusals = refusals_of(model)
        if not refusals.is_coherent and is_simulated:
            raise InvalidInputError(
                "A tree with priority_and, not or xor is not simulated. Leave out method.",
                at=["method"],
                code="unsuited_method",
            )
        if any(gate.type == "priority_and" for gate in model.gates):
            return _SECONDS_IF_UNKNOWN
    if is_simulated:
        return _SECONDS_TO_SIMULATE
    is_shaped = any(one.mttf_distribution or one.mttr_distribution for one in model.components)
    return 2e-3 + 2e-4 * len(model.components) ** 2 + is_shaped * _SECONDS_IF_UNKNOWN


def rows_per_time(model: DependabilityModel) -> int:
    """Roughly how many rows the solution has for the long run, and again for each time."""
    if isinstance(model, MarkovChain):
        return 6 + len(model.states) + 2 * len(model.reward_names)
    if isinstance(model, PetriNet):
        return 6 + len(model.places) + len(model.transitions) + 2 * len(model.reward_names)
    return 10


def _seconds_for_states(states: int, times: list[float]) -> float:
    return 5e-3 + 5e-5 * states + (0.02 + 5e-9 * min(states, 3_000) ** 3 if times else 0)


def _refuse_queueing_options(model: DependabilityModel, options: SolveOptions) -> None:
    """Those that ask for what cannot be given. The settings of an unused method do no harm."""
    given = {
        "method": options.method not in ("auto", "best", "simulation"),
        "distributions": options.distributions,
        "joint": bool(options.joint),
        "waits_within": bool(options.waits_within),
    }
    for option in (option for option, is_given in given.items() if is_given):
        words = f"Method '{options.method}'" if option == "method" else f"The option {option}"
        raise InvalidInputError(
            f"{words} is for queueing networks, and this model is a {model.kind}. Leave it out.",
            at=[option],
            code="unsuited_method" if option == "method" else "unsuited_option",
        )


def _check_times(model: DependabilityModel, times: list[float]) -> None:
    in_steps = isinstance(model, MarkovChain | PetriNet) and model.time == "discrete"
    for position, time in enumerate(times):
        if time > LARGEST:
            raise InvalidInputError(f"Keep times under {LARGEST:g}.", at=("times", position))
        if in_steps and not float(time).is_integer():
            raise InvalidInputError(
                f"In discrete time, times count steps, so {time} must be a whole number.",
                at=("times", position),
            )
    if (rows := rows_per_time(model) * (1 + len(times))) > MAX_RESULT_ROWS:
        raise InvalidInputError(
            f"The result would have {rows:,} rows, over the limit of {MAX_RESULT_ROWS:,}. "
            "Ask for fewer times.",
            at=["times"],
            code="limit_exceeded",
        )


def _require_start(chain: MarkovChain, times: list[float]) -> None:
    if chain.initial is not None or len(chain.states) == 1:
        return
    mend = "Give the chain initial, the probability of starting in each state."
    if times:
        raise InvalidInputError(
            f"What holds at a given time depends on where the chain starts. {mend}",
            at=["times"],
            code="initial_required",
        )
    backward = neighbours((m.target, m.source) for m in chain.transitions if chain.amount(m))
    trapped = trapped_node(chain.positions, backward)
    leading_there = set(reachable([trapped], backward))
    if others := [name for name in chain.positions if name not in leading_there]:
        raise InvalidInputError(
            f"The long run depends on where the chain starts: neither of '{trapped}' and "
            f"'{trapped_node(others, backward)}' can be reached from the other. {mend}",
            code="initial_required",
        )
