"""Solve a block diagram, a fault tree or a reliability graph."""

import math
from itertools import compress, islice
from time import perf_counter
from typing import Any

import numpy as np

from queuecast.contract.options import SolveOptions
from queuecast.contract.wording import listed
from queuecast.models.dependability.refusals import Refusals, refusals_of
from queuecast.models.dependability.results import (
    BlockDiagramResult,
    ComponentResult,
    CutSet,
    FaultTreeResult,
    Measure,
    ReliabilityGraphResult,
)
from queuecast.models.dependability.structures import WITH_REPAIRS, FaultTree
from queuecast_workers.analyses.dependability.failure_logic import ComponentSystem, StructureModel
from queuecast_workers.analyses.dependability.measures import MeasureSheet
from queuecast_workers.analyses.dependability.repairs import (
    Repairs,
    simulation_of,
    warn_of_repairs_ignored,
)
from queuecast_workers.analyses.dependability.simulated import Account
from queuecast_workers.solvers.budget import Budget
from queuecast_workers.solvers.kernel import Floats
from queuecast_workers.solvers.structures.building import Function
from queuecast_workers.solvers.structures.cut_sets import (
    count_sets,
    likeliest_sets,
    minimal_cut_sets,
)
from queuecast_workers.solvers.structures.evaluation import Chances, birnbaum, chance_of

MOST_CUT_SETS_LISTED = 200

StructureSolution = BlockDiagramResult | FaultTreeResult | ReliabilityGraphResult
_RESULTS: dict[str, type[StructureSolution]] = {
    "block_diagram": BlockDiagramResult,
    "fault_tree": FaultTreeResult,
    "reliability_graph": ReliabilityGraphResult,
}


def solve_structure(
    model: StructureModel, options: SolveOptions, budget: Budget
) -> StructureSolution:
    started, sheet = perf_counter(), MeasureSheet(options.times or ())
    refusals = refusals_of(model) if isinstance(model, FaultTree) else Refusals()
    system = ComponentSystem(model, budget.between(0, 0.5))
    names = [component.name for component in model.components]
    if unused := list(compress(names, ~system.used)):
        sheet.warn(
            "unused_component", f"The system does not depend on {listed(unused)}. Is that meant?"
        )
    lives = system.lives.unrepaired() if refusals.availability else system.lives
    wears_out = system.used & (lives.failure_rates > 0) & (lives.repair_rates == 0)
    if wears_out.any() and lives.repair_rates[system.used].any():
        sheet.warn(
            "never_repaired",
            f"With no mttr, {listed(compress(names, wears_out))} will in the long run be down for "
            "good, and the long-run availability says so. Give an mttr if that is not meant.",
        )
    is_simulated = options.method == "simulation"
    account = (
        Account(options.simulation, 5)
        if is_simulated or (system.is_in_step and not system.clusters)
        else None
    )
    runs = account and simulation_of(system, sheet, account, budget.at(0.5), with_repairs=True)
    if runs:
        runs.add_availability()
    else:
        _add_availability(system, refusals.availability, sheet, budget.at(0.5))
    if account and is_simulated:
        mttf = simulation_of(
            system, sheet, account, budget.at(0.6), with_repairs=False
        ).add_reliability()
    else:
        mttf = _add_reliability(system, refusals.reliability, sheet, budget.at(0.6))
    if refusals.is_coherent:
        sheet.add_timed(
            "hazard_rate", system.hazard_rates(sheet.times, budget.at(0.6)), quietly=True
        )

    when = None
    if wears_out.any():
        when = sheet.times.max(initial=0) or mttf or 1 / lives.failure_rates[wears_out].max()
    chances = system.chances(lives, np.array([when or math.inf]), budget.at(0.8))
    fields: dict[str, Any] = {
        "kind": model.kind,
        "components": _ranked(system, names, chances, not refusals.reliability, budget.at(0.8)),
        "minimal_cut_sets": None,
        "minimal_cut_set_count": None,
    }
    family = None
    if not refusals.reliability:
        family = minimal_cut_sets(system.in_any_order(budget.at(0.8)), budget.between(0.8, 0.9))
        fields |= _cut_sets(system, family, names, chances.down[:, 0], sheet, budget.at(0.9))
    repairs_matter = not refusals.reliability and bool(system.lives.repair_rates[system.used].any())
    if refusals.is_coherent and any(component.mttr for component in model.components):
        repairs = Repairs(system, family, sheet, budget.between(0.9, 1))
        if runs and is_simulated:
            runs.add_reliability(WITH_REPAIRS, may_fail=mttf is not None)
        else:
            account = (
                repairs.add_first_failure(options.simulation, is_mortal=mttf is not None) or account
            )
        repairs.add_outages()
        repairs_matter = repairs.matter
    if repairs_matter:
        warn_of_repairs_ignored(sheet)
    if account:
        fields["simulation"] = account.close(sheet)
    return _RESULTS[model.kind](
        method="simulation" if runs else "decision_diagram",
        exact=sheet.is_exact and not runs,
        solve_seconds=perf_counter() - started,
        measures=list(map(_labelled, sheet.measures)),
        warnings=sheet.warnings,
        importance_time=when,
        **fields,
    )


