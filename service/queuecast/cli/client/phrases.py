"""Flags that hold one of the API's objects: a first word, then its fields as name=value."""

import re
import shlex
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from typing import Any

from queuecast.cli.client.body import Body
from queuecast.cli.client.outcome import UsageError
from queuecast.formats.documents.fields import holds_text
from queuecast.formats.documents.scalars import by_its_looks

EXAMPLES = {
    "--change": "move_demand class=query from=disk1 to=disk2",
    "--objective": "response_time class=update max=2",
    "--sweep": "population class=query from=1 to=50",
    "--station": "cpu max_servers=8 cost_per_server=400",
    "--zone": "eu-west-1a mttf=1y mttr=2h stations=web,app",
    "--autoscaler": "app target_utilization=0.6 max_replicas=20",
    "--service": "api threads=16 cores=2 busy_cores=0.3 connections=postgresql:10",
    "--read": "cpu.csv metric=utilization unit=percent station=cpu",
}
_FIRST_FIELDS = {
    "--change": "op",
    "--objective": "metric",
    "--sweep": "over",
    "--station": "name",
    "--zone": "name",
    "--autoscaler": "station",
    "--service": "name",
    "--read": "file",
}
_LISTS = ("values", "rate_factors", "only", "stations")
_OF_A_RANGE = ("from", "to", "step", "points", "spacing")


def phrases(flag: str, given: list[str] | None) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each use of the flag, with the object that it stands for."""
    for text in given or ():
        first, fields = _split(flag, text)
        if flag == "--sweep":
            in_range = {
                name: by_its_looks(fields.pop(name)) for name in _OF_A_RANGE if name in fields
            }
            made = _typed(fields) | ({"range": in_range} if in_range else {})
        elif flag == "--change" and first == "add_station":
            made = {"station": _typed(fields)}
        else:
            made = _typed(fields)
        yield text, {_FIRST_FIELDS[flag]: first, **made}


def _split(flag: str, text: str) -> tuple[str, dict[str, str]]:
    def misspelt(fault: str) -> UsageError:
        return UsageError(f"{flag} '{text}': {fault}. Write it like {flag} '{EXAMPLES[flag]}'.")

    try:
        first, *pairs = shlex.split(text) or [""]
    except ValueError:
        raise misspelt("A quote is not closed") from None
    if not first or (flag in ("--change", "--objective", "--sweep") and re.search("[<=>]", first)):
        raise misspelt(f"Its first word is the {_FIRST_FIELDS[flag]}")
    fields: dict[str, str] = {}
    for pair in pairs:
        name, _, value = pair.partition("=")
        if not (name and value):
            raise misspelt(f"'{pair}' is not name=value (a value with spaces needs quotes)")
        if name in (_FIRST_FIELDS[flag], *fields):
            raise misspelt(f"It has two values for {name}")
        fields[name] = value
    return first, fields


def _typed(fields: dict[str, str]) -> dict[str, Any]:
    typed = {}
    for name, value in fields.items():
        read: Callable[[str], Any] = str if holds_text([name]) else by_its_looks
        typed[name] = [read(item) for item in value.split(",")] if name in _LISTS else read(value)
    return typed


def timestamp(text: str | None) -> str | None:
    """A date alone is its start in UTC. The service judges anything else."""
    text = str(datetime.now(UTC).date()) if text == "today" else text
    return f"{text}T00:00:00Z" if text and re.fullmatch(r"\d{4}-\d\d-\d\d", text) else text


def add_prices(body: Body, field: str, given: list[str] | None) -> None:
    for words in given or ():
        station, _, price = words.rpartition("=")
        if not (station and price):
            raise UsageError(f"--price '{words}': Write it like --price app=400.")
        body.set((field, station), by_its_looks(price), f"--price '{words}'")
