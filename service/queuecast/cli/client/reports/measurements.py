"""What came of an import, a pull, a calibration or a validation."""

from queuecast.cli.client.tables import (
    Row,
    exactly,
    moment,
    percent,
    picked,
    show_table,
    subject_of,
)
from queuecast.cli.client.terminal import show, show_list

_LOADS_SHOWN = 8


def show_measured(result: Row, detail: bool) -> None:
    show(
        f"{result['window_count']:,} windows of {exactly(result['window_length'])} s, "
        f"from {moment(result['start'])} to {moment(result['end'])}."
    )
    files = result.get("files", ())
    show_table(
        {"file": file["name"], **picked(file, "format", "rows", "time_zone")}
        | {end: moment(file[end]) for end in ("start", "end")}
        for file in files
    )
    if detail:
        show_table(
            {"file": file["name"], **picked(series, "source", "metric", "unit", "class", "station")}
            for file in files
            for series in file["series"]
        )
    show_table(
        {"class": row["name"]} | picked(row, "throughput", "response_time")
        for row in result["classes"]
    )
    show_table(
        {"station": row["name"]} | picked(row, "utilization", "servers")
        for row in result["stations"]
    )
    show_dropped(result)
    _show_saved(result["saved_as"], "Nothing was stored.")


def show_dropped(result: Row) -> None:
    show_table(
        (
            {"amount": exactly(round(row["count"], 3)), **picked(row, "unit", "source", "detail")}
            for row in result["dropped"]
        ),
        "Left out",
    )


def show_calibration(result: Row, detail: bool) -> None:
    show(f"Estimated by {result['estimator']}. Low to high is the 95% interval.")
    show_table(
        picked(row | {"demand": row["value"]}, "class", "station", "demand", "low", "high")
        | {"note": None if row["estimated"] else "kept from the model"}
        for row in result["demands"]
    )
    show_table(
        {"operation": row["name"]} | picked(row, "host", "demand", "low", "high", "delay")
        for row in result.get("operations") or ()
    )
    show_table(
        (
            picked(row, "station", "utilization", "low", "high")
            for row in result["background_loads"]
        ),
        "Background load",
    )
    show_table(
        {
            "estimator": row["estimator"],
            "utilization error": percent(row["utilization_error"]),
            "response time error": percent(row["response_time_error"]),
            "ruled out": row["ruled_out"],
        }
        for row in result["candidates"]
        if detail or not row["ruled_out"]
    )
    _show_outlook(result)
    _show_saved(result["saved_as"], "Nothing was stored; --save stores it as the next version.")


def _show_outlook(result: Row) -> None:
    if curve := result.get("curve"):
        points = curve["predicted"]
        show_table(
            (
                picked(point | {curve["over"]: point["load"]}, "arrival_rate")
                | ({"population": round(point["load"])} if curve["over"] == "population" else {})
                | picked(point, "throughput", "response_time")
                for point in points[:: -(1 + len(points) // _LOADS_SHOWN)][::-1]
            ),
            "Predicted, with 90% ranges",
        )
    for title, field in (("Found", "findings"), ("Measure next", "next_measurements")):
        show_list(title, [note["detail"] for note in result.get(field) or ()])


def show_validation(result: Row, detail: bool) -> None:
    if detail:
        show_table(
            {"start": moment(point["start"]), **subject_of(point)}
            | picked(point, "measured", "predicted")
            | {"error": percent(point["error"], "+")}
            for point in result["points"]
        )
    show_table(
        subject_of(check)
        | picked(check, "measured", "predicted")
        | {field: percent(check[field]) for field in ("error", "tolerance")}
        | {"verdict": "within" if check["within_tolerance"] else "OUTSIDE"}
        for check in result["checks"]
    )


def _show_saved(reference: str | None, otherwise: str) -> None:
    show()
    show(f"Stored as {reference}." if reference else otherwise)
