"""The columns of a plain table that hold measurements, whether it is wide or long."""

import re
from typing import NamedTuple

import numpy as np
import polars as pl

from queuecast.formats.common.candidates import CandidateSeries
from queuecast.formats.common.input_file import InputFile, normal_name
from queuecast.formats.common.mapping import Mapped, map_candidates
from queuecast.formats.common.proposals import propose, propose_request_log
from queuecast.formats.common.roles import Roles, counts_requests, counts_users
from queuecast.formats.common.routes import relabelled
from queuecast.formats.notes import UnreadableError, listed, mapping_needed, shown, too_large
from queuecast.formats.tables.cells import Column, Labels
from queuecast.formats.tables.headings import plain
from queuecast.formats.tables.table import ROW
from queuecast.formats.windows.intervals import Floats, Integers
from queuecast.registry.imports.options import MAX_SERIES, Meaning
from queuecast.registry.imports.units import SECONDS_IN, Unit

_LABELS = ("class", "station", "success", "error", "series")
_OF_DOCKER = ("cpuperc", "memusage", "memusagelimit", "netio", "blockio")
_MEAN_OF_A_STEP = re.compile(r"|lat|rt|resp(onse)?|res(p)?time|timeperrequest")


class Measure(NamedTuple):
    """The cells of one measure, and which rows of the table they are in."""

    mapped: Mapped
    column: Column
    positions: Integers

    def numbers(self, file: InputFile) -> tuple[Floats, Unit]:
        mapped = self.mapped
        numbers, unit = file.quantities(self.column, mapped.metric, mapped.unit, mapped.servers)
        _check_percent_cells(file, mapped, numbers, unit)
        if unit == "percent" and (mapped.servers or 1) > 1:
            name, servers = shown(self.column.name), mapped.servers
            if np.nanmax(numbers, initial=0) > 110:
                detail = f"{name} is over 100%, so 100% was taken to be one of {servers} servers."
                file.notes.warn("percent_of_one_core", detail)
                return numbers, "core_percent"
            if _is_of_containers(file):
                file.notes.warn(
                    "percent_of_all_cores",
                    f"{name} was read as a share of all {servers} servers. If 100% is one core, "
                    "as in docker stats, set unit to core_percent.",
                )
        return numbers, unit


def load_measures(file: InputFile, roles: Roles) -> tuple[pl.DataFrame, list[Measure]]:
    return (_wide if roles.positions["series"] is None else _long)(file, roles)


def check_series_count(count: int) -> None:
    if count > MAX_SERIES:
        raise too_large(f"It has over {MAX_SERIES:,} series. Check which columns name them.")


def _wide(file: InputFile, roles: Roles) -> tuple[pl.DataFrame, list[Measure]]:
    table = file.table
    candidates = [
        _in_context(file, CandidateSeries.called(name, position + 1, table.first_cells(position)))
        for position, name in enumerate(table.names)
        if position not in roles.positions.values()
        and ((name and table.shape.header) or table.first_cells(position))
    ]
    if roles.positions["time"] is None:
        has_length = roles.positions["length"] is not None or bool(file.options.interval)
        candidates = _with_load(file, _with_users(candidates), has_length)
    has_subjects = any(roles.positions[key] is not None for key in ("class", "station"))
    is_enough = roles.positions["count"] is not None
    try:
        chosen = map_candidates(file, candidates, has_subjects=has_subjects, may_be_none=is_enough)
    except UnreadableError as error:
        if error.code == "mapping_needed" and not table.shape.header:
            error.proposed_options = propose_request_log(table, roles.positions["time"] or 0)
        raise
    if roles.positions["time"] is None and all(each.metric == "population" for each in chosen):
        file.proposal |= propose(candidates, [Meaning()] * len(candidates), has_subjects)
        names = listed(each.name for each in candidates)
        raise mapping_needed(f"Of {names}, only the users are known. Map the others in columns.")
    wanted = {f"value {each.candidate.number}": each.candidate.number - 1 for each in chosen}
    frame = table.load(roles.positions | wanted, labels=_LABELS)
    everywhere = np.arange(frame.height, dtype=np.int32)
    return frame, [
        Measure(each, _column(file, frame, f"value {each.candidate.number}", each), everywhere)
        for each in chosen
    ]


