"""A model is read from YAML as the command line reads it."""

import pytest

from tests.support.api import ok, problem
from tests.support.processes import ROOT

MODEL = "kind: queueing_network\nstations: [{name: 010}]\nclasses:\n  - name: no\n"


def read(api, text):
    return api.post("/v1/imports/yaml", content=text)


def test_names_stay_text_in_any_encoding(api):
    spec = ok(read(api, MODEL.encode("utf-16")))["spec"]
    assert (spec["stations"], spec["classes"]) == ([{"name": "010"}], [{"name": "no"}])


def test_numbers_may_carry_units(api):
    text = MODEL + "    arrival_rate: 30/min\n    demands: {010: 15ms}\n"
    [work] = ok(read(api, text))["spec"]["classes"]
    assert (work["arrival_rate"], work["demands"]) == (0.5, {"010": 0.015})


def test_the_model_inside_a_request_is_taken(api):
    request = (ROOT / "examples/plans/headroom.yaml").read_text()
    assert ok(read(api, request))["spec"]["kind"] == "queueing_network"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (MODEL + "    population: 1,500\n", "Line 5: population: "),
        (MODEL + "    demands: {010: 0,05}\n", "Line 5: '05' has no value"),
        (MODEL + "    think_time: 80%\n", "Line 5: think_time: '80%' is a share"),
        (MODEL + "\tpopulation: 1\n", "Line 5: YAML cannot be indented with tabs"),
        ("time,cpu\n1,2\n", "holds no model"),
        ("", "holds no model"),
        ("#" * 300_000, "up to 256 KiB"),
    ],
    ids=range(7),
)
def test_a_fault_is_traced_to_its_line(api, text, words):
    assert words in problem(read(api, text))["detail"]
