"""Which numbers a model's solution holds, known without solving it."""

from collections.abc import Iterator

from queuecast.documents.dependability.assess import DependabilityModel
from queuecast.documents.dependability.base import ACCUMULATED
from queuecast.documents.dependability.chain import MarkovChain
from queuecast.documents.dependability.petri import PetriNet
from queuecast.documents.dependability.refusals import refusals_of
from queuecast.documents.dependability.structures import FaultTree
from queuecast.documents.metrics import Subject
from queuecast.documents.options import SolveOptions

_LONG_RUN = ["availability", "unavailability", "mttf"]
_AT_A_TIME = ["availability", "unavailability", "reliability", "unreliability"]
_OVER_AN_INTERVAL = ["interval_availability", "interval_unavailability"]


def subjects_of(model: DependabilityModel, options: SolveOptions) -> Iterator[Subject]:
    """What the solution's readings may hold. A measure that a gate refuses is left out."""
    times = options.times or []
    if not isinstance(model, MarkovChain | PetriNet):
        refused = refusals_of(model).by_measure if isinstance(model, FaultTree) else {}
        subjects = _measures(_LONG_RUN, _AT_A_TIME, times)
        yield from (subject for subject in subjects if subject.metric not in refused)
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
