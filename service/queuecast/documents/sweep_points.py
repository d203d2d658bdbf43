"""A model at the points of a sweep, and what solving them all will take."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from queuecast.documents.base import Document
from queuecast.documents.changes import Changes
from queuecast.documents.editing import apply_changes
from queuecast.documents.editing.load import scaled_population
from queuecast.documents.editing.parts import classes_named, station_named
from queuecast.documents.jobs import Effort
from queuecast.documents.limits import Limits
from queuecast.documents.methods import choose_method
from queuecast.documents.network import Network, WorkClass
from queuecast.documents.options import SolveOptions
from queuecast.documents.problems import InvalidInputError, located, require_known
from queuecast.documents.specs import Spec
from queuecast.documents.sweeps import Sweep, SweepAxis
from queuecast.documents.validation import parse

_SETS_POPULATIONS = ("population", "population_factor", "load_factor", "class_mix")
_SECONDS_TO_EDIT = 2e-4
_SECONDS_PER_SHARED_ROW = 2e-6

_Change = dict[str, Any]


class _Edit(Document):
    changes: Changes


class SharedPass(NamedTuple):
    """An axis that varies only one class's population, so that one exact pass can hold it."""

    axis: int
    class_name: str
    populations: list[int]


def at_point(spec: Spec, axes: Sequence[SweepAxis], values: Sequence[float]) -> Spec:
    """The model with each axis at its value."""
    for position, (axis, value) in enumerate(zip(axes, values, strict=True)):
        with located("sweep", "axes", position):
            changes = _changes_for(spec, axis, value)
            try:
                spec = apply_changes(spec, parse(_Edit, {"changes": changes}).changes)
            except InvalidInputError as error:
                detail = f"At {axis.over} {value:g}: {error.faults[0].detail}"
                raise InvalidInputError(detail, code=error.code) from None
    return spec


def shared_pass(spec: Spec, axes: Sequence[SweepAxis]) -> SharedPass | None:
    """The longest such axis, of those that the other axis has no bearing on."""
    if not isinstance(spec, Network):
        return None
    passes = []
    for position, axis in enumerate(axes):
        others = [other for other in axes if other is not axis and other.over in _SETS_POPULATIONS]
        if axis.over not in _SETS_POPULATIONS or axis.over == "class_mix":
            continue
        work, *more = _classes_for(spec, axis)
        if more or work.population is None:
            continue
        if any(o.over == "class_mix" or work in _classes_for(spec, o) for o in others):
            continue
        populations = [
            int(value) if axis.over == "population" else scaled_population(work.population, value)
            for value in axis.points()
        ]
        passes.append(SharedPass(position, work.name, populations))
    return max(passes, key=lambda one: len(one.populations), default=None)


def is_shared(network: Network, options: SolveOptions, limits: Limits) -> bool:
    """Whether the pass that solves this network also holds its smaller populations."""
    if options.distributions or options.joint:
        return False
    return choose_method(network, options, limits).method in ("convolution", "mva")


def assess_sweep(
    spec: Spec,
    sweep: Sweep,
    options: SolveOptions,
    limits: Limits,
    assess: Callable[[Spec], float],
    *,
    samples: int,
) -> Effort:
    """Check the ends of each axis and a few values between, `samples` in all for each axis.

    The axes must be written out. A point between them that cannot be solved is reported later.
    """
    picks = [_sample(axis.points(), samples) for axis in sweep.axes]
    seconds, shared = [], True
    for values in product(*picks):
        there = at_point(spec, sweep.axes, values)
        try:
            seconds.append(assess(there) + _SECONDS_TO_EDIT)
        except InvalidInputError as error:
            if error.faults[0].at[:1] == ("objectives",):
                raise
            detail = f"At {point_name(sweep.axes, values)}: {error.detail}"
            raise InvalidInputError(detail, at=["sweep"], code=error.code) from None
        shared = shared and isinstance(there, Network) and is_shared(there, options, limits)
    points = sweep.size()
    if shared and isinstance(spec, Network) and (one := shared_pass(spec, sweep.axes)):
        lines = points // len(one.populations)
        rows = points * (10 + len(spec.stations) * len(spec.classes))
        return Effort(lines * max(seconds) + rows * _SECONDS_PER_SHARED_ROW, lines)
    return Effort(points * sum(seconds) / len(seconds), points)


