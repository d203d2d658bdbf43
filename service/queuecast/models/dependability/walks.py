"""Walks over directed graphs, without recursion, since models may nest thousands deep."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def neighbours(arcs: Iterable[tuple[_Node, _Node]]) -> dict[_Node, list[_Node]]:
    onward: dict[_Node, list[_Node]] = {}
    for source, target in arcs:
        onward.setdefault(source, []).append(target)
    return onward


def reachable(
    starts: Iterable[_Node], onward: Mapping[_Node, Iterable[_Node]], seen: set[_Node] | None = None
) -> list[_Node]:
    """The starts and all that they lead to, nearest first. It skips, and adds to, `seen`."""
    seen = set() if seen is None else seen
    found = [node for node in dict.fromkeys(starts) if node not in seen]
    seen.update(found)
    for node in found:
        for other in onward.get(node, ()):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found


def trapped_node(nodes: Iterable[_Node], backward: Mapping[_Node, Iterable[_Node]]) -> _Node:
    """A node that everything it leads to leads back to. No arc may leave `nodes`."""
    seen: set[_Node] = set()
    return [node for node in nodes if reachable([node], backward, seen)][-1]
