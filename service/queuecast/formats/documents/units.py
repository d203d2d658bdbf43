"""Numbers written with a unit, like 80%, 15ms, 4h or 30/min. The API takes plain numbers only.

A field's name says what it measures, and so which units suit it.
"""

import re
from collections.abc import Mapping
from enum import Enum
from fractions import Fraction
from typing import Any

from queuecast.formats.documents.fields import holds_text, maps_names_to_numbers
from queuecast.formats.documents.lines import Place


class Dimension(Enum):
    TIME = "a time, like 15ms, 2.5s, 10min, 4h or 30d"
    RATE = "a rate, like 20/s, 30/min, 500/h or 2/d"
    SHARE = "a share, like 0.8 or 80%"
    PLAIN = "a plain number"


class UnitError(Exception):
    def __init__(self, detail: str, at: Place = ()) -> None:
        super().__init__(detail)
        self.at = at


_DAY = 86_400
_SECONDS: dict[str, Fraction] = {
    name: Fraction(seconds)
    for names, seconds in (
        ("ns", "1e-9"),
        ("us \N{MICRO SIGN}s \N{GREEK SMALL LETTER MU}s", "1e-6"),
        ("ms", "1e-3"),
        ("s sec secs second seconds", "1"),
        ("min mins minute minutes", "60"),
        ("h hr hrs hour hours", "3600"),
        ("d day days", str(_DAY)),
        ("w week weeks", str(7 * _DAY)),
        ("mo month months", str(365.25 * _DAY / 12)),
        ("y yr year years", str(365.25 * _DAY)),
    )
    for name in names.split()
}
_QUANTITY = re.compile(
    r"\s*([-+]?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,3})?)"
    r"\s*(%|/?\s*[^\W\d_]+)\s*"
)
_NAMES = {
    Dimension.TIME: """
        think_time demand demands service_time service_times delay timeout backoff mttf mttr time
        times duration window warm_up cool_down interval time_shift step lookback horizon
        retry_for residence_time waiting_time time_before_absorption lead_time cooldown period
    """,
    Dimension.RATE: "arrival_rate throughput goodput rate",
    Dimension.SHARE: """
        utilization probability initial fraction factor precision tolerance target_share growth
        availability unavailability reliability unreliability class_mix demand_growth
        thrashing percentiles error_rate
    """,
    Dimension.PLAIN: """
        population servers min_servers max_servers capacity threads cores replicas count tokens
        visits service_scv arrival_scv demand_scv delay_scv rate_factors speedup cost_per_server
        queue_length queue_length_variance waiting mean_tokens points weight priority joint
        knee_softness jobs_per_server concurrency_limit thrashing_onset queue_limit retries
        busy_threads
    """,
}
_DIMENSIONS = {name: dimension for dimension, names in _NAMES.items() for name in names.split()}


def dimension_of(name: str) -> Dimension | None:
    """Of a field, a flag, a metric or what a sweep goes over. None if the name does not tell."""
    if name in _DIMENSIONS:
        return _DIMENSIONS[name]
    if name.startswith(("response_time", "mttf_", "mean_time")) or name.endswith("_seconds"):
        return Dimension.TIME
    if name.endswith(("_time", "_delay", "_window")):
        return Dimension.TIME
    endings = ("_probability", "_factor", "_share", "_utilization", "_availability")
    is_share = name.endswith(endings) or name.startswith(("reliability_", "unreliability_"))
    return Dimension.SHARE if is_share else None


def in_base_units(word: str, dimension: Dimension | None) -> float | None:
    """Seconds, per second, or a share of 1. None if the word is no number with a unit.

    Without a dimension, any unit will do. The arithmetic is exact, so 15ms is just 0.015.
    """
    if not (found := _QUANTITY.fullmatch(word)):
        return None
    unit = "".join(found[2].split())
    if unit == "%":
        written, scale = Dimension.SHARE, Fraction(1, 100)
    elif seconds := _SECONDS.get(unit.removeprefix("/")):
        written, scale = (
            (Dimension.RATE, 1 / seconds) if unit[0] == "/" else (Dimension.TIME, seconds)
        )
    else:
        hint = " Write min for minutes." * (unit.removeprefix("/") == "m")
        wanted = (dimension or Dimension.PLAIN).value
        raise UnitError(f"'{word}' has a unit that is not known. Give {wanted}.{hint}")
    if dimension not in (None, written):
        assert dimension is not None
        kind = written.value.partition(",")[0]
        raise UnitError(f"'{word}' is {kind}, which does not suit here. Give {dimension.value}.")
    try:
        number = float(Fraction(found[1]) * scale)
    except OverflowError:
        raise UnitError(f"'{word}' is too large.") from None
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def without_units(value: Any, path: Place = (), owners: tuple[Mapping[str, Any], ...] = ()) -> Any:
    """A copy of a document in which each number with a unit is in the API's own."""
    if isinstance(value, dict):
        inner = (*owners, value)
        return {key: without_units(item, (*path, key), inner) for key, item in value.items()}
    if isinstance(value, list):
        return [without_units(item, (*path, at), owners) for at, item in enumerate(value)]
    if not isinstance(value, str) or not _QUANTITY.fullmatch(value) or _is_text(path):
        return value
    measured = _measured_at(path, owners)
    dimension = None if measured is None else dimension_of(measured)
    if measured is not None and dimension is None:
        return value  # perhaps a name; if not, the service says that it wants a number
    if (measured or "").endswith("factor") and value.lstrip()[0] in "+-":
        raise UnitError(f"'{value}' is ambiguous. For a quarter more, write 1.25 or 125%.", path)
    try:
        return in_base_units(value, dimension)
    except UnitError as error:
        raise UnitError(str(error), path) from None


def _is_text(path: Place) -> bool:
    return holds_text(path) or any(step in ("tags", "rename") for step in path[-2:-1])


def _measured_at(path: Place, owners: tuple[Mapping[str, Any], ...]) -> str | None:
    """The name of what stands here. None if the user gives it its meaning, as to a parameter."""
    *_, section, owner, field = ["", "", "", *(step for step in path if isinstance(step, str))]
    holder = owners[-1] if owners else {}
    if maps_names_to_numbers(path[:-1]):
        return None if owner in ("parameters", "rewards") else owner
    if field in ("min", "max") and "metric" in holder:
        metric = str(holder["metric"])
        return metric if dimension_of(metric) else None  # as for a reward
    if "axes" in (section, owner) and field != "points":
        over = (owners[-2] if owner == "range" else holder).get("over")
        return None if over == "parameter" else str(over)
    if field == "value":
        return "demand" if holder.get("op") == "set_demand" else None
    if owner == "tolerances":
        return "tolerance"
    return "growth" if (owner, field) == ("growth", "rate") else field
