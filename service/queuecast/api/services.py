"""What the routes of one API process share."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request

from queuecast.api.bell import Bell
from queuecast.api.waiting import Waiters
from queuecast.broker import Broker
from queuecast.settings import Settings
from queuecast.store.database import Database


@dataclass(frozen=True)
class Services:
    settings: Settings
    database: Database
    broker: Broker
    bell: Bell
    waiters: Waiters
    on_loopback: bool
    """Whether only this machine can connect."""

    @classmethod
    def create(cls, settings: Settings, database: Database, *, on_loopback: bool) -> "Services":
        broker = Broker(settings)
        return cls(settings, database, broker, Bell(broker), Waiters(database, broker), on_loopback)


def services_of(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


# FastAPI would send a plain function to a thread.
async def _services(request: Request) -> Services:
    return services_of(request)


async def _caller(request: Request) -> str | None:
    name: str | None = request.state.key_name
    return name


Backend = Annotated[Services, Depends(_services)]
Caller = Annotated[str | None, Depends(_caller)]
"""The name of the request's API key."""
