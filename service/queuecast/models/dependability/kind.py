"""Chains, nets and systems of components as one kind of model: they vary by parameters only."""

from typing import Any

from queuecast.contract.limits import Limits
from queuecast.contract.objectives import Objective
from queuecast.contract.options import SolveOptions
from queuecast.contract.problems import InvalidInputError, require_known
from queuecast.contract.sweeps import SweepAxis
from queuecast.contract.workloads import WorkloadSpec
from queuecast.models.common.kind import ModelKind
from queuecast.models.common.load_sweeps import WrittenChange
from queuecast.models.dependability import subjects
from queuecast.models.dependability.assess import DependabilityModel as Model
from queuecast.models.dependability.assess import assess, rows_per_time


class DependabilityKind(ModelKind[Model]):
    def assess(self, model: Model, options: SolveOptions, limits: Limits) -> float:
        return assess(model, options)

    def result_rows(self, model: Model, options: SolveOptions) -> int:
        components = len(getattr(model, "components", ()))
        return rows_per_time(model) * (1 + len(options.times or ())) + components

    def check_objective(
        self, objective: Objective, model: Model, options: SolveOptions, limits: Limits
    ) -> None:
        subjects.check_objective(objective, model, options)

    def under_workload(self, model: Model, workload: WorkloadSpec) -> Model:
        raise InvalidInputError(
            f"A {model.kind} has no load, and so takes no workload. Leave it out."
        )

    def changed(self, model: Model, change: Any) -> Model:
        if change.op != "set_parameter":
            raise InvalidInputError(
                f"A {model.kind} takes set_parameter, and not {change.op}.",
                at=["op"],
            )
        parameters = model.parameters or {}
        require_known(change.name, parameters, "parameter", at=["name"])
        return model.model_copy(update={"parameters": {**parameters, change.name: change.value}})

    def changes_at(self, model: Model, axis: SweepAxis, value: float) -> list[WrittenChange]:
        if axis.over != "parameter":
            raise InvalidInputError(
                f"A {model.kind} has no {axis.over}. Sweep over a parameter.", at=["over"]
            )
        require_known(axis.name or "", model.parameters or {}, "parameter", at=["name"])
        return [{"op": "set_parameter", "name": axis.name, "value": value}]
