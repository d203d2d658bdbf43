"""The solutions of chains, nets and systems of components."""

from collections.abc import Iterator, Sequence
from typing import Literal

from queuecast.contract.base import Reply
from queuecast.contract.metrics import Reading, Subject, first_sentence, readings_of
from queuecast.contract.simulation import SimulationReport
from queuecast.contract.solution import BaseSolution


class Measure(Reply):
    """One figure for the whole system."""

    name: str
    """Such as `availability`, `reliability` or `mttf`, or a reward's name. More may be added."""
    time: float | None
    """One of the request's `times`, or null for the long run."""
    value: float | None
    """Null where it is infinite or has no meaning; a warning then says why."""
    margin: float | None = None
    """If simulated, the half-width of its interval; if approximated, its error estimate."""
    with_repairs: bool | None = None
    """For the first failure of a system of components: whether repairs before it are counted."""


class MeasuredSolution(BaseSolution):
    measures: list[Measure]
    simulation: SimulationReport | None = None
    """If any measure was simulated."""

    def readings(self) -> Iterator[Reading]:
        for measure in self.measures:
            yield Reading(Subject(measure.name, time=measure.time), measure.value, measure.margin)
        yield from super().readings()


class TimedValue(Reply):
    """A figure at one of the request's `times`."""

    time: float
    value: float
    margin: float | None = None


class StateResult(Reply):
    """One state of a chain."""

    name: str
    probability: float
    """The long-run share of time spent here."""
    probability_margin: float | None = None
    classification: str
    """`transient` (left for good in the end), `recurrent`, or `absorbing` (never left)."""
    communicating_class: int
    """States that lead to each other have the same number, counted from 1."""
    period: int | None = None
    """For a recurrent state in discrete time: returns come in multiples of so many steps."""
    time_before_absorption: float | None = None
    """For a transient state, given `initial`: the mean total time spent here."""
    over_time: list[TimedValue] | None = None
    """Its probability at each of the request's `times`."""


class PlaceResult(Reply):
    """One place of a net."""

    name: str
    mean_tokens: float
    """In the long run."""
    mean_tokens_margin: float | None = None
    over_time: list[TimedValue] | None = None
    """Its mean tokens at each of the request's `times`."""


class TransitionResult(Reply):
    """One transition of a net."""

    name: str
    throughput: float
    """Firings per second in the long run."""
    throughput_margin: float | None = None
    over_time: list[TimedValue] | None = None
    """Its firings per second at each of the request's `times`, unless simulated."""


def _readings_over_time(
    rows: Sequence[StateResult | PlaceResult | TransitionResult], metric: str, *others: str
) -> Iterator[Reading]:
    for row in rows:
        yield from readings_of(row, (metric, *others), element=row.name)
        for point in row.over_time or ():
            yield Reading(
                Subject(metric, element=row.name, time=point.time), point.value, point.margin
            )


class StateSpaceSolution(MeasuredSolution):
    error_bound: float | None
    """If solved by iteration: a proven limit on the relative error of long-run probabilities."""
    in_steps: bool | None = None
    """True in discrete time: times count steps, and throughputs are per step."""

    def counts_steps(self) -> bool:
        return bool(self.in_steps)


class MarkovChainResult(StateSpaceSolution):
    """The solution of a Markov chain."""

    kind: Literal["markov_chain"]
    states: list[StateResult]

    def readings(self) -> Iterator[Reading]:
        yield from super().readings()
        yield from _readings_over_time(self.states, "probability", "time_before_absorption")


class PetriNetResult(StateSpaceSolution):
    """The solution of a Petri net."""

    kind: Literal["petri_net"]
    tangible_markings: int
    """The reachable markings in which time passes: the states of its chain. 0 if simulated."""
    vanishing_markings: int
    """The reachable markings that an immediate transition leaves at once."""
    places: list[PlaceResult]
    transitions: list[TransitionResult]

    def readings(self) -> Iterator[Reading]:
        yield from super().readings()
        yield from _readings_over_time(self.places, "mean_tokens")
        yield from _readings_over_time(self.transitions, "throughput")


class ComponentResult(Reply):
    """How much one component matters, at the result's `importance_time`."""

    name: str
    unavailability: float
    """The probability that it is down."""
    birnbaum: float | None
    """The system's unavailability with it down, less that with it working."""
    criticality: float | None
    """The share of the system's unavailability that would go if it never failed."""


class CutSet(Reply):
    """Components whose failure brings the system down, none of which can be left out."""

    components: list[str]
    probability: float
    """That all of them are down, at the result's `importance_time`."""


class StructureResult(MeasuredSolution):
    importance_time: float | None
    """When components and cut sets are weighed. Null is the long run, used if all are repaired."""
    components: list[ComponentResult]
    """The most critical first."""
    minimal_cut_sets: list[CutSet] | None
    """The most probable first. A warning says if there are more, or why this is null."""
    minimal_cut_set_count: float | None
    """How many there are, listed or not. It stops at 1e308."""

    def readings(self) -> Iterator[Reading]:
        yield from super().readings()
        for component in self.components:
            yield from readings_of(component, ("birnbaum", "criticality"), element=component.name)

    def headlines(self) -> list[Reading]:
        """The first failure that a planner means is the one with repairs, if there are any."""
        known = {one.subject: one for one in super().headlines()}
        life = known.get(Subject("mttf_with_repairs")) or known.get(Subject("mttf"))
        uptime = known.get(Subject("availability"))
        return [one for one in (uptime if uptime and uptime.value else None, life) if one] or [
            *known.values()
        ]

    def doubt(self) -> str | None:
        """A warning about the first failure counts only if the verdict speaks of that figure."""
        named = [one.metric for one in self.objectives or ()] or [
            one.subject.metric for one in self.headlines()[:2]
        ]
        sorts = {one.with_repairs for one in self.measures if one.name in named}
        codes = {"repairs_ignored": False, "approximate_measure": True}
        for warning in reversed(self.warnings):
            if warning.code in codes and codes[warning.code] in sorts:
                return first_sentence(warning.detail)
        return super().doubt()


class BlockDiagramResult(StructureResult):
    """The solution of a reliability block diagram."""

    kind: Literal["block_diagram"]


class FaultTreeResult(StructureResult):
    """The solution of a fault tree."""

    kind: Literal["fault_tree"]


class ReliabilityGraphResult(StructureResult):
    """The solution of a reliability graph."""

    kind: Literal["reliability_graph"]


DependabilityResult = (
    MarkovChainResult
    | PetriNetResult
    | BlockDiagramResult
    | FaultTreeResult
    | ReliabilityGraphResult
)
