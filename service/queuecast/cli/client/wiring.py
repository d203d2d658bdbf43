"""Make a function a command, with flags that several commands share gathered in dataclasses."""

import inspect
import sys
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Any, TypeVar

import typer

from queuecast.cli.client.outcome import CommandError, Status
from queuecast.cli.client.terminal import say

_Function = TypeVar("_Function", bound=Callable[..., Status | None])


def command(
    group: typer.Typer, name: str | None = None, **settings: Any
) -> Callable[[_Function], _Function]:
    """Like `group.command`, and what the function returns is the exit status.

    A parameter whose type is a dataclass stands for that class's fields, each of them a flag.
    """

    def register(function: _Function) -> _Function:
        flat: dict[str, inspect.Parameter] = {}
        bundles: dict[str, tuple[Any, list[str]]] = {}
        for own in inspect.signature(function).parameters.values():
            members = {own.name: own}
            if is_dataclass(bundle := own.annotation) and callable(bundle):
                members = dict(inspect.signature(bundle).parameters)
                bundles[own.name] = (bundle, list(members))
            assert flat.keys().isdisjoint(members)
            flat |= members

        @wraps(function)
        def call(**values: Any) -> None:
            try:
                made = {
                    parameter: bundle(**{field: values.pop(field) for field in fields})
                    for parameter, (bundle, fields) in bundles.items()
                }
                status = function(**values, **made)
                sys.stdout.flush()  # here, so that a closed pipe ends the command quietly
            except CommandError as error:
                for line in error.args:
                    say(f"queuecast: {line}")
                status = error.status
            raise typer.Exit(int(status or 0))

        parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in flat.values()]
        call.__dict__["__signature__"] = inspect.Signature(parameters)
        call.__annotations__ = {each.name: each.annotation for each in parameters}
        group.command(name, **settings)(call)
        return function

    return register
