"""Refuse, before anything is solved, an objective that could never apply."""

from collections.abc import Collection, Sequence
from difflib import get_close_matches

from queuecast.documents.dependability.subjects import subjects_of
from queuecast.documents.limits import Limits
from queuecast.documents.methods import choose_method
from queuecast.documents.metrics import Reading, Subject
from queuecast.documents.network import Network
from queuecast.documents.network_results import (
    CLASS_METRICS,
    PERCENTILES,
    STATION_CLASS_METRICS,
    STATION_METRICS,
    event_name,
)
from queuecast.documents.objectives import TIME_METRICS, Objective
from queuecast.documents.options import SolveOptions
from queuecast.documents.problems import InvalidInputError, located, require_known
from queuecast.documents.specs import Spec

_NETWORK_METRICS = (*CLASS_METRICS, *STATION_METRICS, *STATION_CLASS_METRICS, "probability")
_ABSENT = ("unknown_class", "unknown_station", "unknown_element", "nothing_to_measure")


class ObjectiveCheck:
    """Checks objectives against each model of a job.

    A scenario may remove or idle what an objective names, so that is a fault only if all do.
    """

    def __init__(
        self, objectives: Sequence[Objective], options: SolveOptions, limits: Limits
    ) -> None:
        self._objectives, self._options, self._limits = objectives, options, limits
        self._absences: dict[int, InvalidInputError | None] = {}

    def against(self, spec: Spec) -> None:
        for position, objective in enumerate(self._objectives):
            try:
                with located("objectives", position):
                    _check(objective, spec, self._options, self._limits)
                self._absences[position] = None
            except InvalidInputError as error:
                if error.code not in _ABSENT:
                    raise
                self._absences.setdefault(position, error)

    def finish(self) -> None:
        for error in self._absences.values():
            if error is not None:
                raise error


def _check(objective: Objective, spec: Spec, options: SolveOptions, limits: Limits) -> None:
    if isinstance(spec, Network):
        _check_place(objective, options)
        _check_parts(objective, spec)
        _check_method(objective, spec, options, limits)
    else:
        subjects = list(subjects_of(spec, options))
        if not options.times and all(subject.metric != objective.metric for subject in subjects):
            timed = subjects_of(spec, options.model_copy(update={"times": [0.0]}))
            if any(subject.metric == objective.metric for subject in timed):
                raise _never(f"{objective.metric} is given at a time. Add times to the request.")
        _check_subject(objective, subjects)


def _check_subject(objective: Objective, subjects: list[Subject]) -> None:
    """Whether a chain, a net or a reliability model gives what the objective names."""
    if objective.class_name or objective.station:
        field = "class" if objective.class_name else "station"
        raise _never(f"Only a queueing network has a {field}. Use element, or neither.", field)
    _require_metric(objective.metric, [subject.metric for subject in subjects])
    subjects = [subject for subject in subjects if subject.metric == objective.metric]
    if objective.element is not None:
        elements = {subject.element: None for subject in subjects if subject.element}
        require_known(objective.element, elements, "element", at=["element"])
    if not objective.select(Reading(subject, None) for subject in subjects):
        raise _never(
            f"The result has no {objective.metric} at time {objective.time:g}. "
            "List that time in times, or leave it out here.",
            "time",
        )


def _check_place(objective: Objective, options: SolveOptions) -> None:
    """Whether a network has this metric at what the objective names."""
    metric = objective.metric
    _require_metric(metric, _NETWORK_METRICS)
    if objective.time is not None:
        raise _never("A queueing network has long-run figures only. Leave out time.", "time")
    if metric == "probability":
        events = [event_name(event) for event in options.joint or ()]
        if not events or objective.class_name or objective.station:
            raise _never("A probability is that of an event in joint, not of a class or a station.")
        if objective.element is not None:
            require_known(objective.element, events, "element", at=["element"])
    elif objective.element is not None:
        raise _never(f"{metric} belongs to a class or a station. Leave out element.", "element")
    elif objective.station and metric not in (*STATION_METRICS, *STATION_CLASS_METRICS):
        raise _never(
            f"{metric} is a class's, over all stations. Leave out station, or use residence_time.",
            "station",
        )
    elif objective.class_name and metric not in (*CLASS_METRICS, *STATION_CLASS_METRICS):
        raise _never(f"{metric} is a station's, over all classes. Leave out class.", "class")


def _check_parts(objective: Objective, network: Network) -> None:
    """Whether the classes and stations that it names exist, and have the metric."""
    metric, classes, stations = objective.metric, network.classes, network.stations
    if (name := objective.class_name) is not None:
        require_known(name, network.classes_by_name, "class", at=["class"])
        classes = [network.classes_by_name[name]]
    if (name := objective.station) is not None:
        require_known(name, network.stations_by_name, "station", at=["station"])
        stations = [network.stations_by_name[name]]
    station = f"Station '{objective.station}'" if objective.station else "Every station"
    if metric == "utilization" and all(each.type == "delay" for each in stations):
        raise _nothing(f"{station} is a delay, which has no utilization. Use queue_length.")
    if metric == "drop_probability" and not any(each.capacity for each in stations):
        raise _nothing(f"{station} is without a capacity, so it drops nothing. Give it one.")
    if metric in TIME_METRICS and not any(work.population or work.arrival_rate for work in classes):
        work = f"Class '{objective.class_name}'" if objective.class_name else "Every class"
        raise _nothing(f"{work} is without load, so it has no {metric}. Give it some.")


def _check_method(
    objective: Objective, network: Network, options: SolveOptions, limits: Limits
) -> None:
    metric = objective.metric
    if metric == "queue_length_variance" and not options.distributions:
        raise _never(f"{metric} comes with the distributions. Add distributions: true.")
    if metric in PERCENTILES and choose_method(network, options, limits).method != "simulation":
        raise _never(f"Only a simulation gives {metric}. Add method: 'simulation'.")


def _require_metric(metric: str, known: Collection[str]) -> None:
    if metric not in known:
        names = list(dict.fromkeys(known))
        close = get_close_matches(metric, names, n=1)
        hint = f"Did you mean '{close[0]}'?" if close else f"It has {', '.join(names[:20])}."
        raise InvalidInputError(
            f"The result has no metric '{metric}'. {hint}", at=["metric"], code="unknown_metric"
        )


def _never(detail: str, field: str = "metric") -> InvalidInputError:
    return InvalidInputError(detail, at=[field], code="inapplicable_objective")


def _nothing(detail: str) -> InvalidInputError:
    return InvalidInputError(detail, at=["metric"], code="nothing_to_measure")
