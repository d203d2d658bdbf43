"""Many solutions of one model as columns, which take a fraction of the room."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from queuecast.documents.base import Reply
from queuecast.documents.curves import Curve, Series
from queuecast.documents.metrics import Reading, Subject
from queuecast.documents.network_results import NetworkResult
from queuecast.documents.objectives import Objective
from queuecast.documents.problems import ProblemError
from queuecast.documents.solution import BaseSolution
from queuecast_workers.analyses.judging import findings_in
from queuecast_workers.analyses.whole_curve import Stretch

_Column = list[float | None]
_Entry = TypeVar("_Entry")


class Remark(Reply):
    """A warning at the first point that had it, and how many had one with its code."""

    code: str
    detail: str
    point: int
    count: int


class Block(Reply):
    """Some points of one curve."""

    points: list[int]
    methods: list[str | None]
    exact: list[bool]
    series: list[Series]
    remarks: list[Remark]


class Columns:
    """Collects solutions in any order of their points."""

    def __init__(self, objectives: Sequence[Objective] | None) -> None:
        self._objectives = objectives
        self._points: list[int] = []
        self._methods: list[str | None] = []
        self._exact: list[bool] = []
        self._values: dict[Subject, _Column] = {}
        self._margins: dict[Subject, _Column] = {}
        self._remarks: dict[str, tuple[int, str, int]] = {}

    def add(self, point: int, solution: BaseSolution) -> None:
        row = len(self._points)
        for subject, value, margin, _ in self._readings(solution):
            _put(self._values, subject, row, [value])
            if margin is not None:
                _put(self._margins, subject, row, [margin])
        for notice in solution.warnings:
            self._remark(point, notice.code, notice.detail)
        self._close_row(point, solution.method, solution.exact)

    def add_stretch(self, points: Sequence[int], stretch: Stretch) -> None:
        row, sample = len(self._points), stretch.sample
        for subject, value, _, _ in (*sample.readings(), *_chart_readings(sample)):
            varying = None if value is None else stretch.columns.get(subject)
            values = [value] * stretch.size if varying is None else varying.tolist()
            _put(self._values, subject, row, values)
        if self._objectives:
            met = stretch.meets(self._objectives).astype(float).tolist()
            _put(self._values, Subject("objectives_met"), row, met)
        for notice in sample.warnings:
            self._remark(min(points), notice.code, notice.detail, stretch.size)
        self._points += points
        self._methods += [sample.method] * stretch.size
        self._exact += [sample.exact] * stretch.size

    def add_failure(self, point: int, error: ProblemError) -> None:
        self._remark(point, "point_failed", error.detail)
        self._close_row(point, None, False)

    def block(self) -> Block:
        def full(column: _Column) -> _Column:
            return column + [None] * (len(self._points) - len(column))

        series = [
            _series(subject, full(values), full(margins) if margins else None)
            for subject, values in self._values.items()
            for margins in [self._margins.get(subject)]
        ]
        remarks = [
            Remark(code=code, detail=detail, point=point, count=count)
            for code, (point, detail, count) in self._remarks.items()
        ]
        return Block(
            points=self._points,
            methods=self._methods,
            exact=self._exact,
            series=series,
            remarks=remarks,
        )

    def _readings(self, solution: BaseSolution) -> Iterator[Reading]:
        yield from solution.readings()
        if isinstance(solution, NetworkResult):
            yield from _chart_readings(solution)
        if self._objectives:
            met = all(finding.met for finding in findings_in(solution, self._objectives))
            yield Reading(Subject("objectives_met"), float(met))

    def _remark(self, point: int, code: str, detail: str, times: int = 1) -> None:
        earliest, said, count = self._remarks.get(code, (point, detail, 0))
        self._remarks[code] = (*min((earliest, said), (point, detail)), count + times)

    def _close_row(self, point: int, method: str | None, exact: bool) -> None:
        self._points.append(point)
        self._methods.append(method)
        self._exact.append(exact)


def joined(scenario: str | None, blocks: Sequence[Block]) -> Curve:
    """The curve of blocks that hold every point once."""
    points = [point for block in blocks for point in block.points]
    order = sorted(range(len(points)), key=points.__getitem__)

    def column(pieces: Sequence[Sequence[_Entry] | None]) -> list[_Entry | None]:
        entries: list[_Entry | None] = []
        for block, piece in zip(blocks, pieces, strict=True):
            entries += piece or [None] * len(block.points)
        return [entries[row] for row in order]

    by_subject: dict[Subject, list[Series | None]] = {}
    for position, block in enumerate(blocks):
        for one in block.series:
            subject = Subject(one.metric, one.class_name, one.station, one.element, one.time)
            by_subject.setdefault(subject, [None] * len(blocks))[position] = one
    series = []
    for subject, pieces in by_subject.items():
        margins = [one.margins if one else None for one in pieces]
        values = column([one.values if one else None for one in pieces])
        series.append(_series(subject, values, column(margins) if any(margins) else None))
    return Curve(
        scenario=scenario,
        methods=column([block.methods for block in blocks]),
        exact=[bool(exact) for exact in column([block.exact for block in blocks])],
        series=series,
    )


def _put(columns: dict[Subject, _Column], subject: Subject, row: int, values: _Column) -> None:
    column = columns.setdefault(subject, [])
    if len(column) < row:
        column += [None] * (row - len(column))
    column += values


def _series(subject: Subject, values: _Column, margins: _Column | None) -> Series:
    fields = subject._asdict() | {"values": values}
    return Series.model_validate(fields | {"margins": margins} if margins else fields)


def _chart_readings(solution: NetworkResult) -> Iterator[Reading]:
    """What a chart draws beside the curves."""
    for work in solution.classes:
        kinds = (("", work.asymptotic_bounds), ("balanced_", work.balanced_job_bounds))
        for prefix, bounds in kinds:
            for metric, value in bounds or ():
                yield Reading(Subject(prefix + metric, work.name), value)
        if work.knee_population is not None:
            yield Reading(Subject("knee_population", work.name), work.knee_population)
    yield Reading(Subject("stable"), float(solution.stable))
    if solution.error_estimate is not None:
        yield Reading(Subject("error_estimate"), solution.error_estimate)
