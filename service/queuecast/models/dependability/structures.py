"""Systems of components that fail independently: block diagrams, fault trees and graphs."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from queuecast.contract.base import (
    Document,
    Label,
    Positive,
    PositiveCount,
    Probability,
    example,
    require_unique_names,
)
from queuecast.contract.problems import InvalidInputError, require_known
from queuecast.contract.wording import listed
from queuecast.models.dependability.base import ParametricModel
from queuecast.models.dependability.distributions import Distribution
from queuecast.models.dependability.walks import neighbours, reachable

MAX_COMPONENTS = 10_000
MAX_GROUPS = 20_000
"""Blocks, gates or edges."""
WITH_REPAIRS = "_with_repairs"
"""Ends the name of a measure of the first failure that counts repairs."""

_TWO_SERVERS = [{"name": name, "mttf": 2_592_000, "mttr": 14_400} for name in ("a", "b")]
_MEMBERS_TAKEN = {"not": 1, "xor": 2, "inhibit": 2}

Members = Annotated[list[Label], Field(min_length=1, max_length=MAX_COMPONENTS)]


class Component(Document):
    """A part that works at time 0, and fails and is repaired independently of the others."""

    name: Label
    mttf: Positive | None = None
    """Mean seconds to failure."""
    mttf_parameter: Label | None = None
    """The parameter that multiplies `mttf`."""
    mttf_distribution: Distribution | None = None
    """How its lifetime varies around `mttf`. If left out, it is exponential."""
    mttr: Positive | None = None
    """Mean seconds to repair. If left out, it is never repaired."""
    mttr_parameter: Label | None = None
    """The parameter that multiplies `mttr`."""
    mttr_distribution: Distribution | None = None
    """How its repairs vary around `mttr`, each of which makes it as good as new."""
    probability: Probability | None = None
    """Instead of `mttf`: the chance that it is failed from the start and for good."""

    @model_validator(mode="after")
    def _check_alternatives(self) -> Self:
        if (self.mttf is None) == (self.probability is None) or (self.mttr and not self.mttf):
            raise InvalidInputError(
                f"Give component '{self.name}' an mttf, with an mttr if it is repaired, "
                "or else only a fixed probability of being failed."
            )
        return self


class Group(Document):
    name: Label
    type: str
    members: Members
    """Components, or others of its own sort, by name. Each may be a member of several."""
    k: PositiveCount | None = None

    @model_validator(mode="after")
    def _check_counts(self) -> Self:
        count = len(self.members)
        if self.type == "k_of_n" and not 1 <= (self.k or 0) <= count:
            raise InvalidInputError(
                f"'{self.name}' is a k_of_n with {count} members. Give it a k from 1 to {count}.",
                at=["k"],
            )
        if self.type != "k_of_n" and self.k is not None:
            raise InvalidInputError(
                f"'{self.name}' is of type {self.type}. Leave out k, or make it a k_of_n.", at=["k"]
            )
        if count != (taken := _MEMBERS_TAKEN.get(self.type, count)):
            raise InvalidInputError(
                f"Gate '{self.name}' is of type {self.type}, so its members must number {taken}, "
                f"not {count}. Use another gate to join several into one.",
                at=["members"],
            )
        return self


class Block(Group):
    """Works while all of its members do (`series`), any does (`parallel`), or `k` do."""

    type: Literal["series", "parallel", "k_of_n"]
    k: PositiveCount | None = None
    """For `k_of_n`: how many members must work."""


class Gate(Group):
    """An event that follows from the failure of its members."""

    type: Literal["and", "or", "k_of_n", "not", "xor", "inhibit", "priority_and"]
    """`inhibit` takes an event and its condition; `priority_and` needs all to fail in order."""
    k: PositiveCount | None = None
    """For `k_of_n`: how many members must have failed."""


class Edge(Document):
    """A one-way link. For a two-way link, give both ways the same component."""

    source: Label = Field(alias="from")
    target: Label = Field(alias="to")
    component: Label | None = None
    """What must work for the link to. If left out, the link never fails."""


class Structure(ParametricModel):
    components: list[Component] = Field(min_length=1, max_length=MAX_COMPONENTS)

    @model_validator(mode="after")
    def _check_components(self) -> Self:
        require_unique_names(self.components, "components")
        for position, component in enumerate(self.components):
            for field in ("mttf", "mttr"):
                self.check_scaled(component, field, at=("components", position))
        return self

    def check_groups(self, groups: Sequence[Group], field: str, top: str) -> None:
        require_unique_names(groups, field)
        components = {component.name: None for component in self.components}
        known = components | {group.name: None for group in groups}
        require_known(top, known, "member", at=["top"])
        for position, group in enumerate(groups):
            if group.name in components:
                raise InvalidInputError(
                    f"'{group.name}' is in both components and {field}. Rename one of them.",
                    at=(field, position, "name"),
                )
            for index, member in enumerate(group.members):
                require_known(member, known, "member", at=(field, position, "members", index))
        try:
            TopologicalSorter({group.name: group.members for group in groups}).prepare()
        except CycleError as error:
            raise InvalidInputError(
                f"These {field} contain each other in a cycle: {listed(error.args[1][:0:-1])}. "
                "Take one of them out of the members.",
                at=[field],
                code="cycle",
            ) from None


class BlockDiagram(Structure):
    """What must work for the system to work, as blocks in series, in parallel or k of n."""

    model_config = example(
        {
            "kind": "block_diagram",
            "components": _TWO_SERVERS,
            "blocks": [{"name": "pair", "type": "parallel", "members": ["a", "b"]}],
            "top": "pair",
        }
    )

    kind: Literal["block_diagram"]
    blocks: list[Block] = Field(max_length=MAX_GROUPS)
    top: Label
    """The block that stands for the whole system."""

    @model_validator(mode="after")
    def _check_blocks(self) -> Self:
        self.check_groups(self.blocks, "blocks", self.top)
        return self


class FaultTree(Structure):
    """Which failures bring the system down, as gates over the components' failures."""

    model_config = example(
        {
            "kind": "fault_tree",
            "components": _TWO_SERVERS,
            "gates": [{"name": "outage", "type": "and", "members": ["a", "b"]}],
            "top": "outage",
        }
    )

    kind: Literal["fault_tree"]
    gates: list[Gate] = Field(max_length=MAX_GROUPS)
    top: Label
    """The gate that stands for the system being down."""

    @model_validator(mode="after")
    def _check_gates(self) -> Self:
        self.check_groups(self.gates, "gates", self.top)
        return self


