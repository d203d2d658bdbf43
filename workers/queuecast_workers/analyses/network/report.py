"""Figures into result documents, one for each point."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from queuecast.documents.method_needs import cost_at
from queuecast.documents.methods import MethodChoice
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.options import SolveOptions
from queuecast_workers.analyses.network.arrays import NetworkArrays
from queuecast_workers.analyses.network.assumptions import breaches_in, in_force, likely_error
from queuecast_workers.analyses.network.figures import Figures
from queuecast_workers.solvers.kernel import Floats, Progress

_Fields = dict[str, Any]
_POINTS_PER_REPORT = 64


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Results hold no cycles, and searching them for some takes as long as making them."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@_collector_paused()
def report(
    arrays: NetworkArrays,
    figures: Figures,
    choice: MethodChoice,
    options: SolveOptions,
    seconds: float,
    progress: Progress,
) -> list[NetworkResult]:
    network = arrays.network
    tables = _Tables(arrays, figures)
    breaches = breaches_in(arrays) if figures.stable else []
    width = sum(station.width for station in network.stations)
    empty = [0 for work in network.classes if work.population == 0]
    results = []
    for point, populations in enumerate(figures.points.tolist()):
        if not (point + 1) % _POINTS_PER_REPORT:
            progress(point / len(figures.points))
        broken = in_force(breaches, arrays, figures, point) if breaches else []
        estimate = figures.error_estimate
        if broken:
            estimate = (estimate or 0.0) + likely_error(broken, arrays, figures, point)
        fields: _Fields = {
            "kind": "queueing_network",
            "method": choice.method,
            "exact": estimate is None,
            "cost": cost_at(width, populations + empty),
            "exact_threshold": choice.exact_threshold,
            "stable": figures.stable,
            "converged": figures.converged,
            "iterations": figures.iterations,
            "error_estimate": estimate,
            "solve_seconds": seconds,
            "bottleneck": tables.bottlenecks[point],
            "warnings": [*choice.warnings, *figures.warnings, *(one.notice for one in broken)],
            "classes": tables.classes(point, populations, with_bounds=not broken),
            "stations": tables.stations(point, options.distributions),
            "station_classes": tables.pairs(point),
        }
        if figures.log_constants is not None:
            fields["log_normalizing_constant"] = figures.log_constants.item(point)
        if options.joint is not None:
            found = figures.joint or [None] * len(options.joint)
            fields["joint"] = [
                {"at_least": event, "probability": probability}
                for event, probability in zip(options.joint, found, strict=True)
            ]
        results.append(NetworkResult.model_validate(fields))
    return results


class _Tables:
    """The figures as nested lists, which are far quicker than arrays to read one by one."""

    def __init__(self, arrays: NetworkArrays, figures: Figures) -> None:
        self._arrays, self._details = arrays, figures.station_details
        self._class_names = [work.name for work in arrays.network.classes]
        self._station_names = list(arrays.positions)

        pairs = np.array(
            (figures.visit_rates, figures.utilizations, figures.lengths, figures.residence_times)
        )
        stations = pairs[:3].sum(axis=2)
        self.bottlenecks = self._bottlenecks(stations[1], figures.stable)
        if figures.stable:  # the check has passed, so only rounding is cut off
            np.minimum(pairs[1], 1.0, out=pairs[1])
            np.minimum(stations[1], 1.0, out=stations[1])
        if delays := [k for k, rates in enumerate(arrays.rates) if not rates.size]:
            pairs[1][..., delays] = stations[1][..., delays] = np.nan
        if idle := sorted(
            set(range(len(self._class_names))).difference(arrays.closed, arrays.open)
        ):
            pairs[3][:, idle] = np.nan
        nulls = bool(delays or idle or not figures.stable)

        self._throughputs = _listed(figures.throughputs, nulls)
        self._response_times = _listed(pairs[3].sum(axis=2), nulls)
        self._stations = _listed(stations.transpose(1, 2, 0), nulls)
        self._pairs = _listed(pairs.transpose(1, 3, 2, 0), nulls)
        self._bounds = None if figures.response_bounds is None else figures.response_bounds.tolist()
        self._think_times = arrays.think_times.tolist()
        self._knee = _knee_population(arrays) if self._bounds and len(arrays.closed) == 1 else None

    def classes(self, point: int, populations: list[int], *, with_bounds: bool) -> list[_Fields]:
        rows = [
            {"name": name, "throughput": throughput, "response_time": time}
            for name, throughput, time in zip(
                self._class_names,
                self._throughputs[point],
                self._response_times[point],
                strict=True,
            )
        ]
        if self._knee is not None:
            rows[self._arrays.closed[0]]["knee_population"] = self._knee
        if self._bounds and with_bounds:
            for r, jobs, think, times in zip(
                self._arrays.closed,
                populations,
                self._think_times,
                self._bounds[point],
                strict=True,
            ):
                _add_bounds(rows[r], "asymptotic_bounds", jobs, think, *times[:2])
                _add_bounds(rows[r], "balanced_job_bounds", jobs, think, *times[2:])
        return rows

    def stations(self, point: int, distributions: bool) -> list[_Fields]:
        rows = [
            {"name": name, "throughput": visits, "utilization": used, "queue_length": length}
            for name, (visits, used, length) in zip(
                self._station_names, self._stations[point], strict=True
            )
        ]
        for row in rows if distributions else ():
            row.update(distribution=None, queue_length_variance=None)
        for k, details in self._details.items():
            rows[k].update(details)
        return rows

    def pairs(self, point: int) -> list[_Fields]:
        return [
            {
                "station": station,
                "class": name,
                "throughput": visits,
                "utilization": used,
                "queue_length": length,
                "residence_time": time,
            }
            for station, by_class in zip(self._station_names, self._pairs[point], strict=True)
            for name, (visits, used, length, time) in zip(self._class_names, by_class, strict=True)
        ]

    def _bottlenecks(self, utilizations: Floats, stable: bool) -> list[str | None]:
        if not stable:  # with falling rates, the overloaded station need not show the most
            return [self._station_names[self._arrays.overloaded()[0]]]
        highest = utilizations.max(axis=1, keepdims=True)
        # Of stations that tie to within rounding, the first is named.
        first = (utilizations >= highest * (1 - 1e-13)).argmax(axis=1).tolist()
        return [
            self._station_names[k] if top else None
            for k, (top,) in zip(first, highest.tolist(), strict=True)
        ]


def _listed(values: Floats, nulls: bool) -> Any:
    if not nulls:
        return values.tolist()
    objects = values.astype(object)
    objects[np.isnan(values)] = None
    return objects.tolist()


def _add_bounds(row: _Fields, kind: str, jobs: int, think: float, low: float, high: float) -> None:
    if think + low > 0 and high + jobs / (think + low) < np.inf:  # NaN where they do not hold
        row[kind] = {
            "throughput_min": jobs / (think + high),
            "throughput_max": jobs / (think + low),
            "response_time_min": low,
            "response_time_max": high,
        }


def _knee_population(arrays: NetworkArrays) -> float | None:
    """The cycle time without any waiting, over the time per request at the slowest station."""
    demands = arrays.demands[arrays.closed[0]]
    alone = [rates[0] if rates.size else 1.0 for rates in arrays.rates]
    slowest = (demands / (arrays.peak_rates - arrays.open_loads)).max()
    knee = float((arrays.think_times[0] + (demands / alone).sum()) / slowest)
    return knee if knee < np.inf else None
