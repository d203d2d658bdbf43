"""The firing rule of a Petri net, and the two ways in which a net can have no solution.

The first markings are explored here, at submission, so that most such nets are refused at once.
The worker explores the rest with compiled code, and refuses in the same words.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import ge
from typing import NamedTuple, Self

from queuecast.contract.problems import InvalidInputError
from queuecast.contract.wording import listed
from queuecast.models.dependability.petri import PetriNet
from queuecast.models.dependability.walks import neighbours, reachable, trapped_node

IMMEDIATE = 2**31
"""Added to the priority of an immediate transition, to rank it above all timed ones."""
_PREVIEW_WORK = 30_000
"""Places and transitions looked at, which takes a few hundredths of a second."""
_PUMPS_TRIED = 12

Marking = tuple[int, ...]
Arcs = tuple[tuple[int, int], ...]
"""Pairs of a place's position and a number of tokens."""


class Rule(NamedTuple):
    """When a transition may fire, and what that does."""

    name: str
    rank: int
    needs: Arcs
    blocks: Arcs
    changes: Arcs

    def allows(self, marking: Sequence[float]) -> bool:
        return all(marking[place] >= tokens for place, tokens in self.needs) and all(
            marking[place] < tokens for place, tokens in self.blocks
        )

    def fire(self, marking: Marking) -> Marking:
        after = list(marking)
        for place, change in self.changes:
            after[place] += change
        return tuple(after)


class NetFiring(NamedTuple):
    before: Marking
    rule: Rule


class NetRules(NamedTuple):
    """A net without its rates. Transitions with a rate or a probability of 0 are left out."""

    places: tuple[str, ...]
    initial: Marking
    rules: tuple[Rule, ...]
    """The highest rank first."""

    @classmethod
    def of(cls, net: PetriNet) -> Self:
        positions = net.positions

        def arcs(tokens: dict[str, int]) -> Arcs:
            return tuple((positions[name], count) for name, count in tokens.items() if count)

        rules = []
        for each in net.transitions:
            if each.probability != 0 and (
                each.rate is None or net.scaled(each.rate, each.rate_parameter)
            ):
                taken, given = each.inputs or {}, each.outputs or {}
                changes = {name: given.get(name, 0) - taken.get(name, 0) for name in taken | given}
                rank = each.priority + (0 if each.weight is None else IMMEDIATE)
                blocks = arcs(each.inhibitors or {})
                rules.append(Rule(each.name, rank, arcs(taken), blocks, arcs(changes)))
        rules.sort(key=lambda rule: -rule.rank)
        return cls(tuple(positions), tuple(place.tokens for place in net.places), tuple(rules))

    def enabled(self, marking: Marking) -> list[Rule]:
        allowed = [rule for rule in self.rules if rule.allows(marking)]
        return [rule for rule in allowed if rule.rank == allowed[0].rank]

    def describe(self, marking: Iterable[int]) -> str:
        held = [f"{count} in '{name}'" for name, count in zip(self.places, marking, strict=True)]
        held = [words for words in held if not words.startswith("0")]
        return ", ".join(held[:8]) + (", ..." if len(held) > 8 else "") or "no tokens"

    def refuse_growth(self, end: Marking, history: Iterable[NetFiring]) -> None:
        """Refuse the net if the last firings before `end`, given latest first, prove it unbounded.

        They do if they lose no token, gain some, and can be repeated for ever.
        """
        firings, tried = [], 0
        for firing in history:
            firings.append(firing)
            if not all(map(ge, end, firing.before)):
                continue
            growing = {place for place, held in enumerate(firing.before) if end[place] > held}
            if all(self._survives_growth(each, growing) for each in firings):
                names = dict.fromkeys(each.rule.name for each in reversed(firings))
                raise InvalidInputError(
                    f"The net is unbounded: firing {listed(names)} again and again piles up "
                    f"tokens in {listed(self.places[place] for place in sorted(growing))}. Limit "
                    "that with an inhibitor arc, or with a place that holds the free room.",
                    code="unbounded_net",
                )
            if (tried := tried + 1) == _PUMPS_TRIED:
                return

    def _survives_growth(self, firing: NetFiring, growing: set[int]) -> bool:
        """Whether no number of extra tokens in those places can block or outrank the firing."""
        marking, rule = firing
        return not any(place in growing for place, _ in rule.blocks) and not any(
            all(place in growing or marking[place] >= tokens for place, tokens in rival.needs)
            and all(marking[place] < tokens for place, tokens in rival.blocks)
            for rival in self.rules
            if rival.rank > rule.rank
        )

    def endless_loop(self, marking: Iterable[int], names: Iterable[str]) -> InvalidInputError:
        return InvalidInputError(
            f"The immediate transitions {listed(dict.fromkeys(names))} fire in an endless loop, in "
            f"which no time passes, once the net has {self.describe(marking)}. "
            "Give one of them a rate, or give the loop a way out.",
            code="immediate_loop",
        )


@lru_cache(maxsize=32)  # the points of a sweep differ in their rates only
def preview(net: NetRules, *, may_grow: bool = False) -> int | None:
    """Refuse what the first markings show to be wrong. Gives their number, if that is all.

    A net that can be simulated `may_grow`, since its timing may yet keep it in bounds.
    """
    reached_by: dict[Marking, NetFiring | None] = {net.initial: None}
    markings = [net.initial]
    vanishing: dict[Marking, list[Rule]] = {}
    work = 0

    def history(marking: Marking) -> Iterator[NetFiring]:
        while firing := reached_by[marking]:
            yield firing
            marking = firing.before

    for marking in markings:
        enabled = net.enabled(marking)
        work += len(net.rules) + len(enabled) * len(marking)
        if work > _PREVIEW_WORK:
            break
        if enabled and enabled[0].rank >= IMMEDIATE:
            vanishing[marking] = enabled
        for rule in enabled:
            if (after := rule.fire(marking)) not in reached_by:
                reached_by[after] = NetFiring(marking, rule)
                markings.append(after)
    _refuse_loops(net, vanishing)
    if work <= _PREVIEW_WORK:
        return len(markings)
    for marking in () if may_grow else markings[-8:]:
        net.refuse_growth(marking, history(marking))
    return None


def _refuse_loops(net: NetRules, vanishing: dict[Marking, list[Rule]]) -> None:
    arcs = [(before, rule.fire(before)) for before, rules in vanishing.items() for rule in rules]
    backward = neighbours((after, before) for before, after in arcs)
    ending = set(reachable([marking for marking in backward if marking not in vanishing], backward))
    if endless := [marking for marking in vanishing if marking not in ending]:
        loop = reachable([trapped_node(endless, backward)], neighbours(arcs))
        raise net.endless_loop(loop[0], (rule.name for each in loop for rule in vanishing[each]))
