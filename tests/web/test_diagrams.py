"""Every kind of model as a picture."""

from itertools import combinations
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from queuecast.models.network.spec import ORDERS_DB
from tests.support.api import unique

MARKUP = '<img src=x onerror="alert(1)"> & co'


def nodes(user, title="Diagram"):
    """Each node's lines of text, by its name."""
    titles = user.card(title).locator("svg g > title")
    expect(titles.first).to_be_attached()
    return {name: lines for name, *lines in (t.split("\n") for t in titles.all_text_contents())}


def bottlenecks(user, title="Diagram"):
    marked = user.card(title).locator("svg g:has(.bottleneck) > title").all_text_contents()
    return [text.split("\n")[0] for text in marked]


def assert_readable(user):
    """No two nodes overlap, text stays in its node, and it is at least 9 pixels high."""
    svg = user.card("Diagram").locator("svg")
    drawn = svg.evaluate(
        """svg => [...svg.querySelectorAll("g")].map(g =>
            [g.querySelector("rect"), ...g.querySelectorAll("text")]
                .map(shape => shape.getBoundingClientRect().toJSON()))"""
    )
    for frame, *texts in drawn:
        assert all(t["right"] <= frame["right"] and t["bottom"] <= frame["bottom"] for t in texts)
        assert all(text["height"] >= 9 for text in texts)
    for (one, *_), (other, *_) in combinations(drawn, 2):
        is_beside = one["right"] <= other["left"] or other["right"] <= one["left"]
        assert is_beside or one["bottom"] <= other["top"] or other["bottom"] <= one["top"]


def test_a_what_if_shows_the_bottleneck_move(user, api):
    faster = {"op": "scale_demand", "station": "disk1", "factor": 0.25}
    body = {"spec": ORDERS_DB, "scenarios": [{"name": "faster", "changes": [faster]}]}
    job = api.job("/v1/whatifs", body)
    user.open(f"whatifs/{job['id']}")
    assert set(nodes(user, "Diagram: Baseline")) == {"query", "update", "cpu", "disk1", "disk2"}
    assert bottlenecks(user, "Diagram: Baseline") == ["disk1"]
    assert bottlenecks(user, "Diagram: faster") == ["cpu"]
    user.finds_no_barriers()


def test_stations_keep_their_order_and_places_in_a_scenario(user, api):
    moved = {"op": "move_demand", "class": "query", "from": "disk1", "to": "disk2"}
    body = {"spec": ORDERS_DB, "scenarios": [{"name": "moved", "changes": [moved]}]}
    user.open(f"whatifs/{api.job('/v1/whatifs', body)['id']}")
    for title in ("Diagram: Baseline", "Diagram: moved"):
        frames = user.card(title).locator("svg g > rect.node")
        tops = {
            name: frames.nth(n).bounding_box()["y"] for n, name in enumerate(nodes(user, title))
        }
        assert tops["cpu"] < tops["disk1"] < tops["disk2"]
        expect(user.card(title).locator(".wire")).to_have_count(5)


def test_a_route_back_to_the_same_station_is_told_in_its_node(user, api):
    routing = [
        {"to": "db", "probability": 1},
        {"from": "db", "probability": 0.75},
        {"from": "db", "to": "db", "probability": 0.25},
    ]
    work = {"name": "web", "arrival_rate": 1, "service_times": {"db": 0.1}, "routing": routing}
    spec = {"kind": "queueing_network", "stations": [{"name": "db"}], "classes": [work]}
    user.open(f"models/{api.store_model(spec)}")
    assert nodes(user)["db"] == ["1 server", "To itself: 25%"]
    assert_readable(user)


def test_sixty_stations_stay_readable_and_names_stay_text(user, api):
    names = [MARKUP, "constructor", "x" * 150, *(f"station {n}" for n in range(3, 60))]
    demands = {name: (60 - n) / 100 for n, name in enumerate(names)}
    spec = {
        "kind": "queueing_network",
        "stations": [{"name": name} for name in names],
        "classes": [{"name": "web", "arrival_rate": 1.5, "demands": demands}],
    }
    user.open(f"models/{api.store_model(spec)}")
    user.press("Solve now")
    user.sees("Amber from")
    shown = nodes(user)
    assert (len(shown), shown[MARKUP], shown["station 59"]) == (61, ["Busy 90%"], ["Busy 1.5%"])
    assert bottlenecks(user) == [MARKUP]
    assert_readable(user)

    saved = ElementTree.fromstring(user.download("Save as SVG"))
    tags = {element.tag.removeprefix("{http://www.w3.org/2000/svg}") for element in saved.iter()}
    assert tags == {"svg", "g", "title", "rect", "path", "text"}
    assert MARKUP in "".join(saved.itertext())
    frames = [shape for shape in saved.iter() if "node" in shape.get("class", "")]
    assert len({frame.get("fill") for frame in frames}) == 4  # a class, cool, warm and hot


def test_sixty_services_stay_readable(user, api):
    def service(n):
        calls = [{"to": f"s{m}/get"} for m in range(3 * n + 1, 3 * n + 4) if m < 60]
        operation = {"name": "get", "delay": 0.001, "calls": calls}
        return {"name": f"s{n}", "threads": 8, "operations": [operation]}

    work = {"name": "web", "population": 4, "calls": [{"to": "s0/get"}]}
    spec = {"kind": "service_graph", "services": [*map(service, range(60))], "classes": [work]}
    user.open(f"models/{api.store_model(spec)}")
    assert len(nodes(user)) == 61
    assert_readable(user)


@pytest.mark.parametrize("position", range(5))
def test_each_example_of_availability_is_drawn(user, api, position):
    user.open("new-model")
    user.page.locator(".tiles").last.get_by_role("link").nth(position).click()
    user.fill("Model name", name := unique())
    user.press("Create model")
    shown = user.card("Diagram").locator("svg")
    spec = api.get(f"/v1/models/{name}/versions/1").json()["spec"]
    for part in spec.get("states") or spec.get("places") or spec["components"]:
        expect(shown).to_contain_text(part["name"])
    assert_readable(user)
    user.finds_no_barriers()
