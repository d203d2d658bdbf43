"""Exact mean value analysis (Reiser and Lavenberg, 1980), as a wavefront through the lattice.

Some classes number the lanes of a vector, and the others number the rows of the lattice. At step
t, lane a works on row t - a. All that a point needs was then finished at an earlier step, so
every lane can work at once, and only the last few steps are kept, in a ring.
"""

import math
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from queuecast_workers.solvers.kernel import Floats, Integers, Progress, ignore_progress, kernel
from queuecast_workers.solvers.network.model import ClosedNetwork, Means
from queuecast_workers.solvers.network.vectors import LANES, load, spread, store

_WORK_PER_SLICE = 100_000_000
_STEPS_PER_SLICE = 4096
_MOST_SHARED_LANES = 512


class _Layout(NamedTuple):
    classes: Integers  # rows: each class's radix, its lag in steps, and its shift in lanes
    lanes: int
    width: int  # lanes, rounded up to whole vectors
    rows: int
    depth: int  # steps that the ring holds


def mva(network: ClosedNetwork, points: Integers, progress: Progress = ignore_progress) -> Means:
    """Solve a network of fixed-rate and delay stations at points up to its populations."""
    queues = network.queues()
    speeds = np.array([network.rates[station][0] for station in queues])
    demands = np.ascontiguousarray(network.demands[:, queues] / speeds)
    delays = network.delays()
    layout = _lay_out(tuple(network.populations.tolist()))

    # The margin lets the first lanes look to their left; what they find is multiplied by zero.
    ring = np.ones(layout.width * (layout.depth * len(queues) + 1) + 2 * LANES)
    steps = points @ layout.classes[1]
    order = steps.argsort()
    throughputs = np.zeros(points.shape)
    found = np.ones((len(points), points.shape[1] + 1, len(queues)))

    end = int(steps[order[-1]]) + 1
    work_per_step = min(layout.width, layout.rows + LANES) * (demands.size + 8)
    stride = max(1, min(_STEPS_PER_SLICE, _WORK_PER_SLICE // work_per_step))
    reached = 0
    for start in range(0, end, stride):
        progress(start / end)
        reached = _advance(
            ring, demands, delays, *layout, start, min(end, start + stride),
            points, steps, order, reached, throughputs, found,
        )  # fmt: skip

    stretches = np.ones((*found.shape[:2], len(network.rates)))
    stretches[:, :, queues] = found / speeds
    return Means(throughputs, stretches[:, :-1], stretches[:, -1])


@lru_cache(maxsize=256)
def _lay_out(populations: tuple[int, ...]) -> _Layout:
    """Give the lanes to the classes that fill whole vectors best. The largest class goes last."""
    radices = [population + 1 for population in populations]
    *smaller, largest = sorted(range(len(radices)), key=radices.__getitem__)

    def lanes_of(group: tuple[int, ...]) -> int:
        return math.prod(radices[member] for member in group)

    def waste(group: tuple[int, ...]) -> float:
        lanes = lanes_of(group)
        rows = math.prod(radices) // lanes
        # A step has a fixed cost, and wide steps leave the fastest cache.
        return (_whole_vectors(lanes) + LANES) / lanes * (1 + LANES / rows) * (1 + lanes / 2000)

    groups = [*combinations(smaller, 1), *combinations(smaller, 2)]
    groups += [tuple(smaller[:count]) for count in range(len(smaller) + 1)]
    in_lanes = min(
        (g for g in groups if len(g) < 2 or lanes_of(g) <= _MOST_SHARED_LANES), key=waste
    )

    classes = np.zeros((3, len(radices)), np.int64)
    lanes = rows = 1
    for member in [*smaller, largest]:
        if member in in_lanes:
            classes[:, member] = radices[member], lanes, lanes
            lanes *= radices[member]
        else:
            classes[:, member] = radices[member], rows, 0
            rows *= radices[member]
    return _Layout(classes, lanes, _whole_vectors(lanes), rows, int(classes[1].max()) + 1)


def _whole_vectors(lanes: int) -> int:
    return -(-lanes // LANES) * LANES


@kernel()
def _advance(
    ring: Floats, demands: Floats, delays: Floats,
    classes: Integers, lanes: int, width: int, rows: int, depth: int, start: int, end: int,
    points: Integers, steps: Integers, order: Integers, reached: int,
    throughputs: Floats, found: Floats,
) -> int:  # fmt: skip
    """Run the steps from `start` to `end`, noting the points passed; return how many are noted.

    The ring holds one plus the queue length, by step, station and lane.
    """
    class_count, station_count = demands.shape
    lags, shifts = classes[1], classes[2]
    span = width + end - start
    counts = _job_counts(classes, span, end - 1)
    rates = np.empty(class_count * LANES)
    sources = np.empty(class_count, np.int64)
    origin = width + (-(ring.ctypes.data // 8) & 7)  # on a cache line
    slot = start % depth

    for step in range(start, end):
        target = origin + slot * station_count * width
        for r in range(class_count):
            earlier = slot - lags[r] + (depth if slot < lags[r] else 0)
            sources[r] = origin + earlier * station_count * width - shifts[r]

        for lane in range(max(0, step - rows + 1) // LANES * LANES, min(lanes, step + 1), LANES):
            for r in range(class_count):
                source = sources[r] + lane
                cycle = spread(delays[r])
                for k in range(station_count):
                    cycle = cycle + spread(demands[r, k]) * load(ring, source + k * width)
                jobs = load(counts, r * span + lane + (0 if shifts[r] else end - 1 - step))
                store(rates, r * LANES, jobs / cycle)
            for k in range(station_count):
                place = k * width + lane
                total = spread(1.0)
                for r in range(class_count):
                    residence = spread(demands[r, k]) * load(ring, sources[r] + place)
                    total = total + load(rates, r * LANES) * residence
                store(ring, target + place, total)

        while reached < len(order) and steps[order[reached]] == step:
            point = order[reached]
            reached += 1
            lane = 0
            for r in range(class_count):
                lane += points[point, r] * shifts[r]
            for k in range(station_count):
                found[point, class_count, k] = ring[target + k * width + lane]
            for r in range(class_count):
                time = delays[r]
                for k in range(station_count):
                    found[point, r, k] = ring[sources[r] + k * width + lane]
                    time += demands[r, k] * found[point, r, k]
                throughputs[point, r] = points[point, r] / time
        slot = slot + 1 if slot + 1 < depth else 0
    return reached


@kernel()
def _job_counts(classes: Integers, span: int, last_row: int) -> Floats:
    """Each class's jobs by lane or, if it numbers rows, by row from `last_row` downward."""
    counts = np.empty(classes.shape[1] * span)
    for r in range(classes.shape[1]):
        radix, stride, in_lanes = classes[0, r], classes[1, r], classes[2, r] > 0
        first = 0 if in_lanes else last_row - span + 1
        digit, within = first // stride % radix, first % stride
        for index in range(span):
            counts[r * span + (index if in_lanes else span - 1 - index)] = digit
            within += 1
            if within == stride:
                digit, within = (digit + 1 if digit + 1 < radix else 0), 0
    return counts
