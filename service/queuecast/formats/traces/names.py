"""Names of operations and of untraced services, without the ids and values that spans carry."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from queuecast.formats.paths import ID, is_path, route_of

LONGEST_NAME = 120
"""It leaves room in a label for what tells two of one name apart."""

_METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS")
BARE_METHODS = frozenset(
    spelling
    for method in _METHODS
    for name in (method, f"HTTP {method}")
    for spelling in (name, name.lower())
)

_RESOURCE = re.compile(r"(?:[^/?#]*//)?[^/?#]*((?:/(?:api|rest|v\d\d?)(?=/))*/[^/?#;]*)")
_WORD = re.compile(r"[a-z][a-z_-]{0,29}|")
_PREFIX = re.compile(r"(?i:https?:(?=/[^/])|(?:HTTP )?[a-z]{3,7}[ :](?=/|https?://))")
_STATEMENT = re.compile(
    r"(?i)(select|insert|update|delete|merge|with|call|exec)\s.*?"
    r"(?:\b(?:from|into|set|where|values)\b|['(=*])"
)
_TABLE = re.compile(r"(?i)\b(?:from|into|update)\s+[\"`]?([a-z_][\w.]*)")
_IDS = re.compile(
    r"(?i)[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f-]{4,}"  # a UUID, which Zipkin may have cut short
    r"|(?<![a-z0-9])(?=[a-f]*\d)[0-9a-f]{12,}(?![a-z0-9])"
    r"|[\w.+-]+@[\w-]+\.[\w.]+|\b\d+(?:\.\d+){3}\b|'[^']*'"
    r"|(?<=[ /=#])\d+(?![\w.])|(?<=:)\d+(?![\w./])|(?<=[a-z][_.-])\d{4,}\b"
)
_ADDRESS = re.compile(r"[\d.]+(:\d+)?|.*:.*:.*|localhost(:\d+)?|.*[/@].*")


class Peer(NamedTuple):
    name: str | None
    database: str | None
    """The system, such as `postgresql`."""
    namespace: str | None


def printable(text: str) -> str:
    spaced = "".join(char if char.isprintable() else " " for char in text[: 4 * LONGEST_NAME])
    return unicodedata.normalize("NFC", " ".join(spaced.split()))[:LONGEST_NAME].strip()


def resource_of(url: str) -> str | None:
    """The first word of a URL's path: `/api/users` of `/api/users/ann`. The rest may be private."""
    found = _RESOURCE.match(url)
    return found[1] if found and _WORD.fullmatch(found[1].rpartition("/")[2]) else None


def operation_name(name: str, roles: dict[str, str]) -> str:
    name, route = name.strip()[:2_000], roles.get("route", "").partition("?")[0]
    is_query = "database" in roles
    if name in BARE_METHODS and not is_query:
        return printable(f"{name} {route or roles.get('resource', '')}")
    if statement := _STATEMENT.match(" ".join(name.split())):
        table = _TABLE.search(name)
        return printable(f"{statement[1].upper()} {table[1] if table else ''}")
    if is_query and len(words := name.split()) > 1 and not re.fullmatch(r"\w+ [\w.]+", name):
        return printable(words[0])  # a command with its keys
    if len(route) > 1 and name.endswith(route):
        return printable(name)
    prefix = found[0] if (found := _PREFIX.match(name)) else ""
    rest = _IDS.sub(ID, name[len(prefix) :])
    if is_path(rest):
        rest = route if route.startswith("/") and prefix else route_of(rest)
    return printable(prefix + rest.partition("?")[0]) or "unnamed"


def peer_of(roles: dict[str, str]) -> Peer:
    name = roles.get("peer")
    if name is None and "database" not in roles:
        name = roles.get("broker") or _host_name(roles.get("host", "")) or roles.get("rpc")
    return Peer(name, roles.get("database"), roles.get("namespace"))


@lru_cache(maxsize=1_000)
def _host_name(host: str) -> str | None:
    return None if _ADDRESS.fullmatch(host) else host.partition(":")[0]
