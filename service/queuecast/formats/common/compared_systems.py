"""A table of load steps that compares versions or sizes of a system is no single load curve."""

import re
from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean

from queuecast.formats.common.input_file import InputFile
from queuecast.formats.notes import listed, mapping_needed, shown
from queuecast.formats.tables.headings import plain

MUCH_APART = 1.25
"""Repeats of one test are seldom further apart than this."""
_OF_REPEATS = re.compile(r"(run|rep(eat|etition)?|trial|iteration|attempt|seed|round)(id|no|nr)?")

Level = tuple[float, int]
"""A number of users, and a class."""


def refuse_compared_systems(file: InputFile, results: Mapping[int, tuple[Level, float]]) -> None:
    """`results` has each row's level of load, and its throughput or else its response time."""
    table = file.table
    settled = {table.require(name) for name in file.options.where or ()}
    read = {name for key, name in table.loaded_names.items() if key != "station"}
    for position, name in enumerate(table.names):
        if position in settled or name in read or _OF_REPEATS.fullmatch(plain(name)):
            continue
        curves: dict[str, dict[Level, list[float]]] = defaultdict(lambda: defaultdict(list))
        for row in table.shape.sample:
            if row.line in results and row.cell(position):
                level, value = results[row.line]
                curves[row.cell(position)][level].append(value)
        if _are_far_apart(list(curves.values())):
            where = {**(file.options.where or {}), name or str(position + 1): next(iter(curves))}
            file.proposal |= {"where": where}
            raise mapping_needed(
                f"The same users give very different results for {listed(curves, 5)} in "
                f"{shown(name)}, as if they were different systems. Choose one with where. To "
                "make one curve of them all, choose *."
            )


def _are_far_apart(curves: list[dict[Level, list[float]]]) -> bool:
    # A column of results has a new value in nearly every row, and so makes no curves.
    long = [curve for curve in curves if len({users for users, _ in curve}) > 1]
    at_level: dict[Level, list[float]] = defaultdict(list)
    for curve in long:
        for level, values in curve.items():
            at_level[level].append(fmean(values))
    shared = [means for means in at_level.values() if len(means) > 1]
    is_apart = any(max(means) > MUCH_APART * min(means) for means in shared)
    return is_apart and len(shared) > 1 and 2 * len(long) > len(curves)
