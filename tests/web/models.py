"""Models for these tests, with answers that need no solver."""

from tests.support.api import ok


def one_queue(arrival_rate=8, **station):
    """M/M/1 at 10 requests a second: the response time is 1 / (10 - arrival_rate)."""
    return {
        "kind": "queueing_network",
        "stations": [{"name": "cpu", **station}],
        "classes": [{"name": "page", "arrival_rate": arrival_rate, "demands": {"cpu": 0.1}}],
    }


def latest_spec(api, name):
    return ok(api.get(f"/v1/models/{name}/versions/latest"))["spec"]