def point_name(axes: Sequence[SweepAxis], values: Sequence[float]) -> str:
    return " and ".join(f"{a.over} {value:.10g}" for a, value in zip(axes, values, strict=True))


def _sample(values: list[float], count: int) -> list[float]:
    ordered = sorted(values)
    return sorted({ordered[(len(ordered) - 1) * step // (count - 1)] for step in range(count)})


def _changes_for(spec: Spec, axis: SweepAxis, value: float) -> list[_Change]:
    if axis.over == "parameter":
        assert axis.name is not None
        require_known(axis.name, getattr(spec, "parameters", None) or {}, "parameter", at=["name"])
        return [{"op": "set_parameter", "name": axis.name, "value": value}]
    if not isinstance(spec, Network):
        raise InvalidInputError(
            f"Only a queueing network has {axis.over}. Sweep over a parameter.", at=["over"]
        )
    if axis.station is not None:
        station_named(spec, axis.station)
    names = [work.name for work in _classes_for(spec, axis)]
    place = {"class": axis.class_name, "station": axis.station}
    match axis.over:
        case "servers":
            return [{"op": "set_servers", "station": axis.station, "servers": value}]
        case "demand":
            return [{"op": "set_demand", **place, "class": names[0], "value": value}]
        case "demand_factor":
            return [{"op": "scale_demand", **place, "factor": value}]
        case "population" | "arrival_rate" | "think_time":
            return [{"op": "set_load", "class": name, axis.over: value} for name in names]
        case "class_mix":
            return _mixed(spec, spec.classes_by_name[names[0]], value)
        case _:
            return [{"op": "scale_load", "class": name, "factor": value} for name in names]


def _classes_for(network: Network, axis: SweepAxis) -> list[WorkClass]:
    """The classes that the axis changes."""
    classes = classes_named(network, axis.class_name)
    if axis.over in ("servers", "demand_factor"):
        return classes
    kind = ""
    if axis.over in ("population", "population_factor", "think_time"):
        kind, classes = "closed ", [work for work in classes if not work.is_open]
    elif axis.over in ("arrival_rate", "arrival_rate_factor"):
        kind, classes = "open ", [work for work in classes if not work.is_closed]
    # A class with no load yet can be given one; otherwise only those with a load are meant.
    loaded = [work for work in classes if work.is_closed or work.is_open]
    is_single = axis.over in ("population", "arrival_rate", "demand")
    classes = loaded or (classes if is_single else [])
    if not classes:
        fault = f"'{axis.class_name}' is not one" if axis.class_name else "the model has none"
        raise InvalidInputError(
            f"A sweep over {axis.over} needs a loaded {kind}class, and {fault}.",
            at=["class" if axis.class_name else "over"],
        )
    if is_single and len(classes) > 1:
        raise InvalidInputError(
            f"The model has several {kind}classes. Name one, or sweep over {axis.over}_factor.",
            at=["class"],
        )
    return classes


def _mixed(network: Network, work: WorkClass, share: float) -> list[_Change]:
    """Give the class its share, and the others of its kind the rest in their own proportions."""
    field = "population" if work.is_closed else "arrival_rate"
    loads = {one.name: getattr(one, field) for one in network.classes}
    others = {name: Fraction(x) for name, x in loads.items() if x is not None and name != work.name}
    if not others:
        raise InvalidInputError(
            f"A mix needs a second class with a {field}, to take the rest.", at=["class"]
        )
    weights = others if any(others.values()) else dict.fromkeys(others, Fraction(1))
    total = sum(others.values()) + Fraction(loads[work.name])
    own = scaled_population(int(total), share) if work.is_closed else total * Fraction(str(share))
    each = (total - own) / sum(weights.values())
    parts = {work.name: Fraction(own)} | {name: weight * each for name, weight in weights.items()}
    if work.is_closed:  # the users that rounding down leaves over go to the largest remainders
        spare = int(total) - sum(map(int, parts.values()))
        favoured = sorted(parts, key=lambda name: -(parts[name] % 1))[:spare]
        parts = {name: Fraction(int(part) + (name in favoured)) for name, part in parts.items()}
    return [{"op": "set_load", "class": name, field: float(part)} for name, part in parts.items()]
