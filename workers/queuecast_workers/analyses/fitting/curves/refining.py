"""The whole second step: from an estimator's trial to a model that can be planned with."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.wording import listed
from queuecast.jobs.fitting.calibrations import CalibrationRequest
from queuecast.models.network.bends import BEND_FIELDS
from queuecast.models.network.calibration import CalibrationRecord
from queuecast.models.network.spec import Network
from queuecast_workers.analyses.fitting.curves import reshaping
from queuecast_workers.analyses.fitting.curves.advice import next_measurements
from queuecast_workers.analyses.fitting.curves.record import record_of_intervals
from queuecast_workers.analyses.fitting.curves.reduction import reduced
from queuecast_workers.analyses.fitting.curves.trust import Trust
from queuecast_workers.analyses.fitting.possible import within_measurements
from queuecast_workers.solvers.fitting import likely_curves
from queuecast_workers.solvers.fitting.choice import MODEL_FIT, Trial
from queuecast_workers.solvers.fitting.problem import FitProblem


@dataclass
class Refined:
    trial: Trial
    network: Network
    """With the bends that were found, and still without the new demands."""
    findings: list[Notice] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    refitted: set[str] = field(default_factory=set)
    trust: Trust | None = None

    def record(self, warnings: list[Notice]) -> CalibrationRecord:
        if self.trust is None:
            return record_of_intervals(self.network, self.trial, warnings)
        return self.trust.record(warnings, self.refitted)

    def outlook(self) -> dict[str, Any]:
        """The result's fields that come with a range."""
        if (trust := self.trust) is None:
            return {}
        advice = next_measurements(self.network, self.trial, trust.reduction)
        return {"capacity": trust.capacity(), "curve": trust.curve(), "next_measurements": advice}


def refined(network: Network, trial: Trial, request: CalibrationRequest) -> Refined:
    reduction = reduced(network, trial, likely_curves.PRIORS)
    if reduction is None:
        return Refined(_possible(trial), network)
    bends = request.estimator in ("auto", MODEL_FIT) if request.bends is None else request.bends
    found = reshaping.reshaped(
        trial, reduction, bends=bends, background=request.background_load is not False
    )
    result = Refined(_possible(found.trial), network)
    shape, k = reshaping.shape_of(result.trial, reduction, found.bend), reduction.station
    delays = [
        network.stations[at].name
        for at in np.flatnonzero(reduction.solver.delays & reduction.estimated)
    ]
    if found.bend:
        stations = list(network.stations)
        stations[k] = reshaping.bent_station(stations[k], found.bend)
        result.network = network.model_copy(update={"stations": stations})
        result.findings = list(reshaping.findings(network, reduction, shape))
    if found.assumed_capacity:
        detail = (
            f"Nothing in the windows waits for '{network.stations[k].name}'. Its demand is "
            "assumed, from how far past such a test real systems tend to fill."
        )
        result.findings.append(Notice(code="capacity_assumed", detail=detail))
    if found.bend or found.dropped_delay or found.assumed_capacity:
        result.refitted = {*delays, network.stations[k].name} if reduction.bendable else {*delays}
    if found.dropped_delay:
        detail = (
            f"The windows cannot show any time at {listed(delays)}: waiting for "
            f"'{network.stations[k].name}' explains them as well. The model has 0 there, and the "
            "interval shows what it may be. Measure under a light load."
        )
        result.findings.append(Notice(code="delay_not_shown", detail=detail))
    if request.ranges:
        result.trust = Trust(result.network, result.trial, reduction, shape)
        result.findings += result.trust.findings()
        result.warnings += result.trust.warnings(is_ideal=found.is_ideal)
    return result


def without_last_calibration(network: Network) -> Network:
    """Without its record and the bends that it found. Those that a person stated stay."""
    if network.calibration is None:
        return network
    plain, refitted = dict.fromkeys(BEND_FIELDS), _refitted(network)
    stations = [
        one.model_copy(update=plain) if one.name in refitted else one for one in network.stations
    ]
    return network.model_copy(update={"stations": stations, "calibration": None})


def as_stated(problem: FitProblem, given: Network) -> FitProblem:
    """With the bends that stay, and without the demands that only held beside those that go."""
    for k, station in enumerate(without_last_calibration(given).stations):
        if bend := station.bend:
            problem = reshaping.with_bend(problem, k, bend)
    seen, refitted = problem.seen, _refitted(given)
    if not (np.isfinite(seen.response_times).any() or (seen.populations > 0).any()):
        return problem
    is_void = np.array([station.name in refitted for station in given.stations])[problem.stations]
    # Several classes' proportions at a measured station are still the best guess at their split.
    is_void &= np.isnan(seen.utilizations[:, problem.stations]).all(axis=0)
    is_void &= problem.adjustable & ~problem.background
    return replace(problem, known=np.where(is_void, np.nan, problem.known))


def _refitted(network: Network) -> set[str]:
    stations = network.calibration.stations if network.calibration else []
    return {station.name for station in stations if station.refitted}


def _possible(trial: Trial) -> Trial:
    return trial._replace(estimate=within_measurements(trial.problem, trial.estimate))
