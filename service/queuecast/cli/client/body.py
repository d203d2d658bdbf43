"""A request's body, put together from files and flags, that knows where each part came from."""

import json
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Any

from queuecast.cli.client.files import RequestFile
from queuecast.cli.client.outcome import CommandError
from queuecast.contract.problems import pointer
from queuecast.formats.documents.lines import Place
from queuecast.formats.documents.units import UnitError, without_units

_Origin = Callable[[Place], str]
"""Given a path within a part, where the user wrote it."""


class Body:
    def __init__(self) -> None:
        self.fields: dict[str, Any] = {}
        self._origins: dict[Place, _Origin] = {}

    @classmethod
    def of_file(cls, source: RequestFile) -> "Body":
        body = cls()
        body.fields = dict(source.fields)
        body._origins[()] = source.position
        return body

    def take(self, field: str, value: Any, source: RequestFile, *within: str) -> None:
        """Set a field to what stands at `within` in a file."""
        self._place((field,), value, lambda path: source.position((*within, *path)))
        self._origins.setdefault((), lambda path: "" if path else source.name)

    def nest(self, path: Place, inner: "Body") -> None:
        self._place(path, inner.fields, lambda _: "")
        self._origins |= {(*path, *below): origin for below, origin in inner._origins.items()}

    def adopt(self, other: "Body", field: str) -> None:
        """Set a field to another body's."""
        within: Place = () if (field,) in other._origins else (field,)
        origin = other._origins[() if within else (field,)]
        self._place((field,), other.fields[field], lambda path: origin((*within, *path)))

    def set(self, path: str | Place, value: Any, flag: str = "") -> None:
        """Set a field from a flag, if that was given. The flag is called like the field."""
        path = (path,) if isinstance(path, str) else path
        if value is not None:
            self._place(path, value, lambda _: flag or f"--{str(path[-1]).replace('_', '-')}")

    def set_each(self, **values: Any) -> None:
        for field, value in values.items():
            self.set(field, value)

    def add(self, path: Place, flag: str, items: Iterable[tuple[str, Any]]) -> None:
        """Append to a list. Each item comes with the words that it was made of."""
        for words, item in items:
            holder = self._holder(path)
            listed = holder.get(path[-1]) or []
            if isinstance(listed, list):  # if not, the service says so
                holder[path[-1]] = [*listed, item]
                self._name_origin((*path, len(listed)), f"{flag} '{words}'")

    def _name_origin(self, path: Place, label: str) -> None:
        self._origins[path] = lambda _: label

    def _place(self, path: Place, value: Any, origin: _Origin) -> None:
        self._holder(path)[path[-1]] = value
        self._origins = {at: x for at, x in self._origins.items() if at[: len(path)] != path}
        self._origins[path] = origin

    def _holder(self, path: Place) -> Any:
        holder: Any = self.fields
        for step, inner in pairwise(path):
            needs_mapping = isinstance(step, str) and isinstance(inner, str)
            if needs_mapping and not isinstance(holder.get(step), dict):
                holder[step] = {}
            holder = holder[step]
        return holder

    def to_json(self) -> str:
        """As the API takes it, without units."""
        try:
            return json.dumps(without_units(self.fields))
        except UnitError as error:
            fault = {"pointer": pointer(error.at), "detail": str(error)}
            raise CommandError(self.explain(fault)) from None

    def explain(self, fault: Mapping[str, str]) -> str:
        """One of the service's `errors` as a line that starts with its file and line, or flag."""
        path = self._path_of(fault["pointer"])
        known = [path[:n] for n in range(len(path), -1, -1) if path[:n] in self._origins]
        at = known[0] if known else ()
        origin = self._origins[at](path[len(at) :]) if known else ""
        field = "".join(f"[{x}]" if isinstance(x, int) else f".{x}" for x in path[len(at) :])
        return ": ".join(filter(None, (origin, field.removeprefix("."), fault["detail"])))

    def _path_of(self, written: str) -> Place:
        """A step of digits is a position in a list, but a name in a mapping."""
        path: list[str | int] = []
        value: Any = self.fields
        for escaped in written.split("/")[1:]:
            step = escaped.replace("~1", "/").replace("~0", "~")
            if isinstance(value, list) and step.isdecimal() and int(step) < len(value):
                path.append(int(step))
                value = value[int(step)]
            else:
                path.append(step)
                value = value.get(step) if isinstance(value, dict) else None
        return tuple(path)
