"""Which fields of the API hold text, so that a station called 010 or true keeps its name."""

from queuecast.contract.problems import Path

_TEXT_FIELDS = frozenset(
    {
        *("name", "class", "station", "stations", "element", "metric", "from", "to", "to_class"),
        *("component", "members", "top", "source", "target", "place", "places", "per_token"),
        *("rate_parameter", "mttf_parameter", "mttr_parameter", "delay_parameter"),
        *("model", "workload", "into", "message", "description", "tags", "cron", "query"),
        *("start", "end", "time_zone", "time_format", "file", "sheet", "encoding", "only"),
        *("column", "time_column", "class_column", "station_column", "series_column"),
        *("value_column", "success_column", "log_format", "reference_station"),
        *("service", "operation", "host", "local_to", "until", "code", "detail"),
        *("workload_into", "namespace", "selector", "currency"),
    }
)
_NAMES_TO_NUMBERS = frozenset(
    {
        *("demands", "service_times", "visits", "service_scv", "parameters"),
        *("rewards", "initial", "inputs", "outputs", "inhibitors"),
        *("cost_per_server", "cost_per_server_hour"),
    }
)


def holds_text(path: Path) -> bool:
    """Whether the API wants text at this place in a document. The rest is read by its looks."""
    *_, owner, field = ["", "", *(step for step in path if isinstance(step, str))]
    if owner in ("rename", "names", "where"):
        return True
    return field in _TEXT_FIELDS and owner != "range" and not maps_names_to_numbers(path[:-1])


def maps_names_to_numbers(path: Path) -> bool:
    """Whether the keys of the mapping at this place are users' names, as those of demands are."""
    *_, owner, last = ["", "", *path]
    return owner == "joint" if isinstance(last, int) else last in _NAMES_TO_NUMBERS