def _labelled(measure: Measure) -> Measure:
    name = measure.name.removesuffix(WITH_REPAIRS)
    if name not in ("mttf", "reliability", "unreliability", "hazard_rate"):
        return measure
    return measure.model_copy(update={"with_repairs": name != measure.name})


def _add_availability(
    system: ComponentSystem, refusal: str | None, sheet: MeasureSheet, budget: Budget
) -> None:
    if refusal:
        sheet.warn(
            "measure_refused",
            f"The availability and unavailability have no meaning here, and are null: {refusal}. "
            "Leave out the mttr, or describe the system as a markov_chain or a petri_net.",
        )
    sides = system.up_and_down(system.lives, np.append(math.inf, sheet.times), budget)
    errors = system.errors_in_availability(sheet.times, budget)
    margins = sheet.margins_from(errors, np.minimum(*sides)[1:])
    for name, values in zip(("availability", "unavailability"), sides, strict=True):
        sheet.add(name, None if refusal else values[0])
        sheet.add_timed(name, None if refusal else values[1:], margins)


def _add_reliability(
    system: ComponentSystem, refusal: str | None, sheet: MeasureSheet, budget: Budget
) -> float | None:
    """Gives the MTTF, if it is finite."""
    times = np.append(math.inf, sheet.times)
    lasting, failed = system.up_and_down(system.lives.unrepaired(), times, budget)
    sheet.add_timed("reliability", None if refusal else lasting[1:])
    sheet.add_timed("unreliability", None if refusal else failed[1:])
    if refusal:
        sheet.add("mttf", None)
        sheet.warn(
            "measure_refused",
            "The reliability, unreliability, mttf and minimal cut sets have no meaning here, and "
            f"are null: {refusal}. For those, use a markov_chain or a petri_net.",
        )
        return None
    rates = system.lives.failure_rates[system.used & (system.lives.failure_rates > 0)]
    if lasting[0] > 0 and not len(rates):  # with fixed probabilities only, nobody expects one
        sheet.add("mttf", None)
        return None
    if lasting[0] > 0:
        sheet.add_infinite("mttf", f"with probability {lasting[0]:.6g} it never fails")
        return None
    mttf = system.mean_life(budget)
    sheet.add("mttf", mttf)
    return mttf


def _ranked(
    system: ComponentSystem, names: list[str], chances: Chances, is_coherent: bool, budget: Budget
) -> list[ComponentResult]:
    """Where the order of failures matters, a component's being down says too little to rank it."""
    down, up = chances.down[:, 0], chances.up[:, 0]
    importances = np.clip(birnbaum(system.function, down, up), 0 if is_coherent else -1, 1)
    total = chance_of(system.function, chances, budget, down=True)[0]
    ordered = {variable for cluster in system.clusters for variable in cluster.variables}
    rows = [
        ComponentResult(
            name=name,
            unavailability=down[variable],
            birnbaum=None if variable in ordered else importances[variable],
            criticality=None
            if variable in ordered or total < 1e-300
            else min(1.0, importances[variable] * down[variable] / total),
        )
        for variable, name in enumerate(names)
    ]

    def rank(row: ComponentResult) -> list[float]:
        """Rounded, so that equals keep the model's order."""
        figures = (row.criticality, row.birnbaum)
        return [math.inf if figure is None else -float(f"{figure:.12g}") for figure in figures]

    return sorted(rows, key=rank)


def _cut_sets(
    system: ComponentSystem,
    family: Function | None,
    names: list[str],
    down: Floats,
    sheet: MeasureSheet,
    budget: Budget,
) -> dict[str, Any]:
    if system.clusters:
        sheet.warn(
            "order_ignored",
            "The cut sets take each priority_and as an and, and the components beneath one have "
            "no importance. The measures do follow the order of failures.",
        )
    if family is None:
        sheet.warn(
            "too_many_cut_sets",
            "The minimal cut sets are too intricate to find, and are null. The measures and the "
            "components' importance are exact all the same.",
        )
        return {}
    count = count_sets(family, budget.at(1))
    if count > MOST_CUT_SETS_LISTED:
        sheet.warn(
            "too_many_cut_sets",
            f"Only the {MOST_CUT_SETS_LISTED} most probable of {count:,.12g} minimal cut sets are "
            "listed. The measures count them all.",
        )
    sets = []
    for members in islice(likeliest_sets(family, down), MOST_CUT_SETS_LISTED):
        budget.progress(1)
        sets.append(
            CutSet(components=[names[each] for each in members], probability=down[members].prod())
        )
    return {"minimal_cut_sets": sets, "minimal_cut_set_count": count}
