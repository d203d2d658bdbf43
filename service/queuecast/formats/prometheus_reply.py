"""Replies of Prometheus's `query_range`, from a file or from the server."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from queuecast.formats.notes import ImportNotes, UnreadableError, not_json, shown, when
from queuecast.formats.windows.intervals import Floats, snapped
from queuecast.formats.windows.time_series import LATEST_TIME, Samples

LARGEST_REPLY_BYTES = 128 * 1024**2


class RangeSeries(NamedTuple):
    labels: dict[str, str]
    times: Floats
    values: Floats

    @property
    def name(self) -> str:
        """As Prometheus shows it, like `up{job="api"}`."""
        pairs = [f'{key}="{value}"' for key, value in self.labels.items() if key != "__name__"]
        metric = self.labels.get("__name__", "")
        return f"{metric}{{{', '.join(pairs)}}}" if pairs or not metric else metric

    def samples(self) -> Samples:
        return Samples(self.times, self.values, lambda at: f"the sample at {when(self.times[at])}")


def read_matrix(
    text: str | bytes, notes: ImportNotes, censor: Callable[[str], str] = str
) -> list[RangeSeries]:
    try:
        reply = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise not_json(error) from None
    if isinstance(reply, dict) and reply.get("status") == "error":
        raise UnreadableError(f"It holds Prometheus's error {shown(reply.get('error'))}.")
    data = reply.get("data", reply) if isinstance(reply, dict) else None
    if not isinstance(data, dict) or not isinstance(data.get("result"), list):
        raise UnreadableError(
            "It is JSON, but no reply of Prometheus's /api/v1/query_range: it has no data.result."
        )
    if str(data.get("resultType")).strip().lower() != "matrix":
        raise UnreadableError(
            f"Its resultType is {shown(data.get('resultType'))}, not 'matrix'. "
            "Ask /api/v1/query_range, not /api/v1/query."
        )
    warnings = reply.get("warnings")
    for warning in warnings[:10] if isinstance(warnings, list) else ():
        notes.warn("prometheus_warning", f"Prometheus warned: {shown(censor(str(warning)), 500)}.")
    return [_series(entry, number) for number, entry in enumerate(data["result"], start=1)]


def _series(entry: Any, number: int) -> RangeSeries:
    if not (
        isinstance(entry, dict)
        and isinstance(labels := entry.get("metric", {}), dict)
        and isinstance(pairs := entry.get("values"), list)
    ):
        raise UnreadableError(f"Series {number} has no values. Histograms cannot be read.")
    times, values = np.empty((2, len(pairs)))
    for position, pair in enumerate(pairs):
        try:
            time, value = pair if isinstance(pair, list) else (None, None)
            times[position], values[position] = float(str(time)), float(str(value))
            is_sound = 0 <= times[position] < LATEST_TIME
        except ValueError:
            is_sound = False
        if not is_sound:
            raise UnreadableError(
                f"Sample {position + 1} of series {number} is {shown(pair)}, "
                'not a pair like [1767603600, "0.5"].'
            )
    values[np.isinf(values)] = np.nan
    labels = {key: str(labels[key]).strip() for key in sorted(labels)}
    return RangeSeries(labels, snapped(times), values)
