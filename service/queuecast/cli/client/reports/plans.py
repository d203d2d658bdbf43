"""The answers to the planner's questions."""

from queuecast.cli.client.reports.solutions import (
    TABLES_OF_KIND,
    how_solved,
    show_objectives,
)
from queuecast.cli.client.tables import Row, exactly, moment, number, percent, picked, show_table
from queuecast.cli.client.terminal import show


def show_headroom(result: Row, detail: bool) -> None:
    if forecast := result["forecast"]:
        show(_forecast_in_words(forecast, result["runs_out_at"]))
    show_table(
        (
            {"class": load["name"]} | picked(load, "population", "think_time", "arrival_rate")
            for load in result["classes"]
        ),
        "The largest load",
    )
    beyond = "Just beyond it" if result["feasible"] else "At the nearest miss"
    show_objectives(result["limited_by"], beyond)
    _show_solution(result, "At the largest load", detail)


def _forecast_in_words(forecast: Row, runs_out_at: str | None) -> str:
    rate = (
        "" if forecast["rate"] is None else f" of {100 * forecast['rate']:.3g}% a {forecast['per']}"
    )
    growth = f"With {forecast['shape']} growth{rate}"
    is_forecast = forecast["shape"] == "forecast"
    if runs_out_at is None:
        return f"{growth}, the headroom {'lasts ten years' if is_forecast else 'never runs out'}."
    words = f"{growth}, the headroom runs out at {moment(runs_out_at)}."
    if forecast.get("earliest"):
        latest = (forecast.get("latest") or "never")[:10]
        source = "The forecast's 90% band" if is_forecast else "The trend's 95% interval"
        words += f" {source}: {forecast['earliest'][:10]} to {latest}."
    return words


def show_sizing(result: Row, detail: bool) -> None:
    if not result["feasible"]:
        show_objectives(result["limited_by"], "With the most servers")
        return
    show_table(
        {"station": row["name"], "servers": row["servers"]}
        | {"unit": row.get("unit"), "cost": exactly(row["cost"])}
        for row in result["stations"]
    )
    if extra := result.get("extra_cost"):
        show(
            f"That is {exactly(abs(extra))} {'more' if extra > 0 else 'less'} than today's servers."
        )
    _show_solution(result, "With these servers", detail)
    show_objectives(result["solution"].get("objectives") or ())


def show_sensitivity(result: Row, detail: bool) -> None:
    show(f"Each station in turn is {exactly(result['speedup'])} times as fast.")
    show_table(
        picked(effect, "class", "rank", "station", "response_time")
        | {"shorter by": percent(effect["response_time_gain"])}
        | picked(effect, "throughput")
        | {"higher by": percent(effect["throughput_gain"])}
        | {"objectives": effect.get("outcome", effect["objectives_met"])}
        | {"note": "within the margins" if effect["within_margin"] else None}
        for effect in result["effects"]
    )
    _show_solution(result, "As it stands", detail)
    show_objectives(result["solution"].get("objectives") or ())


def show_performability(result: Row, detail: bool) -> None:
    left_out = result["probability_left_out"]
    rest = f", give or take {number(left_out)}" if left_out else ""
    show(f"They fail for {number(result['share_missed'])} of the time{rest}.")
    show(f"States judged: {result['states_solved']:,}.")
    show_table(
        {"class": work["name"]} | picked(work, "expected_throughput", "full_throughput")
        for work in result["classes"]
    )
    show_table(
        (
            picked(point, "time", "share_met", "share_missed", "expected_throughput")
            for point in result.get("over_time") or ()
        ),
        "After a start with everything up",
    )
    weakest = result.get("weakest_stations") or ()
    show_table((picked(one, *one) for one in weakest), "The weakest stations")
    show_table(
        ({"zone": zone["name"], **_failure_state(zone)} for zone in result.get("zones") or ()),
        "With one zone lost",
    )
    show_table(map(_failure_state, result["costliest_states"]), "The failures that cost most")
    if detail:
        _show_solution(result, "With every server up", detail)


def _failure_state(state: Row) -> Row:
    down = [
        f"{one['down']} of {one['down'] + one['up']} {one['station']}" for one in state["stations"]
    ]
    worst = state["limited_by"][0] if state["limited_by"] else {}
    return {
        "zones down": state.get("zones_down"),
        "down": down or "none",
        **picked(state, "probability", "throughput", "lost_throughput"),
        "fails first": " ".join(filter(None, map(worst.get, ("class", "station", "metric")))),
    }


def _show_solution(result: Row, title: str, detail: bool) -> None:
    if solution := result["solution"]:
        show()
        show(f"{title}: {how_solved(solution)}")
        TABLES_OF_KIND[solution["kind"]](solution, detail)
