"""A workload's windows as arrays, by the model's classes and stations. NaN is not measured."""

from collections.abc import Iterator, Sequence

import numpy as np

from queuecast.contract.base import Notice
from queuecast.contract.wording import listed
from queuecast.contract.workloads import Window
from queuecast.jobs.fitting.measured import unusable
from queuecast.models.network.spec import Network
from queuecast_workers.solvers.fitting.problem import ASSUMED_NOISE, Mask, Observations
from queuecast_workers.solvers.kernel import Floats, Progress

_WINDOWS_PER_SLICE = 10_000
_SMALLEST, _LARGEST = 1e-12, 1e12
"""Beyond these a figure is a mistake, and squares and ratios of such would overflow."""


def read_observations(
    windows: Sequence[Window], network: Network, progress: Progress
) -> tuple[Observations, list[Notice]]:
    classes = {work.name: r for r, work in enumerate(network.classes)}
    queues = {one.name: k for k, one in enumerate(network.stations) if one.type == "queue"}
    by_class = np.full((len(windows), len(classes), 4), np.nan)
    utilizations = np.full((len(windows), len(network.stations)), np.nan)
    other_classes: dict[str, None] = {}
    other_stations: dict[str, None] = {}
    for row, window in enumerate(windows):
        if not row % _WINDOWS_PER_SLICE:
            progress(row / len(windows))
        for name, of in window.classes.items():
            if name in classes:
                figures = of.throughput, of.response_time, of.population, of.think_time
                by_class[row, classes[name]] = figures
            elif of.throughput != 0:
                other_classes[name] = None
        for name, used in window.stations.items():
            if name in queues:
                utilizations[row, queues[name]] = used.utilization
            elif used.utilization is not None:
                other_stations[name] = None

    if (huge := np.argwhere(by_class > _LARGEST)).size:
        row, r, _ = huge[0].tolist()
        raise unusable(
            f"Class '{network.classes[r].name}' has a figure over {_LARGEST:g} in the window from "
            f"{windows[row].start:%Y-%m-%dT%H:%M:%SZ}. Times are in seconds, and rates per second."
        )
    by_class[by_class < _SMALLEST] = 0.0
    utilizations[utilizations < _SMALLEST] = 0.0
    throughputs, times, populations, think_times = by_class.transpose(2, 0, 1).copy()
    warnings = list(_about_other_names(list(other_classes), list(other_stations)))
    absent = np.isnan(by_class).all(axis=2)
    absent &= ~absent.all(axis=0) & ~absent.all(axis=1, keepdims=True)
    if absent.any() and _absent_means_idle(throughputs, utilizations, absent):
        throughputs[absent] = 0.0
        names = [name for name, r in classes.items() if absent[:, r].any()]
        detail = (
            f"Some windows do not list {listed(names)}, which is read as no requests then. If "
            "they ran but were not measured, leave those windows out."
        )
        warnings.append(Notice(code="absent_as_idle", detail=detail))
    times[(times == 0) | (throughputs == 0)] = np.nan  # a mean over no requests
    users = np.array([window.population for window in windows], float)
    is_open = np.array([work.is_open for work in network.classes])
    _share_users(users, throughputs, times, populations, ~is_open | is_open.all())
    durations = np.maximum(_SMALLEST, [window.duration for window in windows])
    seen = Observations(durations, throughputs, times, utilizations, populations, think_times)
    return seen, warnings


def _share_users(
    users: Floats, throughputs: Floats, times: Floats, populations: Floats, eligible: Mask
) -> None:
    """Split a window's total population among classes without one, assuming equal think times."""
    sharing = np.isnan(populations) & eligible & np.isfinite(throughputs).any(axis=0)
    rates = np.where(sharing, throughputs, 0.0)
    in_system = np.where(rates == 0, 0.0, rates * times)
    left = np.minimum(users, _LARGEST) - np.nansum(populations, axis=1)
    thinking = np.maximum(0.0, left - in_system.sum(axis=1)) / rates.sum(axis=1)
    claims = in_system + rates * thinking[:, None]
    shares = claims * (left / claims.sum(axis=1))[:, None]
    np.copyto(populations, shares, where=sharing & (left > _SMALLEST)[:, None])


def _about_other_names(classes: list[str], stations: list[str]) -> Iterator[Notice]:
    if classes:
        detail = (
            f"The windows measure {listed(classes)}, which the model has no class for. The work "
            "of those requests is in the utilization all the same. Add them to the model."
        )
        yield Notice(code="unknown_class", detail=detail)
    if stations:
        detail = (
            f"The utilization of {listed(stations)} was not used: the model has no queue of "
            "that name, and a delay has no utilization."
        )
        yield Notice(code="unknown_station", detail=detail)


def _absent_means_idle(throughputs: Floats, utilizations: Floats, absent: Mask) -> bool:
    """A class left out of a window is a gap, unless the utilization shows that it was not there."""
    counted = np.isfinite(throughputs).any(axis=0)
    flows = np.where(absent, 0.0, throughputs)[:, counted]
    usable = np.isfinite(flows).all(axis=1)
    whole = usable & ~absent.any(axis=1)
    if not whole.any():
        return bool(usable.any())
    as_idle = law_scatters(flows[usable], utilizations[usable])
    as_gaps = np.nan_to_num(law_scatters(flows[whole], utilizations[whole]), nan=ASSUMED_NOISE / 2)
    return bool(np.isfinite(as_idle).any() and not (as_idle > 1.2 * as_gaps + 1e-6).any())


def law_scatters(flows: Floats, utilizations: Floats) -> Floats:
    """Each station's relative scatter around the best U = sum of X D; NaN if any D would do."""
    scatters = np.full(utilizations.shape[1], np.nan)
    for k, column in enumerate(utilizations.T):
        rows = np.isfinite(column) & np.isfinite(flows).all(axis=1)
        if column[rows].any() and flows.size:
            demands, _, rank, _ = np.linalg.lstsq(flows[rows], column[rows])
            if freedom := int(rows.sum() - rank):
                scatter = np.linalg.norm(flows[rows] @ demands - column[rows]) / freedom**0.5
                scatters[k] = scatter / column[rows].mean()
    return scatters
