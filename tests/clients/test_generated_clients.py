"""Clients generated from openapi.yaml run the disk what-if against the live service."""

import json
import os
import shutil
import sys
from pathlib import Path

from tests.support.models import UPDATE_RESPONSE_TIME, UPDATE_RESPONSE_TIME_AFTER_MOVE
from tests.support.processes import ROOT, require_program, run

HERE = Path(__file__).parent
EXPECTED = [UPDATE_RESPONSE_TIME, UPDATE_RESPONSE_TIME_AFTER_MOVE]


def test_a_python_client(service, tmp_path):
    (tmp_path / "config.yaml").write_text("post_hooks: []")  # formatting the client is not needed
    run(
        *(sys.executable, "-m", "openapi_python_client", "generate", "--fail-on-warning"),
        *("--path", ROOT / "openapi.yaml", "--config", tmp_path / "config.yaml"),
        *("--meta", "none", "--output-path", tmp_path / "queuecast_client"),
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NO_PROXY": "127.0.0.1"}
    printed = run(sys.executable, HERE / "whatif.py", service.url, env=environment)
    assert json.loads(printed) == EXPECTED


def test_a_typescript_client(service, tmp_path):
    npm = require_program("npm")
    folder = shutil.copytree(HERE / "typescript", tmp_path / "typescript")
    tools = folder / "node_modules/.bin"
    run(npm, "ci", "--prefer-offline", "--no-audit", "--no-fund", cwd=folder)
    run(tools / "openapi-typescript", ROOT / "openapi.yaml", "-o", "queuecast.d.ts", cwd=folder)
    strict = ("--strict", "--module", "nodenext", "--target", "es2022", "--skipLibCheck")
    run(tools / "tsc", *strict, "whatif.ts", cwd=folder)

    assert json.loads(run("node", "whatif.js", service.url, cwd=folder)) == EXPECTED
