import pytest

from tests.support.api import Api
from tests.support.processes import queuecast
from tests.support.servers import Service

TIGHT_LIMITS = {
    "max_body_bytes": 200_000,
    "max_upload_bytes": 300_000,
    "max_queued_jobs": 3,
    "max_solve_seconds": 4,
    "max_solver_bytes": 64 * 1024**2,
}


class LockedService(Service):
    """A service with keys, tight limits, and one site that may call it from a browser."""

    def __init__(self, folder):
        super().__init__(folder, concurrency=1, cors_origins="https://dash.example", **TIGHT_LIMITS)
        self.secrets = {
            scope: self.create_key(scope, scope) for scope in ("read", "write", "admin")
        }
        self.api = self.client("write")

    def keys(self, *arguments):
        return queuecast("keys", *arguments, "--data-dir", self.settings["data_dir"])

    def create_key(self, name, scope):
        return self.keys("create", name, "--scope", scope).stdout.strip()

    def client(self, scope):
        return Api(self.url, self.secrets.get(scope))


@pytest.fixture(scope="package")
def locked(tmp_path_factory):
    with LockedService(tmp_path_factory.mktemp("locked")) as service:
        yield service
