"""What came of an import of traces, or of a discovery."""

import json
from typing import Any

from queuecast.cli.client.reports.measurements import show_dropped
from queuecast.cli.client.tables import Row, exactly, moment, percent, picked, show_table
from queuecast.cli.client.terminal import show, show_list

_MOST_CHANGES = 30


def show_traced(result: Row, detail: bool) -> None:
    spans = sum(file["spans"] for file in result["files"])
    show(f"{spans:,} spans, from {moment(result['start'])} to {moment(result['end'])}.")
    if detail:
        show_table({"file": f["name"]} | picked(f, "format", "spans") for f in result["files"])
    show_table(
        {"class": row["name"]}
        | picked(row, "requests", "arrival_rate", "response_time", "model_response_time")
        for row in result["classes"]
    )
    show_table(
        {"service": row["name"], "calls": row["calls"], "own time": percent(row["time_share"])}
        | picked(row, "peak_concurrency", "suggested_threads")
        for row in result["services"]
    )
    show_dropped(result)
    show_list("Assumed", [notice["detail"] for notice in result["assumptions"]])
    show_list("Supply these, the most important first", list(map(_need, result["needed"])))
    _show_outcome(result, f"Changes from {result.get('compared_with')}", detail, "")


def show_discovery(result: Row, detail: bool) -> None:
    show_list(
        "Queries", [f"{q['finds']}, from {q['source']}: {q['query']}" for q in result["queries"]]
    )
    show_table(
        {
            "service": row["name"] if row["is_in_model"] else None,
            "found as": ", ".join(row["found_as"]),
        }
        | picked(row, "throughput", "busy_cores", "cores", "replicas")
        for row in result["services"]
    )
    loads = (result["workload"] or {}).get("classes", ())
    show_table({"class": load["name"]} | picked(load, "arrival_rate") for load in loads)
    _show_outcome(result, "Changes", detail, " --save stores it as the next version.")


def _need(fact: Row) -> str:
    value = "N" if fact["suggested"] is None else exactly(fact["suggested"])
    if fact["service"] is None:
        return f"--{fact['option'].replace('_', '-')} {value}: {fact['detail']}"
    name = json.dumps(fact["service"]) if " " in fact["service"] else fact["service"]
    return f"--service '{name} {fact['option']}={value}': {fact['detail']}"


def _show_outcome(result: Row, title: str, detail: bool, how_to_store: str) -> None:
    changes = result.get("changes") or []
    shown = changes if detail else changes[:_MOST_CHANGES]
    show_table(
        (
            {"change": row["change"], "what": row["path"][1:].replace("~1", "/").replace("~0", "~")}
            | {side: _in_short(row[side]) for side in ("before", "after")}
            for row in shown
        ),
        title,
    )
    show()
    if len(shown) < len(changes):
        show(f"--detail shows {len(changes) - len(shown):,} more changes.")
    saved = result.get("saved_as")
    if saved and result.get("changes") == []:
        show(f"Nothing changed: the model is still {saved}.")
    else:
        show(f"Stored the model as {saved}." if saved else f"No model was stored.{how_to_store}")
    if result.get("workload_saved_as"):
        show(f"Its load is the workload {result['workload_saved_as']}.")


def _in_short(value: Any) -> str | None:
    return None if value is None else "..." if isinstance(value, dict | list) else str(value)
