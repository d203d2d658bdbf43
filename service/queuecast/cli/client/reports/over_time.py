"""Forecasts, purchase plans and replays, and the load that a plan is for."""

from queuecast.cli.client.tables import Row, exactly, moment, number, percent, picked, show_table
from queuecast.cli.client.terminal import show

_BASES = {"peak": "the busy hour's", "mean": "the mean of the windows", "stated": "as stated"}


def show_load(used: Row | None) -> None:
    """Says nothing of a stated load that no measurements are beside."""
    if not (used and (hour := used.get("busy_hour"))):
        return
    busy = {load["name"]: load for load in hour["classes"]}
    show_table(
        (
            {"class": load["name"]}
            | picked(load, "population", "think_time", "arrival_rate")
            | {"in the busy hour": number(_size(busy.get(load["name"], {})))}
            for load in used["classes"]
        ),
        f"The load is {_BASES[used['basis']]}. The busy hour starts at {moment(hour['start'])}.",
    )


def _size(load: Row) -> float | None:
    size: float | None = load.get("population", load.get("arrival_rate"))
    return size


def show_forecast(result: Row, detail: bool) -> None:
    show_table(
        {
            "class": work["name"],
            **picked(work, "method", "seasons"),
            "growth a month": percent(work["growth_per_month"], "+"),
            "backtest error": percent(work["backtest_error"]),
            "as last week": percent(work["last_week_error"]),
        }
        for work in result["classes"]
    )
    points = result["points"]
    if not detail:
        peaks = {
            (point["start"][:10], point["class"]): point
            for point in sorted(points, key=lambda point: point["throughput"])
        }
        points = [peaks[key] for key in sorted(peaks)]
    show_table(
        (
            {"start": moment(point["start"])} | picked(point, "class", "throughput", "low", "high")
            for point in points
        ),
        "Each step" if detail else "Each day's peak (--detail gives every step)",
    )


def show_purchases(result: Row, detail: bool) -> None:
    if result["reason"]:
        show(result["reason"])
    show_table(
        {"order by": row["order_by"][:10], "needed by": row["needed_by"][:10]}
        | picked(row, "station", "add", "servers")
        | {"cost": exactly(row["cost"])}
        for row in result["purchases"]
    )
    today = {"until": "today", "load": None, "servers": result["servers_today"]}
    periods = [
        {
            "until": period["end"][:10],
            "load": {load["name"]: _size(load) for load in period["classes"]},
            "servers": period["servers"],
            "extra cost": exactly(period["extra_cost"]),
        }
        for period in result["periods"]
    ]
    show_table([today, *periods], f"Today's servers cost {exactly(result['cost_today'])}")


def show_replay(result: Row, detail: bool) -> None:
    policies = [("as given", result), *((one["name"], one) for one in result["scenarios"])]
    if cheapest := result["cheapest"]:
        policies.append(
            ("cheapest found" if cheapest["objectives_met"] else "all at maximum", cheapest)
        )
    show_table(
        {
            "policy": name,
            "share met": number(policy["share_met"]),
            "of requests": number(policy["share_of_requests_met"]),
            **picked(policy, "server_hours", "cost", "extra_cost"),
            "objectives": policy["outcome"],
        }
        for name, policy in policies
    )
    if cheapest and cheapest["objectives_met"]:
        fields = "station", "target_utilization", "min_replicas"
        show_table((picked(one, *fields) for one in cheapest["autoscalers"]), "The cheapest found")
    show_table(
        {"station": row["name"]}
        | picked(row, "fewest_servers", "most_servers", "steps", "server_hours", "cost")
        for row in result["stations"]
    )
    show_table(
        (
            {"start": moment(row["start"]), "seconds": exactly(row["duration"])}
            | picked(row["worst"], "metric", "class", "station")
            | {"at worst": number(row["worst"]["value"])}
            for row in result["worst_stretches"]
        ),
        "The longest stretches that miss the objectives",
    )
    if detail:
        fields_shown = (
            "offered",
            "response_time",
            "utilization",
            "backlog",
            "servers",
            "objectives_met",
        )
        show_table(
            {"start": moment(row["start"])} | picked(row, *fields_shown)
            for row in result["windows"]
        )
