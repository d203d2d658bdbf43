"""Apply workloads and changes to a model. Models are immutable, so each edit gives a new one."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from queuecast.documents.base import Document
from queuecast.documents.changes import Change, SetParameter
from queuecast.documents.editing import demands, load, structure
from queuecast.documents.network import Network
from queuecast.documents.problems import InvalidInputError, located, require_known
from queuecast.documents.validation import parse
from queuecast.documents.workloads import WorkloadSpec

_Spec = TypeVar("_Spec", bound=Document)

_NETWORK_EDITS: dict[str, Callable[[Network, Any], Network]] = {
    "move_demand": demands.move_demand,
    "set_demand": demands.set_demand,
    "scale_demand": demands.scale_demand,
    "set_load": load.set_load,
    "scale_load": load.scale_load,
    "set_servers": structure.set_servers,
    "add_station": structure.add_station,
    "add_class": structure.add_class,
    "remove_station": structure.remove_station,
    "remove_class": structure.remove_class,
}


def apply_workload(spec: _Spec, workload: WorkloadSpec) -> _Spec:
    """The model under the workload's load."""
    if not isinstance(spec, Network):
        raise InvalidInputError("Only a queueing network takes a workload. Leave it out.")
    return _validated(spec, load.apply_workload(spec, workload))


def apply_changes(spec: _Spec, changes: Sequence[Change]) -> _Spec:
    """The model after the changes, in order. Faults point into the list of changes."""
    if not changes:
        return spec
    edited: Document = spec
    for position, change in enumerate(changes):
        with located(position):
            edited = _apply(edited, change)
    if isinstance(edited, Network) and any(one.op.startswith("remove_") for one in changes):
        edited = structure.without_stranded_classes(edited)
    return _validated(spec, edited)


def _apply(spec: Document, change: Change) -> Document:
    if isinstance(change, SetParameter):
        parameters = getattr(spec, "parameters", None) or {}
        require_known(change.name, parameters, "parameter", at=["name"])
        return spec.model_copy(update={"parameters": {**parameters, change.name: change.value}})
    if not isinstance(spec, Network):
        raise InvalidInputError(
            f"{change.op} changes a queueing network. This kind of model takes set_parameter.",
            at=["op"],
        )
    return _NETWORK_EDITS[change.op](spec, change)


def _validated(original: _Spec, edited: Document) -> _Spec:
    """Edits skip validation, so what they lead to is validated as a whole."""
    try:
        return parse(type(original), _fields_to_check(original, edited))
    except InvalidInputError as error:
        raise InvalidInputError(
            f"The changed model is not valid. {error.detail}", code=error.code
        ) from None


def _fields_to_check(original: Document, edited: Document) -> dict[str, Any]:
    """Stations and classes that no edit touched are valid already, and stay as they are."""
    if not (isinstance(original, Network) and isinstance(edited, Network)):
        return _written_out(edited)
    valid = {*map(id, original.stations), *map(id, original.classes)}
    return {
        "kind": edited.kind,
        "stations": [one if id(one) in valid else _written_out(one) for one in edited.stations],
        "classes": [one if id(one) in valid else _written_out(one) for one in edited.classes],
    }


def _written_out(document: Document) -> dict[str, Any]:
    return document.model_dump(exclude_unset=True, exclude_none=True)
