"""Block diagrams, fault trees and graphs against the enumeration of all component states."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from tests.dependability.models import close, diagram, graph, group, measure, part, solve, tree

GATES = {
    "and": lambda failed, k: all(failed),
    "inhibit": lambda failed, k: all(failed),
    "or": lambda failed, k: any(failed),
    "k_of_n": lambda failed, k: sum(failed) >= k,
    "not": lambda failed, k: not failed[0],
    "xor": lambda failed, k: failed[0] != failed[1],
}
BLOCKS = {
    "series": lambda failed, k: any(failed),
    "parallel": lambda failed, k: all(failed),
    "k_of_n": lambda failed, k: failed.count(False) < k,
}


def is_down(spec, failed):
    if spec["kind"] == "reliability_graph":
        reached = {spec["source"]}
        for edge in spec["edges"] * len(spec["edges"]):
            if edge["from"] in reached and edge["component"] not in failed:
                reached.add(edge["to"])
        return spec["target"] not in reached
    rules, groups = (GATES, spec["gates"]) if "gates" in spec else (BLOCKS, spec["blocks"])
    failed = set(failed)
    for each in groups:
        if rules[each["type"]]([member in failed for member in each["members"]], each["k"]):
            failed.add(each["name"])
    return spec["top"] in failed


def random_groups(rng, names, types):
    groups, names = [], list(names)
    for number in range(rng.randint(2, 7)):
        kind = rng.choice(types)
        count = {"not": 1, "xor": 2, "inhibit": 2}.get(kind, rng.randint(2, 4))
        members = [names[-1], *rng.choices(names, k=count - 1)]
        k = rng.randint(1, count) if kind == "k_of_n" else None
        groups.append(group(f"g{number}", kind, *members, k=k))
        names.append(f"g{number}")
    return groups


def random_model(rng, sort):
    names = [f"c{number}" for number in range(rng.randint(3, 7))]
    parts = [part(name, 10 ** rng.uniform(1, 7), 10 ** rng.uniform(-2, 2)) for name in names]
    if sort == "graph":
        nodes = ["s", *(f"n{number}" for number in range(rng.randint(1, 4))), "t"]
        arcs = [*itertools.pairwise(nodes), *(rng.choices(nodes, k=2) for _ in range(9))]
        return graph(parts, [(*arc, rng.choice([*names, *names, None])) for arc in arcs])
    if sort == "diagram":
        return diagram(parts, *random_groups(rng, names, list(BLOCKS)))
    types = list(GATES) if sort == "negating tree" else list(GATES)[:4]
    return tree(parts, *random_groups(rng, names, types))


def subsets(names):
    sizes = range(len(names) + 1)
    return [frozenset(each) for size in sizes for each in itertools.combinations(names, size)]


def chance(states, down):
    """Exactly, that the set of failed components is one of `states`."""
    down = {name: Fraction(value) for name, value in down.items()}
    return sum(math.prod(q if n in failed else 1 - q for n, q in down.items()) for failed in states)


def mean_life(working, rates):
    """The mean time that unrepaired components take to leave the `working` states."""
    life = {}
    for failed in reversed(working):
        left = {name: rate for name, rate in rates.items() if name not in failed}
        onward = sum(rate * life.get(failed | {name}, 0) for name, rate in left.items())
        life[failed] = (1 + onward) / sum(left.values())
    return life[frozenset()]


@pytest.mark.parametrize("sort", ["diagram", "tree", "negating tree", "graph"])
@pytest.mark.parametrize("seed", range(25))
def test_everything_matches_enumeration(seed, sort):
    spec, time = random_model(random.Random(seed), sort), 30.0
    result = solve(spec, times=[time])
    rates = {each["name"]: 1 / each["mttf"] for each in spec["components"]}
    paces = {each["name"]: 1 / each["mttf"] + 1 / each["mttr"] for each in spec["components"]}
    states = subsets(list(rates))
    cuts = [failed for failed in states if is_down(spec, failed)]

    down = {name: rates[name] / pace for name, pace in paces.items()}
    total = chance(cuts, down)
    assert measure(result, "unavailability") == close(float(total))
    assert measure(result, "availability") == close(float(1 - total))
    early = {name: down[name] * -math.expm1(-pace * time) for name, pace in paces.items()}
    assert measure(result, "unavailability", time) == close(float(chance(cuts, early)))
    for row in result["components"]:
        with_it, without = (chance(cuts, down | {row["name"]: state}) for state in (1, 0))
        assert row["birnbaum"] == pytest.approx(float(with_it - without), rel=1e-9, abs=1e-30)
        share = pytest.approx(float(1 - without / total), rel=1e-9, abs=1e-30) if total else None
        assert row["criticality"] == share
    ranks = [row["criticality"] or 0 for row in result["components"]]
    assert ranks == close(sorted(ranks, reverse=True))
    if sort == "negating tree":
        return

    worn = {name: -math.expm1(-rate * time) for name, rate in rates.items()}
    assert measure(result, "unreliability", time) == close(float(chance(cuts, worn)))
    working = [failed for failed in states if failed not in cuts]
    assert measure(result, "mttf") == (close(mean_life(working, rates)) if cuts else None)
    minimal = {cut for cut in cuts if not any(other < cut for other in cuts)}
    found = result["minimal_cut_sets"]
    assert {frozenset(cut["components"]) for cut in found} == minimal
    assert result["minimal_cut_set_count"] == len(found) == len(minimal)
    products = sorted((math.prod(down[name] for name in cut) for cut in minimal), reverse=True)
    assert [cut["probability"] for cut in found] == close(products)


def failure_times(spec, order):
    """When each event happens, if the components in `order` fail at times 1, 2, ..."""
    times = {each["name"]: math.inf for each in spec["components"]}
    times |= {name: moment for moment, name in enumerate(order, start=1)}
    for gate in spec["gates"]:
        members = [times[member] for member in gate["members"]]
        need = gate["k"] or (1 if gate["type"] == "or" else len(members))
        is_foiled = gate["type"] == "priority_and" and members != sorted(members)
        times[gate["name"]] = math.inf if is_foiled else sorted(members)[need - 1]
    return times


@pytest.mark.parametrize("seed", range(40))
def test_priority_gates_with_shared_events_match_all_orders_of_failure(seed):
    rng, time = random.Random(seed), 2.0
    rates = {f"c{number}": rng.uniform(0.05, 1) for number in range(5)}
    gates = random_groups(rng, rates, ["priority_and", "priority_and", "or", "and", "k_of_n"])
    for gate in gates:
        rng.shuffle(gate["members"])
    gates.append(group("top", "or", gates[-1]["name"], *rng.sample(list(rates), seed % 2)))
    spec = tree([part(name, 1 / rate) for name, rate in rates.items()], *gates)
    result = solve(spec, times=[time])

    unreliability, mttf = 0.0, 0.0
    for order in (o for size in range(6) for o in itertools.permutations(rates, size)):
        exits = [
            sum(r for n, r in rates.items() if n not in order[:k]) for k in range(len(order) + 1)
        ]
        product = math.prod(rates[name] for name in order)
        if failure_times(spec, order)["top"] < math.inf:
            terms = (math.exp(-a * time) / math.prod(b - a for b in exits if b != a) for a in exits)
            unreliability += product * sum(terms)
        else:
            mttf += product / math.prod(exits) if exits[-1] else math.inf
    assert measure(result, "unreliability", time) == pytest.approx(unreliability, 1e-9, 1e-13)
    assert measure(result, "unavailability", time) == pytest.approx(unreliability, 1e-9, 1e-13)
    assert measure(result, "mttf") == (close(mttf) if mttf < math.inf else None)
