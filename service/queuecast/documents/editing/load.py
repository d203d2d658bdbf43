"""Edits of how much work is offered."""

import math
from fractions import Fraction

from queuecast.documents.changes import ScaleLoad, SetLoad
from queuecast.documents.editing.parts import classes_named, with_classes
from queuecast.documents.network import Network, WorkClass
from queuecast.documents.problems import InvalidInputError, require_known
from queuecast.documents.workloads import WorkloadSpec

LOAD_FIELDS = {"population", "think_time", "arrival_rate"}


def apply_workload(network: Network, workload: WorkloadSpec) -> Network:
    classes = network.classes_by_name
    for load in workload.classes:
        require_known(load.name, classes, "class", at=())
    return with_classes(
        network,
        (
            classes[load.name].model_copy(update=load.model_dump(include=LOAD_FIELDS))
            for load in workload.classes
        ),
    )


def set_load(network: Network, change: SetLoad) -> Network:
    [work] = classes_named(network, change.class_name)
    if work.is_closed and change.arrival_rate is not None:
        raise InvalidInputError(
            f"Class '{work.name}' is closed, and set_load cannot open it. "
            "Set its population, or use a workload.",
            at=["arrival_rate"],
        )
    if work.is_open and change.arrival_rate is None:
        raise InvalidInputError(
            f"Class '{work.name}' is open, and set_load cannot close it. "
            "Set its arrival_rate, or use a workload.",
            at=["think_time" if change.population is None else "population"],
        )
    load = change.model_dump(include=LOAD_FIELDS, exclude_none=True)
    return with_classes(network, [work.model_copy(update=load)])


def scale_load(network: Network, change: ScaleLoad) -> Network:
    def scaled(work: WorkClass) -> WorkClass:
        if work.population is not None:
            population = scaled_population(work.population, change.factor)
            return work.model_copy(update={"population": population})
        if work.arrival_rate is not None:
            return work.model_copy(update={"arrival_rate": work.arrival_rate * change.factor})
        if change.class_name is not None:
            raise InvalidInputError(f"Class '{work.name}' has no load to scale.", at=["class"])
        return work

    return with_classes(network, map(scaled, classes_named(network, change.class_name)))


def scaled_population(population: int, factor: float) -> int:
    """Rounded halves up, with the factor as it was written: in doubles 45 * 0.7 is under 31.5."""
    return math.floor(population * Fraction(str(factor)) + Fraction(1, 2))
