"""A real Prometheus on loopback, which may start with a history and may scrape."""

import json
import subprocess
from contextlib import suppress
from pathlib import Path

import httpx

from tests.support.processes import Process, eventually, free_port, require_program


class Prometheus(Process):
    """`config` is the content of prometheus.yml. `history` is OpenMetrics lines with times."""

    def __init__(self, folder, config=None, history=()):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        home = Path(folder) / f"prometheus-{port}"
        data = home / "data"
        data.mkdir(parents=True)
        (home / "prometheus.yml").write_text(json.dumps(config or {}))
        if history:
            (home / "history.txt").write_text("\n".join([*history, "# EOF\n"]))
            backfill = [require_program("promtool"), "tsdb", "create-blocks-from", "openmetrics"]
            subprocess.run([*backfill, home / "history.txt", data], check=True, capture_output=True)
        command = [
            require_program("prometheus"),
            f"--config.file={home / 'prometheus.yml'}",
            f"--storage.tsdb.path={data}",
            "--storage.tsdb.retention.time=100y",
            f"--web.listen-address=127.0.0.1:{port}",
        ]
        super().__init__(command, home / "log")

    def start(self):
        def is_ready():
            assert self.popen.poll() is None, self.log
            with suppress(httpx.TransportError):
                return httpx.get(f"{self.url}/-/ready", trust_env=False).is_success

        super().start()
        eventually(is_ready)
        return self

    def query(self, promql):
        """The series that an instant query gives now."""
        reply = httpx.post(f"{self.url}/api/v1/query", data={"query": promql}, trust_env=False)
        assert reply.is_success, reply.text
        return reply.json()["data"]["result"]
