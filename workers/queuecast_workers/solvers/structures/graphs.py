"""When a directed graph has no working path from its source to its target, as gates."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from queuecast_workers.solvers.budget import Budget
from queuecast_workers.solvers.structures.building import Attempt
from queuecast_workers.solvers.structures.logic import Gate, Logic, all_of, any_of
from queuecast_workers.solvers.structures.orders import narrow_order

_BYTES_PER_GATE = 4_000
"""In all the attempts together."""


class Link(NamedTuple):
    source: int
    target: int
    variable: int | None
    """None for a link that never fails."""


def attempts_for_graph(variables: int, links: Sequence[Link], budget: Budget) -> Iterator[Attempt]:
    """Node 0 is the source and node 1 the target."""
    pairs: dict[frozenset[int], list[Link]] = defaultdict(list)
    for link in links:
        if link.source != link.target:
            pairs[frozenset(link[:2])].append(link)
    between = list(pairs.values())
    ties: list[list[int]] = [[] for _ in range(1 + max(max(link[:2]) for link in links))]
    for tie, ends in enumerate(pairs):
        for node in ends:
            ties[node].append(tie)
    for start, newest_first in ((0, True), (0, False), (1, True)):
        nodes = narrow_order(ties, newest_first=newest_first, start=start)
        place = {node: position for position, node in enumerate(nodes)}
        ranked = sorted(between, key=lambda pair: sorted(-place[end] for end in pair[0][:2]))
        order = {link.variable: None for pair in reversed(ranked) for link in pair}
        logic = _eliminated(variables, links, nodes[::-1], budget)
        yield logic, [variable for variable in order if variable is not None]


def _eliminated(variables: int, links: Sequence[Link], nodes: list[int], budget: Budget) -> Logic:
    """Each inner node gives way to links between its neighbours, which takes care of cycles."""
    gates: dict[int, Gate] = {}
    cut: dict[int, dict[int, int]] = defaultdict(dict)
    """The event that no way leads from one node to another through eliminated nodes."""
    entering: dict[int, set[int]] = defaultdict(set)

    def event_of(gate: Gate) -> int:
        gates[event := variables + len(gates)] = gate
        return event

    def add_way(source: int, target: int, failure: int) -> None:
        others = cut[source].get(target)
        cut[source][target] = failure if others is None else event_of(all_of(others, failure))
        entering[target].add(source)

    never = event_of(any_of())
    for source, target, variable in links:
        if source not in (target, 1) and target != 0:
            add_way(source, target, never if variable is None else variable)
    for node in (node for node in nodes if node > 1):
        budget.progress(0)
        sources, onward = entering.pop(node, set()), cut.pop(node, {})
        if (len(gates) + 2 * len(sources) * len(onward)) * _BYTES_PER_GATE > budget.memory:
            raise budget.exceeded("The graph is very densely connected", "Use fewer edges.")
        for source in sources:
            inward = cut[source].pop(node)
            for target, outward in onward.items():
                if target != source:
                    add_way(source, target, event_of(any_of(inward, outward)))
        for target in onward:
            entering[target].remove(node)
    return Logic(variables, gates, cut[0][1]).pruned()
