"""An HTTP client with the few steps that most tests take."""

import uuid

import httpx


def unique(stem="name"):
    """A name that no other test on a shared server has."""
    return f"{stem}-{uuid.uuid4().hex[:10]}"


def ok(reply, *statuses):
    """The JSON of a reply that has one of these statuses, or any 2xx."""
    assert reply.status_code in statuses if statuses else reply.is_success, reply.text
    return reply.json()


def problem(reply, status=422):
    """The problem document of a reply that has this status."""
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    return reply.json()


def by_name(rows):
    return {row["name"]: row for row in rows}


class Api(httpx.Client):
    def __init__(self, url, key=None):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        super().__init__(base_url=url, headers=headers, timeout=90, trust_env=False)

    def store_model(self, spec, name=None):
        """Store a version, and give the model's name."""
        name = name or unique("model")
        ok(self.post(f"/v1/models/{name}/versions", json={"spec": spec}))
        return name

    def store_workload(self, spec=None, measurements=None, name=None):
        name = name or unique("workload")
        body = {"spec": spec, "measurements": measurements}
        ok(self.post(f"/v1/workloads/{name}/versions", json=body))
        return name

    def submit(self, path, body):
        """Submit a job without waiting, and give its address."""
        reply = self.post(path, json=body)
        ok(reply, 202)
        return reply.headers["location"]

    def ended(self, location):
        """The job at this address, once it has ended."""
        for _ in range(3):
            job = ok(self.get(location, params={"wait": 60}))
            if job["finished_at"]:
                return job
        raise AssertionError(f"The job did not end: {job}")

    def job(self, path, body):
        """A job that has ended, one way or another."""
        return self.ended(self.submit(path, body))

    def result(self, path, body):
        job = self.job(path, body)
        assert job["status"] == "succeeded", job["error"]
        return job["result"]

    def solve(self, spec, **fields):
        return self.result("/v1/runs", {"spec": spec, **fields})

    def all_items(self, path, **params):
        """Every item of a list, page by page."""
        page = ok(self.get(path, params=params))
        items = page["items"]
        while page["next_cursor"]:
            page = ok(self.get(path, params=params | {"cursor": page["next_cursor"]}))
            items += page["items"]
        return items
