"""Systems of components that are too large to enumerate, and gates that refuse a measure."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.stats import binom

from queuecast.contract.problems import InvalidInputError, UnsolvableError
from queuecast_workers.analyses.dependability.failure_logic import lifetimes_of, logic_of
from queuecast_workers.solvers.budget import Budget
from queuecast_workers.solvers.structures.building import attempts_for, build
from queuecast_workers.solvers.structures.evaluation import chance_of
from tests.dependability.models import (
    close,
    diagram,
    graph,
    group,
    hub_tree,
    measure,
    part,
    solve,
    submit,
    tree,
    warning,
)


def alike(count, mttf=1000.0, mttr=None):
    names = [f"c{number}" for number in range(count)]
    return [part(name, mttf, mttr) for name in names], names


def test_500_components_with_shared_events_match_conditioning_on_them():
    spec = hub_tree(components=500, hubs=10)
    down = {
        each["name"]: each["mttr"] / (each["mttf"] + each["mttr"]) for each in spec["components"]
    }
    hubs, expected = list(down)[:10], 0.0
    for failed in itertools.product([0, 1], repeat=len(hubs)):
        known = down | dict(zip(hubs, failed, strict=True))
        for gate in spec["gates"]:
            chance = float(gate["type"] == "and")
            for member in gate["members"]:
                chance = (
                    chance * known[member]
                    if gate["type"] == "and"
                    else chance + (1 - chance) * known[member]
                )
            known[gate["name"]] = chance
        odds = (
            down[hub] if state else 1 - down[hub] for hub, state in zip(hubs, failed, strict=True)
        )
        expected += math.prod(odds) * known["top"]
    assert measure(solve(spec), "unavailability") == close(expected)


def test_every_order_of_the_variables_gives_the_same_answer():
    model = submit(spec := hub_tree(components=100, hubs=12)).spec
    chances, expected = (
        lifetimes_of(model).at(np.array([np.inf]), Budget()).chances,
        measure(solve(spec), "unavailability"),
    )
    sizes = []
    for attempt in attempts_for(logic_of(model)[0], Budget()):
        function = build([attempt], Budget())
        assert chance_of(function, chances, Budget(), down=True)[0] == close(expected)
        sizes.append(len(function.diagram.nodes))
    *_, as_listed, annealed = sizes
    assert annealed < as_listed / 10


def test_a_large_k_of_n_is_binomial_and_its_cut_sets_are_counted():
    parts, names = alike(400, mttr=10.0)
    result = solve(diagram(parts, group("quorum", "k_of_n", *names, k=301)), times=[100])
    assert measure(result, "unavailability") == close(binom.sf(99, 400, 1 / 101))
    assert measure(result, "unreliability", 100) == close(binom.sf(99, 400, -math.expm1(-0.1)))
    assert measure(result, "mttf") == close(sum(1000 / left for left in range(301, 401)))
    assert result["minimal_cut_set_count"] == close(math.comb(400, 100))
    assert {len(cut["components"]) for cut in result["minimal_cut_sets"]} == {100}
    assert "200 most probable" in warning(result, "too_many_cut_sets")


def test_gates_nest_thousands_deep():
    parts, names = alike(4_000, mttr=250.0)
    gates, expected = [group("g0", "or", "c0")], 0.2
    for depth, name in enumerate(names[1:], start=1):
        gates.append(group(f"g{depth}", "or" if depth % 2 else "and", f"g{depth - 1}", name))
        expected = 0.2 + 0.8 * expected if depth % 2 else 0.2 * expected
    assert measure(solve(tree(parts, *gates)), "unavailability") == close(expected)


def test_many_long_routes_side_by_side_stay_small():
    parts, names = alike(400, mttr=10.0)
    stops = [["s", *(f"{route}.{hop}" for hop in range(9)), "t"] for route in range(40)]
    arcs = [arc for route in stops for arc in itertools.pairwise(route)]
    spec = graph(parts, [(*arc, name) for arc, name in zip(arcs, names, strict=True)])
    result = solve(spec, memory=2**24)
    assert measure(result, "unavailability") == close((1 - (100 / 101) ** 10) ** 40)


def test_a_weak_component_beside_a_far_likelier_failure_keeps_its_importance():
    parts = [
        part("b", 1e20, 1),
        part("c", 1e18, 1),
        part("d", 9, 1),
        part("e", 9, 1),
        part("f", 9, 1),
    ]
    gates = group("rare", "and", "b", "c"), group("often", "and", "d", "e", "f")
    result = solve(tree(parts, *gates, group("top", "or", "rare", "often")))
    assert [row["birnbaum"] for row in result["components"][3:]] == close([0.999e-18, 0.999e-20])


def test_lifetimes_far_apart_give_the_exact_mttf():
    parts = [part("brief", 1e-6), part("long", 1e12)]
    for kind, mttf in [("series", 1 / (1e6 + 1e-12)), ("parallel", 1e12)]:
        assert measure(solve(diagram(parts, group("g", kind, "brief", "long"))), "mttf") == close(
            mttf
        )


def test_unrepaired_components_are_ranked_at_a_stated_time():
    spec = diagram(
        [part("a", 100), part("b", 300), part("spare")], group("g", "parallel", "a", "b")
    )
    assert solve(spec)["importance_time"] == close(325)
    result = solve(spec, times=[10, 50])
    assert result["importance_time"] == 50
    assert result["components"][0]["birnbaum"] == close(-math.expm1(-0.5))
    assert measure(result, "availability") == 0
    assert "'spare'" in warning(result, "unused_component")


def test_a_tangle_beyond_the_memory_is_refused():
    rng, (parts, names) = random.Random(0), alike(300)
    gates = [group(f"g{number}", "and", *rng.sample(names, 3)) for number in range(600)]
    spec = tree(parts, *gates, group("top", "or", *(gate["name"] for gate in gates)))
    with pytest.raises(UnsolvableError, match=r"decision diagram has over.*8 MiB"):
        solve(spec, memory=2**23)


def test_a_priority_gate_shares_an_event_with_hundreds_of_others():
    parts, names = alike(300, mttf=1e4)
    gates = (
        group("any", "or", *names),
        group("then", "priority_and", "any", "last"),
        group("top", "or", "then", "c0"),
    )
    result = solve(tree([*parts, part("last", 10)], *gates))
    first, last, shared = 299e-4, 0.1, 1e-4
    onward = first / (last + shared) + last / shared
    assert measure(result, "mttf") == close((1 + onward) / (first + last + shared))
    assert "priority_and" in warning(result, "order_ignored")


def test_a_fixed_probability_has_failed_from_the_start():
    parts = [{"name": "switch", "probability": 0.25}, part("main", 10)]
    for members, share in [(("switch", "main"), 0.25), (("main", "switch"), 0)]:
        result = solve(tree(parts, group("top", "priority_and", *members)), times=[10])
        assert measure(result, "unreliability", 10) == close(share * -math.expm1(-1))
        assert measure(result, "mttf") is None


def test_too_many_orders_of_failure_are_refused_by_the_gate():
    parts, names = alike(40)
    spec = tree(parts, group("all", "and", *names[1:]), group("top", "priority_and", "all", "c0"))
    with pytest.raises(UnsolvableError, match="priority_and gate 'top'"):
        solve(spec)


PAIR = [part("a", mttr=10), part("b", mttr=10)]


def test_a_negating_gate_refuses_reliability_by_name():
    result = solve(tree(PAIR, group("split", "xor", "a", "b")), times=[5])
    assert measure(result, "unavailability") == close(200 / 101**2)
    refused = [
        measure(result, "mttf"),
        measure(result, "reliability", 5),
        result["minimal_cut_sets"],
    ]
    assert refused == [None] * 3
    assert "mttf" in warning(result, "measure_refused")
    assert "'split' is of type xor" in warning(result, "measure_refused")


def test_a_priority_gate_with_repair_refuses_availability_by_name():
    result = solve(tree(PAIR, group("then", "priority_and", "a", "b")), times=[0, 1000])
    assert measure(result, "unreliability", 0) == 0
    assert measure(result, "availability") is None
    assert "'then' is a priority_and" in warning(result, "measure_refused")
    assert measure(result, "unreliability", 1000) == close(math.expm1(-1) ** 2 / 2)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (tree(PAIR, group("x", "or", "a", "y"), group("y", "and", "x")), "cycle: 'x' and 'y'"),
        (tree(PAIR, group("x", "or", "a", "x")), "cycle: 'x'"),
        (tree(PAIR, group("x", "or", "a", "c")), "no member 'c'"),
        (tree(PAIR, group("a", "or", "b")), "in both components and gates"),
        (tree(PAIR, group("x", "not", "a", "b")), "must number 1, not 2"),
        (tree(PAIR, group("n", "not", "a"), group("x", "priority_and", "n", "b")), "has a meaning"),
        (diagram(PAIR, group("x", "k_of_n", "a", "b", k=3)), "k from 1 to 2"),
        (diagram(PAIR, group("x", "series", "a", k=1)), "Leave out k"),
        (diagram([{"name": "a", "mttr": 1}], group("x", "series", "a")), "an mttf"),
        (graph(PAIR, [("t", "s", "a")]), "No path leads from 's' to 't'"),
        (graph(PAIR, [("s", "u", "a")]), "no node 't'"),
        (graph(PAIR, [("s", "t", "z")]), "no component 'z'"),
    ],
)
def test_what_is_wrong_is_refused_at_submission(spec, words):
    with pytest.raises(InvalidInputError, match=words):
        submit(spec)
