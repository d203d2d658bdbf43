"""Which numbers a model's solution holds, known without solving it."""

from collections.abc import Iterator

from queuecast.contract.metrics import Reading, Subject
from queuecast.contract.objectives import (
    Objective,
    inapplicable,
    require_metric,
)
from queuecast.contract.options import SolveOptions
from queuecast.contract.problems import require_known
from queuecast.models.dependability.assess import DependabilityModel
from queuecast.models.dependability.base import ACCUMULATED
from queuecast.models.dependability.chain import MarkovChain
from queuecast.models.dependability.petri import PetriNet
from queuecast.models.dependability.refusals import Refusals, refusals_of
from queuecast.models.dependability.structures import WITH_REPAIRS, FaultTree

_LONG_RUN = ["availability", "unavailability", "mttf"]
_AT_A_TIME = ["availability", "unavailability", "reliability", "unreliability"]
_REPAIRED_LONG_RUN = [f"mttf{WITH_REPAIRS}", "mtbf", "mean_up_time", "mttr"]
_REPAIRED_AT_A_TIME = [
    f"reliability{WITH_REPAIRS}",
    f"unreliability{WITH_REPAIRS}",
    "maintainability",
]
_OVER_AN_INTERVAL = ["interval_availability", "interval_unavailability"]


def check_objective(objective: Objective, model: DependabilityModel, options: SolveOptions) -> None:
    """Whether a chain, a net or a reliability model gives what the objective names."""
    subjects = list(subjects_of(model, options))
    if not options.times and all(subject.metric != objective.metric for subject in subjects):
        timed = subjects_of(model, options.model_copy(update={"times": [0.0]}))
        if any(subject.metric == objective.metric for subject in timed):
            raise inapplicable(f"{objective.metric} is given at a time. Add times to the request.")
    if objective.class_name or objective.station:
        field = "class" if objective.class_name else "station"
        raise inapplicable(f"A {model.kind} has no {field}. Use element, or neither.", field)
    require_metric(objective.metric, [subject.metric for subject in subjects])
    subjects = [subject for subject in subjects if subject.metric == objective.metric]
    if objective.element is not None:
        elements = {subject.element: None for subject in subjects if subject.element}
        require_known(objective.element, elements, "element", at=["element"])
    if not objective.select(Reading(subject, None) for subject in subjects):
        raise inapplicable(
            f"The result has no {objective.metric} at time {objective.time:g}. "
            "List that time in times, or leave it out here.",
            "time",
        )


def subjects_of(model: DependabilityModel, options: SolveOptions) -> Iterator[Subject]:
    """What the solution's readings may hold. A measure that a gate refuses is left out."""
    times = options.times or []
    if not isinstance(model, MarkovChain | PetriNet):
        refusals = refusals_of(model) if isinstance(model, FaultTree) else Refusals()
        subjects = _measures(_LONG_RUN, _AT_A_TIME, times)
        yield from (subject for subject in subjects if subject.metric not in refusals.by_measure)
        if refusals.is_coherent:
            yield from _measures([], ["hazard_rate"], times)
        if refusals.is_coherent and any(component.mttr for component in model.components):
            yield from _measures(_REPAIRED_LONG_RUN, _REPAIRED_AT_A_TIME, times)
        for component in model.components:
            yield from (
                Subject(name, element=component.name) for name in ("birnbaum", "criticality")
            )
        return

    if model.up_states if isinstance(model, MarkovChain) else model.up:
        yield from _measures(_LONG_RUN, _AT_A_TIME + _OVER_AN_INTERVAL, times)
    yield from _measures(["mean_time_to_absorption"], ["absorption_probability"], times)
    rewards = [total + name for name in model.reward_names for total in ("", ACCUMULATED)]
    yield from _measures(rewards, rewards, times)
    if isinstance(model, MarkovChain):
        elements = [("probability", state.name) for state in model.states]
        yield from (Subject("time_before_absorption", element=name) for _, name in elements)
    else:
        elements = [("mean_tokens", place.name) for place in model.places]
        elements += [("throughput", transition.name) for transition in model.transitions]
    for metric, name in elements:
        yield from (Subject(metric, element=name, time=time) for time in (None, *times))


def _measures(long_run: list[str], timed: list[str], times: list[float]) -> Iterator[Subject]:
    yield from (Subject(name) for name in long_run)
    yield from (Subject(name, time=time) for name in timed for time in times)