def _long(file: InputFile, roles: Roles) -> tuple[pl.DataFrame, list[Measure]]:
    frame = file.table.load(roles.positions, labels=_LABELS)
    column = file.column(frame, "series")
    column.refuse(column.cells.is_null(), "so what the row measures is unknown.")
    series = Labels.of(frame["series"])
    series = relabelled(series, map(normal_name, series.names))
    check_series_count(len(series.names))
    groups, cells = series.groups(), frame["value"].cast(pl.String)
    candidates = [
        CandidateSeries.called(name, number, cells.gather(rows[:200]).drop_nulls().to_list())
        for number, (name, rows) in enumerate(zip(series.names, groups, strict=True), start=1)
    ]
    names = file.table.loaded_names
    file.proposal = {"series_column": names["series"], "value_column": names["value"]}
    measures = []
    for each in map_candidates(
        file, candidates, has_subjects=bool({"class", "station"} & {*names})
    ):
        positions = groups[each.candidate.number - 1]
        measures.append(Measure(each, _column(file, frame[positions], "value", each), positions))
    return frame, measures


def _in_context(file: InputFile, candidate: CandidateSeries) -> CandidateSeries:
    """With what the names of well-known tools' columns leave unsaid."""
    heading = candidate.heading
    is_cpu = heading.metric == "utilization" and plain(heading.subject) == "cpu"
    if is_cpu and candidate.unit == "percent" and _is_of_containers(file):
        if not (file.options.unit or any(each.unit for each in file.options.columns or ())):
            heading = heading._replace(unit="core_percent")
    elif not (candidate.unit or file.options.unit or file.options.columns):
        has_fractions = bool((candidate.values % 1).any())
        if candidate.name == "time-taken" or (candidate.name == "request_time" and has_fractions):
            heading = heading._replace(unit="s" if has_fractions else "ms")
    return candidate._replace(heading=heading)


def _is_of_containers(file: InputFile) -> bool:
    names = map(plain, file.table.names)
    return any(name.startswith("container") or name in _OF_DOCKER for name in names)


def _with_users(candidates: list[CandidateSeries]) -> list[CandidateSeries]:
    """Of several, as with wrk's threads and connections, threads count users last."""
    likely = [each for each in candidates if counts_users(each.name) and each.is_numeric]
    if not likely or any(each.heading.metric == "population" for each in candidates):
        return candidates
    users = min(likely, key=lambda each: bool(re.search("thread|worker", plain(each.name))))
    heading = users.heading._replace(metric="population", subject="")
    return [each._replace(heading=heading) if each is users else each for each in candidates]


def _with_load(
    file: InputFile, candidates: list[CandidateSeries], has_length: bool
) -> list[CandidateSeries]:
    """Beside users, `avg (ms)` is the response time, and a count gives the throughput."""
    known = {each.heading.metric for each in candidates}

    def understood(each: CandidateSeries) -> CandidateSeries:
        heading = each.heading
        if heading.metric or heading.is_no_mean:
            return each
        is_time = each.unit in SECONDS_IN and _MEAN_OF_A_STEP.fullmatch(plain(heading.subject))
        is_count = counts_requests(each.name, file.table.first_cells(each.number - 1))
        if is_time and "response_time" not in known:
            heading = heading._replace(metric="response_time", subject="")
        elif is_count and has_length and "throughput" not in known:
            heading = heading._replace(metric="throughput", unit="count", subject="")
        known.add(heading.metric)
        return each._replace(heading=heading)

    return list(map(understood, candidates))


def _column(file: InputFile, frame: pl.DataFrame, key: str, mapped: Mapped) -> Column:
    cells = frame[key]
    if "unit" in frame and mapped.metric != "population" and not mapped.is_unit_given:
        unit = pl.col("unit").cast(pl.String).fill_null("")
        with_unit = pl.when(pl.col(key).cast(pl.String).str.contains(r"\d$")).then(" " + unit)
        cells = frame.select(pl.concat_str(key, with_unit.otherwise(pl.lit("")))).to_series()
    return Column(mapped.candidate.name, cells, frame[ROW], file.notation)


def _check_percent_cells(file: InputFile, mapped: Mapped, numbers: Floats, unit: str) -> None:
    sheet = file.text.sheet
    if sheet and sheet.shows_percentages and "percent" in unit and not (numbers > 1.1).any():
        detail = (
            f"{shown(mapped.candidate.name)} is said to be in percent, but a cell that shows 45% "
            "holds 0.45, and none is above 1. If so, set unit to "
        )
        mend = "busy_servers" if unit == "core_percent" else unit.replace("percent", "fraction")
        if not mapped.is_unit_given:
            for entry in file.proposal.get("columns", ()):
                entry["unit"] = mend if entry["unit"] == unit else entry["unit"]
            raise UnreadableError(f"{detail}{mend}. If not, set it to {unit}.", code="unit_needed")
        file.notes.warn("percent_cells", f"{detail}{mend}.")
