"""Requests with known answers, kept in YAML files, and the check of a result against them.

A case has a `name`, a `source`, a `request` for `POST /v1/runs`, and `expect`, which maps paths
into the result to values. Numbers must match to the relative `tolerance`, 1e-9 if left out.
"""

import pytest
from ruamel.yaml import YAML


def cases_in(path):
    """The cases of a file, as parameters for `pytest.mark.parametrize`."""
    return [pytest.param(case, id=case["name"]) for case in YAML(typ="safe").load(path)]


def look_up(result, path):
    """Follow a path such as `stations/cpu/distribution/0`.

    A step into a list is a position or an item's name; `reliability@100` names one at a time.
    """
    for step in path.split("/"):
        if isinstance(result, dict):
            result = result[step]
        elif step.isdigit():
            result = result[int(step)]
        else:
            name, _, time = step.partition("@")
            wanted = name, float(time) if time else None
            (result,) = (item for item in result if (item["name"], item.get("time")) == wanted)
    return result


def check_case(case, result):
    for path, expected in case["expect"].items():
        if type(expected) in (int, float):
            expected = pytest.approx(expected, rel=case.get("tolerance", 1e-9), abs=0)
        assert look_up(result, path) == expected, path
