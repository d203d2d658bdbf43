"""Make a function a command, with flags that several commands share gathered in dataclasses."""

import inspect
import math
import sys
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import is_dataclass
from functools import wraps
from typing import Annotated, Any, TypeVar, get_args, get_origin

import typer

from queuecast.cli.client.outcome import CommandError, Status
from queuecast.cli.client.terminal import say
from queuecast.formats.documents.units import Dimension, UnitError, dimension_of, in_base_units

_Function = TypeVar("_Function", bound=Callable[..., Status | None])


def command(
    group: typer.Typer, name: str | None = None, **settings: Any
) -> Callable[[_Function], _Function]:
    """Like `group.command`, and what the function returns is the exit status.

    A parameter whose type is a dataclass stands for that class's fields, each of them a flag.
    """

    def register(function: _Function) -> _Function:
        @wraps(function)
        def call(**values: Any) -> None:
            try:
                status = _call_with(function, values)
                sys.stdout.flush()  # here, so that a closed pipe ends the command quietly
            except CommandError as error:
                for line in error.args:
                    say(f"queuecast: {line}")
                status = error.status
            raise typer.Exit(int(status or 0))

        parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in _flags_of(function)]
        call.__dict__["__signature__"] = inspect.Signature(parameters)
        call.__annotations__ = {each.name: each.annotation for each in parameters}
        group.command(name, **settings)(call)
        return function

    return register


def _flags_of(function: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    for own in inspect.signature(function).parameters.values():
        yield from _flags_of(own.annotation) if _is_bundle(own) else [_with_units(own)]


def _with_units(flag: inspect.Parameter) -> inspect.Parameter:
    """A flag for a time, a rate or a share takes a unit. Its name says which it is."""
    if get_origin(flag.annotation) is not Annotated:
        return flag
    kind, option = get_args(flag.annotation)
    if kind not in (float, float | None, list[float] | None, int, int | None):
        return flag
    if (dimension := dimension_of(flag.name)) is None or dimension is Dimension.PLAIN:
        return flag
    option = copy(option)
    option.parser = _parser(dimension, option.min, whole=kind in (int, int | None))
    return flag.replace(annotation=Annotated[kind, option])


def _parser(dimension: Dimension, least: float | None, *, whole: bool) -> Callable[[str], float]:
    def parse(word: str) -> float:
        try:
            number: float | None = float(word)
        except ValueError:
            try:
                number = in_base_units(word, dimension)
            except UnitError as error:
                raise typer.BadParameter(str(error)) from None
        if number is None or math.isnan(number):
            raise typer.BadParameter(f"'{word}' is not {dimension.value}.")
        if least is not None and number < least:
            raise typer.BadParameter(f"'{word}' is under {least:g}.")
        if whole and number % 1 != 0:
            raise typer.BadParameter(f"'{word}' is not a whole number of seconds.")
        return int(number) if whole else float(number)

    parse.__name__ = dimension.name.lower()  # the help shows it
    return parse


def _call_with(function: Callable[..., Any], flags: dict[str, Any]) -> Any:
    arguments = {
        name: _call_with(own.annotation, flags) if _is_bundle(own) else flags[name]
        for name, own in inspect.signature(function).parameters.items()
    }
    return function(**arguments)


def _is_bundle(parameter: inspect.Parameter) -> bool:
    return is_dataclass(parameter.annotation)
