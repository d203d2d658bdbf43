"""`queuecast plan`."""

from dataclasses import dataclass
from typing import Annotated, Literal

import typer

from queuecast.cli.client.body import Body
from queuecast.cli.client.flags import (
    Changes,
    ModelFlags,
    PeakPercentile,
    Solving,
    Submission,
    repeated,
)
from queuecast.cli.client.outcome import Status, UsageError
from queuecast.cli.client.phrases import EXAMPLES, phrases, timestamp
from queuecast.cli.client.service import Client
from queuecast.cli.client.wiring import command

TargetShare = Annotated[
    float | None,
    typer.Option(help="Meet the objectives for this share of the time as servers fail: 0.999."),
]
Zones = Annotated[list[str] | None, repeated("--zone", "A zone, whose servers are lost together")]

commands = typer.Typer(
    help="Find headroom, servers, purchases, speed-ups or the cost of failures; or replay.",
    no_args_is_help=True,
)


@dataclass
class PlanFlags(Solving, ModelFlags):
    changes: Changes = None

    def request(self, service: Client) -> Body:
        return self.add_to(self.body(service), self.changes)


@dataclass
class LoadedPlanFlags(PlanFlags):
    load: Annotated[
        Literal["peak", "mean", "stated"] | None,
        typer.Option(help="The measured busy hour's, the measured mean, or the model's own."),
    ] = None
    peak_percentile: PeakPercentile = None

    def request(self, service: Client) -> Body:
        body = super().request(service)
        body.set_each(load=self.load, peak_percentile=self.peak_percentile)
        return body


@dataclass
class GrowthFlags:
    class_name: Annotated[
        str | None, typer.Option("--class", help="The class that grows.", show_default="all")
    ] = None
    growth: Annotated[
        float | None, typer.Option(help="Growth in one period, for a date: 0.05 is 5%.")
    ] = None
    per: Annotated[
        Literal["day", "week", "month", "year"] | None, typer.Option(help="That period.")
    ] = None
    start: Annotated[
        str | None, typer.Option(help="The date from which that growth counts, or today.")
    ] = None
    trend: Annotated[
        bool, typer.Option("--trend", help="Fit the growth to the workload's measurements.")
    ] = False
    forecast: Annotated[
        bool, typer.Option("--forecast", help="Follow the forecast of those measurements.")
    ] = False

    def add_to(self, body: Body) -> Body:
        body.set("class", self.class_name)
        body.set(("growth", "rate"), self.growth, "--growth")
        body.set(("growth", "per"), self.per)
        body.set(("growth", "start"), timestamp(self.start), "--start")
        body.set(("growth", "trend"), self.trend or None)
        body.set(("growth", "forecast"), self.forecast or None)
        return body


@dataclass
class SizingFlags:
    stations: Annotated[list[str] | None, repeated("--station", "A station to size")] = None
    survive_server_loss: Annotated[
        bool, typer.Option("--survive-server-loss", help="Also with any one server lost.")
    ] = False
    survive_zone_loss: Annotated[
        bool, typer.Option("--survive-zone-loss", help="Also with any one zone lost.")
    ] = False
    zones: Zones = None
    target_share: TargetShare = None
    hold_at_bad_end: Annotated[
        bool, typer.Option("--hold-at-bad-end", help="Also at the bad end of a calibrated model.")
    ] = False

    def add_to(self, body: Body, *, required: bool = True) -> Body:
        body.add(("stations",), "--station", phrases("--station", self.stations))
        if required:
            require(body, "objectives", "--objective")
            require(body, "stations", "--station")
        body.set("survive_server_loss", self.survive_server_loss or None)
        body.set("survive_zone_loss", self.survive_zone_loss or None)
        body.set("hold_at_bad_end", self.hold_at_bad_end or None)
        body.add(("zones",), "--zone", phrases("--zone", self.zones))
        body.set("target_share", self.target_share)
        return body


def require(body: Body, field: str, flag: str) -> None:
    if field not in body.fields:
        raise UsageError(f"Give {field}, in a request file or like {flag} '{EXAMPLES[flag]}'.")


@command(commands)
def headroom(
    plan: LoadedPlanFlags,
    *,
    growing: GrowthFlags,
    submission: Submission,
) -> Status:
    """Find the largest load that meets the objectives, and when it is reached."""
    body = plan.request(submission.service)
    require(body, "objectives", "--objective")
    return submission.carry_out("headroom", growing.add_to(body))


@command(commands)
def sizing(plan: LoadedPlanFlags, *, sized: SizingFlags, submission: Submission) -> Status:
    """Find the cheapest server counts that meet the objectives."""
    return submission.carry_out("sizing", sized.add_to(plan.request(submission.service)))


@command(commands)
def sensitivity(
    plan: LoadedPlanFlags,
    *,
    speedup: Annotated[
        float | None, typer.Option(help="How many times as fast.", show_default="1.1")
    ] = None,
    stations: Annotated[
        list[str] | None, typer.Option("--station", help="A station to try.", show_default="all")
    ] = None,
    submission: Submission,
) -> Status:
    """Rank the stations by what their speed-up gains each class."""
    body = plan.request(submission.service)
    body.set("speedup", speedup)
    body.add(("stations",), "--station", ((name, name) for name in stations or ()))
    return submission.carry_out("sensitivity", body)


@command(commands)
def performability(
    plan: LoadedPlanFlags,
    *,
    target_share: TargetShare = None,
    zones: Zones = None,
    times: Annotated[
        list[float] | None,
        typer.Option("--time", help="Also so long after a start with everything up."),
    ] = None,
    submission: Submission,
) -> Status:
    """Find the share of the time for which the objectives hold, as servers fail."""
    body = plan.request(submission.service)
    require(body, "objectives", "--objective")
    body.set("target_share", target_share)
    body.add(("zones",), "--zone", phrases("--zone", zones))
    body.add(("times",), "--time", ((f"{time:g}", time) for time in times or ()))
    return submission.carry_out("performability", body)