class ReliabilityGraph(Structure):
    """A network that works while working edges lead from `source` to `target`."""

    model_config = example(
        {
            "kind": "reliability_graph",
            "components": _TWO_SERVERS,
            "edges": [{"from": "users", "to": "data", "component": name} for name in ("a", "b")],
            "source": "users",
            "target": "data",
        }
    )

    kind: Literal["reliability_graph"]
    edges: list[Edge] = Field(min_length=1, max_length=MAX_GROUPS)
    source: Label
    target: Label

    @model_validator(mode="after")
    def _check_edges(self) -> Self:
        components = {component.name: None for component in self.components}
        for position, edge in enumerate(self.edges):
            if edge.component is not None:
                at = ("edges", position, "component")
                require_known(edge.component, components, "component", at=at)
        arcs = [(edge.source, edge.target) for edge in self.edges]
        nodes = {node: None for arc in arcs for node in arc}
        require_known(self.source, nodes, "node", at=["source"])
        require_known(self.target, nodes, "node", at=["target"])
        if self.source == self.target:
            raise InvalidInputError("Give a target other than the source.", at=["target"])
        if self.target not in reachable([self.source], neighbours(arcs)):
            raise InvalidInputError(
                f"No path leads from '{self.source}' to '{self.target}', even with every "
                "component working. Edges are one-way: check their from and to.",
                at=["edges"],
            )
        return self
