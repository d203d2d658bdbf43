"""Published and independently computed figures, through HTTP and a real worker."""

import time
from pathlib import Path

import pytest

from tests.network.models import closed, network, queue
from tests.support.api import ok, problem
from tests.support.cases import cases_in, check_case

HERE = Path(__file__).parent


@pytest.mark.parametrize(
    "case", cases_in(HERE / "closed_cases.yaml") + cases_in(HERE / "general_cases.yaml")
)
def test_a_run_gives_the_known_answer(api, case):
    check_case(case, api.result("/v1/runs", case["request"]))


def test_an_exact_method_beyond_the_cost_limit_is_refused_at_submission(api):
    spec = network([queue("cpu")], [closed(name, 99_999, cpu=1) for name in "abc"])
    refusal = problem(api.post("/v1/runs", json={"spec": spec, "method": "convolution"}))
    assert refusal["code"] == "cost_limit"
    assert "3e+15" in refusal["detail"]
    assert "schweitzer" in refusal["detail"]


def test_a_long_convolution_shows_progress_and_stops_when_cancelled(api):
    spec = network([queue("app", 64)], [closed(name, 20_000, 1, app=0.01) for name in "ab"])
    location = api.submit("/v1/runs", {"spec": spec, "method": "convolution"})
    deadline = time.monotonic() + 60
    while not ok(api.get(location))["progress"]:
        assert time.monotonic() < deadline
        time.sleep(0.1)
    ok(api.post(f"{location}/cancel"))
    job = api.ended(location)
    assert (job["status"], job["result"]) == ("cancelled", None)
