"""The table of spans that every reader fills: 50 bytes a span, and no attribute's value."""

import re
import unicodedata
from array import array
from binascii import a2b_base64
from contextlib import suppress
from enum import IntEnum
from typing import Any, NamedTuple

from queuecast.formats.notes import too_large
from queuecast.formats.traces import names

MAX_SPANS = 20_000_000
LONGEST_SPAN = 10**15
"""Nanoseconds: 11 days. A longer span has lost its start, or has times in the wrong unit."""
MALFORMED = (AttributeError, LookupError, TypeError, ValueError, ArithmeticError)
"""What picking a span apart raises if it is not what it looks like."""

FAILED, FOLLOWS, LINKED = 1, 2, 4
"""Flags. The parent of a span that `FOLLOWS` did not wait; that of a `LINKED` one is a link."""

ATTRIBUTES = {
    key: role
    for role, keys in {
        "route": ("http.route", "url.template"),
        "url": ("url.path", "url.full", "http.target", "http.url", "http.path"),
        "peer": ("service.peer.name", "peer.service"),
        "database": ("db.system.name", "db.system", "db.type"),
        "namespace": ("db.namespace", "db.name", "db.instance"),
        "broker": ("messaging.system",),
        "host": ("server.address", "net.peer.name", "peer.hostname"),
        "rpc": ("rpc.service",),
        "sampler": ("sampler.type",),
        "sampler_rate": ("sampler.param",),
        "one_in": ("SampleRate",),
    }.items()
    for key in keys
}
"""The allow-list: the only attributes of a span that are read, and what each one tells."""
INSTANCE_ATTRIBUTES = ("service.instance.id", "k8s.pod.name", "host.name", "hostname")
"""Of a resource. Their values are told apart, to count replicas, and are not kept."""

_MOST_CACHED = 100_000
_LATEST = 2**63 - 1
_THRESHOLD = re.compile(r"\bot=(?:[^,]*;)?(?:th:([0-9a-f]{1,14})|p:(\d\d?))\b")


class Kind(IntEnum):
    """OTLP's numbers."""

    INTERNAL = 1
    SERVER = 2
    CLIENT = 3
    PRODUCER = 4
    CONSUMER = 5


_KINDS = {
    spelling: kind
    for kind in Kind
    for spelling in (str(kind.value), kind.name, f"SPAN_KIND_{kind.name}")
}


class SpanLabel(NamedTuple):
    """What spans of one sort have in common."""

    service: str
    operation: str
    kind: Kind
    peer: names.Peer | None
    """Whom a client or a producer calls."""


class Origin(NamedTuple):
    service: str
    instance: int
    """0 if unknown."""


class SpanTable:
    """Ids are kept as hashes of 64 bits, and times as nanoseconds. A parent of 0 is none."""

    def __init__(self) -> None:
        self.trace, self.key, self.parent, self.start, self.end = (array("q") for _ in range(5))
        self.label, self.instance, self.flags = array("i"), array("i"), array("b")
        self.sampling_rates: dict[int, float] = {}
        """By trace, where one of its spans states it."""
        self.labels: dict[SpanLabel, int] = {}
        self.malformed = 0
        self._instances: dict[str, int] = {"": 0}
        self._cache: dict[tuple[Any, ...], int] = {}

    def __len__(self) -> int:
        return len(self.key)

    def origin(self, service: object, attributes: dict[str, Any]) -> Origin:
        """Readers ask for it before each batch of spans."""
        if len(self) > MAX_SPANS:
            raise too_large(f"The files hold over {MAX_SPANS:,} spans. Send a shorter time.")
        instance = next((str(attributes[k]) for k in INSTANCE_ATTRIBUTES if k in attributes), "")
        number = self._instances.setdefault(instance, len(self._instances))
        return Origin(unicodedata.normalize("NFC", str(service or "unknown").strip()), number)

    def add(
        self,
        origin: Origin,
        trace: str,
        span: str,
        parent: str | None,
        start: int,
        end: int,
        name: str,
        kind: object,
        roles: dict[str, Any],
        flags: int = 0,
        state: str | None = None,
        link: tuple[str, str] | None = None,
    ) -> None:
        """`roles` has the allowed attributes by what they tell, and `state` is the tracestate."""
        if not (trace and span and 0 <= start <= end <= _LATEST and end - start < LONGEST_SPAN):
            raise ValueError
        trace = _plain_id(trace)
        key, above = hash((trace, _plain_id(span))), 0
        if parent and (parent := _plain_id(parent)):
            above = hash((trace, parent))
        elif link:
            above, flags = hash((_plain_id(link[0]), _plain_id(link[1]))), flags | LINKED
        if (state or "sampler" in roles or "one_in" in roles) and (rate := _rate(roles, state)):
            self.sampling_rates[hash(trace)] = rate
        if (url := roles.pop("url", None)) and name in names.BARE_METHODS:
            roles["resource"] = names.resource_of(str(url))
        described = (origin.service, name, kind, *roles.items())
        if (label := self._cache.get(described)) is None:
            known = _KINDS.get(str(kind).strip().upper(), Kind.INTERNAL)
            label = self._label(origin.service, name, known, roles)
            if len(self._cache) < _MOST_CACHED:
                self._cache[described] = label
        self.trace.append(hash(trace))
        self.key.append(key)
        self.parent.append(above)
        self.start.append(start)
        self.end.append(end)
        self.label.append(label)
        self.instance.append(origin.instance)
        self.flags.append(flags)

    def _label(self, service: str, name: str, kind: Kind, roles: dict[str, Any]) -> int:
        texts = {role: str(value) for role, value in roles.items() if value not in (None, "")}
        peer = names.peer_of(texts) if kind in (Kind.CLIENT, Kind.PRODUCER) else None
        label = SpanLabel(service, names.operation_name(str(name), texts), kind, peer)
        return self.labels.setdefault(label, len(self.labels))


def whole_number(value: Any, scale: int = 1) -> int:
    """A time as a number or as text, times `scale`."""
    try:
        return round(value * scale) if isinstance(value, float) else int(value) * scale
    except ValueError:
        return round(float(value) * scale)


def _plain_id(text: str) -> str:
    """Hex without leading zeros, which Jaeger leaves out. Base64 of 8 or 16 bytes ends in `=`."""
    return (a2b_base64(text).hex() if text[-1:] == "=" else text.lower()).lstrip("0")


def _rate(roles: dict[str, Any], state: str | None) -> float | None:
    """The chance with which the trace was kept, by its tracestate or a sampler's tag."""
    rate = 0.0
    with suppress(*MALFORMED):
        if state and (found := _THRESHOLD.search(state)):
            rejected, power = found.groups()
            rate = 1 - int(rejected, 16) / 16 ** len(rejected) if rejected else 0.5 ** int(power)
        elif roles.get("sampler") in ("probabilistic", "const"):
            rate = float(roles["sampler_rate"])
        elif "one_in" in roles:
            rate = 1 / float(roles["one_in"])
    return rate if 1e-9 <= rate <= 1 else None
