"""The other kinds of model through HTTP, on a real worker."""

import math
from pathlib import Path

import pytest
from ruamel.yaml import YAML
from scipy import integrate, stats

from queuecast.contract.limits import Limits
from queuecast.models.dependability.subjects import subjects_of
from queuecast.models.network.spec import ORDERS_DB
from queuecast_workers.analyses.dependability import solve_dependability
from queuecast_workers.solvers.kernel import ignore_progress
from tests.dependability import slow_chains
from tests.dependability.models import close, column, measure, move, net, ring_net, submit
from tests.support.api import ok, problem
from tests.support.cases import cases_in, check_case
from tests.support.processes import ROOT

EXAMPLES = ROOT / "examples" / "dependability"


def example(name):
    return YAML(typ="safe").load(EXAMPLES / f"{name}.yaml")


@pytest.mark.parametrize("case", cases_in(Path(__file__).with_name("cases.yaml")))
def test_known_answers(api, case):
    check_case(case, api.result("/v1/runs", case["request"]))


def test_the_chain_example(api):
    result = api.result("/v1/runs", example("chain"))
    fail, switch, repair = 1e-7, 1 / 30, 1 / 14_400
    weights = [1, fail / switch, 2 * fail / repair, 2 * (fail / repair) ** 2]
    assert measure(result, "unavailability") == close((weights[1] + weights[3]) / sum(weights))
    assert measure(result, "read_capacity") == close((2000 + 1000 * weights[2]) / sum(weights))


def test_the_semi_markov_example(api):
    result = api.result("/v1/runs", example("semi-markov"))
    life = stats.weibull_min(3, scale=3e7 / math.gamma(4 / 3))
    up, down = integrate.quad(life.sf, 0, 1.5e7)[0], 3600 * life.sf(1.5e7) + 1e5 * life.cdf(1.5e7)
    assert measure(result, "unavailability") == close(down / (up + down), 1e-9)
    assert measure(result, "reliability", 1e7) == close(life.sf(1e7), 1e-7)


def test_the_petri_net_example(api):
    result = api.result("/v1/runs", example("petri-net"))
    weights = {  # by product form, for so many servers restarting and broken
        (r, b): 9e-5**r / math.factorial(r) * 2e-3**b / math.factorial(4 - r - b)
        for r in range(5)
        for b in range(5 - r)
    }
    down = sum(weight for away, weight in weights.items() if sum(away) > 1)
    assert measure(result, "unavailability") == close(down / sum(weights.values()))
    moves = [(0, 1, 3.6e-6), (0, 2, 4e-7), (1, 0, 0.01), (2, 0, 5e-5), (1, 3, 3e-6), (2, 3, 3e-6)]
    assert measure(result, "mttf") == close(slow_chains.time_among(range(3), 4, moves, [1, 0, 0]))


def test_the_block_diagram_example(api):
    result = api.result("/v1/runs", example("block-diagram"))
    balancer, web, db = 1e8 / (1e8 + 3600), 5e6 / (5e6 + 7200), 1e7 / (1e7 + 14_400)
    expected = balancer * (3 * web**2 - 2 * web**3) * (2 * db - db**2)
    assert measure(result, "availability") == close(expected, rel=1e-14)
    assert result["components"][0]["name"] == "balancer"


def test_the_fault_tree_example(api):
    result = api.result("/v1/runs", example("fault-tree"))
    hosts, blackout = (14_400 / 30_014_400) ** 2, 0.02 * 3600 / 20_003_600
    assert measure(result, "unavailability") == close(hosts + blackout - hosts * blackout)
    cuts = column(result["minimal_cut_sets"], "components")
    assert cuts == [["mains", "generator"], ["host1", "host2"]]


def test_the_graph_example(api):
    result, q = api.result("/v1/runs", example("graph")), 0.01
    assert measure(result, "unavailability") == close(2 * q**2 + 2 * q**3 - 5 * q**4 + 2 * q**5)
    assert measure(result, "mttf") == close(990_000 * 49 / 60)


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.iterdir()))
def test_every_reading_can_be_named_by_an_objective(name):
    request = submit(**example(name))
    result = solve_dependability(request.spec, request, Limits(), ignore_progress)
    subjects = [reading.subject for reading in result.readings()]
    assert len(set(subjects)) == len(subjects) > 0
    assert set(subjects) <= set(subjects_of(request.spec, request))


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.iterdir()))
def test_a_stored_model_comes_back_as_valid_input(api, name):
    model = api.store_model(example(name)["spec"])
    stored = ok(api.get(f"/v1/models/{model}/versions/1"))["spec"]
    ok(api.post(f"/v1/models/{model}/versions", json={"spec": stored}), 200)


def test_ten_stations_and_ten_jobs_as_a_net_match_convolution(api):
    demands = {f"s{number}": 0.1 + 0.03 * number for number in range(10)}
    network = api.solve(
        {
            "kind": "queueing_network",
            "stations": [{"name": name} for name in demands],
            "classes": [{"name": "jobs", "population": 10, "demands": demands}],
        },
        method="convolution",
    )
    result = api.solve(ring_net(list(demands.values()), jobs=10))
    assert result["tangible_markings"] == 92_378
    assert result["error_bound"] < 1e-8
    queues = column(network["stations"], "queue_length")
    assert column(result["places"], "mean_tokens") == close(queues)
    throughputs = [network["classes"][0]["throughput"]] * 10
    assert column(result["transitions"], "throughput") == close(throughputs)


def test_a_what_if_sets_a_parameter_and_compares_by_measure_state_and_time(api):
    change = {"op": "set_parameter", "name": "failure_rate", "value": 0}
    body = {
        "model": api.store_model(example("chain")["spec"]),
        "times": [60],
        "scenarios": [{"name": "perfect", "changes": [change]}],
    }
    job = api.job("/v1/whatifs", body)
    rows = ok(api.get(f"/v1/whatifs/{job['id']}/comparison"))["items"]
    found = {(row["metric"], row["element"], row["time"]): row for row in rows}
    assert found["probability", "both", 60]["value"] == 1
    assert found["unavailability", None, None]["delta_percent"] == -100
    assert found["mttf", None, None]["value"] is None


def test_the_defaults_that_generated_clients_send_are_accepted(api):
    defaults = {"method": "auto", "distributions": False, "joint": [], "times": []}
    assert api.solve(example("graph")["spec"], **defaults)["kind"] == "reliability_graph"
    assert api.solve(ORDERS_DB, **defaults)["kind"] == "queueing_network"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"spec": ORDERS_DB, "times": [1]}, "unsuited_option"),
        (example("graph") | {"waits_within": [1]}, "unsuited_option"),
        (example("graph") | {"method": "mva"}, "unsuited_method"),
        ({"spec": net({"heap": 0}, move("add", None, "heap", rate=1))}, "unbounded_net"),
        ({"spec": net({"a": 1}, move("spin", "a", "a", weight=1))}, "immediate_loop"),
    ],
)
def test_what_cannot_be_solved_is_a_422(api, body, code):
    assert problem(api.post("/v1/runs", json=body))["code"] == code


@pytest.mark.parametrize(
    "page", ["markov-chains", "petri-nets", "block-diagrams", "fault-trees", "reliability-graphs"]
)
def test_the_request_on_each_docs_page_runs_without_a_fault(api, page):
    text = (ROOT / "docs/dependability" / f"{page}.md").read_text()
    body = YAML(typ="safe").load(text.split("```yaml")[1].split("```")[0])
    result = api.result("/v1/runs", body)
    assert set(column(result["warnings"], "code")) <= {"repairs_ignored"}
    assert 0.99 < measure(result, "availability") < 1
