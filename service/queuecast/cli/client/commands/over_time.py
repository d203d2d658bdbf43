"""`forecast`, `report`, `plan purchases` and `plan replay`."""

from dataclasses import dataclass
from typing import Annotated, Literal

import typer

from queuecast.cli.client.body import Body
from queuecast.cli.client.commands import plans
from queuecast.cli.client.commands.plans import (
    GrowthFlags,
    LoadedPlanFlags,
    PlanFlags,
    SizingFlags,
    require,
)
from queuecast.cli.client.files import RequestFile, names_a_file
from queuecast.cli.client.flags import QUESTIONS, Since, Submission, Until, repeated
from queuecast.cli.client.outcome import CommandError, Status, UsageError
from queuecast.cli.client.phrases import add_prices, phrases, timestamp
from queuecast.cli.client.reports.capacity import HtmlFile
from queuecast.cli.client.wiring import command
from queuecast.formats.text import UndecodableError, decode

commands = typer.Typer()


High = Annotated[bool, typer.Option("--high", help="Take the top of the forecast's band.")]


@dataclass
class PurchaseFlags:
    until: Annotated[str | None, typer.Option(metavar="DATE", help="The last date.")] = None
    horizon: Annotated[float | None, typer.Option(help="Instead of --until: 12mo, 2y.")] = None
    every: Annotated[
        Literal["month", "quarter", "year", "once"] | None,
        typer.Option(help="How often servers are added.", show_default="month"),
    ] = None
    lead_time: Annotated[
        float | None, typer.Option(help="From an order until its servers work: 6w.")
    ] = None
    high: High = False

    def add_to(self, body: Body) -> Body:
        if self.until or self.horizon is not None:
            body.fields.pop("horizon" if self.until else "until", None)
        body.set_each(
            until=timestamp(self.until),
            horizon=self.horizon,
            every=self.every,
            lead_time=self.lead_time,
            high=self.high or None,
        )
        return body


@command(commands, rich_help_panel=QUESTIONS)
def forecast(
    workload: Annotated[
        str, typer.Argument(metavar="WORKLOAD|FILE", help="A stored workload, or a request file.")
    ],
    *,
    horizon: Annotated[
        float | None, typer.Option(help="How far ahead: 36h, 7d, 6mo. A week if left out.")
    ] = None,
    step: Annotated[float | None, typer.Option(help="The time that each point covers.")] = None,
    time_zone: Annotated[
        str | None, typer.Option(help="Whose days and weeks.", show_default="the workload's")
    ] = None,
    submission: Submission,
) -> Status:
    """Forecast a workload's load, with a 90% band."""
    body = Body.of_file(RequestFile(workload)) if names_a_file(workload) else Body()
    body.set("workload", None if names_a_file(workload) else workload, "WORKLOAD")
    body.fields.setdefault("horizon", "7d")
    body.set_each(horizon=horizon, step=step, time_zone=time_zone)
    return submission.carry_out("forecast", body)


@command(plans.commands)
def purchases(
    plan: LoadedPlanFlags,
    *,
    sized: SizingFlags,
    growing: GrowthFlags,
    terms: PurchaseFlags,
    submission: Submission,
) -> Status:
    """Find what to add, where and by when, as the load grows."""
    body = growing.add_to(sized.add_to(plan.request(submission.service)))
    if "growth" not in body.fields:
        raise UsageError(
            "Say how the load grows: --growth 0.05 --per month, --trend or --forecast."
        )
    return submission.carry_out("purchases", terms.add_to(body))


@command(commands, rich_help_panel=QUESTIONS)
def report(
    plan: LoadedPlanFlags,
    *,
    html: HtmlFile = None,
    growing: GrowthFlags,
    sized: SizingFlags,
    terms: PurchaseFlags,
    currency: Annotated[str | None, typer.Option(help="Written after each cost: EUR.")] = None,
    submission: Submission,
) -> Status:
    """Make a capacity report: how much more load fits, until when, and what to add."""
    if html and submission.no_wait:
        raise UsageError("--html needs the result. `queuecast jobs get ID --html` saves it later.")
    body = growing.add_to(sized.add_to(plan.request(submission.service), required=False))
    body.set("currency", currency)
    return submission.carry_out("report", terms.add_to(body), html=html)


@command(plans.commands)
def replay(
    plan: PlanFlags,
    *,
    since: Since = None,
    until: Until = None,
    last_seconds: Annotated[
        float | None, typer.Option("--last", help="Only the windows this close to the newest: 7d.")
    ] = None,
    horizon: Annotated[
        float | None,
        typer.Option("--forecast", help="Replay the forecast for this long instead: 7d."),
    ] = None,
    high: High = False,
    autoscalers: Annotated[
        list[str] | None, repeated("--autoscaler", "A station to resize")
    ] = None,
    search: Annotated[
        bool, typer.Option("--search", help="Find the cheapest target and minimum.")
    ] = False,
    target_share: Annotated[
        float | None,
        typer.Option(help="Meet the objectives this share of the time.", show_default="1"),
    ] = None,
    prices: Annotated[
        list[str] | None,
        typer.Option("--price", metavar="STATION=COST", help="Of a server for an hour: app=0.08."),
    ] = None,
    submission: Submission,
) -> Status:
    """Put a workload's windows through a model and its autoscalers.

    An autoscaler may be read from a Kubernetes manifest: --autoscaler 'app manifest=hpa.yaml'.
    """
    body = plan.request(submission.service)
    require(body, "objectives", "--objective")
    if "workload" not in body.fields:
        raise UsageError("Name the workload that holds the windows, with --workload.")
    given = list(phrases("--autoscaler", autoscalers))
    for _, fields in given:
        if "manifest" in fields:
            fields["manifest"] = _text_of(str(fields["manifest"]))
    body.add(("autoscalers",), "--autoscaler", given)
    body.set("from", timestamp(since))
    body.set("to", timestamp(until))
    body.set("last_seconds", last_seconds, "--last")
    body.set(("forecast", "horizon"), horizon, "--forecast")
    body.set(("forecast", "high"), high or None)
    body.set_each(search=search or None, target_share=target_share)
    add_prices(body, "cost_per_server_hour", prices)
    return submission.carry_out("replay", body)


def _text_of(name: str) -> str:
    try:
        return decode(RequestFile(name).content)
    except UndecodableError as error:
        raise CommandError(f"{name}:{error.line}: {error}") from None
