"""Record a load test, calibrate on its light steps, and validate on the heavy ones.

Needs Linux, two idle cores, sysstat, and the `bench` extra. It takes about five minutes.
"""

import argparse
import json
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from benchmarks.load_test.chart import PANELS, draw
from benchmarks.load_test.recording import HEAVY_USERS, record
from tests.support.api import ok
from tests.support.servers import Service

EXAMPLES = Path(__file__).parents[2] / "examples" / "calibration"
UNITS = {"throughput": "{:.1f}/s", "response_time": "{:.3f} s", "utilization": "{:.1%}"}


def example(name):
    return json.loads((EXAMPLES / f"{name}.json").read_text())


def import_steps(api, folder, workload, core, start, end, window):
    options = {
        "window": window,
        "start": datetime.fromtimestamp(start, UTC).isoformat(),
        "end": datetime.fromtimestamp(end, UTC).isoformat(),
        "files": [{"file": "cpu.csv", "only": [f"cpu{core}"], "rename": {f"cpu{core}": "cpu"}}],
    }
    names = "locust_stats_history.csv", "cpu.csv"
    files = [("files", (name, (folder / name).read_bytes())) for name in names]
    path = f"/v1/workloads/{workload}/imports"
    ok(api.post(path, files=files, data={"options": json.dumps(options)}))


def predicted_curve(api):
    curve = {}
    for users in (1, *range(2, HEAVY_USERS[-1] + 5, 2)):
        change = {"op": "set_load", "class": "browse", "population": users}
        result = api.result("/v1/runs", {"model": "shop", "changes": [change]})
        curve[users] = result["classes"][0] | {"utilization": result["stations"][0]["utilization"]}
    return curve


def report(run, calibration, validation):
    """Markdown: the demands, then each heavy step's errors."""
    yield f"Load average before the run: {run['load_average_before']:.2f}\n"
    yield f"Estimator: `{calibration['estimator']}`. Load: {calibration['loads']}\n"
    yield "| Station | Demand | 95% interval |\n| --- | --- | --- |"
    for row in calibration["demands"]:
        value, low, high = (f"{1000 * row[field]:.1f}" for field in ("value", "low", "high"))
        yield f"| `{row['station']}` | {value} ms | {low} to {high} ms |"
    yield (
        "\n| Users | Throughput | Predicted | Error | Response time | Predicted | Error "
        "| CPU | Predicted | Error |"
    )
    yield "| --- " * 10 + "|"
    points = {(point["start"], point["metric"]): point for point in validation["points"]}
    for start in sorted({start for start, _ in points}):
        cells = [f"{points[start, 'throughput']['population']:.1f}"]
        for metric in PANELS:
            point = points[start, metric]
            cells += [UNITS[metric].format(point[field]) for field in ("measured", "predicted")]
            cells.append(f"{point['error']:+.1%}")
        yield f"| {' | '.join(cells)} |"
    errors = {check["metric"]: check["error"] for check in validation["checks"]}
    yield "| Mean size " + "".join(f"| | | {errors[metric]:.1%} " for metric in PANELS) + "|"
    yield f"\n{validation['verdict']}"
    for warning in calibration["warnings"] + validation["warnings"]:
        yield f"- `{warning['code']}`: {warning['detail']}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the recordings, chart.png and errors.md")
    parser.add_argument("--step-seconds", type=int, default=30, help="a multiple of 3")
    parser.add_argument("--recorded", action="store_true", help="use the folder's recordings")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    if not arguments.recorded:
        record(folder, arguments.step_seconds)
    run = json.loads((folder / "run.json").read_text())
    core, step = run["core"], run["step_seconds"]

    with tempfile.TemporaryDirectory() as scratch, Service(scratch) as service:
        api = service.api
        ok(api.post("/v1/models/shop/versions", json=example("shop")))
        import_steps(api, folder, "shop-light", core, run["start"], run["light_end"], step / 3)
        import_steps(api, folder, "shop-steps", core, run["start"], run["light_end"], step)
        import_steps(api, folder, "shop-heavy", core, run["light_end"], run["end"], step)
        calibration = api.result("/v1/calibrations", example("calibrate"))
        heavy = api.result("/v1/validations", example("validate"))
        light = api.result("/v1/validations", {"model": "shop", "workload": "shop-steps"})
        draw(folder / "chart.png", predicted_curve(api), light["points"], heavy["points"])
    text = "\n".join(report(run, calibration, heavy)) + "\n"
    (folder / "errors.md").write_text(text)
    print(text)


main()
